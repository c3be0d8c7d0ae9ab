"""The rows that --where keeps."""

import operator
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from lifebatch.arrays import Bools
from lifebatch.errors import InputError, listed, quoted
from lifebatch.readers.files.cells import cell_text
from lifebatch.readers.reading import FILTER
from lifebatch.readers.table import dates
from lifebatch.readers.table.ages import ALL_AGES, band, unit
from lifebatch.readers.table.flaws import has_no_value
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import find_column, matching
from lifebatch.readers.table.numbers import NumberError, is_missing, is_number, proven, readings, same_value
from lifebatch.readers.wishes import Wishes

ORDERS = {"<=": operator.le, ">=": operator.ge, "<": operator.lt, ">": operator.gt}
OPERATORS = ("==", "!=", "<=", ">=", "=", "<", ">")
"""The longer come first, so that ``<=`` is not taken for ``<``."""
ANY_OPERATOR = re.compile("|".join(OPERATORS))
FOREIGN_AFTER = re.compile(r"[<>!=]=[=~]|=~|<[<>]|>>|<=>")
"""Other languages' operators, such as ``<>``, whose end would pass for part of the value."""
QUOTES_AND_BRACKETS = "\"'`()[] "
YEAR, COMPACT_DATE = re.compile(r"\d{4}"), re.compile(r"(?:1[89]|20)\d{6}")
EXPECTED = "expected one of =, ==, !=, <, <=, > and >="


class Condition(NamedTuple):
    text: str
    column: int
    operator: str
    value: str


class Outcome(NamedTuple):
    passed: Bools
    undecided: Bools
    """Rows whose cell cannot be compared. They stop the run unless another condition drops them."""


def kept_rows(frame: Frame, wishes: Wishes) -> Bools:
    """Rows that meet every condition. Several ``=`` on one column are one condition, which any of them meets."""
    kept = np.ones(len(frame), dtype=bool)
    doubts = []
    for group in _grouped([_parsed(frame, text) for text in wishes.where]):
        if group[0].column in frame.unused():
            frame.use(group[0].column, FILTER)
        outcomes = [_outcome(frame, condition, wishes) for condition in group]
        passed = np.any([outcome.passed | outcome.undecided for outcome in outcomes], axis=0)
        frame.account.filter(frame.rows[kept & ~passed], " or ".join(condition.text for condition in group))
        kept &= passed
        doubts.append((group[0], outcomes[0].undecided))
    for condition, undecided in doubts:
        frame.take(np.flatnonzero(kept)).cells(condition.column)  # This refuses an error, and doubts a stale formula.
        frame.refuse(
            kept & undecided,
            condition.column,
            f"--where {condition.text} needs a value that can be put in order with {quoted(condition.value)}",
            "if it means that there is no value, give it with --missing; or drop its rows with !=",
        )
    if wishes.where and not kept.any():
        raise InputError(f"{frame.place}: no row meets all the conditions of --where")
    return kept


def _grouped(conditions: Sequence[Condition]) -> list[list[Condition]]:
    groups: dict[object, list[Condition]] = {}
    for condition in conditions:
        groups.setdefault(condition.column if condition.operator == "=" else condition, []).append(condition)
    return list(groups.values())


def _parsed(frame: Frame, text: str) -> Condition:
    """A header can itself hold a sign, as ``size>10`` does, so each sign in turn is tried as the operator."""
    splits = [
        (text[:at].strip(), sign, text[at + len(sign) :].strip())
        for at in range(1, len(text))
        if (sign := next((sign for sign in OPERATORS if text.startswith(sign, at)), None))
    ]
    exact = [split for split in splits if split[0] in frame.headers]
    signed = [split for split in splits if _names_a_header_with_a_sign(frame.headers, split[0])]
    header, sign, value = exact[-1] if exact else (signed or splits)[0]
    column = find_column(frame.place, frame.headers, header, "--where")
    if _has_a_stray_sign(header, frame.headers[column]) or FOREIGN_AFTER.match(sign + value):
        raise InputError(f"--where {quoted(text)} has an operator that is not known; {EXPECTED}")
    return Condition(text.strip(), column, "=" if sign == "==" else sign, value.replace("\xa0", " "))


def _has_a_stray_sign(name: str, header: str) -> bool:
    """Headers match loosely, so the ``~`` of ``sex~=M`` or the ``!`` of ``!sex=M`` would be lost."""
    name = name.strip(QUOTES_AND_BRACKETS)
    return any(not end.isalnum() and end not in header for end in name[:1] + name[-1:])


def _names_a_header_with_a_sign(headers: Sequence[str], name: str) -> bool:
    signs = ANY_OPERATOR.findall(name)
    return bool(signs) and any(ANY_OPERATOR.findall(headers[column]) == signs for column in matching(headers, name))


def _outcome(frame: Frame, condition: Condition, wishes: Wishes) -> Outcome:
    column = condition.column
    cells = frame.codes.apply(frame.peek(column), frame.role_of(column), frame.header_of(column), column=column)
    text_of = {cell: cell_text(cell).replace("\xa0", " ") for cell in dict.fromkeys(cells)}
    present = list(dict.fromkeys(text_of.values()))
    if condition.operator in ORDERS:
        verdicts = _in_order(frame, condition, present, wishes)
    else:
        decimal = "point" if any(isinstance(cell, float) for cell in text_of) else wishes.decimal
        meant = _meant(frame, condition, present, decimal)
        verdicts = {text: (text in meant) == (condition.operator == "=") for text in present}
    found = [verdicts[text_of[cell]] for cell in cells]
    undecided = np.array([verdict is None for verdict in found], dtype=bool)
    if column in frame.sheet.flaws:
        undecided |= [has_no_value(frame.sheet, row, column) for row in frame.rows.tolist()]
    return Outcome(np.array([verdict is True for verdict in found], dtype=bool), undecided)


def _meant(frame: Frame, condition: Condition, present: list[str], decimal: str | None) -> set[str]:
    """The cells that equal the value. Letter case counts only if it tells values apart."""
    value = condition.value
    meant = same_value(
        value, present, every_spelling=is_number(value) and not _has_padded_ids(present), decimal=decimal
    )
    if is_missing(value):
        meant |= set(filter(is_missing, present))
    if not is_number(value) and (day := _one_day(value)):
        meant |= {text for text in present if not is_number(text) and _one_day(text) == day and _same_time(text, value)}
    if meant:
        return meant
    header, values = quoted(frame.name_of(condition.column)), listed([quoted(text) for text in present], 10)
    problem = f"no row has {quoted(value)} under {header}; its values are {values}"
    if condition.operator == "!=":
        frame.warn(f"--where {condition.text} drops nothing: {problem}")
        return meant
    hint = "\nhint: for order, write <= or >=" if value.startswith(("<", ">")) else ""
    raise InputError(f"{frame.place}: {problem}{hint}")


def _has_padded_ids(texts: list[str]) -> bool:
    """Among ids, 007 is not 7. Among measurements, 7.0 is."""
    return any(len(text) > 1 and text[0] == "0" and text.isdigit() for text in texts)


def _one_day(text: str) -> dates.Span | None:
    spans = set(dates.readings(text).values())
    return span if len(spans) == 1 and (span := spans.pop()).first == span.last else None


def _same_time(text: str, value: str) -> bool:
    """A date alone means the whole day."""
    return ":" not in value or text.startswith(value)


def _in_order(frame: Frame, condition: Condition, present: list[str], wishes: Wishes) -> dict[str, bool | None]:
    """Whether each distinct cell passes, or None if it has no place in the order. One with no value fails."""
    valued = [text for text in present if not is_missing(text) and not ALL_AGES.fullmatch(text)]
    if _start(condition.value) is not None and not _holds_dates(frame, condition, valued):
        _check_units(frame, condition, valued)
        places = _starts(frame, condition.column, valued)
        limit = _limit(frame, condition, valued)
    else:
        valued = [text for text in valued if not dates.is_blank(text)]
        limit, places = _days(frame, condition, valued, wishes)
    if limit is None or not places:
        found = condition.value if limit is None or not valued else valued[0]
        raise InputError(
            f"{frame.place}: --where {condition.text} puts {quoted(frame.name_of(condition.column))} in order, "
            f"but found {quoted(found)}; expected numbers, dates or age labels\nhint: words take only = and !="
        )
    compare = ORDERS[condition.operator]
    verdicts: dict[str, bool | None] = dict.fromkeys(present, False)
    return verdicts | {text: compare(places[text], limit) if text in places else None for text in valued}


def _holds_dates(frame: Frame, condition: Condition, texts: list[str]) -> bool:
    """Dates such as 19860131 look like numbers, but all of those would be greater than any year."""
    if frame.role_of(condition.column).endswith("_date"):
        return True
    if YEAR.fullmatch(condition.value) and all(COMPACT_DATE.fullmatch(text) and _one_day(text) for text in texts):
        return True
    return any(_start(text) is None and dates.readings(text) for text in texts)


def _check_units(frame: Frame, condition: Condition, texts: list[str]) -> None:
    """By their numbers alone, 6 months would come after 1 year. An age of 0 is the same in every unit."""
    value = [] if is_number(condition.value) else [condition.value]
    examples = {unit(text): text for text in [*texts, *value] if _start(text)}
    if len(examples) > 1:
        one, other, *_ = map(quoted, examples.values())
        raise InputError(
            f"{frame.place}: --where {condition.text} needs ages in one unit, but found {one} and {other}\n"
            "hint: choose the labels with = or !=, or give them one unit with --recode"
        )


def _limit(frame: Frame, condition: Condition, texts: list[str]) -> float | None:
    """A value such as 1,500 is read as it would be in the column. A point is never taken to mark thousands."""
    value, found = condition.value, readings(condition.value)
    if len(set(found.values())) < 2:
        return _start(value)
    with suppress(NumberError):
        limit = float(frame.numbers.read([value, *filter(is_number, texts)], "the value")[0])
        if "," in value or limit == found["point"]:
            return limit
    raise InputError(
        f"{frame.place}: in --where {condition.text}, {quoted(value)} could be {found['point']:.10g} or "
        f"{found['comma']:.10g}\nhint: write one of those two"
    )


def _start(text: str) -> float | None:
    """A number, or the age at which a label starts. ``2019-05`` is a month, since no band runs backwards."""
    if values := readings(text):
        return values.get("point", values.get("comma"))
    ages = band(text)
    return ages.start if ages and (ages.end is None or ages.end >= ages.start) else None


def _starts(frame: Frame, column: int, texts: list[str]) -> dict[str, float]:
    numbers = list(filter(is_number, texts))
    try:
        places = dict(zip(numbers, frame.numbers.read(numbers, "the value").tolist(), strict=True))
    except NumberError as error:
        cells = frame.codes.apply(frame.peek(column), frame.role_of(column), frame.header_of(column), column=column)
        index = [cell_text(cell).replace("\xa0", " ") for cell in cells].index(numbers[error.index])
        raise frame.fault(index, column, error.problem, error.hint) from None
    return places | {text: start for text in texts if text not in places and (start := _start(text)) is not None}


def _days(
    frame: Frame, condition: Condition, texts: list[str], wishes: Wishes
) -> tuple[float | None, dict[str, float]]:
    """The day that the value sets, and each cell's day. ``<=2020`` takes in all of 2020, and ``>2020`` none of it."""
    if dates.TIME.search(condition.value.lower()):
        raise InputError(f"--where {condition.text} gives a time of day; expected a date, since whole days are ordered")
    options = {text: dates.readings(text, frame.sheet.epoch) for text in [*texts, condition.value]}
    orders = {wishes.date_order} if wishes.date_order else proven(options.values())
    spans = {}
    for text, found in options.items():
        possible = {span for order, span in found.items() if len(orders) != 1 or order in orders}
        if len(possible) > 1:
            raise InputError(
                f"{frame.place}: --where {condition.text} needs dates, but {quoted(text)} could be either of two\n"
                "hint: write dates as 1986-01-31"
            )
        if possible:
            spans[text] = possible.pop()
    places = {text: float(spans[text].middle) for text in texts if text in spans}
    if condition.value not in spans:
        return None, places
    span = spans[condition.value]
    return span.last if condition.operator in ("<=", ">") else span.first, places
