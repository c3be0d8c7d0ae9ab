"""What the analyses share in handling groups."""

from collections.abc import Mapping

from lifebatch import limits
from lifebatch.errors import InputError, Remedied, printable
from lifebatch.readers.cautions import fate_of_group


def failures(faults: Mapping[str | None, InputError], succeeded: int) -> list[str]:
    """Warnings for the groups that could not be analysed. If no group could, the input is bad."""
    if faults and not succeeded:
        label, error = next(iter(faults.items()))
        if label is None:
            raise error
        where = f"(in the group {printable(label)}; no group can be analysed)"
        if isinstance(error, Remedied):
            raise Remedied(f"{error.problem}\n{where}", error.remedy)
        raise InputError(f"{error}\n{where}")
    return [fate_of_group(label, "not analysed: " + " ".join(str(error).split())) for label, error in faults.items()]


def check_comparable(name: str, count: int, hint: str, most: int = limits.COMPARED_GROUPS) -> None:
    if count < 2:
        raise InputError(f"{name}: --compare needs two or more groups, found {count}\nhint: {hint}")
    limits.check(name, "the number of groups to compare", count, most)
