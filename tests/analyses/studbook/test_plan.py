import math
import random
from collections import Counter
from datetime import date, timedelta

import pytest
from pytest import approx

import lifebatch
from tests.support import file, row

HEADER = "id,sex,birth_date,sire,dam,death_date,entry_date,exit_date\n"
SMALL = """\
1,M,1995-03-01,,,2004-06-01,2000-02-01,
2,F,1996-03-01,,,,2000-02-01,
3,F,2001-05-01,1,2,,,
4,M,2002-05-01,1,2,,,
5,U,2003-05-01,1,2,2003-05-03,,
6,F,2004-05-01,1,2,,,2005-09-01
7,M,2005-05-01,4,3,,,
8,U,2005-05-01,4,3,,,
"""
EVENTS = ("births", "deaths", "imports", "exits")


def run(animals, **options):
    return lifebatch.studbook(file(HEADER + animals), boot=0, **options)


def figure(result, sex, name):
    return row(result.tables["key_figures"], sex=sex, name=name)["value"]


def cells(table):
    return [tuple(line.values()) for line in table]


def says(result, words):
    return any(words in str(warning) for warning in result.warnings)


def day(number):
    return "" if number is None else (date(2001, 1, 1) + timedelta(number)).isoformat()


def test_small_book_by_hand():
    result = run(SMALL, from_="2000-02-01", to="2005-12-31")
    assert cells(result.tables["census"]) == [
        ("2000-12-31", 1, 1, 0, 2, 0, 0, 2, 0),
        ("2001-12-31", 1, 2, 0, 3, 1, 0, 0, 0),
        ("2002-12-31", 2, 2, 0, 4, 1, 0, 0, 0),
        ("2003-12-31", 2, 2, 0, 4, 1, 1, 0, 0),
        ("2004-12-31", 1, 3, 0, 4, 1, 1, 0, 0),
        ("2005-12-31", 2, 2, 1, 5, 2, 0, 0, 1),
    ]
    filled = {0: (1, 0, 1), 3: (1, 0, 0), 4: (0, 1, 0), 9: (0, 1, 0)}
    assert cells(result.tables["pyramid"]) == [(age, *filled.get(age, (0, 0, 0))) for age in range(10)]
    assert figure(result, "all", "census_lambda") == approx(2.5**0.2)
    assert figure(result, "female", "youngest_parent") == approx(4)
    assert figure(result, "male", "oldest") == approx(3380 / 365.25)
    assert "projection" not in result.tables


def random_history(rng):
    """An animal's row, its events, and where and what it is at the end of each day from its first."""
    start = rng.randrange(0, 1000, 50)
    birth, entry = rng.choice([(start, None), (start - 70, start), (None, start)])
    death = rng.choice([None, start + rng.randrange(0, 900, 50)])
    sex, place, lost = rng.choice("MFU"), rng.choice(["IN", "IN", "OUT"]), False
    cells = [sex, day(birth), day(entry), day(death), place]
    events, states = [], {}
    for today in range(start, 1300 if death is None else death + 1):
        if today > start and today != death and today % 50 == 0 and rng.random() < 0.2:
            kind = "found" if lost else rng.choice(["move", "sex", "lost"])
            lost = kind == "lost"
            if kind == "move":
                place = rng.choice(["IN", "OUT"])
            elif kind == "sex":
                sex = rng.choice("MF")
            events.append([day(today), kind, {"move": place, "sex": sex}.get(kind, "")])
        states[today] = (sex, place == "IN", lost)
    return cells, events, states, None if entry is not None else birth, death


@pytest.mark.parametrize("seed", range(20))
def test_census_against_a_count_of_each_day(seed):
    rng = random.Random(seed)
    histories = [random_history(rng) for _ in range(40)]
    first, last = rng.randrange(0, 400, 50), rng.choice([729, 900, 1000, 1094, 1200])
    expected, since = [], Counter()
    for today in range(first, last + 1):
        present = Counter()
        for _, _, states, birth, death in histories:
            if today not in states:
                continue
            (sex, inside, lost), (_, was_inside, was_lost) = states[today], states.get(today - 1, ("", False, False))
            was_here = was_inside and not was_lost
            here = inside and (not lost or (today == last and was_here))
            since["births" if today == birth else "imports"] += here and not was_here
            since["exits"] += was_here and not here
            since["deaths"] += here and today == death
            present[sex] += here and today != death
        if today == last or day(today).endswith("12-31"):
            expected.append((day(today), *(present[s] for s in "MFU"), present.total(), *(since[e] for e in EVENTS)))
            since = Counter()
    animals = "".join(f"A{i},{','.join(one[0])}\n" for i, one in enumerate(histories))
    events = "".join(f"A{i},{','.join(event)}\n" for i, one in enumerate(histories) for event in one[1])
    tables = lifebatch.studbook(
        file("id,sex,birth_date,entry_date,death_date,location\n" + animals),
        events=file("id,date,event,value\n" + events), location="IN", from_=day(first), to=day(last), boot=0,
    ).tables  # fmt: skip
    census = tables["census"]
    assert cells(census) == expected
    for before, now in zip(census, census[1:], strict=False):
        assert now["total"] == before["total"] + now["births"] + now["imports"] - now["deaths"] - now["exits"]
    assert all(sum(tables["pyramid"][name]) == census[-1][name] for name in ("males", "females", "unknown"))


@pytest.mark.parametrize(
    ("birth", "last", "age"),
    [("2004-12-31", "2005-12-31", 1), ("2004-01-01", "2004-12-31", 0), ("2001-03-01", "2004-02-29", 2)],
)
def test_pyramid_counts_birthdays(birth, last, age):
    assert cells(run(f"1,F,{birth},,,,,\n", to=last).tables["pyramid"])[-1] == (age, 0, 1, 0)


def test_animals_with_no_birth_date_are_counted():
    result = run(SMALL + "9,F,,,,,2003-01-01,\n10,M,,,,,,\n", to="2005-12-31", project=1)
    assert result.tables["census"][-1]["total"] == 7
    assert cells(result.tables["pyramid"])[-1] == (None, 1, 1, 0)
    assert cells(result.tables["projection"])[0][:5] == (0, approx(3.5), approx(3.5), approx(7), None)
    assert says(result, "counts 1 animal with no date of birth or entry")
    assert says(result, "spreads 2 living animals")


def test_survival_figures_by_hand():
    # lx is 5/6 at one year, a half after day 800, and 2/6 (under 5/12) after day 1200.
    deaths = [100, 400, 800, 1200, 1600, None]
    result = run("".join(f"{i},F,{day(0)},,,{day(d)},,\n" for i, d in enumerate(deaths)) + f"m,M,{day(0)},,,,,\n")
    assert figure(result, "female", "first_year_mortality") == approx(1 / 6)
    assert figure(result, "female", "median_age") == approx(800 / 365.25)
    assert figure(result, "female", "median_age_from_1") == approx(1200 / 365.25)
    assert [figure(result, "male", name) for name in ("median_age", "median_age_from_1", "oldest_parent")] == [None] * 3


@pytest.mark.parametrize(("first", "last"), [("2000-02-01", "2000-12-31"), ("2005-05-01", "2005-12-31")])
def test_no_census_lambda_from_less_than_a_year(first, last):
    assert figure(run(SMALL, from_=first, to=last), "all", "census_lambda") is None


def test_census_lambda_of_a_short_window():
    result = run(SMALL, from_="2001-12-31", to="2005-12-31")
    assert figure(result, "all", "census_lambda") == approx((5 / 3) ** 0.25)
    assert says(result, "over 4.0 years")


def test_births_to_hold_by_hand():
    # Half die at birth and the rest on day 1000, which the three that are 900 days old will reach: 3 / 0.5.
    lives = [(0, 0)] * 4 + [(0, 1000)] + [(200, None)] * 3
    animals = "".join(f"{i},U,{day(born)},,,{day(died)},,\n" for i, (born, died) in enumerate(lives))
    assert figure(run(animals, to=day(1100)), "all", "births_to_hold") == approx(6)


def test_being_the_oldest_is_no_death_to_replace():
    assert figure(run("1,F,2001-01-01,,,,,\n2,M,2001-01-01,,,,,\n", to="2009-01-01"), "all", "births_to_hold") == 0


def breeders(ages, sexes="MF"):
    """Dams that each bear a litter of `sexes` at one of the ages, in days. All die on day 1500, but for one pair."""
    lines = [f"d{i},F,{day(0)},,,{day(1500)},{day(1)},\n" for i in range(10)]
    lines.append(f"s,M,{day(0)},,,{day(1500)},{day(1)},\n")
    for i, age in enumerate(ages):
        lines += [f"y{i}-{j},{sex},{day(age)},s,d{i % 10},,,{day(age + 1)}\n" for j, sex in enumerate(sexes)]
    return "".join(lines) + f"f,F,{day(1600)},,,,{day(1601)},\nm,M,{day(1600)},,,,{day(1601)},\n"


def euler_lotka(ages, daughters):
    low, high = -5.0, 20.0
    for _ in range(60):
        r = (low + high) / 2
        low, high = (r, high) if sum(daughters * math.exp(-r * age / 365.25) for age in ages) > 1 else (low, r)
    return math.exp(low)


SEASONAL = [365 * year + offset for year in (1, 2, 3) for offset in (-40, -27, -9, 0, 14, 22, 41)]


@pytest.mark.parametrize(
    ("ages", "litter", "options", "daughters"),
    [
        (SEASONAL, "MF", {}, 1),
        (SEASONAL[::3], "MF", {}, 1),
        (range(60, 400, 17), "MF", {}, 1),
        (SEASONAL, "MMF", {}, 1.5),
        (SEASONAL, "MMF", {"birth_sex_ratio": "actual"}, 1),
        (SEASONAL, "MUF", {"birth_sex_ratio": "actual", "unknown_sex": "separate"}, 1.5),
    ],
    ids=["seasonal", "declining", "under a year", "even", "actual", "separate"],
)
def test_projection_grows_at_the_root_of_euler_lotka(ages, litter, options, daughters):
    result = run(breeders(ages, litter), to=day(1610), project=500, **options)
    expected = euler_lotka(ages, daughters / 10)
    assert row(result.tables["summary"], sex="female", parameter="lambda")["estimate"] == approx(expected)
    before, now = result.tables["projection"][-2:]
    for name in ("males", "females", "total", "births"):
        assert now[name] / before[name] == approx(expected, abs=1e-4)
    assert now["females"] / now["total"] == approx(daughters / len(litter))


def test_first_years_of_a_projection_by_hand():
    # The pair is 10 days old. She bears two young on day 500, and so does her daughter, and they die on day 1500.
    projection = run(breeders([500] * 10), to=day(1610), project=5).tables["projection"]
    assert projection["births"] == [None, 0, approx(2), approx(2), 0, approx(2)]
    assert projection["total"] == approx([2, 2, 4, 6, 6, 6])


def test_distributed_births_are_projected():
    animals = breeders([500] * 10) + "".join(f"u{i},F,{day(9)},,,,,{day(10)}\n" for i in range(10))
    plain, spread = (run(animals, to=day(1610), project=2, distribute_mx=flag) for flag in (False, True))
    assert [one.tables["projection"][2]["births"] for one in (plain, spread)] == approx([2, 3])
    assert says(plain, "the projection is too low, since")
    assert not says(spread, "the projection is too low, since")


def test_separate_unknowns_are_in_the_total_only():
    result = run(SMALL, to="2005-12-31", project=1, unknown_sex="separate")
    assert cells(result.tables["projection"])[0][:5] == (0, 2, 2, 5, None)
    assert says(result, "in the total only")
    assert says(result, "die at the oldest age")


def test_tracked_moves_are_named():
    assert says(run(SMALL, project=1, track="deaths,exports"), "not of a closed population")


def test_no_projection_without_lambda():
    result = run("1,F,2001-01-01,,,2004-01-01,,\n2,M,2001-01-01,,,,,\n", project=10)
    assert "projection" not in result.tables
    assert says(result, "there is no projection")


@pytest.mark.parametrize(
    ("living", "dateless", "total"),
    [("alive", "UNKNOWN", 1), ("ALIVE", "", 1), ("", "dead", 1), ("alive", "alive", 2), ("", "", 2)],
)
def test_an_animal_with_no_date_at_all(living, dateless, total):
    book = file(f"id,sex,birth_date,status\n1,F,2001-01-01,{living}\n2,M,,{dateless}\n")
    result = lifebatch.studbook(book, to="2001-12-31", boot=0)
    assert result.tables["census"]["total"] == [total]
    assert says(result, "the census leaves out 1 animal") == (total == 1)
