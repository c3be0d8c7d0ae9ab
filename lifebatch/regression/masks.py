"""Parts of a printout that a comparison leaves out."""

from dataclasses import dataclass

from lifebatch.regression.printout import Line


def squeezed(text: str) -> str:
    """Text as masks match it: in lower case and without blanks."""
    return "".join(text.split()).casefold()


@dataclass(frozen=True)
class Mask:
    reason: str
    start: str
    """Each line that holds this text is masked."""
    until: str | None = None
    """If given, so are the lines after it, up to but not including one that holds this. "" is the end."""

    def apply(self, lines: list[Line]) -> list[Line]:
        start, until = squeezed(self.start), squeezed(self.until or "")
        kept, inside = [], False
        for line in lines:
            text = squeezed(line[1])
            if inside and until and until in text:
                inside = False
            if start in text:
                inside = self.until is not None
            elif not inside:
                kept.append(line)
        return kept
