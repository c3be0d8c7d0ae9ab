"""A printout as rows of numbers and words, without what only its layout adds."""

import math
import re
from collections.abc import Container, Iterable, Mapping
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
    exact: bool = False
    """It was read or counted, so no tolerance applies."""
    noise: float = 0
    """How far the original's single precision can move it."""


class Row(NamedTuple):
    line: int
    text: str
    words: str
    """All but the numbers, in lower case and without blanks."""
    numbers: tuple[Number, ...]


def numbered(text: Iterable[str], first: int = 1) -> list[Line]:
    return list(enumerate(text, first))


def without_carriage_control(lines: list[Line]) -> list[Line]:
    """Drop column 1 if every line has a printer's code there. Form feeds go too."""
    lines = [(number, text.replace("\f", "")) for number, text in lines]
    used = [text for _, text in lines if text.strip() and not PAGE.fullmatch(text)]
    if any(text[0] == " " for text in used) and all(CONTROL.match(text) for text in used):
        return [(number, text if PAGE.fullmatch(text) else text[1:]) for number, text in lines]
    return lines


def rows(lines: Iterable[Line]) -> list[Row]:
    """The lines that say something: not blank, not a rule and not a page number."""
    return [row_of(number, text) for number, text in lines if not RULE.fullmatch(text) and not PAGE.fullmatch(text)]


def row_of(line: int, text: str) -> Row:
    return Row(line, text, "".join(TOKEN.sub("", text).split()).casefold(), tuple(map(_number, TOKEN.findall(text))))


def made_exact(row: Row, places: Container[int]) -> Row:
    numbers = [n._replace(exact=True) if place in places else n for place, n in enumerate(row.numbers)]
    return row._replace(numbers=tuple(numbers))


def reprinted(row: Row, values: Mapping[int, float], noise: float = 0) -> Row:
    """Our row with the values that the original would have had in some places, rounded as ours are."""
    numbers = list(row.numbers)
    for place, value in values.items():
        if place < len(numbers) and math.isfinite(value):
            ours = numbers[place]
            decimals = max(0, -round(math.log10(ours.unit)))
            text = f"{math.copysign(math.floor(abs(value) / ours.unit + 0.5), value) * ours.unit:.{decimals}f}"
            if float(text) != ours.value:
                ours = ours._replace(text=f"{text} by the original's rules", value=float(text))
            numbers[place] = ours._replace(noise=noise)
    return row._replace(numbers=tuple(numbers))


def _number(text: str) -> Number:
    mantissa, _, exponent = text.upper().replace("D", "E").partition("E")
    power = int(exponent or 0) - len(mantissa.partition(".")[2])
    return Number(text, float(f"{mantissa}e{exponent or 0}"), float(f"1e{power}"))
