"""Each shape of a table must give the figures of the same table set out plainly."""

import pytest

import lifebatch
from tests.support import file, refusal

AGES = ["<1", "1-4", "5-14", "15-44", "45-64", "65+"]


def counts(block, row):
    return [9000 + 500 * block + row, 30 + 11 * block + 20 * row**2]


def text(*rows):
    return file("".join(",".join(map(str, row)) + "\n" for row in rows))


def tables(result):
    table = result.tables["life_table"]
    return list(zip(map(str, table[table.columns[0]]), table["age"], table["ex"], strict=True))


def long_form(names):
    rows = [[name, age, *counts(block, row)] for block, name in enumerate(names) for row, age in enumerate(AGES)]
    return tables(lifebatch.life(text(["ward", "age", "population", "deaths"], *rows), by="ward"))


def side_by_side(shape, names):
    pairs = [[counts(block, row) for block in range(len(names))] for row in range(len(AGES))]
    by_block = [[age, *(n for pair in row for n in pair)] for age, row in zip(AGES, pairs, strict=True)]
    by_role = [[age, *(pair[k] for k in (0, 1) for pair in row)] for age, row in zip(AGES, pairs, strict=True)]
    span = [""] * (len(names) - 1)
    if shape == "above":
        captions = [cell for name in names for cell in (name, "")]
        return text(["", *captions], ["age", *["population", "deaths"] * len(names)], *by_block)
    if shape == "beneath":
        return text(["age", "population", *span, "deaths", *span], ["", *names, *names], *by_role)
    if shape == "beside the age":
        return text(["", "population", *span, "deaths", *span], ["age", *names, *names], *by_role)
    return text(["age", *(shape.format(role, name) for name in names for role in ("pop", "deaths"))], *by_block)


@pytest.mark.parametrize("shape", ["above", "beneath", "beside the age", "{} {}", "{}_{}", "{} ({})", "{1} {0}"])
@pytest.mark.parametrize(
    "names", ["A|B|C|D", "D|G", "IL|IN|OH", "J|K|S", "a|x", "X|Y|Z", "New York|IN", "mm|cm", "Ward K|Ward D|Ward A"]
)
def test_a_block_keeps_a_name_that_looks_like_a_unit(shape, names):
    result = lifebatch.life(side_by_side(shape, names.split("|")))
    assert tables(result) == long_form(names.split("|"))
    assert not result.warnings


@pytest.mark.parametrize("shape", ["above", "beneath", "{} {}"])
def test_the_thousandth_block_is_not_in_thousands(shape):
    names = ["area 999", "area 1000"]
    assert tables(lifebatch.life(side_by_side(shape, names))) == long_form(names)


def test_captions_that_name_as_many_roles_as_the_header():
    found = tables(lifebatch.life(text(["", "A", "X"], ["age", "mx", "mx"], ["0+", 0.5, 0.25])))
    assert found == [("A", 0, 2), ("X", 0, 4)]


def test_a_unit_in_every_block_stays_a_unit():
    header = ["age", "N pop k", "N deaths", "S pop k", "S deaths"]
    pairs = ([counts(0, row), counts(1, row)] for row in range(len(AGES)))
    rows = [[age, n[0] / 1000, n[1], s[0] / 1000, s[1]] for age, (n, s) in zip(AGES, pairs, strict=True)]
    assert [row[2] for row in tables(lifebatch.life(text(header, *rows)))] == pytest.approx(
        [row[2] for row in long_form("NS")]
    )


def test_a_block_with_a_misspelt_caption_is_named():
    header = "age,pop North,deaths North,pop South,deaths South,pop East,deaths Eats".split(",")
    rows = [[age, *counts(0, row), *counts(1, row), *counts(2, row)] for row, age in enumerate(AGES)]
    assert 'no table is made of "pop East"' in lifebatch.life(text(header, *rows)).warnings[0]


ROWS = [[age, *counts(0, row)] for row, age in enumerate(AGES)]
HEADER = ["age", "pop", "deaths"]


def figures(*rows, **options):
    return [row[1:] for row in tables(lifebatch.life(text(*rows), **options))]


@pytest.mark.parametrize("length, gap", [(3, []), (3, [""]), (4, [""]), (2, []), (5, [])])
def test_a_folded_table(length, gap):
    parts = [ROWS[start : start + length] for start in range(0, len(ROWS), length)]
    rows = [[cell for part in parts if row < len(part) for cell in part[row] + gap] for row in range(length)]
    folded = [["Table 3"], (HEADER + gap) * len(parts), *rows, [], ["Source: the census"]]
    assert figures(*folded) == figures(HEADER, *ROWS)


def test_a_folded_table_in_another_language():
    ages = ["unter 1", "1 bis 4", "5 bis 14", "15 bis 44", "45 bis 64", "65 und älter"]
    rows = [[ages[row], *ROWS[row][1:], ages[row + 3], *ROWS[row + 3][1:]] for row in range(3)]
    column = {"age": "Alter", "population": "Volk", "deaths": "Tote"}
    assert figures(["Alter", "Volk", "Tote"] * 2, *rows, column=column) == figures(HEADER, *ROWS)


def test_folded_blocks():
    rows = [[age, *counts(0, row), *counts(1, row)] for row, age in enumerate(AGES)]
    source = text(["", "M", "", "F", ""] * 2, [*HEADER, *HEADER[1:]] * 2, *(rows[n] + rows[n + 3] for n in range(3)))
    assert tables(lifebatch.life(source)) == long_form("MF")


def test_a_fault_in_a_later_part_names_its_own_cell():
    rows = [ROWS[0] + ROWS[3], ROWS[1] + ["45-64", 900, "many"], ROWS[2] + ROWS[5]]
    assert ":3 (cell F3)" in refusal(figures, HEADER * 2, *rows)


def test_two_tables_of_the_same_ages_are_no_fold():
    assert "could each be the age" in refusal(figures, HEADER * 2, *(row * 2 for row in ROWS))


@pytest.mark.parametrize(
    "ages", [AGES, [0, 1, 5, 15, 45, 65], "0 an|1 an|5 ans|15 ans|45 ans|65 ans et plus".split("|")]
)
@pytest.mark.parametrize("margin", [[], [""]])
def test_ages_with_no_header(ages, margin):
    rows = [[*margin, age, *row[1:]] for age, row in zip(ages, ROWS, strict=True)]
    assert figures([*margin, "", "pop", "deaths"], *rows) == figures(HEADER, *ROWS)


def test_labels_with_no_header_need_not_come_first():
    assert figures(["pop", "", "deaths"], *([row[1], row[0], row[2]] for row in ROWS)) == figures(HEADER, *ROWS)


def test_blocks_share_ages_with_no_header():
    rows = [[age, *counts(0, row), *counts(1, row)] for row, age in enumerate(AGES)]
    assert tables(lifebatch.life(text(["", "M", "", "F", ""], ["", *HEADER[1:] * 2], *rows))) == long_form("MF")


def test_the_numbers_of_rows_do_not_pass_for_ages():
    def numbered(first, start):
        return [[first + index, *row[start:]] for index, row in enumerate(ROWS)]

    assert "recognised as the age" in refusal(figures, ["", "pop", "deaths"], *numbered(1, 1))
    assert "recognised as the age" in refusal(figures, ["", "Alter", "pop", "deaths"], *numbered(0, 0))
    assert "could also number the rows" in lifebatch.life(text(["", "pop", "deaths"], *numbered(0, 1))).warnings[0]


def test_a_caption_among_the_ages_can_be_left_out():
    assert "try: --missing 2022/24" in refusal(figures, HEADER, ["2022/24"], *ROWS)
    assert figures(HEADER, ["2022/24"], *ROWS, missing="2022/24") == figures(HEADER, *ROWS)


def test_each_block_has_its_own_column_under_a_symbol():
    rows = [[0, 50, 80], [1, 20, 60], [2, 0, 0]]
    found = tables(lifebatch.life(text(["", "Hens (lx)", "Cocks (lx)"], *rows)))
    # Half an interval, and one more for each share that survives.
    assert [row[2] for row in found if row[1] == 0] == pytest.approx([0.5 + 20 / 50, 0.5 + 60 / 80])


def test_a_folded_table_with_a_column_of_notes():
    rows = [[*ROWS[row], *ROWS[row + 3], "checked"] for row in range(3)]
    assert figures([*HEADER, *HEADER, "note"], *rows) == figures(HEADER, *ROWS)
