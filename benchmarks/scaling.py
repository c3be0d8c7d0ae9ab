"""Ten times the input, for each reader and analysis. Times are of calls from file to report, without start-up."""

import struct
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import xlsxwriter
import xlwt

import lifebatch
from benchmarks import inputs
from benchmarks.measure import Figure, in_turns, ratio

ODS = """<office:document-content xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0" \
xmlns:table="urn:oasis:names:tc:opendocument:xmlns:table:1.0"><office:body><office:spreadsheet>\
<table:table table:name="fish">{}</table:table></office:spreadsheet></office:body></office:document-content>"""


def _rows(count: int) -> list[list[Any]]:
    return [["age", "length"], *(list(map(float, line.split())) for line in inputs.fish(count).splitlines())]


def _xlsx(path: Path, count: int) -> None:
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(_rows(count)):
            sheet.write_row(number, 0, row)


def _xls(path: Path, count: int) -> None:
    book = xlwt.Workbook()
    sheet = book.add_sheet("fish")
    for number, row in enumerate(_rows(count)):
        for column, value in enumerate(row):
            sheet.write(number, column, value)
    book.save(path)


def _ods(path: Path, count: int) -> None:
    def cell(value: Any) -> str:
        kind = 'string" office:string-value' if isinstance(value, str) else 'float" office:value'
        return f'<table:table-cell office:value-type="{kind}="{value}"/>'

    with zipfile.ZipFile(path, "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest/>")
        rows = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in _rows(count))
        book.writestr("content.xml", ODS.format(rows))


def _dbase(path: Path, count: int) -> None:
    fields = b"".join(struct.pack("<11sc4xB15x", name, b"N", 8) for name in (b"AGE", b"LENGTH"))
    header = struct.pack("<4BIHH20x", 3, 99, 1, 1, count, 33 + len(fields), 17)
    path.write_bytes(header + fields + b"\r" + inputs.fish(count, " {:8}{:8.1f}").encode())


def _text(make: Callable[[int], str]) -> Callable[[Path, int], object]:
    return lambda path, count: path.write_text(make(count), encoding="utf-8")


def _fish(header: str, pattern: str) -> Callable[[Path, int], object]:
    return _text(lambda count: header + inputs.fish(count, pattern))


def _with_events(path: Path, count: int) -> None:
    path.write_text(animals := inputs.studbook(count), encoding="utf-8")
    path.with_suffix(".events").write_text(inputs.moves(animals), encoding="utf-8")


fit = partial(lifebatch.growth, boot=0)
CASES: dict[str, tuple[int, Callable[[Path, int], object], Callable[[Path], lifebatch.Result]]] = {
    "life: cases of a deck": (500, _text(inputs.deck), lifebatch.life),
    "life: areas of a table": (300, _text(inputs.areas), partial(lifebatch.life, by="area")),
    "growth: format 1": (30_000, _fish("", "{} {:.1f}\n"), fit),
    "growth: format 2": (20_000, _fish("", "{:3}{:6.1f}\n"), partial(fit, record_format="(I3,F6.1,2F5.0)")),
    "growth: format 3": (30_000, _fish("", "{} {:.1f} 1 1\n"), fit),
    "growth: fish, with the bootstrap": (10_000, _fish("", "{} {:.1f}\n"), lifebatch.growth),
    "table: CSV": (30_000, _fish("age,length\n", "{},{:.1f}\n"), fit),
    "table: aligned text": (20_000, _fish("age  length\n", "{:3}{:8.1f}\n"), fit),
    "table: xlsx": (20_000, _xlsx, fit),
    "table: xls": (6000, _xls, fit),
    "table: ods": (20_000, _ods, fit),
    "table: dBase": (20_000, _dbase, fit),
    "fertility: females of a grid": (500, _text(partial(inputs.grid, days=200)), lifebatch.fertility),
    "fertility: ages of a grid": (500, _text(partial(inputs.grid, 100)), lifebatch.fertility),
    "fertility: long form": (500, _text(partial(inputs.long_form, days=100)), lifebatch.fertility),
    "fertility: two-sex table": (1000, _text(inputs.two_sex), lifebatch.fertility),
    "studbook: animals": (20_000, _text(inputs.studbook), partial(lifebatch.studbook, boot=0)),
    "studbook: animals and events": (
        10_000,
        _with_events,
        lambda path: lifebatch.studbook(path, events=path.with_suffix(".events"), location="ZOO", boot=0),
    ),
}


def _call(
    path: Path, count: int, make: Callable[[Path, int], object], analyse: Callable[[Path], lifebatch.Result]
) -> Callable[[], str]:
    make(path, count)
    return lambda: analyse(path).report()


def figures(folder: Path) -> Iterator[Figure]:
    for name, (count, make, analyse) in CASES.items():
        calls = (_call(folder / f"input{size}", size, make, analyse) for size in (count, 10 * count))
        small, large = in_turns(*calls)
        yield ratio(f"{name}, {10 * count:,} / {count:,}", large, small, most=12)
