"""Each sample, saved in the ways that people save files, gives the result of the original."""

import csv
import io
import re

import pandas as pd
import pytest
import xlwt

import lifebatch
from tests.support import SAMPLES, file

LINES = {
    "deck-manual.dat": lifebatch.life,
    "deck-listing.dat": lifebatch.life,
    "deck-retyped.dat": lifebatch.life,
    "growboot-1.dat": lambda source: lifebatch.growth(source, boot=0),
    "growboot-2.dat": lambda source: lifebatch.growth(source, boot=0, record_format="(I2,F4.1,2F5.0)"),
    "growboot-3.dat": lambda source: lifebatch.growth(source, boot=0),
}
TABLES = {
    "areas.csv": lambda source: lifebatch.life(source, by="area"),
    "counties.csv": lambda source: lifebatch.life(
        source, by="county", cause=["Cancer", "Heart"], column={"unhealthy": "Limited (%)", "surveyed": "Asked"}
    ),
    "fish.csv": lambda source: lifebatch.growth(source, by="sex", boot=0),
    **dict.fromkeys(
        ["grid.csv", "grid-turned.csv", "long.csv", "two-sex.csv", "wide.csv", "schedule.csv"],
        lambda source: lifebatch.fertility(source, boot=0),
    ),
    "tagged.csv": lambda source: lifebatch.growth(source, by="sex", boot=0),
    "seasons.csv": lambda source: lifebatch.growth(source, model="seasonal", boot=0),
    "diets.csv": lambda source: lifebatch.fertility(source, by="diet", compare=True, boot=0),
    "animals.csv": lifebatch.studbook,
    "herd.csv": lambda source: lifebatch.studbook(source, genetics=True, boot=0),
    "events.csv": lambda source: lifebatch.studbook(SAMPLES / "animals.csv", events=source, location="SOUTH"),
}
EXPORTS = {
    **dict.fromkeys(["eurostat.txt", "who.txt", "wonder.txt"], lifebatch.life),
    "hmd-deaths.txt": lambda source: lifebatch.life(source, population=SAMPLES / "hmd-exposures.txt"),
    "hmd-exposures.txt": lambda source: lifebatch.life(SAMPLES / "hmd-deaths.txt", population=source),
    "zims-report.txt": lambda source: lifebatch.studbook(source, boot=0),
}
TEXT_WAYS = {
    **{
        name: lambda text, name=name: text.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "cp850")
    },
    "DOS": lambda text: text.replace("\n", "\r\n") + "\x1a",
    "old Mac": lambda text: text.replace("\n", "\r"),
    "no last line end": str.rstrip,
    "empty lines": lambda text: "\n" + text.replace("\n", "\n\n"),
    "trailing blanks": lambda text: text.replace("\n", "  \n"),
}


def delimited(rows, **dialect):
    buffer = io.StringIO()
    csv.writer(buffer, **dialect).writerows(rows)
    return buffer.getvalue()


def aligned(rows, justify):
    widths = [max(map(len, column)) + 2 for column in zip(*rows, strict=True)]
    return "".join("".join(map(justify, cells, widths)).rstrip() + "\n" for cells in rows)


def typed(cell):
    """As a spreadsheet holds it. An id such as 001 stays text."""
    return float(cell) if cell.replace(".", "").isdigit() and not cell.startswith("00") else cell or None


def workbook(rows, engine):
    buffer = io.BytesIO()
    pd.DataFrame([list(map(typed, cells)) for cells in rows]).to_excel(buffer, engine=engine, header=False, index=False)
    return buffer.getvalue()


def xls(rows):
    buffer, book = io.BytesIO(), xlwt.Workbook()
    sheet = book.add_sheet("data")
    for number, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            sheet.write(number, column, typed(cell))
    book.save(buffer)
    return buffer.getvalue()


def framed(rows):
    """With a title, empty rows and columns, and a note."""
    empty = [""] * len(rows[0])
    return [
        ["", *cells]
        for cells in (
            ["Survey of 1998, second draft", *empty[1:]],
            empty,
            *rows[:3],
            empty,
            *rows[3:],
            empty,
            ["Source: our own records", *empty[1:]],
        )
    ]


TABLE_WAYS = {
    "tabs": lambda rows: delimited(rows, delimiter="\t"),
    "semicolons": lambda rows: delimited([[cell.replace(".", ",") for cell in cells] for cells in rows], delimiter=";"),
    "all quoted": lambda rows: delimited(rows, quoting=csv.QUOTE_ALL),
    "blanks after commas": lambda rows: "".join(", ".join(cells) + "\n" for cells in rows),
    "upper-case headers": lambda rows: delimited([[cell.upper() for cell in rows[0]], *rows[1:]]),
    "set right": lambda rows: aligned(rows, str.rjust),
    "set left": lambda rows: aligned(rows, str.ljust),
    "framed": lambda rows: delimited(framed(rows)),
    "framed tabs": lambda rows: delimited(framed(rows), delimiter="\t").encode("utf-16"),
    "framed and aligned": lambda rows: (
        f"Survey of 1998, second draft\n\n{aligned(rows, str.rjust)}\nSource: our own records\n"
    ),
    "xlsx": lambda rows: workbook(rows, "xlsxwriter"),
    "framed xlsx": lambda rows: workbook(framed(rows), "xlsxwriter"),
    "ods": lambda rows: workbook(rows, "odf"),
    "xls": xls,
}


def figures(result):
    """Stages are named by their headers, so letter case is left out."""
    return str({name: list(table) for name, table in result.tables.items() if name != "reading"}).lower()


def cells_of(sample):
    """As a spreadsheet opens an export."""
    lines = (SAMPLES / sample).read_text(encoding="utf-8").splitlines()
    if sample.startswith("hmd"):
        rows = [re.split(r"\s{2,}", line.strip()) for line in lines]
    else:
        rows = list(csv.reader(lines, delimiter="\t" if "\t" in lines[0] else ","))
    return [cells + [""] * (max(map(len, rows)) - len(cells)) for cells in rows]


def test_every_sample_is_covered():
    assert {path.name for path in SAMPLES.iterdir() if path.suffix in (".dat", ".csv")} == LINES.keys() | TABLES.keys()


@pytest.mark.parametrize("way", TEXT_WAYS)
@pytest.mark.parametrize("sample", LINES | TABLES)
def test_other_encodings_and_line_ends(sample, way):
    analyse = (LINES | TABLES)[sample]
    resaved = TEXT_WAYS[way]((SAMPLES / sample).read_text(encoding="utf-8"))
    assert figures(analyse(file(resaved))) == figures(analyse(SAMPLES / sample))


@pytest.mark.parametrize("way", TABLE_WAYS)
@pytest.mark.parametrize("sample", TABLES)
def test_other_separators_frames_and_workbooks(sample, way):
    resaved = TABLE_WAYS[way](list(csv.reader((SAMPLES / sample).read_text(encoding="utf-8").splitlines())))
    assert figures(TABLES[sample](file(resaved))) == figures(TABLES[sample](SAMPLES / sample))


@pytest.mark.parametrize("way", ["utf-8-sig", "utf-16", "DOS", "old Mac", "tabs", "all quoted", "xlsx", "ods", "xls"])
@pytest.mark.parametrize("sample", EXPORTS)
def test_exports_of_other_programs(sample, way):
    text = (SAMPLES / sample).read_text(encoding="utf-8")
    resaved = TEXT_WAYS[way](text) if way in TEXT_WAYS else TABLE_WAYS[way](cells_of(sample))
    assert figures(EXPORTS[sample](file(resaved))) == figures(EXPORTS[sample](SAMPLES / sample))
