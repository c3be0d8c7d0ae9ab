"""FORTRAN's formatted input, as in ``READ(unit,FMT)``: one integer and then reals, by a user's FORMAT."""

import re
from collections.abc import Collection, Sequence
from itertools import chain

from lifebatch.descriptors import Descriptor, parse
from lifebatch.errors import InputError, fault, lookalike_hint, quoted
from lifebatch.readers.fortran.fields import read_real
from lifebatch.readers.fortran.list_directed import Records

REALS = ("F", "E", "D", "G", "ES", "EN")
CONTROLS = ("X", "T", "TL", "TR", "Slash", "P", "BN", "BZ", "Colon", "S", "SP", "SS")
NEXT_LINE = Descriptor("Slash")
MISSING_COMMA = re.compile(
    r"""(?<=[XP)])(?=[\w(+-])      # After X, P or a group,
      | (?<=B[NZ])(?=[\w(+-])      # after BN or BZ,
      | (?<=\d)(?=T|B[NZ])         # or before a descriptor that takes no count.
    """,
    re.VERBOSE,
)
TOUCHING_FIELDS = re.compile(r"([IFDG]\d+(?:\.\d+)?)(?=[IFDG])")


def _standard(text: str) -> str:
    """A FORMAT as old compilers took it: it ends at its closing bracket, and needs commas only between digits."""
    text = text if text.startswith("(") else f"({text})"
    depth = 0
    for index, character in enumerate(text):
        depth += {"(": 1, ")": -1}.get(character, 0)
        if depth == 0:
            text = text[: index + 1]
            break
    return TOUCHING_FIELDS.sub(r"\1,", MISSING_COMMA.sub(",", "".join(text.upper().split())))


def plan(fortran: str, names: Sequence[str]) -> list[Descriptor]:
    """The descriptors that one READ goes through, with the FORMAT reverting if it runs out."""
    text = fortran.strip()
    first, again = parse(_standard(text))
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


class Reader:
    """One READ by a FORMAT."""

    def __init__(self, fortran: str, names: Sequence[str]) -> None:
        self.steps, self.names = plan(fortran, names), names
        self.height = 1 + sum(step.name == "Slash" for step in self.steps)
        last_field = max(index for index, step in enumerate(self.steps) if step.name in REALS)
        self.lines_with_fields = 1 + sum(step.name == "Slash" for step in self.steps[:last_field])

    def read(self, name: str, numbers: Sequence[int], lines: list[str]) -> list[float]:
        return _record(name, numbers, lines + [""] * (self.height - len(lines)), self.steps, self.names)

    def attempt(self, lines: list[str]) -> list[float] | None:
        try:
            return self.read("", range(self.height), lines)
        except InputError:
            return None


def read_formatted(
    name: str, lines: list[str], fortran: str, names: Sequence[str], passed_over: Collection[int] = ()
) -> Records:
    """Every record. The lines that are `passed_over`, counted from 0, take no place in one."""
    reader, records = Reader(fortran, names), Records()
    kept = [index + 1 for index in range(len(lines)) if index not in passed_over]
    for start in range(0, len(kept), reader.height):
        numbers = kept[start : start + reader.height]
        record = [lines[number - 1] for number in numbers]
        if not "".join(record).strip():
            continue
        if len(record) < reader.lines_with_fields:
            records.incomplete = numbers[0]
        else:
            records.values.extend(reader.read(name, numbers, record))
            records.lines.append(numbers[0])
    return records


def _record(
    name: str, numbers: Sequence[int], lines: list[str], steps: list[Descriptor], names: Sequence[str]
) -> list[float]:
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
                    name, problem, line=numbers[row], columns=(position + 1, position + width), text=line, hint=hint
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
