"""Bytes to lines of text, in whatever encoding and with whatever line ends they were saved."""

import codecs
import re
from typing import NamedTuple

from lifebatch import limits
from lifebatch.errors import InputError, fault
from lifebatch.readers.files.foreign import refuse_foreign
from lifebatch.readers.files.source import Source

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
DOS_END = "\x1a"
PADDING = DOS_END + "\x00\r\n"
"""What may follow the last line."""
NEXT_LINE = "\x85"
"""EBCDIC's line end, NEL."""
CARD_WIDTH = 80
"""A mainframe's file of punched cards has no line ends, only records of this length."""
CONTROLS = [chr(code) for code in (*range(0x00, 0x09), *range(0x0E, 0x1A), *range(0x1C, 0x20))]
"""Characters that no text has. Tabs, line ends, page breaks, Ctrl-Z and a printer's escape are not among them."""
# Letters in DOS code pages that are unassigned, or rare beside a letter, in Windows-1252.
DOS_LETTER = re.compile(
    rb"[\x81\x8d\x8f\x90\x9d]|[A-Za-z][\x82-\x84\x86-\x89\x8b]|(?:[a-z]\xa0|[A-Za-z][\x94\xa1-\xa4])[a-z]"
)
SEARCHED_AT_ONCE = 200_000
"""So many characters stay in the processor's cache while they are searched for each control character."""
UTF16_SAMPLE = 2000
UTF16_ZEROS, UTF16_STRAY_ZEROS = 1 / 3, 1 / 50
"""In UTF-16, nearly every second byte of a table is zero, and hardly any of the bytes between."""


class Text(NamedTuple):
    lines: list[str]
    guessed: str | None
    """The code page, if the file does not show its encoding and is not UTF-8."""
    warnings: list[str]


def decode(data: bytes, name: str, encoding: str | None = None) -> tuple[str, str | None]:
    """The text, and the code page if it had to be guessed."""
    if known := _known_encoding(data, encoding):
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


def _known_encoding(data: bytes, given: str | None) -> str | None:
    marked = next((codec for mark, codec in MARKS if data.startswith(mark)), None)
    return marked or given or _unmarked_utf16(data[:UTF16_SAMPLE])


def _unmarked_utf16(start: bytes) -> str | None:
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > UTF16_ZEROS * len(start) and min(even, odd) <= UTF16_STRAY_ZEROS * len(start):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def dos_end(data: bytes) -> int:
    """Where the old programs stopped reading. What follows a Ctrl-Z is often left over from an earlier file."""
    end = data.find(DOS_END.encode())
    if end < 0:
        return len(data)
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or data.find(b"\0", 0, end) >= 0
    return len(data) if wide else end


def read_text(source: Source, encoding: str | None = None) -> Text:
    """The lines of a text file, without their ends."""
    name, data = source.name, source.data
    encoding = source.encoding or encoding
    refuse_foreign(name, data, encoding)
    end = dos_end(data)
    text, guessed = decode(data[:end], name, encoding)
    text = _with_line_ends(text, _is_ebcdic(_known_encoding(data, encoding))).rstrip(PADDING)
    lines = _split(name, text)
    if not any(map(str.strip, lines)):
        raise InputError(f"{name}: the file is empty")
    longest = max(lines, key=len)
    if len(longest) > limits.LINE_LENGTH:
        limits.check(f"{name}:{lines.index(longest) + 1}", "the line's length", len(longest), limits.LINE_LENGTH)
    return Text(lines, guessed, _left_out(source, end))


def _left_out(source: Source, end: int) -> list[str]:
    if rest := source.data[end:].strip(b"\x1a\0 \t\r\n"):
        return [
            f"left out {len(rest):,} bytes after the DOS end-of-file mark (Ctrl-Z) of {source.file_name}; "
            "if files were joined there, remove the mark"
        ]
    return []


def _is_ebcdic(encoding: str | None) -> bool:
    return encoding is not None and b"\xf0\xf1".decode(encoding, "ignore") == "01"


def _with_line_ends(text: str, ebcdic: bool) -> str:
    """Text from a mainframe, with its lines ended as they are elsewhere."""
    has_ends = "\n" in text or "\r" in text
    if NEXT_LINE in text and (ebcdic or not has_ends):
        return text.replace(NEXT_LINE, "\n")
    if ebcdic and not has_ends and len(text) % CARD_WIDTH == 0:
        return "\n".join(text[start : start + CARD_WIDTH] for start in range(0, len(text), CARD_WIDTH))
    return text


def _first_control(text: str) -> int | None:
    """A search for each character is three times quicker than one regular expression for them all."""
    for start in range(0, len(text), SEARCHED_AT_ONCE):
        if places := [at for control in CONTROLS if (at := text.find(control, start, start + SEARCHED_AT_ONCE)) >= 0]:
            return min(places)
    return None


def _split(name: str, text: str) -> list[str]:
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    limits.check(name, "the number of lines", text.count("\n") + 1, limits.CELLS)
    # DOS did not write UTF-16, so a Ctrl-Z that is still here ends nothing.
    for mark in ("\ufeff", DOS_END):
        if mark in text:
            text = text.replace(mark, "")
    if (first := _first_control(text)) is not None:
        problem = f"the file is binary (it has the control character 0x{ord(text[first]):02X}); expected text"
        raise fault(name, problem, line=text.count("\n", 0, first) + 1)
    return text.split("\n")
