"""What the figures of a two-sex table show, whatever its headers: a female has a count of eggs for each adult day."""

from collections.abc import Iterable, Sequence
from enum import IntEnum

import numpy as np

from lifebatch.arrays import Floats
from lifebatch.readers.files.storage import Row
from lifebatch.readers.table.numbers import is_number, readings

JUDGED_ROWS = 100
"""So many individuals show what the columns are, and keep the look quick."""


class Fit(IntEnum):
    """How well some columns of eggs agree with a column of adult days."""

    NONE = 0
    GAPS = 1
    """No one lays after her death, but some of her days are empty."""
    PADDED = 2
    """Each of her days has a count, and zeros may pad the rest of her row."""
    EXACT = 3


def figures_in(rows: Iterable[Row], width: int = 0) -> Floats:
    """The rows' numbers, with NaN for any other cell."""
    texts = [[cell.strip() for cell in row] for row in rows]
    known = {text: min(readings(text).values(), default=np.nan) for text in set().union(*texts) if is_number(text)}
    figures = np.full((len(texts), max([width, *map(len, texts)])), np.nan)
    for index, row in enumerate(texts):
        figures[index, : len(row)] = [known.get(text, np.nan) for text in row]
    return figures


def fit(figures: Floats, adult: int, eggs: Sequence[int], step: float) -> Fit:
    """Only those that lay are judged, since a male has adult days and no counts."""
    counts = figures[:, list(eggs)]
    lays = (counts > 0).any(axis=1)
    counts, checks = counts[lays], np.round(abs(np.nan_to_num(figures[lays, adult])) / step)
    alive, counted = np.arange(len(eggs)) < checks[:, None], ~np.isnan(counts)
    if not lays.any() or (counts[~alive] > 0).any():
        return Fit.NONE
    if checks.max() > len(eggs) or not counted[alive].all():
        return Fit.GAPS
    return Fit.PADDED if counted[~alive].any() or counted.all() else Fit.EXACT
