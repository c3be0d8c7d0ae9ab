"""What the layouts with named columns share: their groups, and the columns that hold for a whole group."""

from collections.abc import Callable

import numpy as np

from lifebatch.arrays import Ints
from lifebatch.errors import each_or_its_fault, quoted
from lifebatch.readers.reading import GROUP
from lifebatch.readers.table.frame import Frame
from lifebatch.records import Cohort, Cohorts

CONSTANTS = {
    "sex_ratio": "the sex ratio",
    "preadult_days": "the days before adulthood",
    "preadult_survival": "the survival to adulthood",
}
"""The roles that can have one value for a group. A flag of the same name overrides the column."""


def each_cohort(frame: Frame, members: dict[str | None, Ints], work: Callable[[str | None, Ints], Cohort]) -> Cohorts:
    """Each group's cohort, or the fault in it. `members` has each group's rows. Its warnings bear its name."""
    account, sheet_label = frame.account, frame.account.label

    def named_work(label: str | None, rows: Ints) -> Cohort:
        account.label = " / ".join(filter(None, (sheet_label, label))) or None
        return work(label, rows)

    cohorts, faults = each_or_its_fault(members.items(), named_work)
    account.label = sheet_label
    for label in faults:
        frame.leave_out(members[label], "in a group that has a fault")
    return {**cohorts, **faults}


def give_role(frame: Frame, column: int, role: str) -> None:
    frame.roles[role] = column
    frame.use(column, role)
    frame.account.roles[role] = frame.header_of(column)


def individuals(frame: Frame, role: str) -> Ints:
    """A number for each row's individual. Each group of --by may count its ids afresh."""
    labels = [frame.texts(column) for column in frame.account.columns if frame.role_of(column) == GROUP]
    numbers: dict[tuple[str, ...], int] = {}
    return np.array([numbers.setdefault(key, len(numbers)) for key in zip(frame.texts(role), *labels, strict=True)])


def constant(frame: Frame, role: str) -> float | None:
    """A group's one value, which need not be repeated in every row."""
    if role not in frame.roles:
        return None
    what, flag = CONSTANTS[role], "--" + role.replace("_", "-")
    values = frame.values(role, what)
    given = ~np.isnan(values)
    if not given.any():
        hint = f"fill it in, or give {flag}, or name {quoted(frame.chosen[role])} with --ignore"
        raise frame.fault(0, role, f"no row of the group gives {what}", hint)
    if role != "preadult_days":
        hint = f"if it is a percentage, give --scale {role}=0.01; or give one value for all with {flag}"
        frame.refuse((values > 1) | (values == 0), role, f"{what} should be a share over 0 and at most 1", hint)
    first = float(values[given][0])
    hint = f"if the file holds several cohorts, name their column with --by; or give one value with {flag}"
    frame.refuse(given & (values != first), role, f"{what} should be {first:g} in each row of a group", hint)
    return first
