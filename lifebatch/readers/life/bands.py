"""The ages of a life table's rows, and the checks that they follow one another."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from lifebatch.errors import InputError, Remedied, quoted, shell_word
from lifebatch.readers.files.sheet import filled
from lifebatch.readers.life.stacks import RepeatedAge
from lifebatch.readers.table.age_labels import bands_of
from lifebatch.readers.table.ages import Band, band
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.numbers import is_missing, is_number

TENTH = 0.1
"""A band such as 1-4.9 ends this far short of the next."""
MANGLED = re.compile(r"\d{4}-\d\d-\d\d|\d+[-/ .]+[a-z]{3}\.?|[a-z]{3}[-/ ]\d+", re.IGNORECASE)
AGE_CODE = re.compile(r"9+[789]|8{2,}|7{3,}")
LEAP = 5
"""An age such as 999 is a code if the step to it is this many times the widest interval before it."""
SURE_LEAP = 25
"""After a step of so many times the widest interval, any age is one."""


def read_bands(frame: Frame) -> list[Band]:
    """The ages as the file has them. `scaled` applies --scale, once their order is checked."""
    return frame.remembered("age", _read_bands)


def _read_bands(frame: Frame) -> list[Band]:
    labels = frame.texts("age")
    distinct = list(dict.fromkeys(labels))
    numeric = set(filter(is_number, distinct))
    plain = replace(frame, scales={}).take([i for i, label in enumerate(labels) if label in numeric])
    ages = dict(zip(plain.texts("age"), plain.values("age").tolist(), strict=True))
    units = {unit for label in distinct for unit in re.findall("day|week|month|y(?=ea|r)", label.lower())}
    if len(units) > 1:
        raise InputError(f"{frame.place}: the age labels mix units; expected all ages in one unit")
    known = bands_of(distinct, ages)
    for label in distinct:
        if label not in known:
            problem = "the age is missing" if is_missing(label) else f"the age is {quoted(label)}"
            expected = "expected a number or a label such as <1, 1-4 or 85+"
            raise _label_refused(frame, labels.index(label), label, f"{problem}; {expected}")
    if foreign := [label for label in distinct if label not in ages and not band(label)]:
        ends = ", and ".join(
            f"{quoted(one)} is {_spelt(known[one])}" for one in dict.fromkeys([foreign[0], foreign[-1]])
        )
        frame.account.assume("age labels", f"read by their numbers and their order, so {ends}")
    return [known[label] for label in labels]


def _label_refused(frame: Frame, row: int, label: str, problem: str) -> InputError:
    hint = None
    if MANGLED.fullmatch(label):
        hint = "a spreadsheet has turned a label such as 1-4 into a date"
    elif filled(frame.sheet.row(int(frame.rows[row]))) == [label] and not is_missing(label):
        error = frame.fault(row, "age", problem, "the row holds nothing else; if it is a caption, leave it out")
        return Remedied(str(error), [("missing", label)])
    elif not is_missing(label) and not any(map(str.isdigit, label)):
        hint = f"if the row is for all ages, give --recode {shell_word(f'age:{label}=total')}"
        hint += "; if its age is not known, end that with =unknown"
    return frame.fault(row, "age", problem, hint)


def _spelt(ages: Band) -> str:
    if ages.end in (None, ages.start):
        return f"{ages.start:g}"
    if ages.end == math.inf:
        return f"{ages.start:g}+"
    return f"<{ages.end:g}" if ages.stops_short else f"{ages.start:g}-{ages.end:g}"


def label_of(frame: Frame, row: int) -> str:
    return quoted(frame.take([row]).texts("age")[0])


def check_order(frame: Frame, rows: Sequence[int], bands: Sequence[Band]) -> None:
    """Refuse a repeated age, a gap, an overlap or a code. `rows` and their `bands` are in order of age."""
    widest = 0.0
    for (before, earlier), (row, later) in pairwise(zip(rows, bands, strict=True)):
        step, end = later.start - earlier.start, earlier.end
        if step == 0:
            problem = f"age {later.start:g} is also on {frame.row_names([before])}; expected one row an age"
            raise RepeatedAge(str(frame.fault(row, "age", problem)))
        if step > LEAP * widest > 0 and later.end is None:
            age = f"{later.start:g}"
            if AGE_CODE.fullmatch(age) or (step > SURE_LEAP * widest and len(rows) > LEAP):
                problem = f"the age {age} follows {earlier.start:g}, so it can only be a code; expected an age"
                raise _code_refused(frame, row, age, problem)
        if end is not None and not _meets(earlier, later.start):
            ends = "is open" if end == math.inf else f"ends at {end:g}"
            problem = (
                f"the age group {label_of(frame, row)} starts at {later.start:g}, "
                f"but the one before it, {label_of(frame, before)}, {ends}"
            )
            raise frame.fault(row, "age", problem, "is a group missing, or do two overlap?")
        widest = max(widest, step)


def _code_refused(frame: Frame, row: int, code: str, problem: str) -> InputError:
    """--missing blanks the code in every column, so it is offered only if no count is the same number."""
    if any(code in frame.texts(role) for role in frame.roles if role != "age"):
        return frame.fault(
            row, "age", problem, f"if it means that the age is unknown, give --recode age:{code}=unknown"
        )
    error = frame.fault(row, "age", problem, f"if it means that the age is unknown, give --missing {code}")
    return Remedied(str(error), [("missing", code)]) if AGE_CODE.fullmatch(code) else error


def scaled(bands: Sequence[Band], factor: float) -> list[Band]:
    """One table's ages in another unit. A label gets its true end, since 5-9 runs to 10 only in the file's."""
    ends = [*(later.start for later in bands[1:]), last_end(bands)]
    return [
        Band(own.start * factor, None if own.end is None or end is None else end * factor, stops_short=True)
        for own, end in zip(bands, ends, strict=True)
    ]


def _meets(earlier: Band, start: float) -> bool:
    assert earlier.end is not None
    gap = start - earlier.end
    return gap == 0 or (not earlier.stops_short and (gap == 1 or 0 < gap <= TENTH + 1e-4))


def last_end(bands: Sequence[Band]) -> float | None:
    """Where the last interval ends. Whether 5-9 ends at 9 or at 10 is told from the labels before it."""
    last = bands[-1]
    if last.end is None or last.end == math.inf or last.stops_short:
        return last.end
    gaps = [b.start - a.end for a, b in pairwise(bands) if a.end is not None and a.end > a.start and not a.stops_short]
    if last.end == last.start or not gaps:
        return last.end + (1 if last.end % 1 == 0 else TENTH)
    return last.end + gaps[-1]


def odd_interval(bands: Sequence[Band]) -> int | None:
    """Among bare numbers, an interval that is wider than its two equal neighbours, as if a row were lost."""
    widths = [later.start - earlier.start for earlier, later in pairwise(bands)]
    for index in range(1, len(widths) - 1):
        before, own, after = widths[index - 1 : index + 2]
        if own > before and bands[index].end is None and math.isclose(before, after) and not math.isclose(own, before):
            return index
    return None
