"""The lines that were kept around data: job-control cards, a title and a last END.

//GO.SYSIN DD *
UTAH MALES 1970
    0    6    2
...
END
/*
"""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from lifebatch.errors import quoted
from lifebatch.readers.cautions import lesser
from lifebatch.readers.fortran.cards import LAST_DATA_COLUMN
from lifebatch.readers.reading import Account

MOST_TITLE_LINES = 5
"""More lines of words than this are a document, and no title."""
CONTROL_MARKS = ("//", "/*", "$")
SLIP_OF_THE_SHIFT_KEY = re.compile(r"\$[\s,.\d]*\d[\s,.\d]*")
"""A $ with only figures after it is a mistyped 4."""
END = re.compile(r"\s*END(?:[ -]?(?:OF[ -])?(?:DATA|DECK|FILE|JOB))?\.?\s*", re.IGNORECASE)
LETTERS = re.compile(r"[^\W\d_]{2,}")
LIKE_DIGITS = "OoIl"
YEAR_OR_DATE = re.compile(r"(?:\d\d?[-/]){0,2}(?:18|19|20)\d\d(?:[-/]\d{2,4}){0,2}")
RULE = re.compile(r"[-=*_#]{3,}")


class Wrapping(NamedTuple):
    """Lines are counted from 0."""

    control: Sequence[int] = ()
    title: Sequence[int] = ()

    @property
    def rows(self) -> frozenset[int]:
        return frozenset((*self.control, *self.title))

    def blanked(self, lines: list[str]) -> list[str]:
        """The data alone, each on the line that it has in the file."""
        rows = self.rows
        return ["" if index in rows else line for index, line in enumerate(lines)] if rows else lines

    def account_for(self, lines: list[str], account: Account) -> None:
        account.leave_out(self.control, "job-control cards and END")
        account.leave_out(self.title, "a title")
        for index in self.title:
            account.warn(lesser(f"line {index + 1} is passed over as the title {quoted(lines[index].strip())}"))


def control_cards(lines: list[str]) -> list[int]:
    """The job-control cards, and each END that has nothing after it or closes a job."""
    marked = [
        index
        for index, line in enumerate(lines)
        if line.startswith(CONTROL_MARKS) and not SLIP_OF_THE_SHIFT_KEY.fullmatch(line)
    ]
    ends = []
    for following in (*marked, len(lines)):
        last = next((index for index in reversed(range(following)) if lines[index].strip()), None)
        if last is not None and END.fullmatch(lines[last][:LAST_DATA_COLUMN]):
            ends.append(last)
    return sorted(marked + ends)


def is_word(text: str) -> bool:
    """Whether this is too far from a number to be a typing slip, as "1O3.0", "l" and "25mm" are not."""
    least = 3 if any(character.isdigit() for character in text) else 2
    return any(len(run) >= least and run.strip(LIKE_DIGITS) for run in LETTERS.findall(text))


def opening_words(lines: list[str], is_data: Callable[[int], bool]) -> list[int]:
    """The lines at the top that could be a title. There are none unless something else follows them."""
    found: list[int] = []
    for index, line in enumerate(lines):
        text = line.strip()
        if not text:
            continue
        worded = any(map(is_word, re.split(r"[\s,;]+", text))) or YEAR_OR_DATE.fullmatch(text) or RULE.fullmatch(text)
        if not worded or is_data(index):
            return found
        if len(found) == MOST_TITLE_LINES:
            break
        found.append(index)
    return []


def is_header(line: str, record: str) -> bool:
    """Whether a line has as many fields as a record. A unit in brackets is no field, and a name can be two words."""
    count = len(record.replace(",", " ").replace(";", " ").split())
    for mark in "\t;,":
        if mark in record and mark in line.strip():
            return len(line.rstrip(mark).split(mark)) == len(record.strip().rstrip(mark).split(mark))
    names = re.split(r"\s{2,}", line.strip())
    if len(names) == count > 1 and not any(name[0].isdigit() for name in names):
        return True
    return count in (len(line.split()), len(re.sub(r"\(.*?\)|\[.*?\]", " ", line).split()))
