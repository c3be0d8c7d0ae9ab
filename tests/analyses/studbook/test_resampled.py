"""The witness of a replicate is a day-by-day loop over a list in which the drawn animals are repeated."""

from datetime import date, timedelta
from unittest import mock

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import lifebatch
from lifebatch.numerics.studbook import bootstrap
from tests.support import by_parameter, file, row, warned

LAST = 900
OPTIONS = {
    "track": ["deaths,management", "deaths", "deaths,exports,lost"],
    "repro_risk": [False, True],
    "distribute_mx": [False, True],
    "unknown_sex": ["split", "separate"],
    "birth_sex_ratio": ["even", "actual"],
    "offspring": ["all", "natural", "artificial"],
    "multi_parents": ["average", "unknown"],
    "absent_parents": ["credit", "unknown"],
}


def day(number):
    return "" if number is None else (date(2001, 1, 1) + timedelta(int(number))).isoformat()


def invented(seed, count=40):
    """Animals that come and go, with unknown, absent and equally likely parents."""
    rng, animals = np.random.default_rng(seed), []
    for number in range(count):
        birth = 20 * number - 100 + int(rng.integers(10))
        death = birth + int(rng.choice([0, 12, 29, 30, *rng.integers(40, 700, 8)]))
        animal = {"sex": "MF"[number] if number < 2 else rng.choice(list("MMFFU")), "birth": birth, "events": []}
        animal |= {"death": death if rng.random() < 0.7 else None, "how": rng.choice(["natural", "management"])}
        animal["conception"] = rng.choice(["natural", "natural", "insemination", "in-vitro"])
        for parent, sex in (("sire", "M"), ("dam", "F")):
            older = [n for n, other in enumerate(animals) if other["sex"] == sex][-6:]
            animal[parent] = rng.permutation(older)[: rng.choice([0, 1, 1, 1, 2, 3])].astype(int).tolist()
        if death > birth + 40:
            changes = [("repro-in", ""), ("move", "AWAY"), ("move", "ZOO"), ("repro-out", ""), ("lost", "")]
            days = np.sort(rng.choice(np.arange(birth + 1, death), len(changes), replace=False))
            animal["events"] = [(at, *c) for at, c in zip(days, changes, strict=True) if rng.random() < 0.7]
        animals.append(animal)
    return animals


def analysed(animals, **options):
    lines, events = ["id,sex,birth,death,death_type,sire,dam,conception,location,entry"], ["id,date,event,value"]
    for number, a in enumerate(animals):
        sire, dam = ("|".join(f"A{n}" for n in a[parent]) for parent in ("sire", "dam"))
        how = "" if a["death"] is None else a["how"]
        cells = [f"A{number}", a["sex"], day(a["birth"]), day(a["death"]), how, sire, dam, a["conception"], "ZOO", ""]
        lines.append(",".join(cells))
        events += [f"A{number},{day(at)},{event},{value}" for at, event, value in a["events"]]
    options = {"location": "ZOO", "from_": day(0), "to": day(LAST)} | options
    return lifebatch.studbook(file("\n".join(lines)), events=file("\n".join(events)), **options)


def with_lives(animals, **options):
    """The result, and what the bootstrap was given for each sex."""
    with mock.patch.object(bootstrap, "replicates", wraps=bootstrap.replicates) as spy:
        result = analysed(animals, boot=1, **options)
    return result, spy.call_args.args[0]


def weighted(lives, weights):
    table = bootstrap.WeightedTable(lives, np.arange(len(weights)))
    return {name: values[0] for name, values in table.figures(np.array(weights, dtype=float)[:, None]).items()}


@given(st.integers(0, 10**6), st.fixed_dictionaries({name: st.sampled_from(v) for name, v in OPTIONS.items()}))
def test_every_weight_1_gives_the_estimate(seed, options):
    animals = invented(seed)
    result, sexes = with_lives(animals, **options)
    for sex, lives in zip(("male", "female", "other"), sexes, strict=False):
        found = weighted(lives, [1] * len(animals))
        for name, estimate in by_parameter(result.tables["summary"], sex=sex).items():
            if estimate is not None:
                assert found[name] == approx(estimate, rel=1e-8, abs=1e-10)
            elif name in ("r", "T", "e0", "l30"):
                assert not np.isfinite(found[name])


def by_a_plain_loop(drawn, options):
    """The females' figures, day by day, for a list in which an animal appears as often as it was drawn."""
    lx, net, e0, credited, unknown = [1.0], [], 0.0, 0.0, sum(a["unplaced"] for a in drawn)
    oldest = max(age for a in drawn for age in a["risk"])
    for age in range(LAST + 101):
        risk = sum(a["share"] for a in drawn if age in a["risk"])
        able = sum(a["share"] for a in drawn if age in a["able"]) if options["repro_risk"] else risk
        births = [(part, young) for a in drawn for at, part, young in a["young"] if at == age]
        young = sum(part * young for part, young in births) if able else 0
        credited, unknown = credited + young, unknown + (0 if able else sum(part for part, _ in births))
        net.append(lx[-1] * young / able if able else 0)
        e0 += lx[-1] * (age <= oldest) / 365.25
        lx.append(lx[-1] * (1 - sum(a["share"] for a in drawn if a["removed"] == age) / risk) if risk else lx[-1])
    net = np.array(net) * (1 + unknown / 2 / credited if options["distribute_mx"] else 1)
    years, low, high = np.arange(len(net)) / 365.25, -100, 100
    while high - low > 1e-12:
        r = (low + high) / 2
        low, high = (r, high) if net @ np.exp(-r * years) > 1 else (low, r)
    time = (net * years) @ np.exp(-r * years)
    return {"r": r, "lambda": np.exp(r), "R0": net.sum(), "T": time, "e0": e0, "l30": lx[30]}


def as_female(animals, number, options):
    """What one animal adds to the females' table, by walking through its life."""
    a = animals[number]
    share = {"F": 1, "M": 0, "U": 0.5 * (options["unknown_sex"] == "split")}[a["sex"]]
    life = {"share": share, "risk": set(), "able": set(), "removed": None, "young": [], "unplaced": 0}
    here, able, changes = True, False, {at: (event, value) for at, event, value in a["events"]}
    for today in range(a["birth"], min(LAST, LAST if a["death"] is None else a["death"]) + 1):
        if share and here and (today > 0 or today == a["birth"] == 0 or today == a["death"] == 0):
            life["risk"].add(today - a["birth"])
            if able:
                life["able"].add(today - a["birth"])
            if today == a["death"] and (a["how"] == "natural" or "management" in options["track"]):
                life["removed"] = today - a["birth"]
        event, value = changes.get(today, ("", ""))
        here = {"move": value == "ZOO", "lost": False}.get(event, here)
        able = {"repro-in": True, "repro-out": False}.get(event, able)
    for young in animals:
        if young["birth"] < 0 or (options["offspring"] == "natural" and young["conception"] == "in-vitro"):
            continue
        life["unplaced"] += young is a and not a["dam"]
        if number in young["dam"]:
            age = int(young["birth"] - np.mean([animals[dam]["birth"] for dam in young["dam"]]) + 0.5)
            weight = {"F": 1, "M": 0, "U": 0.5}[young["sex"]] if options["birth_sex_ratio"] == "actual" else 0.5
            life["young"].append((age, 1 / len(young["dam"]), weight))
    return life


@pytest.mark.parametrize("seed", range(12))
def test_a_replicate_against_a_plain_loop_over_duplicated_animals(seed):
    rng, animals = np.random.default_rng(seed), invented(seed, 50)
    options = {name: values[rng.integers(2)] for name, values in list(OPTIONS.items())[:6]}
    drawn = rng.integers(len(animals), size=len(animals))
    expected = by_a_plain_loop([as_female(animals, number, options) for number in drawn], options)
    female = with_lives(animals, **options)[1][1]
    assert weighted(female, np.bincount(drawn, minlength=len(animals))) == approx(expected, rel=1e-7)


def limits(result):
    return [*result.tables["summary"]["boot_lower"], *result.tables["summary"]["boot_upper"]]


def test_the_seed_decides_the_limits_and_the_chunks_do_not(monkeypatch):
    animals = invented(1)
    expected = limits(analysed(animals, boot=100, seed=5))
    assert None not in expected and limits(analysed(animals, boot=100, seed=6)) != approx(expected)
    monkeypatch.setattr(bootstrap, "CHUNK_VALUES", 1)
    for size in (1, 7):
        monkeypatch.setattr(bootstrap, "FEWEST_IN_CHUNK", size)
        assert limits(analysed(animals, boot=100, seed=5)) == approx(expected, rel=1e-10)


@pytest.mark.parametrize("options", [{"boot": 0}, {"track": "deaths,imports"}])
def test_no_limits(options):
    assert set(limits(analysed(invented(1), **options))) == {None}


def test_too_few_replicates_get_a_warning():
    assert warned(analysed(invented(1), boot=38), "too few for 95%")
    assert not warned(analysed(invented(1), boot=39), "too few for 95%")


def females(rows, **options):
    return lifebatch.studbook(file("id,sex,birth,death,sire,dam\n" + "\n".join(rows)), to="2010-01-01", **options)


def test_the_limits_of_l30_against_binomial_quantiles():
    # R: qbinom(c(0.025, 0.975), 200, 0.7) is 127 and 152.
    rows = [f"A{n},F,2001-01-01,{'2001-01-05' if n < 60 else ''},," for n in range(200)]
    found = row(females(rows, boot=4000).tables["summary"], sex="female", parameter="l30")
    assert (found["boot_lower"], found["boot_upper"]) == approx((127 / 200, 152 / 200), abs=1.1 / 200)


def test_replicates_with_no_births_are_the_lowest():
    # The only dam is missing from (1 - 1/21)^21 = 36% of replicates.
    result = females([*(f"A{n},F,2001-01-01,,," for n in range(20)), "B,F,2004-01-01,,,A0"])
    found = {entry["parameter"]: entry for entry in result.tables["summary"] if entry["sex"] == "female"}
    assert [found[name]["boot_lower"] for name in ("r", "lambda", "R0", "T")] == [None, 0, 0, None]
    assert found["r"]["boot_upper"] > found["r"]["estimate"] and warned(result, "limit is missing for r, T")


def test_a_replicate_with_no_value_counts_against_both_limits():
    values = np.arange(1.0, 200)  # The limits of 199 values are the fifth from each end.
    assert bootstrap.limits(values, 95) == (5, 195)
    values[100:102] = np.nan
    assert bootstrap.limits(values, 95) == (3, 197)


FOUNDERS = ["M1,M,2001-01-01,,,", "F1,F,2001-01-01,,,"]


@pytest.mark.parametrize(
    "young, options, male, female",
    [
        ([], {}, None, None),
        ([], {"from_": "2002-01-01"}, None, None),
        (["Y,F,2004-01-01,,UNK,F1"], {}, None, 0.5 / 2),
        (["Y,F,2004-01-01,,M1,WILD"], {"distribute_mx": True}, 0.5 * 3, None),
        (["Y,F,2004-01-01,,M1,F1"], {"from_": "2005-01-01"}, 0, 0),
        (["Y,F,2004-01-01,,M1,F1"], {"offspring": "artificial"}, 0, 0),
    ],
)
def test_a_sex_with_no_known_parent_has_no_r0(young, options, male, female):
    # By hand: half a birth, over the one male or the two females that reach the age of 3, and nobody dies.
    # With --distribute-mx, the two founders' births count too, which triples it.
    tables = females(FOUNDERS + young, **options).tables
    for sex, expected in (("male", male), ("female", female)):
        assert by_parameter(tables["summary"], sex=sex)["R0"] == expected
        assert all((entry["mx"] is None) == (expected is None) for entry in tables["daily"] if entry["sex"] == sex)
