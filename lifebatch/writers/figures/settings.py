"""The matplotlib settings that our figures are drawn with, which only the drawing thread sees.

matplotlib keeps one set of settings, `rcParams`, for a whole program, and reads them all through a drawing.
Its own `rc_context` overwrites them for every thread, and then undoes what other threads have set meanwhile.
So we never write to them. While we draw, we answer our own thread's questions to them instead.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
import numpy as np

FONT, FONT_SIZE = "DejaVu Sans", 9
"""The font comes with matplotlib, so it is the same on every machine."""
OURS = {
    "text.parse_math": False,
    "font.family": [FONT],
    "font.size": FONT_SIZE,
    "axes.titlesize": 9.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "legend.frameon": False,
    "lines.linewidth": 1.4,
    "pdf.fonttype": 42,
    "svg.hashsalt": "lifebatch",
    "agg.path.chunksize": 10_000,
    "interactive": False,
}
DEFAULTS: dict[Any, Any] = {name: value for name, value in dict.items(matplotlib.rcParamsDefault) if name != "backend"}
SETTINGS = DEFAULTS | OURS
_ONE_AT_A_TIME = threading.Lock()
"""matplotlib's caches of fonts and text are not made for several threads."""


@contextmanager
def our_settings() -> Iterator[None]:
    """Inside, this thread sees matplotlib's defaults and `OURS`. Other threads see the program's own settings."""
    shared, drawing = matplotlib.rcParams, threading.get_ident()

    def look_up(name: Any) -> Any:
        if threading.get_ident() == drawing and name in SETTINGS:
            return SETTINGS[name]
        return dict.__getitem__(shared, name)

    with _ONE_AT_A_TIME, np.errstate(all="ignore"):
        # Every read goes through `RcParams._get`, which matplotlib documents as stable despite its underscore.
        vars(shared)["_get"] = look_up
        try:
            yield
        finally:
            del vars(shared)["_get"]
