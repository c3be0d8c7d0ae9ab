"""The R package Lifertable heads preadult survival "Survival". Other sheets have other things under that word."""

from collections.abc import Collection

import numpy as np

from lifebatch.errors import InputError, quoted, shell_word
from lifebatch.readers.fertility.columns import give_role, individuals
from lifebatch.readers.fertility.marked import read_marked
from lifebatch.readers.fertility.wishes import FertilityWishes
from lifebatch.readers.fertility.words import YES_OR_NO
from lifebatch.readers.files.cells import cell_text
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import assignments, is_among, simplified
from lifebatch.readers.table.numbers import is_missing, readings


def place_wide_survival(frame: Frame, given: Collection[str]) -> None:
    """In the wide layout, it can also hold days, or 0 and 1 for each individual. Flags settle the `given` roles."""
    columns = [column for column in frame.unused() if simplified(frame.header_of(column)) == "survival"]
    if not columns or "preadult_survival" in {*given, *frame.roles}:
        return
    values = [min(found.values()) for cell in frame.peek(columns[0]) if (found := readings(str(cell)))]
    if values and 0 < min(values) < 1 and max(values) <= 1:
        frame.roles["preadult_survival"] = columns[0]


def place_survival(frame: Frame, wishes: FertilityWishes) -> None:
    """In the long form, it holds who is alive, or the share that reach adulthood."""
    for column in frame.unused():
        if is_among(frame.header_of(column), "survival surv survivalrate"):
            role = _role_of_survival(frame, column)
            if role and role not in frame.roles and role not in assignments(wishes.column):
                give_role(frame, column, role)


def _role_of_survival(frame: Frame, column: int) -> str | None:
    header = frame.header_of(column)
    if all(is_missing(cell_text(cell)) for cell in set(frame.peek(column))):
        return None
    values, dead, lost = read_marked(frame, column, "the survival", YES_OR_NO)
    given = ~np.isnan(values)
    if (values % 1 > 0).any() or "%" in header or is_among(header, "survivalrate"):
        return "preadult_survival"
    if (dead | lost | (values == 0)).any():
        return "alive"
    if (values[given] == 1).all():
        return "preadult_survival"
    units = individuals(frame, "female")[given].tolist()
    if len(set(zip(units, values[given].tolist(), strict=True))) > len(set(units)):
        return "alive"
    raise InputError(
        f"{frame.place}: {quoted(header)} never falls, so it could be the number alive or a percentage\n"
        f"hint: give --column {shell_word(f'alive={header}')} if it is the number in a jar; if it is the percentage "
        f"that reach adulthood, give --ignore {shell_word(header)} and --preadult-survival with a share from 0 to 1"
    )
