"""What the figures share: colours, bands and clouds of points."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from lifebatch.arrays import Floats
from lifebatch.errors import printable
from lifebatch.writers.findings import AnyFindings
from lifebatch.writers.group_names import Namer, group_namer

Style = dict[str, Any]
Panel = Callable[[Axes], None]

COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
"""The colour-blind-safe set of Okabe and Ito, without its yellow."""
DASHES = ("solid", "dashed", "dotted")
CROWD: Style = {"color": "#777777", "linewidth": 0.6}
ASIDE: Style = {"fontsize": 8, "color": "#555555", "loc": "right"}
"""For a remark above a panel."""
MOST_NAMED, MOST_BANDS = 20, 4
LABEL_LENGTH, PIXELS, VECTOR_MARKS = 36, 400, 2000
LEGEND_LENGTH = 46
"""A legend has the whole width, and must hold the longest name of a growth model with its weight."""


@dataclass(frozen=True)
class Main:
    """A chart's main panel, with the caption and the legend that it has when it is drawn alone."""

    caption: str
    legend: dict[str, Style]
    places: Sequence[int] = (0,)
    """Where it is among the panels. There are several if each group has its own."""


@dataclass(frozen=True)
class Chart:
    panels: list[Panel]
    caption: str
    main: Main
    legend: dict[str, Style] = field(default_factory=dict)
    height: float = 3.2
    columns: int | None = None
    """How many panels stand in a row, if they belong together in rows."""


def label(name: object, most: int = LABEL_LENGTH) -> str:
    text = printable(str(name))
    return text if len(text) <= most else f"{text[: most // 2]}\u2026{text[1 - most // 2 :]}"


def namer(findings: AnyFindings) -> Namer:
    """From a group's label to its name in a legend or a title. A deck's cases have only numbers."""
    name = group_namer(findings, room=LABEL_LENGTH)
    return lambda group: f"case {group}" if isinstance(group, int) else name(group)


def styles(count: int) -> list[Style]:
    """Neighbours differ in both colour and dashes, so a grey print still tells them apart."""
    if count > MOST_NAMED:
        return [CROWD] * count
    return [{"color": COLOURS[i % len(COLOURS)], "linestyle": DASHES[i % len(DASHES)]} for i in range(count)]


def legend(names: Sequence[object]) -> dict[str, Style]:
    if len(names) > MOST_NAMED:
        return {f"each of {len(names):,} groups": CROWD}
    return dict(zip(map(str, names), styles(len(names)), strict=True)) if len(names) > 1 else {}


def curves(axes: Axes, lines: Sequence[tuple[Floats, Floats]]) -> None:
    """One line a group, in the styles of `legend`."""
    if len(lines) > MOST_NAMED:
        alpha = max(0.05, min(0.7, 30 / len(lines)))
        axes.add_collection(
            LineCollection([np.column_stack(line) for line in lines], alpha=alpha, rasterized=True, **CROWD)
        )
        axes.autoscale_view()
        return
    for (x, y), style in zip(lines, styles(len(lines)), strict=True):
        axes.plot(x, y, marker="o" if np.isfinite(y).sum() == 1 else "", **style)


def band(axes: Axes, x: Floats, lower: Floats, upper: Floats, style: Style, **how: Any) -> None:
    axes.fill_between(
        x, lower, upper, color=style["color"], alpha=0.22, linewidth=0, rasterized=len(x) > VECTOR_MARKS, **how
    )


def cloud(axes: Axes, x: Floats, y: Floats, colour: str, marker: str = "o") -> None:
    """Of many points that would fall on one spot, only one is drawn."""
    if len(x) > VECTOR_MARKS:
        cells = [np.round((v - v.min()) / (np.ptp(v) or 1) * PIXELS).astype(int) for v in (x, y)]
        kept = np.unique(cells[0] * (PIXELS + 1) + cells[1], return_index=True)[1]
        x, y = x[kept], y[kept]
    many = len(x) > VECTOR_MARKS
    size, alpha = (1.5, 0.2) if many else (3, 0.35) if len(x) > 50 else (4, 0.8)
    axes.plot(x, y, marker, color=colour, markersize=size, alpha=alpha, markeredgewidth=0, rasterized=many)


def finish(axes: Axes, x: str, y: str, *, from_zero: bool = True) -> None:
    axes.set(xlabel=x, ylabel=y)
    if from_zero:
        axes.set_ylim(0, max(axes.dataLim.y1, 0) * 1.04 or 1)


def note(axes: Axes, text: str) -> None:
    axes.text(0.5, 0.5, text, transform=axes.transAxes, ha="center", va="center", color="#555555")
