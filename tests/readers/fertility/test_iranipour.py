"""The workbook of Iranipour (2018), built as the paper says. Each is held to the plain grid of the same females."""

import io

import numpy as np
import openpyxl
import pytest

import lifebatch
from tests.support import TABLE_1, by_parameter, figures_of, file, refusal, row, warned


def cohort(females, ages):
    """Each female's eggs, up to her death."""
    rng = np.random.default_rng(females)
    lives = [ages, *rng.integers(4, ages, females - 1)]
    return [[0, 0, *rng.poisson(3, life - 2).tolist()] for life in lives]


def padded(cells, width, filler=""):
    return [*cells, *[filler] * (width - len(cells))]


def first_sheet(lives):
    ages = max(map(len, lives))
    blocks = [
        [
            ["x", *range(1, len(lives) + 1)],
            *map(list, zip(range(ages), *(padded(one, ages) for one in part), strict=True)),
        ]
        for part in (lives, [[1] * len(one) for one in lives])
    ]
    return [*blocks[0], [], *blocks[1]]


def second_sheet(lives, top=None, ratio=0.5, room=(0, 0), captions=("Bottom", "Top"), used_ratio=None):
    ages, lives = max(room[1], *map(len, lives)), padded(lives, room[0], [])
    top = top or sum(map(bool, lives))
    rows = [["x", *range(ages), "", "x", *range(ages)]]
    rows += [[n, *padded(one, ages), "", n, *padded([1] * len(one), ages)] for n, one in enumerate(lives, 1)]
    rows += [[], [captions[0]], [1, ratio], [captions[1]], [top], []]
    drawn = [*padded(lives[0], ages, 0), "", *padded([1] * len(lives[0]), ages, 0)]
    rows += [[n, 1, *drawn] for n in range(1, len(lives) + 1)]
    rows += [[], ["x+.5", *(age + 0.5 for age in range(ages))], ["Nx", *[top] * ages], ["lx", *[1] * ages]]
    rows += [["Mx", *[2] * ages], ["mx", *[2 * (used_ratio or ratio)] * ages], [], ["", "GRR", "R0", "rm"]]
    return rows + [[f"Trial{n}", 9.1, 6.2, 0.17] for n in range(1, 20)]


def text(rows, separator=","):
    content = "".join(separator.join(map(str, cells)) + "\n" for cells in rows)
    return file(content if separator == "," else content.replace(".", ","))


def workbook(*sheets):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for number, rows in enumerate(sheets, 1):
        sheet = book.create_sheet(f"Sheet{number}")
        for cells in rows:
            sheet.append([None if cell == "" else cell for cell in cells])
    book.save(saved)
    return file(saved.getvalue(), "program.xlsx")


def analysed(source, **options):
    return lifebatch.fertility(source, boot=0, **options)


def plain(lives, ratio=0.5):
    return analysed(text(first_sheet(lives)[: max(map(len, lives)) + 1]), sex_ratio=ratio)


def estimates(result):
    return by_parameter(result.tables["parameters"])


def test_table_2_of_the_paper():
    columns = zip(
        *(padded(line.split(","), 11) for line in TABLE_1.read_text(encoding="utf-8").split()[-21:]), strict=True
    )
    lives = [[int(cell) for cell in column if cell] for column in list(columns)[1:]]
    result = analysed(workbook(first_sheet(lives), second_sheet(lives)))
    assert estimates(result)["R0"] == pytest.approx(6.0921, abs=1e-4) and not result.warnings


@pytest.mark.parametrize("females, ages, ratio", [(4, 6, 0.5), (10, 21, 0.62), (45, 60, 1), (320, 8, 0.4)])
def test_whole_or_as_its_second_sheet(females, ages, ratio):
    lives = cohort(females, ages)
    program, expected = second_sheet(lives, ratio=ratio), plain(lives, ratio)
    for source in (workbook(first_sheet(lives), program), text(program), text(program, ";")):
        result = analysed(source)
        assert figures_of(result) == figures_of(expected) and result.warnings == expected.warnings
        assert row(result.tables["reading"], name="sex ratio")["use"].startswith(f"{ratio:g}, the workbook's own")


@pytest.mark.parametrize("how", [{"room": (100, 200)}, {"captions": ("Von", "Bis")}, {"captions": ("", "")}])
def test_spare_room_and_other_captions(how):
    lives = cohort(12, 15)
    result = analysed(workbook(first_sheet(lives), second_sheet(lives, **how)))
    assert estimates(result) == pytest.approx(estimates(plain(lives))) and result.warnings == plain(lives).warnings


def test_a_title_a_spare_row_a_percentage_and_survival_without_ages():
    lives = cohort(10, 15)
    rows = second_sheet(lives)
    rows[0], rows[13] = rows[0][:16], [1, "50%"]
    rows = [["Moths at 25 C"], [], rows[0], [], *rows[1:14], [], *rows[14:]]
    for source in (text(rows), workbook(first_sheet(lives), rows)):
        assert figures_of(analysed(source)) == figures_of(plain(lives))


def test_top_is_the_size_of_the_cohort():
    lives = cohort(10, 15)
    result = analysed(workbook(first_sheet(lives), second_sheet(lives, top=7)))
    assert figures_of(result) == figures_of(plain(lives[:7])) and warned(result, "left out 3 females (8, 9, 10)")
    assert warned(analysed(text(second_sheet(lives, top=12))), "only 10 females")


def test_the_sex_ratio():
    lives = cohort(10, 15)
    assert figures_of(analysed(text(second_sheet(lives)), sex_ratio=0.8)) == figures_of(plain(lives, 0.8))
    assert "cell B14" in refusal(analysed, text(second_sheet(lives, ratio=50)))
    assert warned(analysed(text(second_sheet(lives, used_ratio=0.53))), "does not follow")
    assert not warned(analysed(text(second_sheet(lives, used_ratio=0.52))), "does not follow")


def test_a_first_sheet_with_other_eggs_is_not_lost():
    result = analysed(workbook(first_sheet(cohort(9, 15)), second_sheet(cohort(10, 15))))
    assert list(result.tables["totals"]["n"]) == [9, 10] and warned(result, "a group of its own")
