"""Unused columns, and the roles that use them. The witness is a hand calculation, or marks in the cells."""

import shlex

import pytest

import lifebatch
from tests.support import by_parameter, file, refusal, warned


def run(text, **options):
    return lifebatch.fertility(file(text), **{"boot": 0, "sex_ratio": 1, "convention": "as-given"} | options)


def figures(text, **options):
    return by_parameter(run(text, **options).tables["parameters"])


def lines(rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def wide(header, values, lives):
    days = max(map(len, lives))
    rows = [[n + 1, values[n], *life, *[""] * (days - len(life))] for n, life in enumerate(lives)]
    return lines([["id", header, *(f"D{day}" for day in range(days))], *rows])


def long(header, values, lives):
    rows = [[n + 1, values[n], day, eggs] for n, life in enumerate(lives) for day, eggs in enumerate(life)]
    return lines([["id", header, "day", "eggs"], *rows])


def two_sex(header, values, lives):
    days = max(map(len, lives)) - 2
    rows = [[n + 1, 1, 1, len(life) - 2, "F", values[n], *life[2:]] for n, life in enumerate(lives)]
    return lines([["id", "egg", "larva", "adult", "sex", header, *(f"d{day + 1}" for day in range(days))], *rows])


def doubts(text, **options):
    analysed = lifebatch.fertility(file(text), boot=0, **options)
    return [warning for warning in analysed.warnings if warning.startswith(("the column", "every row"))]


def flags_in(warning):
    words, options = shlex.split(warning[warning.index(" --") :].split(";")[0]), {}
    for flag, value in zip(words[::2], words[1::2], strict=True):
        options.setdefault(flag[2:], []).append(value)
    return options


RICH_AND_POOR = [[0, 0, 9 + n % 3, 12 + n % 4, 0] for n in range(10)] + [[0, 0, 1, 2 + n % 2, 0] for n in range(10)]
EARLY_AND_LATE = [[0, 0, 5 + n % 3, 1, 0] for n in range(10)] + [[0, 0, 1, 5 + n % 3, 0] for n in range(10)]


@pytest.mark.parametrize("lives", [RICH_AND_POOR, EARLY_AND_LATE])
@pytest.mark.parametrize(("header", "levels"), [("Stamm", "uv"), ("food level", (5, 50)), ("clone", "12")])
def test_every_layout_doubts_groups_alike(header, levels, lives):
    values = [levels[n >= 10] for n in range(20)]
    said = [doubts(layout(header, values, lives)) for layout in (wide, long, two_sex)]
    assert said[0] == said[1] == said[2] and flags_in(said[0][0]) == {"by": [header]}
    assert not doubts(wide(header, values, lives), by=[header])


@pytest.mark.parametrize("layout", [wide, long, two_sex])
def test_levels_that_do_not_differ_are_no_groups(layout):
    assert not doubts(layout("shelf", "ab" * 10, RICH_AND_POOR))


@pytest.mark.parametrize(("count", "is_doubted"), [(9, True), (10, False)])
def test_among_few_females_repeated_words_are_enough(count, is_doubted):
    assert bool(doubts(wide("shelf", "ab" * 5, [[0, 4, 0]] * count))) is is_doubted


@pytest.mark.parametrize(("levels", "is_doubted"), [(30, True), (31, False)])
def test_a_treatment_has_few_levels(levels, is_doubted):
    lives = [[0, 10 * (n // 4) + n % 4, 0] for n in range(4 * levels)]
    assert bool(doubts(wide("Qz", [f"t{n // 4}" for n in range(len(lives))], lives))) is is_doubted


def test_a_column_that_was_worked_out_from_the_eggs_is_no_treatment():
    assert not doubts(wide("Summe", list(map(sum, RICH_AND_POOR)), RICH_AND_POOR))


def test_a_large_file_is_judged_from_a_sample():
    assert "--by Qz" in doubts(long("Qz", ("u" * 10 + "v" * 10) * 150, RICH_AND_POOR * 150))[0]


@pytest.mark.parametrize(("header", "sexes"), [("sex", "FM"), ("Geschlecht", ("female", "male")), ("s", "♀♂")])
def test_sexes(header, sexes):
    said = [doubts(layout(header, sexes * 10, RICH_AND_POOR)) for layout in (wide, long)]
    assert said[0] == said[1] and flags_in(said[0][0]) == {"where": [f"{header}={sexes[0]}"]}


LIVES = [[0, 0, 3]] * 4 + [[0, 0, 2 + n % 3, 4, 1 + n % 2, 0][: 5 + n % 2] for n in range(12)]
MARKED = wide("note", [""] * 16, [[*life, "lost"] for life in LIVES[:4]] + LIVES[4:])


@pytest.mark.parametrize(
    ("header", "yes", "no"),
    [("censored", 1, 0), ("zensiert", "yes", "no"), ("Verbleib", "drowned", ""), ("gone", "x", ""), ("died", 0, 1)],
)
def test_following_the_doubt_of_losses_gives_the_marked_cohort(header, yes, no):
    texts = [layout(header, [yes] * 4 + [no] * 12, LIVES) for layout in (wide, long)]
    (warning,) = doubts(texts[0])
    assert [warning] == doubts(texts[1]) and "--by" not in warning
    for text in texts:
        assert figures(text, **flags_in(warning)) == pytest.approx(figures(MARKED, layout="wide"))


@pytest.mark.parametrize("layout", [wide, long])
def test_a_status_by_hand(layout):
    """One of three is lost after day 1, and one dies. So lx is 1/2 on day 2, and R0 is 4 + 6/2."""
    lives = [[0, 4], [0, 4], [0, 4, 6]]
    assert figures(layout("fate", ["escaped", "dead", "dead"], lives))["R0"] == pytest.approx(7)
    assert figures(layout("fate", ["alive", "dead", "dead"], lives))["R0"] == pytest.approx(7)
    assert figures(layout("out", "100", lives), column=["status=out"])["R0"] == pytest.approx(7)
    assert "--recode status:1=dead" in refusal(run, layout("dead", "011", lives), column=["status=dead"])
    assert "alive, dead, lost" in refusal(run, layout("out", "120", lives), column=["status=out"])


def test_a_status_that_is_not_understood_stops_no_wide_table():
    assert warned(run(wide("status", ["mated", "escaped"], [[0, 4], [0, 4, 6]])), "--column status=status")


def lx(text, **options):
    return [row["lx"] for row in run(text, column=["lifespan=L"], **options).tables["schedule"] if row["lx"]]


@pytest.mark.parametrize("layout", [wide, long])
def test_lifespans_by_hand(layout):
    assert lx(layout("L", [5, 3], [[0, 4], [0, 2]])) == [1, 1, 1, 0.5, 0.5]
    assert lx(layout("L", [2, 4], [[0, 4, 0, 0], [0, 2, 1, 0]])) == [1, 1, 0.5, 0.5]
    assert lx(layout("L", [1, 2], [[0, 4], [0, 2, 0]])) == [1, 1, 0.5]
    assert lx(layout("L", ["", 3], [[0, 4], [0, 2]])) == [1, 1, 0.5]
    assert "no less than her age at her last eggs" in refusal(lx, layout("L", [1, 3], [[0, 4, 5], [0, 2]]))


@pytest.mark.parametrize("header", ["AdultLifespan", "age at death", "Lebensdauer"])
def test_lifespans_are_doubted_only_if_they_disagree(header):
    lives = [[0] * (5 + n) + [3 + n % 4] for n in range(12)]
    said = [
        doubts(layout(header, [len(life) + 2 + 2 * (len(life) % 3) for life in lives], lives))
        for layout in (wide, long)
    ]
    assert said[0] == said[1] and flags_in(said[0][0]) == {"column": [f"lifespan={header}"]}
    assert not doubts(wide(header, list(map(len, lives)), lives))


def test_a_quarter_of_the_lifespans_may_be_slips():
    text = long("L", [1, 3, 3, 4], [[0, 4, 5]] * 4)
    assert lx(text) == [1, 1, 1, 0.25] and warned(run(text, column=["lifespan=L"]), "lay after their lifespan")
    assert "no less than" in refusal(lx, long("L", [1, 3, 4], [[0, 4, 5]] * 3))


def test_a_grid_of_rows_offers_its_longevity():
    assert warned(run(wide("Longevity", [5, 3], [[0, 4], [0, 2]])), "--column lifespan=Longevity")


FEMALES = "id,host,D1,D2,D3,D4\nF1,pea,0,7,16,5\nF2,pea,0,9,21,\nF3,pea,0,2,14,6\n"


@pytest.mark.parametrize(
    "footer",
    [
        "Varianz,,0,13,13,0.5",
        "lebend,,3,3,3,2",
        ",,0,18,51,11",
        "s,pea,0,3.6,3.6,0.7",
        "Sum,,0,18,51,11\nCV,,,0.6,0.2,",
    ],
)
def test_a_row_that_sums_up_is_no_female(footer):
    assert figures(FEMALES + footer) == figures(FEMALES) and warned(run(FEMALES + footer), "line")


def test_a_female_with_a_name_stays():
    assert figures(FEMALES + "extra,pea,3,3,3,3")["R0"] == pytest.approx(92 / 4)


def test_a_grid_of_named_females_loses_its_number_alive():
    text = "age,Ada,Bea,Cat,watched\n0,0,0,0,3\n1,4,3,5,3\n2,6,7,,2\n3,2,,,1\n"
    assert figures(text)["R0"] == pytest.approx(9) and warned(run(text), '"watched", which sums up')
