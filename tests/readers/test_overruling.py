"""The flags that replace a guess. The witness is the same table, saved on its own with a plain header."""

import json
from dataclasses import fields

import openpyxl
import pytest

import lifebatch
from lifebatch.readers.document import Document
from lifebatch.readers.extent import MOST_HEADER_ROWS
from lifebatch.readers.files.sheet import Sheet
from lifebatch.readers.files.source import load
from lifebatch.readers.reading import Reading
from lifebatch.readers.wishes import Wishes
from tests.readers.test_reading import FISH, GRID, TABLES, Sample, analyse, cells, entries, fates, figures, write
from tests.support import HERRING, US_1960, by_parameter, refusal, saved, warned

SAMPLES = TABLES | {
    "grid": GRID,
    "wide": Sample("fertility", "id,diet,D1,D2,D3\n1,a,0,5,7\n2,a,0,6,2\n3,a,0,1,dead", {"boot": 0}),
    "blocks": Sample("life", "age,Male pop,Male deaths,Female pop,Female deaths\n0,900,9,800,7\n5,700,70,600,50", {}),
    "schedule": Sample("fertility", "age,lx,mx\n0,1,0\n1,0.8,2\n2,0.5,3", {}),
}
TURNED = Sample("fertility", "age,0,1,2\nlx,1,0.8,0.5\nmx,0,2,3", {})
BARE_FISH = Sample("growth", FISH.partition("\n")[2], {"boot": 0})
LIFE, GROWTH = TABLES["life"], TABLES["growth"]


def plain(sample, folder, **options):
    return figures(analyse(sample, saved(folder / "plain.csv", sample.text), **options))


def growth(folder, text, **options):
    return analyse(GROWTH, saved(folder / "a.csv", text), **options)


def uses(result):
    return {entry["name"]: entry["use"] for entry in entries(result, "column")}


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize("sample", [*SAMPLES.values(), TURNED, BARE_FISH], ids=[*SAMPLES, "turned", "bare"])
def test_a_range_finds_each_layout_amid_other_tables(sample, suffix, tmp_path):
    table = cells(sample.text)
    decoy = [["age", "length", "deaths", "eggs"], *[["9", "99", "9", "9"]] * 120, []]
    rows = [*decoy, *(["7", "x", *row, "age", "5"] for row in table), ["1", "2", "3", "4"]]
    place = f"C{len(decoy) + 1}:{chr(ord('B') + len(table[0]))}{len(decoy) + len(table)}"
    result = analyse(sample, write(tmp_path / f"a{suffix}", rows), range=place)
    assert figures(result) == plain(sample, tmp_path)
    assert fates(result).total() == len(rows) - 1
    assert {entry["name"]: entry["count"] for entry in entries(result, "rows")}["outside --range"] == len(decoy)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize("name", SAMPLES)
def test_a_header_is_read_where_it_is_said_to_be(name, suffix, tmp_path):
    sample = SAMPLES[name]
    rows = [*cells(sample.text)[:2], *[["a remark", "1"]] * 148, *cells(sample.text)]
    result = analyse(sample, write(tmp_path / f"a{suffix}", rows), header_row=151)
    assert figures(result) == plain(sample, tmp_path) and fates(result).total() == len(rows)


@pytest.mark.parametrize(("given", "mark"), [("@", "@"), ("tab", "\t"), ("\\t", "\t"), (":", ":"), ("¦", "¦")])
@pytest.mark.parametrize("name", SAMPLES)
def test_any_delimiter_serves_each_layout(name, given, mark, tmp_path):
    sample = SAMPLES[name]
    result = analyse(sample, saved(tmp_path / "a.txt", sample.text.replace(",", mark)), delimiter=given)
    assert figures(result) == plain(sample, tmp_path)


def test_blanks_can_separate_cells_that_hold_commas(tmp_path):
    text = "age length site\n" + "".join(f"{age} {size} a,b,c\n" for age, size in cells(FISH)[1:])
    assert figures(growth(tmp_path, text, delimiter="blank")) == plain(GROWTH, tmp_path)


def test_captions_over_blocks_are_part_of_the_header(tmp_path):
    text = "Census\n,Male,,Female,\nage,pop,deaths,pop,deaths\n0,900,9,800,7\n5,700,70,600,50"
    result = lifebatch.life(saved(tmp_path / "a.csv", text), header_row="2-3")
    assert figures(result) == plain(SAMPLES["blocks"], tmp_path)


def test_a_title_above_a_given_header_still_says_what_the_sexes_hold(tmp_path):
    text = "Utopia, Death rates (period 1x1)\n\nAge,Female,Male\n0,0.01,0.02\n1,0.001,0.002\n2+,0.1,0.2\n"
    path = saved(tmp_path / "a.csv", text)
    assert figures(lifebatch.life(path, header_row=3)) == figures(lifebatch.life(path))


@pytest.mark.parametrize(
    ("name", "roles"),
    [
        ("life", "age population deaths"),
        ("growth", "age size"),
        ("long", "female age eggs"),
        ("schedule", "age lx mx"),
        ("studbook", "id sex birth_date death_date"),
    ],
)
@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_letters_name_the_columns_of_a_table_with_no_header(name, roles, suffix, tmp_path):
    sample = SAMPLES[name]
    rows = [["", *row] for row in cells(sample.text)[1:]]
    path, column = (
        write(tmp_path / f"a{suffix}", rows),
        dict(zip(roles.split(), ["col.B", "col.C", "col.d", "col.E"], strict=False)),
    )
    result = analyse(sample, path, header_row="none", column=column)
    assert figures(result) == plain(sample, tmp_path) and fates(result) == {"used": len(rows)}
    assert uses(result)["col.B"] == roles.split()[0]
    assert "--header-row none" in refusal(analyse, sample, path, column=column)


def test_comments_are_no_data_where_there_is_no_header(tmp_path):
    text = "# from the survey\n" + BARE_FISH.text
    result = growth(tmp_path, text, header_row="none", column={"age": "col.A", "size": "col.B"})
    assert figures(result) == plain(GROWTH, tmp_path)


def test_a_letter_serves_every_flag_that_takes_a_header(tmp_path):
    rows = [
        f"{age},{int(size) + n},{'ab'[n % 2]},{n},{'y' if n < 4 else 'x'},9"
        for age, size in cells(FISH)[1:]
        for n in range(6)
    ]
    options = {"by": "lake", "cluster": "net", "where": "keep=yes", "recode": "keep:y=yes", "ignore": "count"}
    named = growth(tmp_path, "\n".join(["age,length,lake,net,keep,count", *rows]), **options)
    options = {"by": "col.C", "cluster": "col.D", "where": "col.E=yes", "recode": "col.E:y=yes", "ignore": "col.F"}
    lettered = growth(tmp_path, "\n".join(["age,length", *rows]), **options)
    assert figures(lettered) == figures(named)
    assert list(uses(lettered).values()) == list(uses(named).values())
    assert list(uses(lettered)) == ["age", "length", "col.C", "col.D", "col.E", "col.F"]


def test_equal_headers_are_told_apart_by_letter(tmp_path):
    path = saved(tmp_path / "a.csv", "age,population,deaths,deaths\n0,900,1,9\n1,800,1,4\n5,700,1,70")
    assert "--column deaths=col.C or --column deaths=col.D" in refusal(lifebatch.life, path)
    assert "col.C or col.D" in refusal(lifebatch.life, path, column="deaths=deaths")
    for options, other in (({"column": "deaths=col.D"}, "unused"), ({"ignore": "col.C"}, "ignored")):
        result = lifebatch.life(path, **options)
        assert figures(result) == plain(LIFE, tmp_path)
        assert (uses(result)["col.C"], uses(result)["col.D"]) == (other, "deaths")


def test_letters_pick_one_of_the_tables_side_by_side(tmp_path):
    path = saved(tmp_path / "a.csv", SAMPLES["blocks"].text)
    by_name = lifebatch.life(path, column={"population": "Female pop", "deaths": "Female deaths"})
    assert figures(lifebatch.life(path, column={"population": "col.D", "deaths": "col.E"})) == figures(by_name)
    assert figures(lifebatch.life(path, column="age=col.A")) == figures(lifebatch.life(path))


def test_a_header_that_is_spelt_as_a_letter_is_that_header(tmp_path):
    text = FISH.replace("age,length", "age,col.A")
    assert figures(growth(tmp_path, text, column="size=col.A")) == plain(GROWTH, tmp_path)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_a_fault_has_its_place_in_the_file(suffix, tmp_path):
    rows = [["junk"]] * 4 + [["", *row] for row in cells(FISH.replace("24", "2x"))]
    assert ":8 (cell C8)" in refusal(analyse, GROWTH, write(tmp_path / f"a{suffix}", rows), range="B5:C")


def test_a_stray_quotation_mark_outside_the_range_stops_nothing(tmp_path):
    assert figures(growth(tmp_path, f'"open,1\n2,3\n{FISH}"again,4\n5,6\n', range="3:8")) == plain(GROWTH, tmp_path)


def test_a_workbooks_marks_move_with_their_cells(tmp_path):
    book = openpyxl.load_workbook(write(tmp_path / "a.xlsx", [["#REF!", "x"], [], *cells(FISH)]))
    sheet = book.active
    sheet["B5"], sheet["B6"].number_format, sheet.row_dimensions[7].hidden = "#DIV/0!", "0%", True
    book.save(tmp_path / "a.xlsx")
    (part,) = Document(load(tmp_path / "a.xlsx"), Reading()).heed(Wishes(range="3:8")).parts
    found = part.preview
    assert [found.number(row) for by_row in found.flaws.values() for row in by_row] == [5]
    assert [found.number(row) for row in found.hidden_rows] == [7]
    assert found.shown_factors(1, range(6)).tolist() == [1, 1, 1, 100, 1, 1]


def test_every_field_of_a_sheet_that_goes_by_row_or_column_is_cut_to_the_range():
    """A new field must be added to `excerpt` if it holds rows or columns, and then to one of these lists."""
    cut = "cells lines passed_over hidden_rows flaws hidden_columns shown"
    kept = "file kind title delimiter unaligned guessed_encoding warnings hidden is_chart epoch"
    assert {field.name for field in fields(Sheet)} == {*cut.split(), *kept.split()}


def test_a_range_counts_the_records_of_a_python_table(tmp_path):
    table = {"length": [1, 1, 1, 1, 1, 1], "age": [9, 1, 2, 3, 4, 5], "size": [9, 10, 18, 24, 28, 30]}
    result = lifebatch.growth(table, range="B2:C", boot=0)
    assert figures(result) == plain(GROWTH, tmp_path) and fates(result).total() == 7
    assert "--header-row" in refusal(lifebatch.growth, table, header_row=1)


def test_a_sheet_with_nothing_in_the_range_is_left_out(tmp_path):
    book = openpyxl.load_workbook(write(tmp_path / "a.xlsx", [["x"], [], *cells(FISH)]))
    book.create_sheet("notes", 0).append(["a remark"])
    book.save(tmp_path / "a.xlsx")
    result = analyse(GROWTH, tmp_path / "a.xlsx", range="3:8")
    assert figures(result) == plain(GROWTH, tmp_path) and fates(result).total() == 8


def test_the_flags_leave_the_population_and_the_events_alone(tmp_path):
    deaths = saved(tmp_path / "d.txt", "junk\nage@deaths\n0@9\n1@4\n5@70\njunk@1")
    people = saved(tmp_path / "p.csv", "age,population\n0,900\n1,800\n5,700")
    placed = {"range": "2:5", "header_row": 2, "delimiter": "@"}
    assert figures(lifebatch.life(deaths, population=people, **placed)) == plain(LIFE, tmp_path)
    sample, events = TABLES["studbook"], saved(tmp_path / "e.csv", "id,date,event\n1,2003-01-01,lost")
    animals = saved(tmp_path / "a.txt", "junk\n" + sample.text.replace(",", "@"))
    assert figures(analyse(sample, animals, events=events, **placed)) == plain(sample, tmp_path, events=events)


@pytest.mark.parametrize(
    ("option", "value"),
    [
        *(("range", value) for value in ["K9:A1", "B1:A9", "9:1", "0:5", ":", "A5", "", "900:999", "F1:G9", 5]),
        *(("header_row", value) for value in [0, -1, 1.5, "3-2", "first", "", 900, True, f"1-{MOST_HEADER_ROWS + 1}"]),
        *(("delimiter", value) for value in ["", "ab", '"', "\n", ";", "tab"]),
        *(("scale", value) for value in ["age=0", "age=-1", "age=x", "age=1/0", "age=inf", "age=", "age", "agee=2"]),
        *((flag, "col.ZZ") for flag in ["by", "ignore", "cluster"]),
        ("column", "size=col.ZZ"),
        ("where", "col.ZZ=1"),
        ("recode", "col.ZZ:1=2"),
    ],
)
def test_a_wrong_flag_is_refused_by_name(option, value, tmp_path):
    assert "--" + option.replace("_", "-") in refusal(growth, tmp_path, FISH, **{option: value})


def test_the_longest_header_is_accepted(tmp_path):
    text = "\n" * (MOST_HEADER_ROWS - 1) + FISH
    assert figures(growth(tmp_path, text, header_row=f"1-{MOST_HEADER_ROWS}")) == plain(GROWTH, tmp_path)


def test_a_flag_that_cannot_apply_is_refused_by_name(tmp_path):
    assert "--delimiter" in refusal(analyse, GROWTH, write(tmp_path / "a.xlsx", cells(FISH)), delimiter=",")
    assert "outside --range" in refusal(growth, tmp_path, FISH, range="2:6", header_row=1)
    assert "col.A, outside --range" in refusal(
        growth, tmp_path, "x," + FISH.replace("\n", "\nx,"), range="B1:C6", by="col.A"
    )
    assert "col.C" in refusal(analyse, TURNED, saved(tmp_path / "t.csv", TURNED.text + "\nn,9,8,7"), ignore="col.C")
    assert "--header-row none" in refusal(lifebatch.life, saved(tmp_path / "l.csv", LIFE.text), range="2:4")
    assert "--header-row 1" in refusal(growth, tmp_path, "\n" + FISH, header_row=1)
    assert "--header-row none" in refusal(analyse, GRID, saved(tmp_path / "g.csv", GRID.text), header_row="none")
    for options in ({}, {"layout": "deck"}):
        assert "--range 1:5 is for a table of cells" in refusal(lifebatch.life, US_1960, range="1:5", **options)
    assert "--range 1:50" in refusal(lifebatch.growth, HERRING, range="1:50", record_format="(I2,F4.1,2F5.0)")


@pytest.mark.parametrize("scale", ["size=0.5", {"size": 0.5}, ["size=1/2"]])
def test_a_scale_multiplies_and_is_in_the_account(scale, tmp_path):
    whole, half = (growth(tmp_path, FISH, scale=given) for given in (None, scale))
    estimates = [by_parameter(result.tables["parameters"])["Yinf"] for result in (whole, half)]
    assert estimates[1] == pytest.approx(estimates[0] / 2, rel=1e-5)
    assert [entry["use"][:17] for entry in entries(half, "assumption")] == ["multiplied by 0.5"]


def test_a_scale_of_a_role_that_is_not_read_is_refused(tmp_path):
    assert "--scale" in refusal(lifebatch.life, saved(tmp_path / "a.csv", LIFE.text), scale="qx=2")
    assert "--scale" in refusal(growth, tmp_path, FISH, scale="weight=2")


@pytest.mark.parametrize(("first", "is_warned"), [("size=age", True), ("Size=", True), ("size=length", False)])
def test_a_role_that_is_named_twice_gets_a_warning(first, is_warned, tmp_path):
    result = growth(tmp_path, FISH, column=[first, "size=length"])
    assert warned(result, "--column names the role size more than once") is is_warned
    assert figures(result) == plain(GROWTH, tmp_path)


@pytest.mark.parametrize(
    "blank", ["\u2009", "\u2003\u2003", "\u205f,\u1680", "\u3000", "\u200b", "\ufeff,\u2060", '"\u2002"']
)
@pytest.mark.parametrize("name", SAMPLES)
def test_a_row_of_any_blank_is_empty(name, blank, tmp_path):
    sample = SAMPLES[name]
    first, second, *rest = sample.text.splitlines()
    path = saved(tmp_path / "a.csv", "\n".join([blank, first, second, blank, *rest, blank]))
    assert figures(analyse(sample, path)) == plain(sample, tmp_path)


def test_a_run_recognises_a_file_by_its_jobs_flags(cli, tmp_path):
    saved(tmp_path / "in/a.txt", "age@deaths@population\n" + LIFE.text.replace(",", "@") + "\n9@9@9")
    saved(tmp_path / "jobs.toml", 'version = 1\n[[job]]\nmatch = "*"\ndelimiter = "@"\nheader_row = 2\nrange = "1:5"\n')
    cli("run", "in", "-o", "out", "--job-file", "jobs.toml", "--format", "json")
    found = json.loads((tmp_path / "out/a.txt.json").read_text(encoding="utf-8"))["tables"]["life_table"]
    assert found[0]["ex"] == lifebatch.life(saved(tmp_path / "b.csv", LIFE.text)).tables["life_table"][0]["ex"]
