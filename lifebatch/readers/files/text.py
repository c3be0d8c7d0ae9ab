"""Bytes to lines of text, in whatever encoding and with whatever line ends they were saved."""

import codecs
import re
from typing import NamedTuple

from lifebatch import limits
from lifebatch.errors import InputError, fault
from lifebatch.readers.files.source import Source

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
DOS_END = "\x1a"
CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
# Letters in DOS code pages that are unassigned, or rare beside a letter, in Windows-1252.
DOS_LETTER = re.compile(
    rb"[\x81\x8d\x8f\x90\x9d]|[A-Za-z][\x82-\x84\x86-\x89\x8b]|(?:[a-z]\xa0|[A-Za-z][\x94\xa1-\xa4])[a-z]"
)
KNOWN_BINARY = {b"\x89PNG": "a picture", b"\xff\xd8\xff": "a picture", b"%PDF": "a PDF", b"\x1f\x8b": "compressed"}


class Text(NamedTuple):
    lines: list[str]
    guessed: str | None
    """The code page, if the file does not show its encoding and is not UTF-8."""


def decode(data: bytes, name: str, encoding: str | None = None) -> tuple[str, str | None]:
    """The text, and the code page if it had to be guessed."""
    known = next((codec for mark, codec in MARKS if data.startswith(mark)), None) or encoding
    known = known or _unmarked_utf16(data[:2000])
    if known:
        try:
            return data.decode(known), None
        except UnicodeError as error:
            if known.startswith("utf-16") and len(data) % 2 and data.endswith(DOS_END.encode()):
                return decode(data[:-1], name, known)
            raise fault(name, f"is not valid {known} text", hint="name its encoding with --encoding") from error
    try:
        return data.decode("utf-8"), None
    except UnicodeDecodeError:
        page = "cp850" if DOS_LETTER.search(data) else "cp1252"
        return data.decode(page), page


def _unmarked_utf16(start: bytes) -> str | None:
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) // 3 and min(even, odd) <= len(start) // 50:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def dos_end(data: bytes) -> int:
    """Where the old programs stopped reading. What follows a Ctrl-Z is often left over from an earlier file."""
    end = data.find(DOS_END.encode())
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or b"\0" in data[: max(end, 0)]
    return len(data) if end < 0 or wide else end


def read_text(source: Source, encoding: str | None = None) -> Text:
    """The lines of a text file, without their ends."""
    name = source.name
    for mark, kind in KNOWN_BINARY.items():
        if source.data.startswith(mark):
            raise InputError(f"{name}: the file is {kind}; expected text or a spreadsheet")
    text, guessed = decode(source.data[: dos_end(source.data)], name, encoding)
    text = text.rstrip(DOS_END + "\x00\r\n")
    for old, new in (("\r\r\n", "\n"), ("\r\n", "\n"), ("\r", "\n"), ("\ufeff", "")):
        text = text.replace(old, new)
    text = text.replace(DOS_END, "")  # DOS did not write UTF-16, so a mark there ends nothing.
    _refuse_binary(name, text, 0, limits.LINE_LENGTH)  # The rest is scanned once the size limits are passed.
    if not text or text.isspace():
        raise InputError(f"{name}: the file is empty")
    limits.check(name, "the number of lines", text.count("\n"), limits.CELLS)
    lines = text.split("\n")
    longest = max(lines, key=len)
    if len(longest) > limits.LINE_LENGTH:
        limits.check(f"{name}:{lines.index(longest) + 1}", "the line's length", len(longest), limits.LINE_LENGTH)
    _refuse_binary(name, text, limits.LINE_LENGTH, len(text))
    return Text(lines, guessed)


def _refuse_binary(name: str, text: str, start: int, end: int) -> None:
    if control := CONTROL.search(text, start, end):
        raise fault(
            name,
            f"the file is binary (it has the control character 0x{ord(control[0]):02X}); expected text",
            line=text.count("\n", 0, control.start()) + 1,
        )
