"""A printout as rows of numbers and words, without what only its layout adds."""

import re
from collections.abc import Iterable
from typing import NamedTuple

TOKEN = re.compile(r"(?<![A-Za-z_])(?<![A-Za-z_]\d)[-+]?(?:\d{1,40}\.?\d{0,40}|\.\d{1,40})(?:[EeDd][-+]?\d{1,3})?")
RULE = re.compile(r"[\s*=_-]*")
PAGE = re.compile(r"[\s-]*(?:page\s*\d+(?:\s*of\s*\d+)?|continued)[\s-]*", re.IGNORECASE)
CONTROL = re.compile(r"[01+](?:$|[\sA-Za-z*-])| ")

Line = tuple[int, str]
"""A line's number in its file, and its text."""


class Number(NamedTuple):
    text: str
    value: float
    unit: float
    """The worth of its last printed digit."""


class Row(NamedTuple):
    line: int
    text: str
    words: str
    """All but the numbers, in lower case and without blanks."""
    numbers: tuple[Number, ...]


def numbered(text: Iterable[str]) -> list[Line]:
    return list(enumerate(text, 1))


def without_carriage_control(lines: list[Line]) -> list[Line]:
    """Drop column 1 if every line has a printer's code there. Form feeds go too."""
    lines = [(number, text.replace("\f", "")) for number, text in lines]
    used = [text for _, text in lines if text.strip() and not PAGE.fullmatch(text)]
    if any(text[0] == " " for text in used) and all(CONTROL.match(text) for text in used):
        return [(number, text if PAGE.fullmatch(text) else text[1:]) for number, text in lines]
    return lines


def rows(lines: Iterable[Line]) -> list[Row]:
    """The lines that say something: not blank, not a rule and not a page number."""
    return [
        Row(number, text, "".join(TOKEN.sub("", text).split()).casefold(), tuple(map(_number, TOKEN.findall(text))))
        for number, text in lines
        if not RULE.fullmatch(text) and not PAGE.fullmatch(text)
    ]


def _number(text: str) -> Number:
    mantissa, _, exponent = text.upper().replace("D", "E").partition("E")
    power = int(exponent or 0) - len(mantissa.partition(".")[2])
    return Number(text, float(f"{mantissa}e{exponent or 0}"), float(f"1e{power}"))
