"""Laying out a chart, and saving it as PNG, SVG or PDF."""

import io
import math
import warnings
from typing import Any

import matplotlib.style
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from lifebatch.writers.figures.marks import Chart, label
from lifebatch.writers.findings import AnyFindings

SETTINGS = {
    "text.parse_math": False,
    "font.size": 9,
    "axes.titlesize": 9.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "legend.frameon": False,
    "lines.linewidth": 1.4,
    "pdf.fonttype": 42,
    "svg.hashsalt": "lifebatch",
    "agg.path.chunksize": 10_000,
}
METADATA: dict[str, dict[str, Any]] = {
    "png": {"Software": "lifebatch"},
    "svg": {"Creator": "lifebatch", "Date": None},
    "pdf": {"Creator": "lifebatch", "CreationDate": None},
}
"""The name lets `run` know a figure for its own. With no date, the bytes are the same from run to run."""
MOST_LARGE_PANELS = 6
DOTS_AN_INCH = 200
INCHES_A_LETTER, LEGEND_HANDLE, LEGEND_ROW = 0.075, 0.7, 0.2


def picture(findings: AnyFindings, format: str, *, narrow: bool = False) -> bytes:
    """`narrow` stacks the panels, for a phone."""
    buffer = io.BytesIO()
    with matplotlib.style.context(["default", SETTINGS]), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        draw(findings.figure(findings), narrow).savefig(
            buffer, format=format, dpi=DOTS_AN_INCH, metadata=METADATA[format]
        )
    if any("Glyph" in str(warning.message) for warning in caught):
        findings.warn("the figure's font lacks some letters of the names, which appear as boxes")
    return buffer.getvalue()


def draw(chart: Chart, narrow: bool = False) -> Figure:
    count = len(chart.panels)
    small = count > MOST_LARGE_PANELS
    if narrow:
        columns = 2 if small and not chart.columns else 1
    else:
        columns = chart.columns or (2 if count == 4 else min(count, 4 if small else 3))
    rows = math.ceil(count / columns)
    width = 4.2 if narrow else 7.6 if columns <= 2 else 10
    names = [label(name) for name in chart.legend]
    entry = LEGEND_HANDLE + INCHES_A_LETTER * max(map(len, names), default=0)
    across = max(1, min(len(names), int(width / entry)))
    height = rows * (1.9 if small and not chart.columns else chart.height) + LEGEND_ROW * math.ceil(len(names) / across)
    figure = Figure(figsize=(width, height), layout="constrained")
    for number, panel in enumerate(chart.panels, 1):
        panel(figure.add_subplot(rows, columns, number))
    if names:
        handles = [Line2D([], [], **style) for style in chart.legend.values()]
        legend = figure.legend(handles, ["-"] * len(names), loc="outside lower center", ncols=across, handlelength=3)
        # Given to the legend directly, a name that starts with an underscore would be left out.
        for text, name in zip(legend.get_texts(), names, strict=True):
            text.set_text(name)
    return figure
