"""Decks and GROWBOOT data as they were kept. The witness is the same data with nothing around it."""

import pytest

import lifebatch
from lifebatch.analyses.fertility.run import LAYOUTS as FERTILITY
from lifebatch.analyses.growth.run import LAYOUTS as GROWTH
from lifebatch.errors import InputError
from lifebatch.readers.choose import identify
from lifebatch.readers.document import Document
from lifebatch.readers.fertility.wishes import FertilityWishes
from lifebatch.readers.files.source import load
from lifebatch.readers.growth.wishes import GrowthWishes
from lifebatch.readers.layout import Verdict
from lifebatch.readers.life.layouts import LAYOUTS as LIFE
from lifebatch.readers.life.wishes import LifeWishes
from lifebatch.readers.reading import Reading

INTERVALS = [(0, 1850, 24), (1, 7420, 6), (5, 18900, 5), (15, 51300, 62), (45, 33800, 270), (65, 14100, 790)]
CARDS = " 100 400\n" + "".join(f"{a:5}{p:15}{d:10}\n" for a, p, d in INTERVALS)
DECK = "    0    6    2\n" + CARDS
RETYPED = "".join(f"{a} {p} {d}\n" for a, p, d in INTERVALS)
COHORT = "0 200\n10 188\n20 131\n30 42\n40 3\n"
SIZES = list(enumerate([103, 191, 250, 312, 352, 381, 389, 402], 1))


def fish(shape="{} {}\n"):
    return "".join(shape.format(*pair) for pair in SIZES)


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "x.dat").write_text(text, encoding="utf-8")
        return tmp_path / "x.dat"

    return save


def claims(path):
    analyses = [(LIFE, LifeWishes()), (GROWTH, GrowthWishes()), (FERTILITY, FertilityWishes())]
    return [(c.layout.name, c.evidence.verdict) for c in identify(Document(load(str(path)), Reading()), analyses)]


def left_out(result):
    table = result.tables["reading"]
    return sum(n for part, use, n in zip(table["part"], table["use"], table["count"], strict=True)
               if (part, use) == ("rows", "left out"))  # fmt: skip


AROUND = [
    ("//A JOB (1,2),'X'\n//GO.SYSIN DD *\n", "/*\n//\n", []),
    ("$JOB 12\n$DATA\n", "end\n$EOJ\n", []),
    ("", "\n  END\n", []),
    ("UTAH MALES 1970\n", "", ["UTAH MALES 1970"]),
    ("//GO\n1981 CISCO, BEAR LAKE, ALL NETS\n\n1981\n", "END\n", ["1981 CISCO, BEAR LAKE, ALL NETS", "1981"]),
    ("POPULATION AND DEATHS BY AGE\n", "", ["POPULATION AND DEATHS BY AGE"]),
    ("Length at age of cisco\n", "", ["Length at age of cisco"]),
]


def check_passed_over(result, around, titles):
    assert [w.partition("the title ")[2] for w in result.warnings if "title" in w] == [f'"{t}"' for t in titles]
    assert left_out(result) == sum(bool(line.strip()) for line in around.splitlines())


@pytest.mark.parametrize("deck", [DECK, "0 6 0\n" + RETYPED, "1 5\n" + COHORT])
@pytest.mark.parametrize(("above", "below", "titles"), [*AROUND[:-1], ("1981 CISCO\n", "", ["1981 CISCO"])])
def test_a_wrapped_deck_equals_the_bare_one(saved, deck, above, below, titles):
    bare = lifebatch.life(saved(deck)).tables["life_table"]["ex"]
    result = lifebatch.life(path := saved(above + deck + below))
    assert list(result.tables["life_table"]["ex"]) == list(bare)
    check_passed_over(result, above + below, titles)
    assert claims(path) == [("deck", Verdict.SURE)]


@pytest.mark.parametrize(
    ("shape", "fortran"),
    [
        ("{} {}\n", None),
        ("{} {} 0 1\n", None),
        ("{:2}{:3}\n", "(I2,F3.0,2F5.0)"),
        ("{:2}\n{:3}\n", "(I2/F3.0,2F5.0)"),
    ],
)
@pytest.mark.parametrize(("above", "below", "titles"), [*AROUND[:4], *AROUND[5:]])
def test_wrapped_fish_equal_the_bare_ones(saved, shape, fortran, above, below, titles):
    bare = lifebatch.growth(saved(fish()), boot=0).tables["parameters"]["estimate"]
    result = lifebatch.growth(saved(above + fish(shape) + below), boot=0, record_format=fortran)
    assert list(result.tables["parameters"]["estimate"]) == list(bare)
    check_passed_over(result, above + below, titles)


@pytest.mark.parametrize(
    "fortran",
    ["(2XI2,3F4.0)", "(2x i2,1pf4.0,0p2f4.0) AGE (Y), SIZE", "(2XI2F4.0,1X2F4.0)", "(T3,I2,1(F4.0)2F4.0))"],
)
def test_a_format_needs_few_commas(saved, fortran):
    result = lifebatch.growth(saved(fish("AB{:2}{:4}\n")), boot=0, record_format=fortran)
    scale = 10 if "1p" in fortran else 1
    assert list(result.tables["ages"]["mean"]) == pytest.approx([size / scale for _, size in SIZES])


@pytest.mark.parametrize(
    ("text", "fortran", "line"),
    [
        (fish() + "9\n", None, 9),
        (fish("{} {} 0 1\n") + "9 410\n0\nEND\n", None, 9),
        (fish("{:2}{:4}\n 1 1\n") + " 9 410\n", "(I2,F4.0/2F2.0)", 17),
    ],
)
def test_an_incomplete_last_record_is_dropped(saved, text, fortran, line):
    result = lifebatch.growth(saved(text), boot=0, record_format=fortran)
    assert (
        list(result.tables["fit"]["n"]) == [8]
        and f"dropped the last record, as in GROWBOOT, since the file ends within it (line {line})"
        in result.warnings[0]
    )
    assert left_out(result) == len(text.splitlines()) - line + 1


def test_a_last_record_may_end_in_a_blank_line(saved):
    result = lifebatch.growth(saved(fish("{:2}{:4}\n\n")), boot=0, record_format="(I2,F4.0/2F2.0)")
    assert list(result.tables["fit"]["n"]) == [8] and not result.warnings


@pytest.mark.parametrize(
    ("text", "layout", "line"),
    [
        *((f"{card}\n{CARDS}", "deck", 1) for card in ("    O    6    2", "    2    6    2", "    0    b    2")),
        *((f"{card}\n{CARDS}", "deck", 1) for card in ("    0    0    2", "  ONE    6    2", "    0    6    Z")),
        ("//GO\nUTAH MALES 1970\n    0    9    2\n" + CARDS, "deck", 3),
        ("UTAH\n    O    6    2\n" + CARDS, "deck", 2),
        ("2 6 0\n" + RETYPED, "deck", 1),
        ("l 5\n" + COHORT, "deck", 1),
        ("1 1\n" + COHORT, "deck", 3),
        *((f"{record}\n{fish()}", "growboot", 1) for record in ("1 1O3.0", "l 103", '"1 103', "1 abc", "$ 312")),
        ("BEAR LAKE CISCO\nl 1O3 0 1\n" + fish("{} {} 0 1\n"), "growboot", 2),
    ],
)
def test_a_faulty_input_is_claimed_and_refused_by_its_line(saved, text, layout, line):
    assert claims(path := saved(text)) == [(layout, Verdict.FAULTY)]
    with pytest.raises(InputError, match=rf"x\.dat:{line}\b"):
        (lifebatch.life if layout == "deck" else lifebatch.growth)(path)


@pytest.mark.parametrize("header", ['"age,length', 'age,"length', '"sex,age,length'])
def test_a_stray_quotation_mark_in_a_header_is_a_fault(saved, header):
    path = saved(f"{header}\n" + fish("F,{},{}\n" if "sex" in header else "{},{}\n"))
    assert [name for name, verdict in claims(path) if verdict >= Verdict.FAULTY] == ["table"]
    with pytest.raises(InputError, match=r"x\.dat:1\b"):
        lifebatch.growth(path)


@pytest.mark.parametrize("header", ["Groesse Alter", "x y", "V1 V2", "Groesse (mm) Alter", "1981 CISCO"])
def test_a_header_is_never_a_title(saved, header):
    with pytest.raises(InputError):
        lifebatch.growth(saved(f"{header}\n{fish()}"))


@pytest.mark.parametrize(
    ("header", "verdict"),
    [
        ("age,1981,1982,1983", Verdict.POSSIBLE),
        ("day,tank 1,tank 2,tank 3", Verdict.POSSIBLE),
        ("day,F1,F2,F3", Verdict.SURE),
    ],
)
def test_zeros_alone_are_no_sign_of_eggs(saved, header, verdict):
    assert claims(saved(f"{header}\n1,0,0,3\n2,5,7,4\n3,6,2,0\n4,,1,0\n")) == [("grid", verdict)]


@pytest.mark.parametrize("measure", ["LENGTH", "WEIGHT"])
def test_the_summary_of_an_old_report_is_no_input(saved, measure):
    header = f"      Mean\n Age {measure} St Dev      Range      Number\n"
    assert claims(saved(header + fish("{:3} {:8}.0   1.5   129.0   126.0      3.\n"))) == []
