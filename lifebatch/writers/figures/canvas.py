"""Laying out a chart, and saving it as PNG, SVG or PDF."""

import io
import math
import textwrap
from dataclasses import replace
from functools import partial
from string import ascii_uppercase
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from lifebatch.errors import printable
from lifebatch.writers.figures.glyphs import box_missing_letters
from lifebatch.writers.figures.marks import LEGEND_LENGTH, Chart, Panel, label
from lifebatch.writers.figures.settings import FONT, FONT_SIZE, our_settings
from lifebatch.writers.findings import AnyFindings

METADATA: dict[str, dict[str, Any]] = {
    "png": {"Software": "lifebatch"},
    "svg": {"Creator": "lifebatch", "Date": None},
    "pdf": {"Creator": "lifebatch", "CreationDate": None},
}
"""The name lets `run` know a figure for its own. With no date, the bytes are the same from run to run."""
DOTS_AN_INCH = {"png": 300, "svg": 200, "pdf": 200}
"""Journals ask for 300. In SVG and PDF only crowds of points or lines are made of dots."""
MOST_LARGE_PANELS = 6
SMALL_HEIGHT, LONE_HEIGHT = 1.9, 3.6
INCHES_A_LETTER, LEGEND_HANDLE, LEGEND_ROW = 0.075, 0.7, 0.2
Y_AXIS_INCHES = 0.6
"""What the numbers and the caption of a vertical axis take from a panel's width."""
MOST_LINES = 4
"""A caption or a title of more lines would leave its panel no room."""
LETTER_OFFSET = (-12, 7)
"""In points from a panel's top left corner: over the numbers of the axis, where no title reaches."""


class NotebookFigure(Figure):
    """A figure that a notebook shows even if pyplot has never been imported."""

    def _repr_png_(self) -> bytes:
        buffer = io.BytesIO()
        self.savefig(buffer, format="png")
        return buffer.getvalue()


def chart_of(findings: AnyFindings) -> Chart:
    """The analysis's chart, as the options `x_label`, `y_label` and `panels` ask for it."""
    chart, options = findings.figure(findings), findings.provenance["options"]
    panels = list(chart.panels)
    for place in chart.main.places:
        panels[place] = partial(_relabelled, panels[place], options["x_label"], options["y_label"])
    if options["panels"] == "all":
        return replace(chart, panels=panels)
    alone = [panels[place] for place in chart.main.places]
    main = replace(chart.main, places=range(len(alone)))
    return Chart(alone, main.caption, main, main.legend, height=LONE_HEIGHT if len(alone) == 1 else chart.height)


def figure_of(findings: AnyFindings) -> Figure:
    """A new figure for the user to change and save. pyplot does not know of it, so it needs no closing."""
    with our_settings():
        return draw(chart_of(findings))


def picture(findings: AnyFindings, format: str, *, narrow: bool = False) -> bytes:
    """`narrow` stacks the panels, for a phone."""
    buffer = io.BytesIO()
    with our_settings():
        figure = draw(chart_of(findings), narrow)
        if box_missing_letters(figure):
            findings.warn("the figure's font lacks some letters of the names, which appear as boxes")
        figure.savefig(buffer, format=format, dpi=DOTS_AN_INCH[format], metadata=METADATA[format])
    return buffer.getvalue()


def draw(chart: Chart, narrow: bool = False) -> Figure:
    count = len(chart.panels)
    small = count > MOST_LARGE_PANELS
    if narrow:
        columns = 2 if small and not chart.columns else 1
    else:
        columns = chart.columns or (2 if count == 4 else min(count, 4 if small else 3))
    rows = math.ceil(count / columns)
    width = 4.2 if narrow else {1: 5.2, 2: 7.6}.get(columns, 10)
    names = [label(name, LEGEND_LENGTH) for name in chart.legend]
    entry = LEGEND_HANDLE + INCHES_A_LETTER * max(map(len, names), default=0)
    across = max(1, min(len(names), int(width / entry)))
    row_height = SMALL_HEIGHT if small and not chart.columns else chart.height
    height = rows * row_height + LEGEND_ROW * math.ceil(len(names) / across)
    figure = NotebookFigure(figsize=(width, height), layout="constrained")
    for place, panel in enumerate(chart.panels):
        axes = figure.add_subplot(rows, columns, place + 1)
        # Ticks are made as they are needed, which may be when the user saves the figure under other settings.
        axes.tick_params(labelsize=FONT_SIZE, labelfontfamily=FONT)
        panel(axes)
        _wrap_captions(axes, width / columns - Y_AXIS_INCHES, row_height)
        if count > 1:
            _letter(axes, ascii_uppercase[place])
    if names:
        handles = [Line2D([], [], **style) for style in chart.legend.values()]
        legend = figure.legend(handles, ["-"] * len(names), loc="outside lower center", ncols=across, handlelength=3)
        # Given to the legend directly, a name that starts with an underscore would be left out.
        for text, name in zip(legend.get_texts(), names, strict=True):
            text.set_text(name)
    return figure


def _relabelled(panel: Panel, x: str | None, y: str | None, axes: Axes) -> None:
    panel(axes)
    if x is not None:
        axes.set_xlabel(printable(x))
    if y is not None:
        axes.set_ylabel(printable(y))


def _wrap_captions(axes: Axes, width: float, height: float) -> None:
    """Break each text that is longer than its side of the panel, which is given in inches."""
    for text, inches in ((axes.title, width), (axes.xaxis.label, width), (axes.yaxis.label, height)):
        letters = int(inches / INCHES_A_LETTER)
        if any(len(line) > letters for line in text.get_text().splitlines()):
            text.set_text(textwrap.fill(text.get_text(), letters, max_lines=MOST_LINES, placeholder="\u2026"))


def _letter(axes: Axes, letter: str) -> None:
    axes.annotate(
        letter,
        (0, 1),
        LETTER_OFFSET,
        xycoords="axes fraction",
        textcoords="offset points",
        ha="right",
        fontsize=11,
        fontweight="bold",
    )
