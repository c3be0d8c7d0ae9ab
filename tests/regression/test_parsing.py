"""Printouts as they were kept. The old ones are the originals', rebuilt from their listings."""

import random
import re
from functools import cache

import pytest

import lifebatch
from lifebatch.regression.old_report import TRACE_BYTES, kind_of_printout
from lifebatch.regression.parsing.captions import Caption, caption_of
from lifebatch.regression.parsing.find import BANNER_LINES, lines_of, printouts_in
from lifebatch.regression.parsing.life_table import QUOTED_ROWS
from lifebatch.regression.parsing.lines import Holds, is_figure, seen
from lifebatch.regression.parsing.parsed import GRAPH, GROWBOOT_REPORT, LIFE_PRINTOUT, SCREEN
from tests.regression.judging import verdict
from tests.regression.kept import FISH, FORMS, FREQUENCIES, LIFE, printed
from tests.regression.test_verdict import compared_figures, moved, pair
from tests.support import file

pair = cache(pair)


def found_in(text):
    return printouts_in(lines_of(file(text)))


def screen():
    """The figures of the rebuilt report, as the listing would have shown them, with the means worked out here."""
    records = [line.split() for line in FISH.with_suffix(".DAT").read_text(encoding="ascii").splitlines()[:30]]
    echo = [
        f" Fish#:{n:5} Age:{r[0]:>3} DAT:{float(r[1]):8.2f} WT:    1.00  FREQ:    1.00"
        for n, r in enumerate(records, 1)
    ]
    means = [
        f"{age:3}{sum(float(r[1]) for r in records if int(r[0]) == age) / 3:10.2f}      3." for age in range(1, 11)
    ]
    fit = re.search(r"(?s) Parameter estimates.*?freedom[^\n]*", printed(FISH))[0]
    return "\n".join([
        " ENTER INPUT FILE NAME: VB3LEN.DAT", " 2 = WEIGHT   ==> 1", " Pick 1,2, or 3", "1", *echo,
        " Summary of data in file: VB3LEN.DAT", " Age  LENGTH  Number", *means,
        " No. fish with LENGTH measurement is     30", " Enter title for this run (max 80 characters)", "1981 2.5 7.5",
        " Pick a growth model", "  1. 3 parameter von Bertalanffy", "1", " Enter initial estimate of Loo", "400.5",
        " (9) Maximum allowable step size:  -999.0", " ***** NLLS regression of input data *****",
        " Iteration number:    1", re.sub(r" Number of iterations.*", "", fit), " Bootstrap number:     1",
        " Iteration number:    1", "     Loo          401.3", "     k            .3679", "     t0           .1881", "",
    ])  # fmt: skip


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("stem", [LIFE, FISH, FREQUENCIES], ids=lambda stem: stem.name)
def test_however_it_was_kept_only_a_changed_figure_differs(stem, form):
    old, result = pair(stem)
    plain, kept = verdict(old, result), verdict(FORMS[form](old), result)
    assert (kept.name, kept.compared) == (plain.name, plain.compared), kept.describe("old", "new")
    chance, lines = random.Random(form), old.splitlines()
    for index, figure, least in chance.sample(list(compared_figures(old)), 8):
        wrong = [*lines[:index], moved(lines[index], figure, least * chance.choice([-1, 1, 300])), *lines[index + 1 :]]
        assert verdict(FORMS[form]("\n".join(wrong) + "\n"), result).name == "differs", wrong[index]


@pytest.mark.parametrize("form", ["as printed", "dated pages", "job banners", "printer codes", "scanned"])
def test_a_change_to_any_figure_on_the_screen_is_found(form):
    result, lines = pair(FISH)[1], screen().splitlines()
    assert verdict(FORMS[form](screen()), result).name in ("same", "explained")
    last = next(n for n, line in enumerate(lines) if "freedom" in line)
    rows = [n for n, line in enumerate(lines[: last + 1]) if re.search(r"Fish#|\d\.$| is |^     \w|= .*\d$", line)][1:]
    chance = random.Random(form)
    for index in chance.sample(rows, 14):
        figure = chance.choice(list(re.finditer(r"(?<![\w.])-?(?:\d+\.?\d*|\.\d+)", lines[index])))
        units = 100_000 if "quare" in lines[index] else 100 if lines[index].startswith("     ") else 3
        wrong = [*lines[:index], moved(lines[index], figure, units), *lines[index + 1 :]]
        assert verdict(FORMS[form]("\n".join(wrong)), result).name == "differs", wrong[index]


def test_a_capture_is_compared_as_far_as_it_goes_but_may_have_no_gap():
    result, lines = pair(FISH)[1], screen().splitlines(True)
    for part in (lines[28:], lines[:48], lines[48:]):
        assert verdict("".join(part), result).name != "differs"
    for lost in ("Fish#:   29", "  4    ", "Rank", "Degrees"):
        assert verdict("".join(line for line in lines if lost not in line[:14]), result).name == "differs"


def test_a_screens_last_figure_may_not_be_ruined_nor_a_second_fit_pass_for_a_replicate():
    result, fit = pair(FISH)[1], re.search(r"(?s) Parameter estimates.*?(?= Rank)", screen())[0]
    assert verdict(screen().partition("27.000")[0] + "ZT,OOO\n", result).name == "differs"
    assert verdict(screen() + fit.replace("409.7", "509.7"), result).name == "differs"


@pytest.mark.parametrize("rows, found", [(QUOTED_ROWS, 0), (QUOTED_ROWS + 1, 1)])
def test_the_middle_of_a_table_is_a_printout_unless_a_note_might_quote_it(rows, found):
    assert len(found_in("".join(printed(LIFE).splitlines(True)[5 : 5 + rows]))) == found


def test_a_fit_that_has_lost_its_summary_is_a_printout():
    fit = re.search(r"(?s) Parameter estimates.*?(?= Number of)", printed(FISH))[0]
    assert [one.kind for one in found_in(printed(LIFE) + fit)] == [LIFE_PRINTOUT, GROWBOOT_REPORT]


def test_files_that_were_joined_with_their_end_marks_are_all_found():
    assert len(found_in(f"{printed(LIFE)}\x1a{printed(FISH)}\x1a")) == 2


def test_a_screen_can_be_held_against_a_report_alone():
    result = lifebatch.growth(FISH.with_suffix(".DAT"), boot=0)
    old = re.sub(r"(?s) Parameter estimates.*", "", screen())
    assert verdict(old, result, with_data=False).name == "same"
    assert verdict(old.replace("      3.\n", "      4.\n", 1), result, with_data=False).name == "differs"


STRANGE = [
    "  12.5  13.7  88.1",
    " 1 2 3 4 5 6 7",
    "  7  1.25  3.5  4.5  9.0  2.2  8.1  7.7",
    "   Loo    123.4",
    "88.125",
]


@pytest.mark.parametrize("strange", STRANGE)
@pytest.mark.parametrize("stem", [LIFE, FISH], ids=lambda stem: stem.name)
def test_strange_figures_anywhere_inside_rule_out_agreement(stem, strange):
    old, result = pair(stem)
    lines = old.splitlines()
    first = next(n for n, line in enumerate(lines) if re.match(r" +1 ", line))
    title = next((n for n, line in enumerate(lines) if "Juneau" in line), -9)
    for at in set(range(first + 1, len(lines) + 1, 3)) - {title + 1, title + 2}:
        assert verdict("\n".join([*lines[:at], strange, *lines[at:]]), result).name == "differs", at


def test_a_row_of_seven_figures_under_a_heading_is_no_table_but_one_of_eight_is():
    heading = printed(LIFE).partition("\n")[0]
    assert [len(found_in(f"{heading}\n l{' 2.5' * count}\n")) for count in (6, 7)] == [0, 1]


def test_a_program_that_prints_the_captions_is_no_printout():
    listing = (
        "PRINT *, ' Summary of data in file: ', NAME\n      X = 2.5\n 15 FORMAT(' Sums of squares for error = ',F12.4)"
    )
    assert found_in(listing) == []


def test_figures_beyond_the_end_are_left_out_and_named():
    old, result = pair(LIFE)
    found = verdict(f"{old}INPUT OF THE NEXT JOB\n 0 21 20\n", result)
    assert found.name == "same" and any("after the printout's end, from line 25" in why for why in found.left_out)


@pytest.mark.parametrize("damage", [("409.", "4O9."), ("error = ", "error = 1 "), ("     3.\n", "     3,\n")])
def test_a_damaged_figure_differs(damage):
    old, result = pair(FISH)
    assert damage[0] in old and verdict(old.replace(*damage, 1), result).name == "differs"


def test_captions_that_cannot_be_read_are_known_by_their_neighbours():
    old, result = pair(FISH)
    ruined = re.sub(r"[A-Za-z]{2,}", lambda word: "x" * len(word[0]), old)
    assert verdict(ruined, result).name == "explained"
    assert verdict(ruined.replace("=   3", "=   2"), result).name == "differs"


def test_a_table_that_follows_a_bootstrap_is_a_printout_of_its_own():
    report = printed(FISH).partition("      Observed")[0]
    for table in (printed(LIFE), printed(LIFE).split("\n", 2)[2]):
        assert [one.kind for one in found_in(report + table)] == [GROWBOOT_REPORT, LIFE_PRINTOUT]


def test_each_printout_of_a_spool_has_its_kind_its_line_and_its_share_of_the_lines(tmp_path):
    lifebatch.growth(FISH.with_suffix(".DAT"), boot=3, title="Haul 3.5").write(tmp_path / "g", format="graph")
    parts = [printed(LIFE), screen(), printed(FISH), (tmp_path / "g").read_text(encoding="utf-8"), printed(FISH)]
    found = found_in("".join(parts))
    assert [one.kind for one in found] == [LIFE_PRINTOUT, SCREEN, GROWBOOT_REPORT, GRAPH, GROWBOOT_REPORT]
    assert [one.line for one in found] == [1 + "".join(parts[:n]).count("\n") for n in range(5)]
    assert not any(one.not_understood for one in found)
    assert [printouts_in(one.lines)[0].compared for one in found] == [one.compared for one in found]


@pytest.mark.parametrize("gap, line", [(BANNER_LINES, 1), (BANNER_LINES + 1, BANNER_LINES + 2)])
def test_a_heading_starts_its_table_only_if_it_is_near(gap, line):
    heading, _, rows = printed(LIFE).split("\n", 2)
    assert found_in(heading + "\n" * gap + rows)[0].line == line


def test_a_printout_is_sought_only_so_far_into_a_file():
    kinds = [
        kind_of_printout(b"a note\n" * (size // 7) + printed(LIFE).encode())
        for size in (TRACE_BYTES - 4000, TRACE_BYTES)
    ]
    assert kinds == [LIFE_PRINTOUT, None]


def test_a_caption_bears_one_misread_letter_in_four_but_not_one_in_two():
    assert caption_of("Mcan Sqvarc Error = 1.5") is Caption.MSE and caption_of("Mxxn Sxxaxx Exxor = 1.5") is None


def test_what_is_a_figure():
    assert [is_figure(word) for word in ("1O45", "O.5", "NaN", "L00", "t0", "***")] == [True] * 3 + [False] * 2 + [True]
    assert [seen((1, text)).holds for text in ("Length 1.5", "Lengths 1.5")] == [Holds.FIGURES, Holds.WORDS]
