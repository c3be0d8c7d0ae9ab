"""The rows of GROWBOOT's bootstrap. They are random, so they are left out, but only where each has its shape.

  1   223.204      280.9      .5803      .8503           a replicate
Loo   287.4   294.0   280.9   294.0   280.9              for each parameter: its limits, statistics and covariances
 2   145.7   161.4   136.4     5.5    16.8     4.7       for each age: the sizes
"""

import re

from lifebatch.regression.parsing.lines import DECIMAL, NO_VALUE, Seen

FIGURE = r"(?:-?\d*\.\d*(?:E?[-+]\d+)?|nan|[-+]?inf(?:inity)?|\*+)"
REPLICATE = re.compile(rf"\s*(\d+|\*{{4}})\s*(?:\d*\.\d{{3}}|\*+|nan)((?:\s+{FIGURE}){{2,4}})\s*", re.IGNORECASE)
SIZES = re.compile(r"\s*\d+(?:\s*(?:-?\d*\.\d|nan|\*{8})){6}\s*", re.IGNORECASE)
SOUND_WORD = re.compile(rf"{FIGURE}{{1,8}}", re.IGNORECASE)
"""Figures can touch."""
LIMITS, STATISTICS = range(5, 6), range(5, 9)
"""How many words a parameter's row has after its name. Some of the eight statistics can touch."""
CUT_FIGURE = re.compile(r"\s-?\d*$")
"""What is left of a figure where narrow paper cuts a row of statistics before its decimal point."""
LONGEST_ROW = 132
"""That of a printer. It bounds the time that a pattern can take."""


class Bootstrap:
    """Knows what can still come, so that no other table passes for a part of the bootstrap."""

    def __init__(self, parameters: int, ages: int, *, in_a_graph: bool) -> None:
        self.replicates = 0
        self._parameters = parameters
        self._run_on = 0
        """How many figures of the last row may stand on the next line."""
        self._replicates_can_come = not in_a_graph
        self._ages_to_come = 0 if in_a_graph else ages
        self._widths_to_come = [LIMITS] * parameters
        if not in_a_graph:
            self._widths_to_come += [STATISTICS] * parameters + [range(n + 1, n + 2) for n in range(parameters)]

    def has(self, line: Seen) -> bool:
        if len(line.text.rstrip()) > LONGEST_ROW:
            return False
        run_on, self._run_on = self._run_on, 0
        if len(line.words) <= run_on and all(map(SOUND_WORD.fullmatch, line.words)):
            return True
        found = REPLICATE.fullmatch(line.text) if self._replicates_can_come else None
        if found and len(found[2].split()) == self._parameters:
            # A replicate that failed has no row, and from 10,000 on the numbers do not fit their field.
            self.replicates = max(self.replicates + 1, int(found[1]) if re.fullmatch(r"\d{1,4}", found[1]) else 0)
            return True
        if SIZES.fullmatch(line.text):
            self._ages_to_come -= 1
            self._replicates_can_come, self._widths_to_come = False, []
            return self._ages_to_come >= 0
        return self._is_a_parameters_row(CUT_FIGURE.sub("", line.text).split())

    def _is_a_parameters_row(self, words: list[str]) -> bool:
        named = next((n for n, word in enumerate(words) if DECIMAL.search(word) or NO_VALUE.fullmatch(word)), None)
        if named is None or named > 2 or not all(map(SOUND_WORD.fullmatch, words[named:])):
            return False
        for place, widths in enumerate(self._widths_to_come):
            if len(words) - named in widths:
                if widths is STATISTICS:
                    self._run_on = max(STATISTICS) - "".join(words[named:]).count(".")
                del self._widths_to_come[: place + 1]
                self._replicates_can_come = False
                return True
        return False
