"""A file's lines without what was meant for the printer, and what each line holds."""

import re
from enum import Enum, auto
from typing import NamedTuple

from lifebatch.readers.files.foreign import refuse_foreign
from lifebatch.readers.files.source import Source
from lifebatch.readers.files.text import DOS_END, decode, dos_end, read_text
from lifebatch.regression.printout import Line, numbered, without_carriage_control

FORM_FEED = "\f"
PRINTER_CODE = re.compile(
    r"\x1b[&()*%][`-~]?(?:[-+]?[\d.]*[`-~])*[-+]?[\d.]*[@-^]"  # Hewlett-Packard's PCL
    r"|\x1b\[[\d;?]*[@-~]"  # ANSI
    r"|\x1bC\x00[\s\S]|\x1b[-!3AJCNQRSUWaklprstwx][\s\S]|\x1b.?"  # Epson's, with two parameters, one or none
    r"|_\x08|\x08_|.\x08"  # a character that is underlined, or struck twice
    r"|[\x00-\x08\x0b\x0e-\x19\x1c-\x1f\x7f]"
)
CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0b\x0e-\x19\x1b-\x1f\x7f]")
MINUS_SIGN = "\N{MINUS SIGN}"

PLAIN_FIGURES = re.compile(r"[-+\d\s]*\.[-+.\d\s]*")
NO_VALUE = re.compile(r"(?:nan|[-+]?inf(?:inity)?|\*{3,})+", re.IGNORECASE)
DECIMAL = re.compile(r"\d\.|\.\d")
PAGE_HEADER = re.compile(r"\bp(?:age|g)\b\W*\d|\bpage\d|continued|^[\s-]*\d{1,4}[\s-]*$", re.IGNORECASE)
MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
DATE_OR_TIME = re.compile(
    rf"\d:\d\d|\b\d{{1,4}}([-/.])\d\d?\1\d\d|\d[ -]?{MONTH}|\b{MONTH}[a-z]*\.? +\d", re.IGNORECASE
)
BLOCK_LETTERS = re.compile(r"(?=.*(\w)\1)(?:\s*(\w)\2*\b)+\s*")
"""A line of a banner that draws each character of a job's name with that character."""
STARRED = re.compile(r"\s*\*+\s(.*)\s\*+\s*")
MARGIN = re.compile(r"([-+.\d\s]+)\s(?=\W{0,9}[A-Za-z]{2})")
"""A row, up to a note beside it."""
DIGIT_SHARE = 2 / 3
"""A word with more digits than this is a figure, if a damaged one. The names t0 and L00 are not."""
LONGEST_NAME = 6
"""GROWBOOT gives a parameter's name four letters, and a scan can spell out the ∞ in one."""


class Holds(Enum):
    NOTHING = auto()
    """It is blank, or a rule."""
    PAGE_BREAK = auto()
    """A form feed, or a header or footer with the page's number."""
    BANNER = auto()
    """A date, a time or block letters."""
    FIGURES = auto()
    WORDS = auto()


class Seen(NamedTuple):
    number: int
    text: str
    holds: Holds
    words: list[str]


def pieces_of(source: Source) -> list[list[Line]]:
    """The file's lines, cut at each of DOS's end marks. A form feed has a line to itself."""
    refuse_foreign(source.name, source.data, None)
    if dos_end(source.data) < len(source.data):  # What follows the mark may be in no encoding at all.
        texts = [decode(piece, source.name)[0] for piece in source.data.split(DOS_END.encode())]
    else:
        texts = decode(source.data, source.name)[0].split(DOS_END)
    pieces, first = [], 1
    for text in texts:
        if CONTROL_CHARACTER.search(text):
            text = PRINTER_CODE.sub("", text)
        if text.strip():
            plain = Source(source.name, text.replace(MINUS_SIGN, "-").encode(), encoding="utf-8")
            pieces.append(_lines(read_text(plain).lines, first))
        first += text.count("\n")
    return pieces


def _lines(texts: list[str], first: int) -> list[Line]:
    lines = []
    for number, text in numbered(texts, first):
        before, *after = text.split(FORM_FEED)
        lines.append((number, before))
        for rest in after:
            lines += [(number, FORM_FEED), (number, rest)]
    stripped = without_carriage_control(lines)
    return [line if line[1] == FORM_FEED else without for line, without in zip(lines, stripped, strict=True)]


def seen(line: Line) -> Seen:
    number, text = line
    row = None if PLAIN_FIGURES.fullmatch(text) else MARGIN.match(text)
    if row and _is_plainly_a_row(row[1]) and not is_figure(text[row.end() :].split()[0]):
        text = row[1]
    words = text.split()
    return Seen(number, text, _holds(text, words), words)


def _is_plainly_a_row(text: str) -> bool:
    return text.count(".") > 2 and len(text.split()) > 3 and bool(PLAIN_FIGURES.fullmatch(text))


def _holds(text: str, words: list[str]) -> Holds:
    if text == FORM_FEED:
        return Holds.PAGE_BREAK
    if not any(map(str.isalnum, text)):
        return Holds.NOTHING
    if _is_plainly_a_row(text):
        return Holds.FIGURES
    if PAGE_HEADER.search(text):
        return Holds.PAGE_BREAK
    if starred := STARRED.fullmatch(text):  # These stars stand for no figure.
        words = starred[1].split()
    figures = [word for word in words if is_figure(word)]
    is_dated = sum(word.count(".") == 1 for word in figures) < 2 and DATE_OR_TIME.search(text)
    if is_dated or BLOCK_LETTERS.fullmatch(text):
        return Holds.BANNER
    others = [word for word in words if any(map(str.isalpha, word)) and not is_figure(word)]
    return Holds.FIGURES if len(figures) > len(others) or is_named_figure(words) else Holds.WORDS


def is_figure(word: str) -> bool:
    """Whether a word is a number, a damaged number, or what FORTRAN prints for want of one."""
    digits, letters = sum(map(str.isdigit, word)), sum(map(str.isalpha, word))
    return digits > DIGIT_SHARE * (digits + letters) or bool(DECIMAL.search(word) or NO_VALUE.fullmatch(word))


def is_named_figure(words: list[str]) -> bool:
    """Whether a line is like ``Loo  258.5``, or is such a figure alone."""
    if not words or not (DECIMAL.search(words[-1]) or NO_VALUE.fullmatch(words[-1])):
        return False
    name = "".join(words[:-1])
    return len(words) <= 3 and not DECIMAL.search(name) and sum(map(str.isalnum, name)) <= LONGEST_NAME
