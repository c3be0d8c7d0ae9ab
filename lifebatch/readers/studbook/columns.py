"""A studbook's columns of dates and of words, as arrays."""

import math
from collections.abc import Callable, Mapping, Sequence
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lifebatch import limits
from lifebatch.arrays import Bools, Floats, Ints
from lifebatch.errors import listed, quoted
from lifebatch.readers.files.cells import Cell, cell_text
from lifebatch.readers.studbook.faults import Faults
from lifebatch.readers.studbook.placeholders import ZERO, drop_placeholders
from lifebatch.readers.studbook.words import NEITHER_SEX, SEXES
from lifebatch.readers.table import dates
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import simplified
from lifebatch.readers.table.numbers import is_missing, proven
from lifebatch.records import DAYS_A_YEAR, Sex

BLANK, UNRECOGNISED = -1, -2
UNDETERMINED, UNREADABLE = -1.0, -2.0
ORDER_HINT = "give the order: --date-order dmy or --date-order mdy"


class Ranges(NamedTuple):
    """The first and the last day that each date can mean."""

    first: Floats
    last: Floats


class Dates(NamedTuple):
    days: Floats
    """NaN where there is no date."""
    undetermined: Bools
    spans: dict[str, dates.Span]
    """The range of each cell that is not a plain ISO date."""


def mapped(texts: Sequence[str], meaning: Callable[[str], Any], kind: type) -> NDArray[Any]:
    """The meaning of each cell, worked out once for each distinct text."""
    return _looked_up(texts, {text: meaning(text) for text in dict.fromkeys(texts)}, kind)


def _looked_up(texts: Sequence[Cell], known: Mapping[Any, Any], kind: type) -> NDArray[Any]:
    return np.fromiter(map(known.__getitem__, texts), kind, len(texts))


def ranges(frame: Frame, role: str, column: Dates) -> Ranges:
    first, last = column.days.copy(), column.days.copy()
    if vague := {text: span for text, span in column.spans.items() if span.first < span.last}:
        for index, text in enumerate(frame.texts(role)):
            if text in vague and vague[text].first <= first[index] <= vague[text].last:
                first[index], last[index] = vague[text].first, vague[text].last
    return Ranges(first, last)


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


def sex_of(text: str) -> Sex | None:
    """None for a word or a code that is not known."""
    word = simplified(text, units=False)
    if (word or text) in SEXES:
        return SEXES[word or text]
    return Sex.OTHER if is_missing(text) or word in ("", *NEITHER_SEX.split()) else None


def read_sexes(frame: Frame, role: str, codes: Mapping[str, Sex] | None = None, kept: Bools | None = None) -> Ints:
    """Without `codes`, a number is refused. Only the rows that are `kept` are complained of."""
    texts = frame.texts(role)
    checked = texts if kept is None or kept.all() else [t if k else "" for t, k in zip(texts, kept, strict=True)]
    words = {text: simplified(text, units=False) for text in dict.fromkeys(texts)}
    distinct = list(words if checked is texts else dict.fromkeys(checked))
    if codes is None and (coded := [text for text in distinct if words.get(text, "").isdigit()]):
        problem = f"the sex is the code {quoted(coded[0])}, and programs differ in what such codes mean"
        hint = f"write M, F or U, or say what each code means, as in --recode {role}:1=M --recode {role}:2=F"
        raise frame.fault(checked.index(coded[0]), role, problem, hint)
    known = {text: (codes or {}).get(words[text], sex_of(text)) for text in words}
    sexes = {text: Sex.OTHER if sex is None else sex for text, sex in known.items()}
    if odd := [text for text in distinct if text and known[text] is None and not words[text].isdigit()]:
        frame.warn(f"the sex is taken as unknown where it is {listed([quoted(t) for t in sorted(odd)])}")
    return _looked_up(texts, sexes, int)


def read_dates(frame: Frame, roles: Sequence[str], faults: Faults, order: str | None) -> dict[str, Dates]:
    """What ``03/04/2001`` means is settled by its column, or else by the table's other dates."""
    cells = {role: frame.cells(role) for role in roles if role in frame.roles}
    found = {role: Dates(np.full(len(frame), np.nan), np.zeros(len(frame), bool), {}) for role in roles}
    spelt = {role: _spellings(frame, column) for role, column in cells.items()}
    proofs = {role: proven(spellings.options.values()) for role, spellings in spelt.items()}
    zeros = {}
    for role, (plain, options) in spelt.items():
        orders = {order} if order else proofs[role] or set().union(*proofs.values())
        settled = next(iter(orders)) if len(orders) == 1 else _any_order(faults, role, options)
        spans = {text: readings[settled] for text, readings in options.items() if settled in readings}
        _note_assumptions(frame, role, settled, options, spans)
        known = {text: spans[text].middle if text in spans else _no_date(text) for text in options}
        read = _looked_up(cells[role], {cell: day or known[cell_text(cell)] for cell, day in plain.items()}, float)
        faults.add(read == UNREADABLE, f"a value for {role} that is not a date such as 1986-01-31", role)
        found[role] = Dates(np.where(read > 0, read, np.nan), read == UNDETERMINED, spans)
        if shown := {text for text in options if text not in spans and ZERO.fullmatch(text)}:
            zeros[role] = mapped(frame.texts(role), shown.__contains__, bool)
    drop_placeholders(frame, {role: found[role].days for role in cells}, zeros, faults.kept)
    _check_span(faults, found)
    return found


class _Spellings(NamedTuple):
    plain: dict[Cell, int | None]
    """Each distinct cell's day, if that is beyond doubt."""
    options: dict[str, dict[str, dates.Span]]
    """What each other could mean."""


def _spellings(frame: Frame, cells: Sequence[Cell]) -> _Spellings:
    plain = {cell: dates.plain_day(cell) for cell in dict.fromkeys(cells)}
    texts = (cell_text(cell) for cell, day in plain.items() if not day)
    return _Spellings(plain, {text: dates.readings(text, frame.sheet.epoch) for text in texts})


def _note_assumptions(
    frame: Frame, role: str, order: str, options: dict[str, dict[str, dates.Span]], spans: dict[str, dates.Span]
) -> None:
    if any(len(set(found.values())) > 1 for found in options.values()):
        frame.account.assume(f"date order of {role}", "day first" if order == "dmy" else "month first")
    if any(map(dates.SERIAL.fullmatch, spans)):
        frame.account.assume("serial dates", f"days since {frame.sheet.epoch}")
    if any(span.short_year for span in spans.values()):
        frame.warn("years of two digits are read as 1930 to 2029")


def _no_date(text: str) -> float:
    if dates.is_blank(text) or ZERO.fullmatch(text):
        return math.nan
    return UNDETERMINED if dates.is_undetermined(text) else UNREADABLE


def _any_order(faults: Faults, role: str, options: dict[str, dict[str, dates.Span]]) -> str:
    """An order for a column that nothing settles, provided that it makes no difference."""
    frame, kept = faults.frame, set(compress(faults.frame.texts(role), faults.kept))
    options = {text: found for text, found in options.items() if text in kept}
    proofs = {next(iter(found)): text for text, found in reversed(options.items()) if len(found) == 1}
    if len(proofs) > 1:
        problem = f"the day comes first in {quoted(proofs['dmy'])}, but the month in {quoted(proofs['mdy'])}"
        later = max(map(frame.texts(role).index, proofs.values()))
        raise frame.fault(later, role, problem, "correct one of them, or " + ORDER_HINT)
    for text, found in options.items():
        if len(set(found.values())) > 1:
            problem = f"{quoted(text)} could be {' or '.join(dates.iso(span.middle) for span in found.values())}"
            raise frame.fault(frame.texts(role).index(text), role, problem, ORDER_HINT)
    return next(iter(proofs), dates.ORDERS[0])


def _check_span(faults: Faults, found: dict[str, Dates]) -> None:
    frame, longest = faults.frame, limits.STUDBOOK_YEARS * DAYS_A_YEAR
    days = np.stack([column.days for column in found.values()])
    known = days[np.isfinite(days)]
    if len(known) and np.ptp(known) > longest:
        far = (abs(days - np.median(known)) > longest / 2).any(axis=0)
        faults.add(far & ~faults.kept, "a date far from the rest")
        days[:, far & ~faults.kept] = np.nan
        known = days[np.isfinite(days)]
    if len(known) and np.ptp(known) > longest:
        column, index = np.unravel_index(np.nanargmax(abs(days - np.median(known))), days.shape)
        role = list(found)[column]
        problem = f"with {quoted(frame.texts(role)[index])}, the dates span {np.ptp(known) / DAYS_A_YEAR:,.0f} years"
        raise frame.fault(
            int(index),
            role,
            f"{problem}; the limit is {limits.STUDBOOK_YEARS}",
            "if it stands for no date, give it with --missing",
        )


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
