"""The styles by which an OpenDocument spreadsheet shows a number at another scale than it is stored.

<number:number-style style:name="N5"><number:number number:display-factor="1000"/></number:number-style>
<number:percentage-style style:name="N6"><number:number/><number:text>%</number:text></number:percentage-style>
<style:style style:name="ce1" style:family="table-cell" style:data-style-name="N5"/>
"""

from dataclasses import dataclass, field

from lifebatch.readers.files.number_formats import PERCENT, common_factor

FORMATS = ("number-style", "percentage-style", "currency-style", "text-style")
POSITIVE = ("value()>0", "value()>=0")


@dataclass
class _Format:
    is_percentage: bool
    factor: float | None = None
    """None if it shows no number."""
    others: dict[str, str] = field(default_factory=dict)
    """The formats that take its place, by their conditions."""


class Styles:
    """Follows the XML of the styles, which come before the cells."""

    def __init__(self) -> None:
        self._formats: dict[str, _Format] = {}
        self._cell_styles: dict[str, dict[str, str]] = {}
        self._open: _Format | None = None

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        name = attributes.get("style:name", "")
        if tag in FORMATS:
            self._open = self._formats[name] = _Format(tag == "percentage-style")
        elif tag == "style" and attributes.get("style:family") == "table-cell":
            self._cell_styles[name] = attributes
        elif tag == "number" and self._open:
            divisor = float(attributes.get("number:display-factor", "1")) or 1
            self._open.factor = (PERCENT if self._open.is_percentage else 1) / divisor
        elif tag == "map" and self._open:
            condition = attributes.get("style:condition", "").replace(" ", "")
            self._open.others[condition] = attributes.get("style:apply-style-name", "")

    def end(self, tag: str) -> None:
        if tag in FORMATS:
            self._open = None

    def text(self, text: str) -> None:
        pass

    def any_scale(self) -> bool:
        return any(self.factor(style) not in (None, 1) for style in self._cell_styles)

    def factor(self, style: str) -> float | None:
        """What a cell's style multiplies a positive number by, or None if it has no number format."""
        own = self._format_of(style)
        if own is None:
            return None
        positive = [name for condition, name in own.others.items() if condition in POSITIVE]
        formats = [self._formats.get(name, own) for name in positive or own.others.values()]
        if not positive:
            formats.append(own)
        return common_factor(one.factor for one in formats if one.factor is not None)

    def _format_of(self, style: str) -> _Format | None:
        seen = set()
        while style in self._cell_styles and style not in seen:
            seen.add(style)
            attributes = self._cell_styles[style]
            if "style:data-style-name" in attributes:
                return self._formats.get(attributes["style:data-style-name"])
            style = attributes.get("style:parent-style-name", "")
        return None
