"""FORTRAN's formatted input, as in ``READ(unit,FMT)``: one integer and then reals, by a user's FORMAT."""

from collections.abc import Sequence
from itertools import chain

from lifebatch.descriptors import Descriptor, parse
from lifebatch.errors import InputError, fault, lookalike_hint, quoted
from lifebatch.readers.fortran.fields import read_real
from lifebatch.readers.fortran.list_directed import Records

REALS = ("F", "E", "D", "G", "ES", "EN")
CONTROLS = ("X", "T", "TL", "TR", "Slash", "P", "BN", "BZ", "Colon", "S", "SP", "SS")
NEXT_LINE = Descriptor("Slash")


def plan(fortran: str, names: Sequence[str]) -> list[Descriptor]:
    """The descriptors that one READ goes through, with the FORMAT reverting if it runs out."""
    text = fortran.strip()
    first, again = parse(text if text.startswith("(") else f"({text})")
    place = f"the FORMAT {quoted(text)}"
    expected = f"expected an I field and then {len(names) - 1} F fields, for {', '.join(names)}"
    steps: list[Descriptor] = []
    read = 0
    for item in chain(first, *([NEXT_LINE, *again] for _ in names)):
        if item.name in CONTROLS:
            if read == len(names) and (len(steps) >= len(first) or item.name == "Colon"):
                return steps
        elif read == len(names):
            return steps
        elif len(steps) >= len(first) and item.name not in REALS:
            break
        elif item.name not in (REALS if read else ("I",)) or not item.width:
            raise InputError(f"{place} reads {names[read]} with {item.name}{item.width or ''}; {expected}")
        else:
            read += 1
        steps.append(item)
    if read == len(names):
        return steps
    raise InputError(
        f"{place} has too few fields; {expected}\n"
        "hint: point the fields that you lack at blank columns, as in (I3,F6.1,2F5.0)"
    )


def read_formatted(name: str, lines: list[str], fortran: str, names: Sequence[str]) -> Records:
    steps, records = plan(fortran, names), Records()
    height = 1 + sum(step.name == "Slash" for step in steps)
    for start in range(0, len(lines), height):
        record = lines[start : start + height]
        if "".join(record).strip():
            # Blank lines at the end of the file are gone, so a last record may seem short.
            records.values.extend(_record(name, start + 1, record + [""] * (height - len(record)), steps, names))
            records.lines.append(start + 1)
    return records


def _record(name: str, number: int, lines: list[str], steps: list[Descriptor], names: Sequence[str]) -> list[float]:
    values: list[float] = []
    row = position = scale = 0
    blanks = None
    for kind, width, decimals, _ in steps:
        if kind == "I" or kind in REALS:
            line = lines[row]
            text, comma, _ = line[position : position + width].partition(",")
            digits = text.lstrip(" ").replace(" ", blanks) if blanks is not None else text
            value = (
                read_real(digits, *((decimals, scale) if values else ()))
                if "\t" not in line[: position + width]
                else None
            )
            if value is None:
                problem = f"{names[len(values)]} should be a number, found {quoted(text.strip())}"
                hint = lookalike_hint(text) or (
                    "a tab hides the columns" if "\t" in line else "does the FORMAT fit this file?"
                )
                raise fault(
                    name, problem, line=number + row, columns=(position + 1, position + width), text=line, hint=hint
                )
            values.append(value)
            position += len(text) + 1 if comma else width
        elif kind == "Slash":
            row, position = row + 1, 0
        elif kind in ("X", "TR", "TL", "T"):
            position = max({"T": width - 1, "TL": position - width}.get(kind, position + width), 0)
        elif kind == "P":
            scale = width
        elif kind in ("BN", "BZ"):
            blanks = "" if kind == "BN" else "0"
    return values
