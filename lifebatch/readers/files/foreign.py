"""Kinds of file that we can name and cannot read, each with what to do about it."""

import codecs
import re
import zlib
from contextlib import suppress
from typing import NamedTuple

from lifebatch.errors import ForeignFile, PackedFile

ZIP, GZIP, BZIP2, XZ = b"PK\x03\x04", b"\x1f\x8b", b"BZh", b"\xfd7zXZ\0"
OLE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
START_BYTES = 2000
"""Every kind shows itself within so many bytes."""
MOSTLY = 0.95
"""Text in EBCDIC has at least this share of plain characters. The rest allows for accented letters."""

CONVERT = "open it in LibreOffice or another spreadsheet program, and save it as CSV or .xlsx"
UNPACK = "unpack it, and give the file or the folder that it holds"
RETYPE = "give the table itself, as CSV or a workbook"
EXPORT = "export it as CSV or as a dBase III table from a program that reads it"


class Kind(NamedTuple):
    name: str
    start: bytes
    """A regular expression for the first bytes."""
    remedy: str
    error: type[ForeignFile] = ForeignFile


BINARY_KINDS = (
    # A worksheet opens with a record of a type, a length and the program's version.
    Kind("a Quattro Pro worksheet", rb"\0\0\x02\0(?:[\x20\x21]\x51|[\x01\x02\x07]\x10)", CONVERT),
    Kind("a Lotus 1-2-3 worksheet (WKS or WK1)", rb"\0\0\x02\0[\x04-\x06]\x04", CONVERT),
    Kind("a Lotus 1-2-3 worksheet (WK3, WK4 or later)", rb"\0\0\x1a\0[\0-\x05]\x10", CONVERT),
    Kind("an Excel 2 worksheet", rb"\x09\0[\x04\x06]\0..[\x10\x20\x40]\0", CONVERT),
    Kind("an Excel 3 worksheet", rb"\x09\x02[\x06\x08]\0", CONVERT),
    Kind("an Excel 4 worksheet", rb"\x09\x04[\x06\x08]\0", CONVERT),
    # The version, and then the first field's name and type where that version has them.
    Kind("a dBase II table", rb"\x02.{7}[A-Za-z].{9}\0[CNL]", EXPORT),
    Kind("a dBase 7 table", rb"[\x04\x8c].[\0-\x0c][\0-\x1f].{39}\0.{24}[^\0].{30}\0[A-Z@+]", EXPORT),
    Kind("a picture", rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|BM.{4}\0{4}|RIFF.{4}WEBP", RETYPE),
    Kind("a PDF", rb"%PDF", RETYPE),
    Kind("compressed with gzip", rb"\x1f\x8b", UNPACK, PackedFile),
    Kind("compressed with bzip2", rb"BZh[1-9](?:1AY&SY|\x17rE8P\x90)", UNPACK, PackedFile),
    Kind("compressed with xz", rb"\xfd7zXZ\0", UNPACK, PackedFile),
    Kind("a 7z archive", rb"7z\xbc\xaf\x27\x1c", UNPACK, PackedFile),
    Kind("a tar archive", rb".{257}ustar(?:\0|  \0)", UNPACK, PackedFile),
)
HTML_TAG = rb"<(?:!doctype\s+html|html|head|meta|title|style|link|script|body|div|table|h[1-6]|p|br)[\s>/]"
MARKUP_KINDS = (
    Kind("an HTML web page", rb"(?i)\s*(?:<\?xml[^>]*>\s*)?(?:<!--.*?-->\s*)*+" + HTML_TAG, CONVERT),
    Kind("an HTML web page", rb"(?i)MIME-Version:.*multipart/related", CONVERT),
    Kind("an XML document", rb"\s*<(?:\?xml|\?mso-application|(?:ss:)?Workbook)[\s>]", CONVERT),
)
R_DATA = re.compile(
    rb"""RD[ABX][23]\r?\n[ABX]\r?\n                              # save() writes this mark, and saveRDS() does not.
       | X\n\0\0\0[\x02\x03] | B\n[\x02\x03]\0\0\0               # The format's version, in binary,
       | A\r?\n[23]\r?\n\d{6}\r?\n(?:131840|197888)\r?\n         # or in text with the oldest R that reads it.
    """,
    re.VERBOSE,
)
XZ_MEMORY = 100_000_000
"""R's strongest compression needs 65 MB to unpack."""
EBCDIC_DIGIT = re.compile(rb"[\xf0-\xf9]")
ASCII_DIGIT_OR_BLANK = re.compile(rb"[0-9 ]")


def is_workbook(data: bytes) -> bool:
    """Whether it starts as a workbook does. So do other programs' documents, which `read_workbook` refuses."""
    return data.startswith((ZIP, OLE))


def refuse_foreign(name: str, data: bytes, encoding: str | None = None) -> None:
    """Raise `ForeignFile` if the first bytes show a kind that we cannot read."""
    refuse_r_data(name, data)
    start = data[:START_BYTES]
    for kinds, seen in ((BINARY_KINDS, start), (MARKUP_KINDS, _narrowed(start))):
        for kind in kinds:
            if re.match(kind.start, seen, re.DOTALL):
                fate = "and was not opened" if kind.error is PackedFile else "which lifebatch cannot read"
                raise kind.error(f"{name}: the file is {kind.name}, {fate}\nhint: {kind.remedy}")
    if encoding is None and _is_ebcdic(start):
        raise ForeignFile(
            f"{name}: the file seems to be in EBCDIC, the encoding of IBM mainframes\n"
            "hint: read it with --encoding cp037"
        )


def refuse_r_data(name: str, data: bytes) -> None:
    """R compresses its files, but unpacking one would be of no help."""
    if R_DATA.match(_unpacked_start(data)):
        raise ForeignFile(
            f"{name}: the file is one of R's data files (.rda, .RData or .rds), which lifebatch cannot read\n"
            'hint: open it in R, and save the table with write.csv(table, "table.csv", row.names = FALSE)'
        )


def _unpacked_start(data: bytes) -> bytes:
    """The first bytes, from behind any compression. Python can be built without bzip2 and xz."""
    with suppress(zlib.error, OSError, ImportError):
        if data.startswith(GZIP):
            return zlib.decompressobj(wbits=16 + zlib.MAX_WBITS).decompress(data, START_BYTES)
        if data.startswith(BZIP2):
            import bz2

            return bz2.BZ2Decompressor().decompress(data, START_BYTES)
        if data.startswith(XZ):
            import lzma

            with suppress(lzma.LZMAError):
                return lzma.LZMADecompressor(memlimit=XZ_MEMORY).decompress(data, START_BYTES)
    return data[:START_BYTES]


def _narrowed(start: bytes) -> bytes:
    """Text in UTF-8 or UTF-16 with one byte to an ASCII character, and no byte order mark."""
    for mark in (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
        start = start.removeprefix(mark)
    return start.replace(b"\0", b"")


def _is_ebcdic(start: bytes) -> bool:
    if ASCII_DIGIT_OR_BLANK.search(start) or not EBCDIC_DIGIT.search(start):
        return False
    import string

    plain = (string.printable + "\x85").encode("cp037")
    return sum(byte in plain for byte in start) >= MOSTLY * len(start)
