"""Conventions of lab sheets and printed schedules. The figures are summed by hand."""

import pytest

import lifebatch
from tests.support import by_parameter, file, refusal


def run(text, **options):
    return lifebatch.fertility(file(text), **{"boot": 0, "convention": "as-given"} | options)


def r0(text, **options):
    return by_parameter(run(text, **options).tables["parameters"])["R0"]


def said(text, words, **options):
    return [warning for warning in run(text, **options).warnings if words in warning]


def csv(*rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def wide(lives, first):
    days = [f"D{first + day}" for day in range(len(lives[0]))]
    return csv(["id", "diet", *days], *([n, "a", *life] for n, life in enumerate(lives, 1)))


def grid(lives, first):
    return csv(
        ["age", *range(1, len(lives) + 1)], *([age, *eggs] for age, eggs in enumerate(zip(*lives, strict=True), first))
    )


def long(lives, first):
    rows = ([n, age, eggs] for n, life in enumerate(lives, 1) for age, eggs in enumerate(life, first))
    return csv(["female", "day", "eggs"], *rows)


def jars(lives, first):
    rows = ([n, age, 2, 2 * eggs] for n, life in enumerate(lives, 1) for age, eggs in enumerate(life, first))
    return csv(["jar", "day", "alive", "eggs"], *rows)


def totals(lives, first):
    rows = ([age, len(lives), sum(eggs)] for age, eggs in enumerate(zip(*lives, strict=True), first))
    return csv(["day", "alive", "eggs"], *rows)


LAYOUTS = [wide, grid, long, jars, totals]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_eggs_on_the_first_day(layout):
    lives = [[4, 9, 0], [3, 8, 1], [0, 7, 2]]
    for first in (0, 1, 2):
        assert said(layout(lives, first), "count from adulthood")
    assert not said(layout(lives, 3), "count from adulthood")
    assert not said(layout(lives, 1), "count from adulthood", preadult_days=0)
    assert said(layout([[0, 10, 3], [0, 10, 0]], 0), "count from adulthood")
    assert not said(layout([[0, 10, 3], [0, 9, 0]], 0), "count from adulthood")


def test_one_early_layer_in_eleven_is_no_sign_of_adult_days():
    assert said(wide([[1, 3, 0]] + [[0, 3, 0]] * 9, 1), "--preadult-days")
    assert not said(wide([[1, 3, 0]] + [[0, 3, 0]] * 10, 1), "--preadult-days")


def test_a_schedule_of_adult_days():
    assert said("x,lx,mx\n1,1,6\n2,0.9,8\n3,0.5,1\n", "--preadult-days")
    assert not said("x,lx,mx\n1,0.7,6\n2,0.6,8\n3,0.5,1\n", "--preadult-days")
    assert not said("Age (years),lx,mx\n1,1,6\n2,0.9,8\n3,0.5,1\n", "--preadult-days")


@pytest.mark.parametrize("layout", LAYOUTS)
def test_running_totals(layout):
    assert said(layout([[0, 2, 5, 5, 9, 9, 12, 13], [0, 0, 4, 8, 8, 11, 11, 15]], 5), "running totals")
    assert not said(layout([[0, 2, 0, 5, 0, 9, 12], [0, 3, 0, 8, 0, 11, 14]], 5), "running totals")


def test_running_totals_need_six_rises_after_the_first_eggs():
    assert said(wide([[0, 1, 2]] * 6, 5), "running totals")
    assert not said(wide([[0, 1, 2]] * 5, 5), "running totals")
    assert said(wide([[0, 1, 1, 2]] * 3, 5), "running totals")
    assert not said(wide([[0, 1, 1, 2]] * 2 + [[0, 1, 2, 3]], 5), "running totals")
    assert not said(wide([[0, 1, 1, 1]] * 9, 5), "running totals")


def test_running_totals_with_a_slip():
    assert said(wide([[0, 1, 2]] * 20 + [[0, 2, 1]], 5), "hardly ever fall")
    assert not said(wide([[0, 1, 2]] * 19 + [[0, 2, 1]], 5), "running totals")


def test_running_totals_on_uneven_days():
    assert said("id,D5,D7,D10,D14\n1,1,3,9,14\n2,2,4,8,15\n", "running totals", uneven=True)


def test_running_totals_in_a_two_sex_table():
    text = "id,egg,larva,adult,sex,day 1,day 2,day 3,day 4\n1,2,4,4,F,2,5,9,12\n2,2,5,4,F,3,6,8,9\n3,2,4,2,M,,,,\n"
    assert said(text, "running totals", convention="chi")


BROODS = "rep,age,offspring\n1,8,6\n1,11,9\n2,14,5\n2,17,8\n4,15,4\n"
CLONE = {"uneven": True, "sex_ratio": 1}


@pytest.mark.parametrize(
    "rows", ["3,NA,NA", "3,,", "3,,0", "3,-,-", "3,never,0", "3,NA,NA\n3,NA,NA\n1,NA,NA", "3,0,0", "3,0,NA", "3,,dead"]
)
def test_a_mother_that_never_bred_stays(rows):
    assert r0(f"{BROODS}{rows}\n", **CLONE) == pytest.approx(32 / 4)


def test_a_mother_that_never_bred_is_named_and_a_late_brood_is_no_slip():
    (warning,) = said(BROODS + "3,NA,NA\n", "", **CLONE)
    assert '("3")' in warning and "never bred" in warning


@pytest.mark.parametrize("row", ["3,NA,4", "1,NA,0", "1,NA,dead"])
def test_other_rows_need_their_age(row):
    assert "the age should be a number" in refusal(run, f"{BROODS}{row}\n", **CLONE)


def test_a_condition_that_drops_barren_mothers():
    assert said(BROODS + "3,0,0\n", "--where drops mothers", where=["age>0"], **CLONE)
    assert not said(BROODS + "3,0,0\n", "--where drops mothers", where=["age<16"], **CLONE)


def test_a_record_that_starts_with_a_brood_is_a_slip_only_if_it_takes_over():
    start = "female,age,eggs\n1,5,0\n1,6,0\n2,5,0\n2,6,4\n2,7,0\n2,8,3\n2,9,0\n"
    assert not said(start + "3,8,5\n3,9,0\n", "slip")
    assert said(start + "3,7,5\n3,8,0\n", "slip")


def labelled(label):
    return csv(["female", "age", "eggs"], *([n, label.format(age), eggs] for n, age, eggs in CHECKS))


CHECKS = [(1, 9, 0), (1, 10, 4), (1, 11, 2), (2, 9, 0), (2, 10, 6)]


@pytest.mark.parametrize("label", ["W{}", "Day {}", "d_{}", "{} days", "wk{}", "Semana {}"])
def test_ages_with_letters(label):
    assert run(labelled(label)).tables["schedule"]["age"][-3:] == [9, 10, 11]
    assert r0(labelled(label)) == pytest.approx(3)


def test_ages_in_two_units_are_refused_and_unknown_letters_doubted():
    assert 'written as "W9"' in refusal(run, labelled("W{}").replace("W11", "D11"))
    assert said(labelled("L{}"), "not stages") and not said(labelled("W{}"), "not stages")


def test_a_schedule_with_lettered_ages():
    assert r0("age,lx,mx\nW0,1,0\nW1,0.5,2\nW2,0.25,4\n") == pytest.approx(2)


@pytest.mark.parametrize("date", ["Apr_{}_2026", "{}_Apr_2026", "X2026_04_{}", "x{}_04_2026", "Apr.{}.2026"])
def test_dates_made_into_names(date):
    days = [date.format(day) for day in (14, 15, 16)]
    across = csv(["id", "born", *days], ["a", "2026-04-10", 0, 4, 2], ["b", "2026-04-10", 0, 6, ""])
    down = csv(["id", "born", "day", "eggs"], *([n, "2026-04-10", days[age - 9], eggs] for n, age, eggs in CHECKS))
    for text in (across, down):
        schedule = run(text).tables["schedule"]
        assert schedule["age"][-3:] == [4, 5, 6] and schedule["Bx"][-3:] == [0, 10, 2]


@pytest.mark.parametrize("label", ["D{}", "Day {}", "{}", "X{}"])
def test_days_past_1900(label):
    days = [label.format(day) for day in range(1700, 2200, 100)]
    text = csv(["id", "diet", *days], [1, "a", 0, 2, 4, 6, 8], [2, "a", 0, 1, 3, "", ""])
    assert r0(text) == pytest.approx(6)


def test_a_year_after_the_days_is_no_day():
    assert r0("id,diet,D4,D5,D6,2020\n1,a,0,2,4,50\n2,a,0,2,,60\n") == pytest.approx(2)


@pytest.mark.parametrize(
    "text", ["id,Longevity,D3,D4,D5\n1,9,0,2,4\n2,7,0,6,\n", "id,D3,D4,D5,Longevity\n1,0,2,4,9\n2,0,6,,7\n"]
)
def test_longevity_beside_the_days_makes_a_wide_table(text):
    assert said(text, "--column lifespan=Longevity") and r0(text) == pytest.approx(3)


@pytest.mark.parametrize(
    ("header", "chances", "options"),
    [
        ("px", [0.5, 0.8, 0], {}),
        ("Survival (px)", [0.5, 0.8, ""], {}),
        ("px (%)", [50, 80, 0], {}),
        ("px", [50, 80, 10], {"scale": ["px=0.01"]}),
        ("s", [0.5, 0.8, 0], {"column": ["px=s"]}),
        ("px", [1, 0.5, 0.8], {"column": ["px_before=px"]}),
    ],
)
def test_px_in_place_of_lx(header, chances, options):
    text = csv(["x", header, "mx"], *zip(range(3), chances, [0, 2, 3], strict=True))
    assert r0(text, **options) == pytest.approx(0.5 * 2 + 0.4 * 3)


def test_a_px_that_starts_at_1_is_read_only_if_its_step_is_known():
    text = "x,px,mx\n0,1,0\n1,0.5,2\n2,0.8,3\n"
    assert "--column px_before=px" in refusal(run, text)
    assert r0(text, column=["px=px"]) == r0(text.replace("0.8", "0")) == pytest.approx(3.5)


def test_faulty_px():
    assert "--scale px=0.01" in refusal(run, "x,px,mx\n0,50,0\n1,80,2\n2,0,3\n")
    assert "input:3" in refusal(run, "x,px,mx\n0,0.5,0\n1,,2\n2,0,3\n")


def test_px_under_the_header_survival():
    assert "--column px=survival" in refusal(run, "x,survival,mx\n0,0.5,0\n1,0.8,2\n2,0,3\n")
    assert said("x,survival,mx\n0,0.5,0\n1,0.5,2\n2,0,3\n", "--column px=survival")


@pytest.mark.parametrize(("first", "factor"), [(60, 0.01), (6, 0.01), (600, 0.001)])
def test_an_lx_with_no_age_0_may_be_in_percent(first, factor):
    text = f"x,lx,mx\n3,{first},2\n4,{first / 2},4\n5,0,0\n"
    assert said(text, f"--scale lx={factor}") and r0(text) == pytest.approx(4)
    scaled = {"scale": [f"lx={factor}"]}
    assert r0(text, **scaled) == pytest.approx(4 * first * factor) and not said(text, "--scale", **scaled)


@pytest.mark.parametrize(
    "text", ["x,lx,mx\n0,60,0\n1,30,4\n", "x,lx,mx\n3,100,0\n4,30,4\n", "x,lx (%),mx\n3,60,0\n4,30,4\n"]
)
def test_an_lx_whose_radix_is_plain(text):
    assert not said(text, "--scale")


@pytest.mark.parametrize(
    ("text", "offer"),
    [
        ("age,S,b\n0,500,5\n1,250,10\n2,100,12\n", "--column lx=S --column mx=b"),
        ("edad,vivas,hijas\n0,1,0\n1,0.8,2.5\n2,0.3,1\n", "--column age=edad --column lx=vivas --column mx=hijas"),
        ("x,lx,chicks\n0,1,0\n1,0.8,2.5\n2,0.3,1\n", "--column mx=chicks"),
        ("x,surv,mx\n0,0.5,0\n1,0.8,2\n2,0.3,1\n", "--column px=surv"),
        ("age,living,EggSum\n0,20,0\n1,18,40\n2,9,12\n", "--column eggs=EggSum"),
    ],
)
def test_a_schedule_s_roles_are_offered(text, offer):
    assert refusal(run, text).endswith(f"try: {offer}")
    assert r0(text, column=offer.split()[1::2]) > 0


@pytest.mark.parametrize(
    "text",
    [
        "x,lx,d\n0,1,0\n1,1,0.5\n2,0.5,0.5\n",
        "age,left,kids\n0,20,0\n1,18,40\n2,9,12\n",
        "x,lx,a,c\n0,1,0,0\n1,0.8,2.5,3\n2,0.3,1,1\n",
    ],
)
def test_deaths_and_doubtful_young_are_not_offered(text):
    assert "try:" not in refusal(run, text)


def test_a_warning_for_several_groups_is_said_once():
    lives = {"a": (0, 3), "b": (0, 4), "c": (0, 5)}
    across = csv(
        ["id", "diet", "D4", "D5", "D6"],
        *([n, diet, *eggs, "" if (diet, n) == ("b", 2) else 1] for diet, eggs in lives.items() for n in (1, 2)),
    )
    down = csv(
        ["id", "diet", "age", "eggs"],
        *([n, diet, age, 1] for diet in lives for n in (1, 2) for age in (4, 5, 6) if (diet, n, age) != ("b", 2, 6)),
    )
    for text in (across, down):
        (warning,) = said(text, "--end alive", by=["diet"])
        assert warning.startswith("a, c: every female")


@pytest.mark.parametrize(("count", "names"), [(10, "0, 1, 2, 3, 4, 5, 6, 7, 8, 9"), (11, "all 11 groups")])
def test_a_warning_for_many_groups(count, names):
    text = csv(["id", "diet", "D4", "D5", "D6"], *([1, diet, 0, 9, ""] for diet in range(count)))
    assert said(text, "a single", by=["diet"]) == [
        f"{names}: a single individual gives no jackknife or bootstrap, and so no standard errors or limits"
    ]


@pytest.mark.parametrize(("slips", "is_offered"), [(0, True), (1, True), (2, False)])
def test_two_columns_that_tell_the_females_apart_are_offered(slips, is_offered):
    rows = [[food, host, n, age, 1] for food in "HL" for host in "ab" for n in range(10) for age in range(4, 9)]
    message = refusal(run, csv(["food", "host", "rep", "age", "eggs"], *rows, *rows[:slips]))
    assert message.endswith("try: --by food --by host") is is_offered
