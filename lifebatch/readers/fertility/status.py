"""The role `status`: words for death and loss, or a column of yes and no that says who was lost."""

from typing import NamedTuple

import numpy as np

from lifebatch.arrays import Bools
from lifebatch.errors import as_flags
from lifebatch.readers.fertility.columns import give_role
from lifebatch.readers.fertility.fates import is_dead, is_lost, mark_of
from lifebatch.readers.fertility.wishes import FertilityWishes
from lifebatch.readers.fertility.words import DEATHS, LIVING, LOSS_PIECES, NO, STATUS, YES
from lifebatch.readers.files.cells import cell_text
from lifebatch.readers.reading import UNUSED
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import assignments, is_among
from lifebatch.readers.table.numbers import is_missing
from lifebatch.readers.table.proposals import has_fragment


class Status(NamedTuple):
    """For each row."""

    dead: Bools
    lost: Bools
    living: Bools
    is_flag: bool


def place_status(frame: Frame, wishes: FertilityWishes, *, only_if_understood: bool = False) -> None:
    """A status can also be "mated" or "virgin", so it is read only if it marks some death or loss."""
    if "status" in assignments(wishes.column):
        return
    for column in frame.unused():
        if is_among(frame.header_of(column), STATUS):
            frame.use(column, "status")
            texts = set(map(cell_text, frame.cells(column)))
            if any(map(mark_of, texts)) and (not only_if_understood or all(map(_is_understood, texts))):
                give_role(frame, column, "status")
                return
            frame.use(column, UNUSED)


def _is_understood(text: str) -> bool:
    return bool(mark_of(text)) or text.lower() in LIVING or is_missing(text)


def read_status(frame: Frame) -> Status:
    texts, header = frame.texts("status"), frame.chosen["status"]
    words = {text for text in set(texts) if not is_missing(text)}

    def rows_with(wanted: set[str]) -> Bools:
        return np.array([text in wanted for text in texts], dtype=bool)

    names_losses = has_fragment(header, LOSS_PIECES)
    yes = {word for word in words if word.lower() in YES or (names_losses and word.lower() == "x")}
    no = {word for word in words if word.lower() in NO}
    is_flag = bool(words) and words == yes | no
    if is_flag and is_among(header, DEATHS):
        codes = [("recode", f"status:{word}={'dead' if word in yes else 'lost'}") for word in sorted(words)]
        problem = "a status of yes and no says who was lost, but this header speaks of death"
        raise frame.fault(0, "status", problem, f"if those that did not die were lost, give {as_flags(codes)}")
    if is_flag:
        if yes:
            frame.account.assume("status", f"{', '.join(sorted(yes))} means that she was lost")
        return Status(rows_with(set()), rows_with(yes), rows_with(set()), is_flag=True)
    # Beside words, "no" says nothing. A number may be one code among several.
    if unknown := {word for word in words if not _is_understood(word) and (word not in no or word.isdigit())}:
        bad = rows_with(unknown)
        hint = f"say which it means, as in {as_flags([('recode', f'status:{texts[int(bad.argmax())]}=alive')])}"
        frame.refuse(bad, "status", "the status should be alive, dead, lost or empty, or else all yes and no", hint)
    dead, lost, living = (
        set(filter(is_dead, words)),
        set(filter(is_lost, words)),
        {w for w in words if w.lower() in LIVING},
    )
    return Status(rows_with(dead), rows_with(lost), rows_with(living), is_flag=False)
