"""The panels that show each age's share in a difference in life expectancy."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from lifebatch.arrays import Floats
from lifebatch.tables import Table, array, split
from lifebatch.writers.figures import marks
from lifebatch.writers.group_names import Namer

MOST_PANELS = 4
"""With the two panels of the life table, these fill two rows. More pairs share one panel."""
MOST_TICKS = 10
Y_LABEL = "Part of the gap in life expectancy"


@dataclass(frozen=True)
class Pair:
    a: int | str
    b: int | str
    ages: Floats
    shares: Floats
    name_a: str
    name_b: str


def share_panels(table: Table, cases: list[int | str], name_of: Namer) -> list[marks.Panel]:
    """`cases` are in the order of the legend."""
    pairs = [
        Pair(a, b, array(rows, "age"), array(rows, "contribution"), name_of(a), name_of(b))
        for (a, b), rows in split(table, "case_a", "case_b")
    ]
    styles = dict(zip(cases, marks.styles(len(cases)), strict=True))
    if len(pairs) > MOST_PANELS:
        return [partial(_lines, pairs, styles)]
    return [partial(_bars, pair, styles) for pair in pairs]


def _bars(pair: Pair, styles: dict[int | str, marks.Style], axes: Axes) -> None:
    """The bars are equally wide, so that a wide age group looks no larger than its share."""
    places = np.arange(len(pair.ages))
    colours = [styles[pair.a if share > 0 else pair.b]["color"] for share in pair.shares]
    axes.bar(places, np.nan_to_num(pair.shares), color=colours)
    step = math.ceil(len(places) / MOST_TICKS)
    axes.set_xticks(places[::step], [f"{age:g}" for age in pair.ages[::step]])
    title = f"{marks.label(pair.name_a)} \u2212 {marks.label(pair.name_b)}"
    if np.isnan(pair.shares).any():
        marks.note(axes, "no value; see the warnings")
    else:
        title += f" = {pair.shares.sum():.2f}".replace("-", "\u2212")
    _finish(axes, title.replace(" \u2212 ", "\n\u2212 ") if len(title) > marks.LABEL_LENGTH else title)


def _lines(pairs: list[Pair], styles: dict[int | str, marks.Style], axes: Axes) -> None:
    """Against one baseline, a pair's line has the style of its other case."""
    one_baseline = len({pair.b for pair in pairs}) == 1
    if one_baseline and len(styles) <= marks.MOST_NAMED:
        for pair in pairs:
            axes.plot(pair.ages, pair.shares, **styles[pair.a])
    else:
        lines = [np.column_stack([pair.ages, pair.shares]) for pair in pairs]
        axes.add_collection(LineCollection(lines, alpha=0.4, rasterized=True, **marks.CROWD))
        axes.autoscale_view()
    title = f"Each \u2212 {marks.label(pairs[0].name_b)}" if one_baseline else f"Each of {len(pairs):,} pairs"
    _finish(axes, title)


def _finish(axes: Axes, title: str) -> None:
    axes.axhline(0, color="black", linewidth=0.6)
    axes.set_title(title)
    marks.finish(axes, "Start of the age group", Y_LABEL, from_zero=False)
