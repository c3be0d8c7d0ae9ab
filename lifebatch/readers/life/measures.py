"""The numbers of a life table's columns, in the units that their headers or --scale name."""

from collections.abc import Sequence

import numpy as np

from lifebatch.arrays import Floats
from lifebatch.errors import InputError, quoted
from lifebatch.readers.files.cells import Cell
from lifebatch.readers.life.roles import CAUSE
from lifebatch.readers.life.words import WITHHELD
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.numbers import NumberError
from lifebatch.readers.table.units import Scale, in_unit, scale_of, unknown_unit

COUNTS = ("population", "deaths", "alive")


def measure(frame: Frame, role: str) -> Floats:
    """A column's numbers with its unit applied, and NaN where there is none."""
    cells = frame.cells(role, counts=role != "a")
    if withheld := {cell for cell in set(cells) if isinstance(cell, str) and cell.lower() in WITHHELD}:
        cells = ["" if cell in withheld else cell for cell in cells]
    have_signs = role == "unhealthy" and _are_percentages(cells)
    if have_signs:
        cells = [str(cell).removesuffix("%").strip() for cell in cells]
    try:
        values = frame.numbers.read(cells, role, role)
    except NumberError as error:
        raise frame.fault(error.index, role, error.problem, error.hint) from None
    frame.refuse(values < 0, role, f"{role} should be 0 or more")
    if (scaled := "deaths" if role.startswith(CAUSE) else role) in frame.scales:
        return values * frame.scales[scaled]
    if have_signs:
        return values / 100
    scale = scale_for(frame, role)
    values = in_unit(scale, values, frame.sheet, frame.roles[role], frame.rows)
    # Survivors per 1,000 are already what a life table prints, so they are not divided.
    factor = scale.factor if role in (*COUNTS, "surveyed") or role.startswith(CAUSE) else 1 / (scale.per or 1)
    if factor != 1:
        header = frame.chosen[role]
        frame.account.assume(f"unit of {header}", f"{scale.words}, so each number is multiplied by {factor:g}")
    return np.asarray(values * factor if factor >= 1 else values / (scale.per or 1))


def _are_percentages(cells: Sequence[Cell]) -> bool:
    """Whether each has its sign, as when a spreadsheet is saved as text."""
    texts = {str(cell) for cell in cells} - {"", "0"}
    return bool(texts) and all(text.endswith("%") for text in texts)


def header_of(frame: Frame, role: str) -> str:
    """The header's own words, where messages may call the column by its letter."""
    return frame.header_of(frame.roles[role]) if role in frame.roles else ""


def scale_for(frame: Frame, role: str) -> Scale:
    """The unit in a column's header. Failing that, the one in the title, if that can mean only this column."""
    header = header_of(frame, role)
    if role in ("a", "ex", "radix", "years_lived", "years_left") or role in frame.scales:
        return Scale()
    if role.startswith(CAUSE):
        return _scale_of_cause(frame, header)
    if role == "unhealthy":  # Its header may name a test, such as BMI (>30). An unknown unit shows as a share over 1.
        return scale_of(header)
    if unit := unknown_unit(header):
        raise InputError(
            f"{frame.place}: the header {quoted(header)} has the unit {quoted(unit)}, which is not known; "
            "expected thousands, millions, or per so many\n"
            f"hint: say what to multiply the numbers by, with --scale {role}=FACTOR"
        )
    own, titled = scale_of(header), scale_of(frame.title)
    if own.words or not titled.words or role == "surveyed":
        return own
    if role not in COUNTS:
        return titled if titled.per else own
    has_causes = any(name.startswith(CAUSE) for name in frame.roles)
    counts = [name for name in COUNTS if name in frame.roles or (name == "deaths" and has_causes)]
    is_settled = any(name in frame.scales or scale_of(header_of(frame, name)).words for name in counts)
    if titled.factor != 1 and len(counts) > 1 and not is_settled:
        frame.warn(
            f"the title says {quoted(titled.words)}, but not of which column, so no unit is applied; "
            f'give --scale {counts[0]}={titled.factor:.0f}, or put it in the headers, as in "population (thousands)"'
        )
    return titled if len(counts) == 1 and titled.factor != 1 else own


def _scale_of_cause(frame: Frame, header: str) -> Scale:
    """Its own unit, or else that of the deaths."""
    own = unit_of_cause(header)
    if own.per:
        raise InputError(
            f"{frame.place}: --cause needs a count of deaths, but {quoted(header)} says {quoted(own.words)}\n"
            "hint: if it is a count, give --scale deaths=1"
        )
    return own if own.words else scale_for(frame, "deaths")


def unit_of_cause(header: str) -> Scale:
    """Only a known unit counts, since a cause's name can hold codes such as C00-C97. K is a chapter of those."""
    unit = scale_of(header)
    return Scale() if unit.words.lower() == "k" else unit
