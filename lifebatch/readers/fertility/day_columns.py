"""Finding a header that has a column for each day, and telling what its other columns show."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from lifebatch.readers.fertility.dates import is_date
from lifebatch.readers.fertility.grid_axes import AGE_LABEL, age_text
from lifebatch.readers.fertility.grid_block import axis_word, is_margin
from lifebatch.readers.fertility.wishes import FertilityWishes
from lifebatch.readers.fertility.words import BIRTH, LIFESPAN_PIECES, SEX
from lifebatch.readers.files.sheet import SEARCHED_ROWS, Sheet
from lifebatch.readers.table.headers import assignments, simplified
from lifebatch.readers.table.numbers import is_number
from lifebatch.readers.table.proposals import has_fragment

STAGE = re.compile(
    r"(?:\d(?:st|nd|rd|th))?(?:eggs?|larvae?|pupae?|prepupa|(?:proto|deuto|trito)?nymphs?|instar|adults?|[nl](?=\d))"
    r"(?:\d|i+|iv|v)?(?:instar)?(?:stage|duration|days|period)?"
)
YEAR = re.compile(r"(?:19|20)\d\d")
DAY = re.compile(r"\d{1,4}(?:[.,]\d+)?")
JUDGED_ROWS = 60
"""So many rows show what kind of thing a column holds."""


@dataclass(frozen=True)
class DayHeader:
    row: int
    names: list[str]
    days: list[int]
    """The columns that are headed by a day."""

    @property
    def others(self) -> list[int]:
        days = set(self.days)
        return [column for column, name in enumerate(self.names) if name and column not in days]

    @property
    def says_days(self) -> bool:
        """Whether the headers are days in so many words. 1, 2, 3 and R's X1, X2, X3 could as well be females."""
        name = self.names[self.days[0]]
        found = AGE_LABEL.fullmatch(name)
        return is_date(name) or bool(found and not found[1])


def _days_among(names: Sequence[str]) -> list[int]:
    """A number such as 1920 is a year, unless it is called a day or the days before it are at least half as great."""
    days, last = [], 0.0
    for column, name in enumerate(names):
        if DAY.fullmatch(text := age_text(name)):
            day = float(text.replace(",", "."))
            if not YEAR.fullmatch(text) or "day" in name.casefold() or 2 * last >= day:
                days.append(column)
                last = day
        elif name and is_date(name):
            days.append(column)
    return days


def find_days(sheet: Sheet) -> DayHeader | None:
    """The first row with two or more days that rise, unless a row of data comes before it."""
    for row, cells in enumerate(sheet.head(1 if sheet.kind == "records" else SEARCHED_ROWS)):
        names = [cell.strip() for cell in cells]
        days = _days_among(names)
        if len(days) < 2:
            continue
        first, second = (age_text(names[column]).replace(",", ".") for column in days[:2])
        if is_date(first) and is_date(second):
            # A title can give the first and last dates, and a grid's line of births has a date for each female.
            if days[1] == days[0] + 1 and not BIRTH.matches(names[0]):
                return DayHeader(row, names, days)
        elif is_number(first) and is_number(second):
            is_data = row > 0 and _is_like_a_header(sheet.row(row - 1), len(names)) and names[days[0]] == first
            is_data = is_data and not any(axis_word(name) == "female" for name in names)
            return DayHeader(row, names, days) if float(first) < float(second) and not is_data else None
    return None


def _is_like_a_header(cells: Sequence[str], width: int) -> bool:
    return sum(bool(cell.strip()) for cell in cells) >= width - 1


def why_not_wide(sheet: Sheet, header: DayHeader, wishes: FertilityWishes) -> str | None:
    """What keeps this from being a table of individuals by days, or None if it is one."""
    names, others = header.names, header.others
    words = [simplified(names[column], units=False) for column in others]
    stages = [word for word in words if STAGE.fullmatch(word)]
    sex = next((place for place, word in enumerate(words) if word in SEX.split()), None)
    if len(stages) > 1 or any(not stage.startswith("egg") for stage in stages):
        return "its header names stages"
    if sex is not None and sum(_holds_numbers(sheet, header, column) for column in others[1:sex]) > 1:
        return "it has columns that could be stages before the sex"
    labels = [names[column] for column in others if simplified(names[column]) != "date" or len(others) == 1]
    starts_with_ages = bool(labels) and (axis_word(labels[0]) == "age" or simplified(labels[0]) == "date")
    if starts_with_ages and not (header.says_days and any(axis_word(label) == "female" for label in labels)):
        return "its rows are ages"
    grouped = bool(others) and _repeats(sheet, header, others[0])
    named = any(axis_word(label) == "female" for label in labels) or "id" in assignments(wishes.column)
    worded = bool(others) and others[0] == 0 and not _holds_numbers(sheet, header, 0)
    if not (header.says_days or named or ((grouped or worded) and others[0] < header.days[0])):
        return "nothing shows that its numbered columns are days"
    if wishes.by or wishes.where or assignments(wishes.column).keys() - {"sex_ratio", "birth"}:
        return None
    if len({names[column] for column in header.days}) < len(header.days) and len(set(words)) < 2:
        return "its days are repeated"
    if any(has_fragment(names[column], LIFESPAN_PIECES) for column in others):
        return None
    further = [column for column in others if not is_margin(names[column])]
    has_no_labels = header.days[0] == 0
    if len({names[column].split(".")[0] for column in further}) > 1 or has_no_labels:
        return None
    if further and (further[0] > header.days[0] or BIRTH.matches(names[further[0]])):
        return None
    if further and axis_word(names[further[0]]) is None and _repeats(sheet, header, further[0]):
        return None
    return "it has only labels and days, as a grid has"


def _column(sheet: Sheet, header: DayHeader, column: int) -> list[str]:
    rows = map(sheet.row, range(header.row + 1, min(len(sheet), header.row + JUDGED_ROWS)))
    return [text for row in rows if column < len(row) and (text := row[column].strip())]


def _holds_numbers(sheet: Sheet, header: DayHeader, column: int) -> bool:
    texts = _column(sheet, header, column)
    return 2 * sum(is_date(text) or is_number(age_text(text)) for text in texts) > len(texts)


def _repeats(sheet: Sheet, header: DayHeader, column: int) -> bool:
    """Whether a value stands twice running, as a treatment does, or words take turns."""
    texts = _column(sheet, header, column)
    running = any(one == following for one, following in pairwise(texts))
    return running or (2 * len(set(texts)) < len(texts) and not _holds_numbers(sheet, header, column))
