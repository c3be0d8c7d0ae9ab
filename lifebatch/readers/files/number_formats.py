"""Number formats that show a cell at another scale than it is stored (ECMA-376, part 1, section 18.8.31).

0.0%       shows 0.9 as 90.0%       a factor of 100
#,##0,     shows 41000 as 41        a factor of 0.001
0"%"       shows 90 as 90%          a factor of 1, since the sign is only text
"""

import re
from collections.abc import Iterable, Mapping

PERCENT, THOUSAND = 100.0, 1000.0
BUILT_IN = {9: "0%", 10: "0.00%", 67: "t0%", 68: "t0.00%"}
"""The formats that scale, of those that a workbook names by their numbers alone."""
TEXT = re.compile(r'"[^"]*"|[\\_*].|\[(?![<>=])[^\]]*\]', re.DOTALL)
"""Quoted and escaped text, spacing, colours and currencies."""
CONDITION = re.compile(r"\[[<>=][^\]]*\]")
SHOWS_NUMBER = re.compile(r"[0#?]|general", re.IGNORECASE)
SCALING_COMMAS = re.compile(r"(?<=[0#?.]),++(?![0#?])")
"""A comma between digits only groups them."""


def scaling_styles(formats_of_styles: Iterable[int], codes: Mapping[int, str]) -> dict[int, float]:
    """The factor of each of Excel's cell styles that has one, by the style's place in the workbook's list."""
    factors = {number: factor_of(code) for number, code in {**BUILT_IN, **codes}.items()}
    return {style: factors[number] for style, number in enumerate(formats_of_styles) if factors.get(number, 1) != 1}


def factor_of(code: str) -> float:
    """What a format multiplies a positive number by, to show it."""
    bare = TEXT.sub("", code)
    sections = CONDITION.sub("", bare).split(";")
    if not CONDITION.search(bare):
        sections = sections[:1]  # The others are for negative numbers, zero and text.
    return common_factor(
        PERCENT ** section.count("%") / THOUSAND ** len("".join(SCALING_COMMAS.findall(section)))
        for section in sections
        if SHOWS_NUMBER.search(section)
    )


def common_factor(factors: Iterable[float]) -> float:
    """A format that picks its scale by the size, as in 950, 1.2K and 3.4M, is not what a header's unit describes."""
    found = set(factors)
    return found.pop() if len(found) == 1 else 1.0
