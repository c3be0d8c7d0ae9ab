"""The columns of sires and dams."""

import re
from itertools import repeat

import numpy as np

from lifebatch.arrays import Bools, Floats, Ints
from lifebatch.errors import counted, listed, quoted, shell_word
from lifebatch.readers.files.cells import cell_text
from lifebatch.readers.studbook.columns import Dates, mapped
from lifebatch.readers.studbook.faults import Faults
from lifebatch.readers.studbook.words import UNKNOWN_PARENT
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.numbers import is_missing
from lifebatch.records import Parents

LEADING_ZEROS = re.compile(r"(?<!\d)0+(?=\d)")


def _looked_up(texts: list[str], index: dict[str, int]) -> tuple[Ints, set[str]]:
    """Each id's row, or -1, and the ids that have none."""
    rows = np.fromiter(map(index.get, texts, repeat(-1)), int, len(texts))
    return rows, {texts[row] for row in np.flatnonzero(rows < 0).tolist()}


def _other_ids(frame: Frame, strangers: list[str]) -> str:
    """A remedy, where parents go by a house name or another number that has a column of its own."""
    for column in filter(frame.header_of, frame.unused()):
        names = [text for text in map(cell_text, frame.peek(column)) if not is_missing(text)]
        found = set(strangers).intersection(names)
        if 2 * len(found) >= len(strangers) and len(set(names)) == len(frame):
            header = frame.header_of(column)
            return f"; if parents go by the column {quoted(header)}, give --column {shell_word(f'id={header}')}"
    return ""


def _warn_of_zeros(
    faults: Faults, role: str, index: dict[str, int], strangers: list[str], parents: list[tuple[int, str]]
) -> None:
    """A spreadsheet drops the zeros of 007 in one column, and keeps them in another. `parents` has each young's."""
    by_number = {LEADING_ZEROS.sub("", name): name for name in index}
    meant = {text: by_number.get(LEADING_ZEROS.sub("", text.removesuffix(".0"))) for text in strangers}
    found = [(young, text) for young, text in parents if meant.get(text) and faults.kept[young]]
    if not found:
        return
    ids, first = faults.frame.texts("id"), found[0][1]
    cases = [f"{quoted(ids[young])} has {quoted(text)} for {quoted(meant[text])}" for young, text in found]
    faults.frame.warn(
        f"the {role} of {counted(len(found), 'animal')} matches an id only without leading zeros, and so is unknown "
        f"({listed(cases)}); write them alike, or give --recode {shell_word(f'{role}:{first}={meant[first]}')}"
    )


def has_known_dam(frame: Frame, index: dict[str, int], among: Bools) -> Bools:
    """Whether the book has a record of the dam, or of one that may be the dam."""

    def is_known(text: str) -> bool:
        names = map(str.strip, text.split("|"))
        return text in index or any(name in index or name.removesuffix(".0") in index for name in names)

    found, rows = np.zeros(len(frame), dtype=bool), np.flatnonzero(among)
    found[rows] = mapped(frame.take(rows).texts("dam"), is_known, bool)
    return found


def read_parents(
    faults: Faults, role: str, index: dict[str, int], birth: Floats, gamete: Dates, artificial: Bools
) -> Parents:
    """Look the parents up, and report those that cannot be."""
    texts = faults.frame.texts(role)
    young = np.arange(len(texts))
    parent, absent = _looked_up(texts, index)
    if any("|" in text for text in absent):
        candidates = [[part.strip() for part in text.split("|")] if text in absent else [text] for text in texts]
        young = young.repeat([len(names) for names in candidates])
        texts = [name for names in candidates for name in names]
        parent, absent = _looked_up(texts, index)
    # pandas writes a column of numbers that has blanks as 1.0, 2.0.
    if floats := {text: index[text[:-2]] for text in absent if text.endswith(".0") and text[:-2] in index}:
        parent, absent = _looked_up(texts, index | floats)
    if strangers := sorted(text for text in absent if not is_missing(text) and not UNKNOWN_PARENT.fullmatch(text)):
        _warn_of_zeros(faults, role, index, strangers, list(zip(young.tolist(), texts, strict=True)))
        faults.frame.warn(
            f"the studbook has no usable record of {counted(len(strangers), role)}, taken as unknown "
            f"({listed([quoted(text) for text in strangers])}){_other_ids(faults.frame, strangers)}"
        )

    def any_candidate(bad: Bools) -> Bools:
        return np.bincount(young[bad & (parent >= 0)], minlength=len(birth)) > 0

    too_young = (birth[parent] >= birth[young]) | (parent == young)
    faults.add(any_candidate(too_young), f"a {role} that is younger than its young, or no older", "birth_date", role)
    impossible = any_candidate(gamete.days[young] < birth[parent]) | (gamete.days > birth)
    problem = f"a gamete collected before the {role}'s birth or after the young's"
    faults.add(impossible, problem, "birth_date", role, f"{role}_gamete_date")
    return Parents(young, parent, np.where(gamete.undetermined, -np.inf, gamete.days), artificial)
