import math
from collections import Counter
from datetime import date, timedelta

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx

import lifebatch
from tests.support import GOLDEN, by_parameter, figures_of, file, refusal, row, warned

BY_HAND = GOLDEN / "studbook/by-hand"


def day(number):
    return "" if number is None else (date(2001, 1, 1) + timedelta(number)).isoformat()


def table(header, rows):
    return file(header + "\n" + "".join(",".join(map(str, cells)) + "\n" for cells in rows))


def test_survival_against_r_survfit():
    # i <- 1:90; w <- ifelse(i %% 9 == 0, 0.5, 1); entry <- ifelse(i %% 4 == 0, (i * 7) %% 50 + 1, -1)
    # exit <- pmax(entry, 0) + (i * i * 13) %% 401 + 1; died <- i %% 3 != 1
    # summary(survfit(Surv(entry, exit, died) ~ 1, weights = w, conf.type = "log-log", robust = FALSE),
    #         times = c(29, 99, 299))
    rows = []
    for i in range(1, 91):
        entry = i * 7 % 50 + 1 if i % 4 == 0 else 0
        end = day(i + entry + i * i * 13 % 401 + 1)
        rows.append([i, "F" if i % 9 else "U", day(i), day(i + entry), *((end, "") if i % 3 != 1 else ("", end))])
    classes = lifebatch.studbook(table("id,sex,birth,entry,death,exit", rows), age_classes="0,30,100,300").tables[
        "age_classes"
    ]
    for age, expected in {
        30: [0.9645799222, 0.8828525326, 0.9896165601],
        100: [0.8454580827, 0.7439931070, 0.9090997570],
        300: [0.4482504180, 0.3254635948, 0.5635021065],
    }.items():
        assert [row(classes, sex="female", age=age)[name] for name in ("lx", "lx_lower", "lx_upper")] == approx(
            expected
        )


def worked(**options):
    """The studbook of the golden case, whose working.md has each animal's stays."""
    window = {"events": BY_HAND / "events.csv", "location": "ZOO", "from_": "2001-01-01", "to": "2001-04-10"}
    return lifebatch.studbook(BY_HAND / "animals.csv", **window | options)


@pytest.mark.parametrize(
    "options, sex, expected",
    [
        ({"offspring": "natural"}, "male", 0.8 * 2 / 6 + 8 / 15 / 4),
        ({"offspring": "artificial"}, "male", 0.8 / 6),
        ({"offspring": "artificial"}, "female", 0),
        ({"offspring": "artificial", "distribute_mx": True}, "male", 0.8 / 6),
        ({"multi_parents": "unknown"}, "male", 0.4),
        ({"distribute_mx": True}, "male", 8 / 15 * (1 + 1.5 / 2)),
        ({"distribute_mx": True}, "female", 1 / 3 * (1 + 2 / 1.5)),
        ({"birth_sex_ratio": "actual"}, "female", 2 / 3 * 0.5 / 3 + 4 / 9 * 1 / 2),
        ({"birth_sex_ratio": "actual"}, "male", 0.8 * (0.5 + 1) / 3 + 8 / 15 / 2),
        ({"repro_risk": True}, "female", 2 / 3 * 0.5 + 4 / 9 * 1),
        ({"track": "deaths"}, "female", 2 / 3 * (1 / 6 + 1 / 2)),
        ({"track": "lost"}, "female", 1 / 6 + 2 / 3 / 2),
        ({"track": "exports"}, "female", 3 / 4 * 3 / 4 * (1 / 6 + 1 / 2)),
        ({"track": "imports"}, "female", 5 / 4 * 3 / 2 * (1 / 6 + 3 / 2 / 2)),
        ({"unknown_sex": "separate"}, "female", 3 / 4 / 6 + 1 / 2 / 2),
        ({"where": "sex=F"}, "female", 1 / 2 * 0.5 / 2),
        ({"ids": list("BCDGNPQRU"), "absent_parents": "unknown"}, "male", 0.8 * (0.5 / 2 + 0.5 / 2 + 0.5 / 2)),
    ],
)
def test_each_option_by_hand(options, sex, expected):
    assert by_parameter(worked(**options).tables["summary"], sex=sex)["R0"] == approx(expected)


def test_absent_parents_are_counted():
    assert warned(worked(ids=list("BCDGNPQRU")), "dead or outside the window (male: the sire at 1 birth")


def test_limits_are_null_when_imports_are_tracked():
    result = worked(track="exports,imports")
    assert set(result.tables["summary"]["lower"]) == set(result.tables["daily"]["lx_upper"]) == {None} and warned(
        result, "imports"
    )


def test_the_other_sex_has_no_fecundity():
    found = by_parameter(worked(unknown_sex="separate").tables["summary"], sex="other")
    assert (found["e0"], found["l30"], found["R0"], found["r"]) == (approx(6 / 365.25), 0, None, None)


@pytest.mark.parametrize("classes, ages", [("stages", [0, 40]), ("month", [0, 30, 60, 91]), ("year", [0])])
def test_classes(classes, ages):
    rows = [entry for entry in worked(age_classes=classes).tables["age_classes"] if entry["sex"] == "female"]
    assert [(entry["age"], entry["stage"]) for entry in rows] == [
        (age, "adult" if age >= 40 else "young") for age in ages
    ]


def test_nothing_is_claimed_past_the_oldest_age():
    result = worked(age_classes=[0, 500])
    assert row(result.tables["age_classes"], sex="female", age=500)["lx"] is None and warned(result, "cut short")


def test_smoothing_by_hand():
    # mx is 0, 0, 1/6, 1/2, 0. The medians are 0, 0, 1/6, 1/6, 0.
    result = worked(age_classes="0,20,40,60,100", smooth=True)
    assert [e["mx"] for e in result.tables["age_classes"] if e["sex"] == "female"] == approx(
        [0, 1 / 18, 1 / 9, 1 / 9, 0]
    )
    assert result.tables["summary"] == worked().tables["summary"]


def test_one_that_dies_on_arrival_is_at_risk_and_one_that_passes_through_is_not():
    rows = [[1, "F", day(0), "", "", ""], [2, "F", day(0), day(5), day(5), ""], [3, "F", day(0), day(5), "", day(5)]]
    found = row(
        lifebatch.studbook(table("id,sex,birth,entry,death,exit", rows), track="deaths,exports").tables["daily"], day=5
    )
    assert (found["risk"], found["qx"]) == (2, 0.5)


def test_ages_with_none_at_risk_are_not_passed_off_as_survival():
    result = worked(ids=["A"])
    assert warned(result, "female: 21 days")
    assert by_parameter(worked(ids=["M"]).tables["summary"], sex="male")["l30"] is None


@pytest.mark.parametrize(
    "options, words",
    [
        ({"from_": "2002"}, "back to"),
        ({"from_": "1990", "to": "1991"}, "no animal"),
        ({"to": "03/04/2001"}, "--date-order"),
        ({"age_classes": "5,10"}, "from 0"),
        ({"events": None, "repro_risk": True}, "repro-in"),
        ({"events": None, "age_classes": "stages"}, "stage events"),
    ],
)
def test_options_that_cannot_apply(options, words):
    assert words in refusal(worked, **options)


CHANGES = [("move", "ZOO"), ("move", "FARM"), ("lost", ""), ("found", ""), ("sex", "M"), ("sex", "F"), ("sex", "U")]
FIRST, LAST = 20, 70


@st.composite
def studbooks(draw):
    """Animals as (sex, birth, entry, death, {day: change}), and one that is always there."""
    animals = [("U", FIRST, FIRST, None, {})]
    for _ in range(draw(st.integers(1, 7))):
        birth = draw(st.integers(0, 60))
        entry = birth + draw(st.sampled_from([0, 0, 3, 15]))
        death = draw(st.none() | st.integers(entry + 3, 95))
        days = st.integers(entry + 1, (death or 95) - 1)
        animals.append(
            (
                draw(st.sampled_from("MFU")),
                birth,
                entry,
                death,
                draw(st.dictionaries(days, st.sampled_from(CHANGES), max_size=5)),
            )
        )
    return animals


def analysed(animals, extra=(), order=list):
    rows = [
        [n, sex, day(birth), day(entry), day(death), "ZOO"] for n, (sex, birth, entry, death, _) in enumerate(animals)
    ]
    events = [[n, day(when), *change] for n, animal in enumerate(animals) for when, change in animal[4].items()]
    result = lifebatch.studbook(
        table("id,sex,birth,entry,death,location", order(rows)),
        events=table("id,date,event,value", order([*events, *extra])),
        location="ZOO",
        from_=day(FIRST),
        to=day(LAST),
    )
    return figures_of(result)


def day_by_day(animals):
    """The females at risk, and their deaths, by walking through each life."""
    risk, deaths = Counter(), Counter()
    for sex, birth, entry, death, changes in animals:
        state = {"move": "ZOO", "lost": False, "sex": sex}
        for today in range(entry, min(LAST, death or LAST) + 1):
            counted = today == birth >= FIRST or today > max(entry, FIRST) or today == death == FIRST
            if counted and state["move"] == "ZOO" and not state["lost"]:
                weight = {"F": 1, "U": 0.5, "M": 0}[state["sex"]]
                risk[today - birth] += weight
                deaths[today - birth] += weight * (today == death)
            if today in changes:
                kind, value = changes[today]
                state |= {"lost": kind == "lost"} if kind in ("lost", "found") else {kind: value}
    return risk, deaths


@given(studbooks())
def test_risk_and_survival_against_a_day_by_day_walk(animals):
    risk, deaths = day_by_day(animals)
    for entry in analysed(animals)["daily"]:
        if entry["sex"] == "female":
            lx = math.prod(1 - deaths[age] / risk[age] for age in range(entry["day"]) if risk[age])
            assert (entry["risk"], entry["lx"]) == approx((risk[entry["day"]], lx))


@given(studbooks())
def test_the_number_at_risk_is_never_negative_and_ends_at_zero(animals):
    tables, present = analysed(animals), Counter()
    for entry in tables["tally"]:
        present[entry["sex"]] += sum(entry[name] for name in ("births", "start", "imports"))
        present[entry["sex"]] -= sum(entry[name] for name in ("deaths", "management", "exports", "lost", "alive"))
        assert present[entry["sex"]] >= 0
    assert set(present.values()) == {0} and min(tables["daily"]["risk"]) >= 0


@given(studbooks(), st.randoms(use_true_random=False))
def test_row_order_changes_nothing(animals, rng):
    assert analysed(animals, order=lambda rows: rng.sample(rows, len(rows))) == analysed(animals)


@given(studbooks(), st.data())
def test_an_exit_and_a_return_on_one_day_change_nothing(animals, data):
    _, _, entry, death, changes = animals[1]
    when = data.draw(st.integers(entry, death or 95))
    assume(when not in changes)
    here = next(
        (value for at, (kind, value) in sorted(changes.items(), reverse=True) if at < when and kind == "move"), "ZOO"
    )
    pair = data.draw(st.sampled_from([[("lost", ""), ("found", "")], [("move", "AWAY"), ("move", here)]]))
    assert analysed(animals, [[1, day(when), *change] for change in data.draw(st.permutations(pair))]) == analysed(
        animals
    )


@pytest.mark.parametrize(
    "events, risk",
    [
        ([], 1),
        ([[2, day(20), "move", "ZOO"]], 2),
        ([[2, day(20), "found", ""]], 2),
        ([[2, day(10), "move", "ZOO"]], 2),
        ([[2, day(10), "move", "FARM"]], 1),
    ],
)
def test_what_brings_an_exported_animal_back(events, risk):
    animals = table(
        "id,sex,birth,exit,death,location", [[1, "F", day(0), "", day(30), "ZOO"], [2, "F", day(0), day(10), "", "ZOO"]]
    )
    assert (
        row(lifebatch.studbook(animals, events=table("id,date,event,value", events)).tables["daily"], day=30)["risk"]
        == risk
    )
