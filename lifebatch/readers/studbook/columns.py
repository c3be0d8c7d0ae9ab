"""A studbook's columns of dates and of words, as arrays."""

import math
from collections.abc import Callable, Mapping, Sequence
from itertools import filterfalse, islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lifebatch import limits
from lifebatch.arrays import Bools, Floats, Ints
from lifebatch.errors import listed, quoted
from lifebatch.readers.studbook.faults import Faults
from lifebatch.readers.table import dates
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import simplified
from lifebatch.readers.table.numbers import is_missing, proven
from lifebatch.records import DAYS_A_YEAR, Sex

BLANK, UNRECOGNISED = -1, -2
UNDETERMINED, UNREADABLE = -1.0, -2.0
NEITHER_SEX = "u unk unknown und undetermined indeterminate unsexed h hermaphrodite intersex abnormal o other x"
ORDER_HINT = "give the order: --date-order dmy or --date-order mdy"


class Dates(NamedTuple):
    days: Floats
    """NaN where there is no date."""
    undetermined: Bools
    spans: dict[str, dates.Span]
    """The range of each cell that is not a plain ISO date."""


def mapped(texts: Sequence[str], meaning: Callable[[str], Any], kind: type) -> NDArray[Any]:
    """The meaning of each cell, worked out once for each distinct text."""
    return _looked_up(texts, {text: meaning(text) for text in dict.fromkeys(texts)}, kind)


def _looked_up(texts: Sequence[str], known: Mapping[str, Any], kind: type) -> NDArray[Any]:
    if len(known) == 1:
        return np.full(len(texts), known[texts[0]], kind)
    return np.fromiter(map(known.__getitem__, texts), kind, len(texts))


def read_words(frame: Frame, role: str, faults: Faults, choices: dict[str, str]) -> Ints:
    """Each cell's place among the choices, or BLANK. A choice's value lists its other spellings."""
    places = {
        word: place
        for place, (name, others) in enumerate(choices.items())
        for word in (simplified(name), *others.split())
    }

    def meaning(text: str) -> int:
        blank = is_missing(text) or dates.is_undetermined(text)
        return BLANK if blank else places.get(simplified(text), UNRECOGNISED)

    found = mapped(frame.texts(role), meaning, int)
    faults.add(found == UNRECOGNISED, f"a value for {role} that is not one of {', '.join(choices)}", role)
    return found


def read_sexes(frame: Frame, role: str) -> Ints:
    texts = frame.texts(role)
    words = {text: simplified(text, units=False) for text in dict.fromkeys(texts)}
    if coded := [text for text, word in words.items() if word.isdigit()]:
        problem = f"the sex is the code {quoted(coded[0])}, and programs differ in what such codes mean"
        raise frame.fault(texts.index(coded[0]), role, problem, "write M, F or U")
    known = {
        "m": Sex.MALE,
        "male": Sex.MALE,
        "\u2642": Sex.MALE,
        "f": Sex.FEMALE,
        "female": Sex.FEMALE,
        "\u2640": Sex.FEMALE,
    }
    sexes = {text: known.get(words[text] or text, Sex.OTHER) for text in words}
    expected = ("", *NEITHER_SEX.split())
    if odd := [t for t, sex in sexes.items() if sex is Sex.OTHER and words[t] not in expected and not is_missing(t)]:
        frame.warnings.append(f"the sex is taken as unknown where it is {listed([quoted(t) for t in sorted(odd)])}")
    return mapped(texts, sexes.__getitem__, int)


def read_dates(frame: Frame, roles: Sequence[str], faults: Faults, order: str | None) -> dict[str, Dates]:
    """What ``03/04/2001`` means is settled by its column, or else by the table's other dates."""
    texts = {role: frame.texts(role) for role in roles}
    plain = {role: {text: dates.iso_day(text) for text in dict.fromkeys(texts[role])} for role in roles}
    options = {role: {text: dates.readings(text) for text, day in plain[role].items() if not day} for role in roles}
    proofs = {role: proven(options[role].values()) for role in roles}
    found, short_years = {}, False
    for role in roles:
        orders = {order} if order else proofs[role] or set().union(*proofs.values())
        settled = next(iter(orders)) if len(orders) == 1 else _any_order(frame, role, options[role])
        spans = {text: readings[settled] for text, readings in options[role].items() if settled in readings}
        short_years = short_years or any(span.short_year for span in spans.values())
        known = plain[role] | {text: spans[text].middle if text in spans else _no_date(text) for text in options[role]}
        days = _looked_up(texts[role], known, float)
        faults.add(days == UNREADABLE, f"a value for {role} that is not a date such as 1986-01-31", role)
        found[role] = Dates(np.where(days > 0, days, np.nan), days == UNDETERMINED, spans)
    if short_years:
        frame.warnings.append("years of two digits are read as 1930 to 2029")
    _check_span(frame, found)
    return found


def unused_date_columns(frame: Frame) -> list[str]:
    """The headers of columns that hold dates, and fill no role."""
    found = []
    for column, header in enumerate(frame.headers):
        if column not in frame.roles.values():
            cells = list(islice(filterfalse(dates.is_blank, filter(None, frame.texts(column))), 20))
            if 2 * sum(len(cell) >= 8 and bool(dates.readings(cell)) for cell in cells) > len(cells):
                found.append(header)
    return found


def _no_date(text: str) -> float:
    return math.nan if dates.is_blank(text) else UNDETERMINED if dates.is_undetermined(text) else UNREADABLE


def _any_order(frame: Frame, role: str, options: dict[str, dict[str, dates.Span]]) -> str:
    """An order for a column that nothing settles, provided that it makes no difference."""
    proofs = {next(iter(found)): text for text, found in reversed(options.items()) if len(found) == 1}
    if len(proofs) > 1:
        problem = f"the day comes first in {quoted(proofs['dmy'])}, but the month in {quoted(proofs['mdy'])}"
        later = max(map(frame.texts(role).index, proofs.values()))
        raise frame.fault(later, role, problem, "correct one of them, or " + ORDER_HINT)
    for text, found in options.items():
        if len(set(found.values())) > 1:
            problem = f"{quoted(text)} could be {' or '.join(dates.iso(span.middle) for span in found.values())}"
            raise frame.fault(frame.texts(role).index(text), role, problem, ORDER_HINT)
    return dates.ORDERS[0]


def _check_span(frame: Frame, found: dict[str, Dates]) -> None:
    days = np.stack([column.days for column in found.values()])
    known = days[np.isfinite(days)]
    if len(known) and np.ptp(known) > limits.STUDBOOK_YEARS * DAYS_A_YEAR:
        column, index = np.unravel_index(np.nanargmax(abs(days - np.median(known))), days.shape)
        role = list(found)[column]
        problem = f"with {quoted(frame.texts(role)[index])}, the dates span {np.ptp(known) / DAYS_A_YEAR:,.0f} years"
        raise frame.fault(int(index), role, f"{problem}; the limit is {limits.STUDBOOK_YEARS}")


class Names:
    """Numbers the names of locations or stages. Letter case and spacing do not tell them apart."""

    def __init__(self) -> None:
        self.names: list[str] = []
        self._numbers: dict[str, int] = {}

    def find(self, text: str) -> int | None:
        return self._numbers.get(" ".join(text.casefold().split()))

    def number(self, text: str) -> int:
        number = self._numbers.setdefault(" ".join(text.casefold().split()), len(self.names))
        self.names[number : number + 1] = [min([text, *self.names[number : number + 1]])]
        return number
