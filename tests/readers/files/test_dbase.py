"""Files are built byte by byte, as the dBase and Visual FoxPro formats lay them out."""

import struct
from datetime import date, datetime

import pytest

from lifebatch.errors import DamagedFile, ForeignFile
from lifebatch.readers.files.dbase import read_dbase
from lifebatch.readers.files.dbase_header import is_dbase
from lifebatch.readers.files.source import Source
from tests.support import rows_of

AGE = [("AGE", "N", 2, 0)]


def table(fields, records, version=0x03, driver=0, declared=None, end=b"\x1a"):
    """Each field is its name, type, length and flags. A record starts with its mark."""
    head = b"".join(struct.pack("<11sc4xHB13x", n.encode(), t.encode(), size, flags) for n, t, size, flags in fields)
    count = len(records) if declared is None else declared
    sizes = (33 + len(head), 1 + sum(field[2] for field in fields))
    return (
        struct.pack("<4BIHH17xB2x", version, 95, 6, 1, count, *sizes, driver) + head + b"\r" + b"".join(records) + end
    )


def read(data, encoding=None):
    assert is_dbase(data)
    return read_dbase(Source("t", data), encoding)


@pytest.mark.parametrize(
    "kind, raw, value",
    [
        ("N", b"001", "001"),
        ("L", b"?", ""),
        ("C", b"x" * 300, "x" * 300),
        ("C", b"y".ljust(512), "y"),
        ("I", struct.pack("<i", -32), -32),
        ("B", struct.pack("<d", 134.25), 134.25),
        ("Y", struct.pack("<q", 12_3400), 12.34),
        ("D", b"19810501", date(1981, 5, 1)),
        ("D", b"19810231", "19810231"),
        ("D", b" " * 8, ""),
        ("T", struct.pack("<ii", 2_451_545, 43_199_999), datetime(2000, 1, 1, 12)),  # The astronomers' epoch J2000.
        ("T", bytes(8), ""),
        ("M", b"        12", "(memo 12)"),
        ("M", struct.pack("<i", 50), "(memo 50)"),
        ("B", b"0000000007", "(memo 7)"),
        ("M", bytes(4), ""),
    ],
    ids=lambda value: repr(value)[:20],
)
def test_a_field_and_the_one_after_it(kind, raw, value):
    sheet = read(table([("X", kind, len(raw), 0), *AGE], [b" " + raw + b" 3"], version=0x30))
    assert (sheet.cells.column(0), sheet.cells.column(1)) == (["X", value], ["AGE", "3"])


def test_null_flags_and_varchar():
    fields = [("SITE", "V", 4, 2), ("N", "N", 1, 0), ("AGE", "I", 4, 2), ("_NullFlags", "0", 1, 5)]
    records = [b" Tyne1\2\0\0\0\0", b" Po \x022\0\0\0\0\5", b"    \x003\0\0\0\0\3"]
    rows = rows_of(read(table(fields, records, version=0x32)))
    assert rows == [["SITE", "N", "AGE"], ["Tyne", "1", "2"], ["Po", "2", ""], ["", "3", "0"]]


@pytest.mark.parametrize(
    "driver, page, word",
    [(0xC9, "cp1251", "Волга"), (0x65, "cp866", "Дон"), (0x7B, "cp932", "川"), (4, "mac_roman", "Río")],
)
def test_language_drivers(driver, page, word):
    sheet = read(table([("SITE", "C", 6, 0)], [b" " + word.encode(page).ljust(6)], driver=driver))
    assert (sheet.row(1), sheet.guessed_encoding) == ([word], None)


@pytest.mark.parametrize("declared, end", [(0, b"\x1a"), (2, b""), (2, b" " * 20)])
def test_too_low_a_count(declared, end):
    sheet = read(table(AGE, [b"  1", b"* 2", b"  3"], declared=declared, end=end))
    assert (rows_of(sheet)[1:], sheet.lines, sheet.passed_over) == ([["1"], ["3"]], [0, 1, 3], {"marked as deleted": 1})
    assert f"declares {declared} records, but holds 3" in sheet.warnings[0]


def test_what_follows_the_end_mark_is_no_record():
    sheet = read(table(AGE, [b"  1"], end=b"\x1a 2  3"))
    assert (len(sheet), sheet.warnings) == (2, [])


@pytest.mark.parametrize("declared, length", [(2, 50), (2, 64), (2, 69), (1, 70)])
def test_a_file_that_is_cut_off(declared, length):
    with pytest.raises(DamagedFile):
        read(table(AGE, [b" 11", b" 22"], declared=declared)[:length])


def test_dbase_7_is_named():
    data = struct.pack("<4BIHH20x36s32scB14x", 4, 99, 6, 1, 0, 117, 3, b"DB437US0", b"AGE", b"N", 2) + b"\r"
    with pytest.raises(ForeignFile, match="dBase 7"):
        read(data)


def test_as_r_writes_it():
    fields = [("age\0sEXPRst", "N", 2, 0), ("note", "C", 2, 0)]
    sheet = read(table(fields, [b"  1**", b" **ab"]))
    assert [list(sheet.row(row)) for row in range(3)] == [["age", "note"], ["1", "**"], ["", "ab"]]


def test_utf16_that_starts_with_a_version_is_no_table():
    assert not is_dbase(("1\tA\n" * 20).encode("utf-16-le"))
