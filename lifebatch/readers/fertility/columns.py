"""What the layouts with named columns share: their groups, and the columns that hold for a whole group."""

from collections.abc import Callable

from lifebatch.arrays import Ints
from lifebatch.errors import each_or_its_fault
from lifebatch.readers.table.frame import Frame
from lifebatch.records import Cohort, Cohorts


def each_cohort(frame: Frame, members: dict[str | None, Ints], work: Callable[[str | None, Ints], Cohort]) -> Cohorts:
    """Each group's cohort, or the fault in it. `members` has each group's rows."""
    cohorts, faults = each_or_its_fault(members.items(), work)
    for label in faults:
        frame.leave_out(members[label], "in a group that has a fault")
    return {**cohorts, **faults}


def give_role(frame: Frame, column: int, role: str) -> None:
    frame.roles[role] = column
    frame.use(column, role)
    frame.account.roles[role] = frame.header_of(column)
