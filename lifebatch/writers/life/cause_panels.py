"""The panels that show what each cause of death costs, and its part in a difference in life expectancy."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes

from lifebatch.arrays import Floats
from lifebatch.records import OTHER_CAUSE
from lifebatch.tables import Table, array, split
from lifebatch.writers.figures import marks
from lifebatch.writers.group_names import Namer
from lifebatch.writers.life.shares import MOST_PANELS

MOST_CAUSES = 15
"""The names of more would overlap, so only those with the largest figures are drawn."""
MOST_BARS = 4
"""With more cases than this, each is a dot."""


def gain_panel(table: Table, cases: list[int | str]) -> marks.Panel:
    """The rest is left out, since it is often most deaths, and its gain would dwarf those of the named causes."""
    gains = array(table, "gain").reshape(len(cases), -1)
    causes = table["cause"][: gains.shape[1]]
    named = [place for place, cause in enumerate(causes) if cause != OTHER_CAUSE] or [0]
    return partial(_gains, [causes[place] for place in named], gains[:, named])


def part_panels(table: Table, cases: list[int | str], name_of: Namer) -> list[marks.Panel]:
    """A panel for each pair, if they are few. `cases` are in the order of the legend."""
    pairs = list(split(table, "case_a", "case_b"))
    styles = dict(zip(cases, marks.styles(len(cases)), strict=True))
    return [partial(_parts, a, b, rows, styles, name_of) for (a, b), rows in pairs] if len(pairs) <= MOST_PANELS else []


def _gains(causes: list[str], gains: Floats, axes: Axes) -> None:
    """`gains` is cases by causes."""
    shown = _name_the_causes(axes, causes, gains)
    places, height = np.arange(len(shown)), 0.8 / len(gains)
    colours = [style["color"] for style in marks.styles(len(gains))]
    if len(gains) > MOST_BARS:
        dots = gains[:, shown].ravel(), np.tile(places, len(gains))
        axes.scatter(*dots, s=12, c=np.repeat(colours, len(shown)), rasterized=gains.size > marks.VECTOR_MARKS)
    else:
        for case, colour in enumerate(colours):
            middles = places - 0.4 + height * (case + 0.5)
            axes.barh(middles, np.nan_to_num(gains[case, shown]), height, color=colour)
            for middle in middles[np.isnan(gains[case, shown])]:
                axes.text(0, middle, " no value", va="center", fontsize=8, color=colour)
    axes.set_xlim(left=0)
    axes.set_xlabel("Life expectancy gained without it")


def _parts(
    a: int | str, b: int | str, rows: Table, styles: dict[int | str, marks.Style], name_of: Namer, axes: Axes
) -> None:
    causes = list(dict.fromkeys(rows["cause"]))
    parts = array(rows, "contribution").reshape(-1, len(causes)).sum(axis=0)
    parts = parts[_name_the_causes(axes, causes, parts[None])]
    colours = [styles[a if part > 0 else b]["color"] for part in parts]
    axes.barh(np.arange(len(parts)), np.nan_to_num(parts), color=colours)
    axes.axvline(0, color="black", linewidth=0.6)
    if np.isnan(parts).any():
        marks.note(axes, "no value; see the warnings")
    title = f"{marks.label(name_of(a))} \u2212 {marks.label(name_of(b))}"
    axes.set_title(title.replace(" \u2212 ", "\n\u2212 ") if len(title) > marks.LABEL_LENGTH else title)
    axes.set_xlabel("Part of the gap in life expectancy")


def _name_the_causes(axes: Axes, causes: list[str], figures: Floats) -> list[int]:
    """Returns those that are drawn, from the top down."""
    sizes = np.nan_to_num(np.abs(figures)).max(axis=0)
    shown = sorted(np.argsort(-sizes, kind="stable")[:MOST_CAUSES].tolist())
    axes.set_yticks(range(len(shown)), [marks.label(causes[cause]) for cause in shown])
    axes.set_ylim(len(shown) - 0.5, -0.5)
    if len(shown) < len(causes):
        axes.set_ylabel(f"The largest {len(shown)} of {len(causes)} causes")
    return shown
