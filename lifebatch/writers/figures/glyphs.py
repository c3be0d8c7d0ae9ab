"""Letters that the figures' font lacks."""

from functools import cache

from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.text import Text
from matplotlib.ticker import FixedLocator

from lifebatch.writers.figures.settings import FONT

BOX = "\u25a1"


@cache
def _known() -> frozenset[str]:
    return frozenset(map(chr, get_font(findfont(FontProperties(family=[FONT]))).get_charmap())) | {"\n"}


def _boxed(text: str) -> str:
    return "".join(letter if letter in _known() else BOX for letter in text)


def box_missing_letters(figure: Figure) -> bool:
    """Put a box for each such letter, so that matplotlib has nothing to warn of. True if there was any."""
    found = False
    for axes in figure.axes:
        # Ticks get their text anew at each drawing, so names on an axis are replaced at their source.
        if isinstance(axes.yaxis.get_major_locator(), FixedLocator):
            names = [tick.get_text() for tick in axes.get_yticklabels()]
            if not _known().issuperset("".join(names)):
                axes.set_yticks(axes.get_yticks(), [_boxed(name) for name in names])
                found = True
    for text in figure.findobj(Text):
        if not _known().issuperset(text.get_text()):
            text.set_text(_boxed(text.get_text()))
            found = True
    return found
