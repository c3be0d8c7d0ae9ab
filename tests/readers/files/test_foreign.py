"""Archives come from Python's own modules, and worksheets open with their formats' first records."""

import bz2
import gzip
import io
import lzma
import struct
import tarfile

import pytest

from lifebatch.errors import ForeignFile, PackedFile
from lifebatch.readers.files.source import Source
from lifebatch.readers.files.text import read_text

TABLE = "age,length\n1,7\n2,8\n"


def tar(kind):
    held = io.BytesIO()
    with tarfile.open(fileobj=held, mode="w", format=kind) as archive:
        archive.addfile(tarfile.TarInfo("fish.csv"))
    return held.getvalue()


FOREIGN = [
    (struct.pack("<3H", 0, 2, 0x0404), "Lotus.*\n.*CSV"),
    (struct.pack("<3H", 0, 2, 0x0406), "Lotus"),
    (struct.pack("<3H", 0, 26, 0x1000), "Lotus"),
    (struct.pack("<3H", 0, 26, 0x1002), "Lotus"),
    (struct.pack("<3H", 0, 2, 0x5120), "Quattro"),
    (struct.pack("<4H", 0x0009, 4, 2, 0x10), "Excel 2"),
    (struct.pack("<5H", 0x0209, 6, 0, 0x10, 0), "Excel 3"),
    (struct.pack("<5H", 0x0409, 6, 0, 0x10, 0), "Excel 4"),
    (struct.pack("<BH3BH11scB", 2, 9, 6, 1, 84, 7, b"AGE", b"N", 6), "dBase II"),
    (b"\r\n<!DOCTYPE html>\n<html>", "is an HTML web page"),
    (b'<!-- saved -->\n<TABLE border="1">', "is an HTML web page"),
    ("<html><body>".encode("utf-16"), "is an HTML web page"),
    ('<?xml version="1.0"?>\n<Workbook>'.encode("utf-8-sig"), "XML"),
    (b"GIF89a", "picture"),
    (b"%PDF-1.4", "PDF"),
    (TABLE.encode("cp037"), "--encoding cp037"),
    ("   0  4126560  110873".ljust(80).encode("cp500"), "--encoding cp037"),
]
PACKED = [
    (gzip.compress(TABLE.encode()), "gzip"),
    (bz2.compress(TABLE.encode()), "bzip2"),
    (lzma.compress(TABLE.encode()), "xz"),
    (b"7z\xbc\xaf\x27\x1c\0\4", "7z"),
    (tar(tarfile.GNU_FORMAT), "tar"),
    (tar(tarfile.PAX_FORMAT), "tar"),
]


@pytest.mark.parametrize("data, words", FOREIGN + PACKED, ids=[words for _, words in FOREIGN + PACKED])
def test_the_kind_is_named(data, words):
    with pytest.raises(ForeignFile, match=words) as raised:
        read_text(Source("t", data))
    assert isinstance(raised.value, PackedFile) == ((data, words) in PACKED)


@pytest.mark.parametrize("line", ["<1,6000,36", "<age>,<length>", "BMI,age", "BZh1,2", "x" * 257 + "ustard", "ñandú"])
@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16-be"])
def test_text_that_only_starts_alike_is_read(line, encoding):
    assert read_text(Source("t", line.encode(encoding))).lines == [line]
