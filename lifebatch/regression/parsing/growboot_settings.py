"""What the words of a printout of GROWBOOT show of its run: its captions, and any answers that were echoed."""

import re

from lifebatch.analyses.growth.questions import MENU
from lifebatch.numerics.growth.models import MODELS
from lifebatch.regression.masks import squeezed
from lifebatch.regression.parsing.captions import LIKENESS, Caption, letters_of, likeness
from lifebatch.regression.parsing.lines import Holds, Seen
from lifebatch.regression.parsing.parsed import Shown

NAMES_THE_DATA = (Caption.ASK_INPUT, Caption.ASK_FORMAT, Caption.SUMMARY, Caption.SCREEN_SUMMARY)
FILE_NAME = re.compile(r"(?:[:;]\s*|\bfile\s+)(\S.*?)\s*$")
RECORD_FORMAT = re.compile(r"\s*\(.*F\s*\d.*\)\s*", re.IGNORECASE)
MENU_CHOICE = re.compile(r"(?:.*or\s*11\s*:)?\s*(\d\d?)\s*")
"""A line to itself, or the end of the prompt for one of Schnute's cases."""
MEASURES = ("length", "weight")
LONGEST_MEASURE_CAPTION = len("ageweightstdevrangenumber") + 5
"""A title, or a note, that speaks of lengths is seldom so short, and hardly ever starts with "age" or "of"."""


class Settings:
    def __init__(self, shown: Shown) -> None:
        self._shown = shown
        self._asked: Caption | None = None
        self._model_line: Seen | None = None
        self.fit_line = 0
        """The line of the first caption of the fit."""

    def note(self, line: Seen, caption: Caption | None) -> None:
        shown = self._shown
        name = FILE_NAME.search(line.text) if caption else None
        if caption in NAMES_THE_DATA and name:
            shown.data_file = name[1]
        elif caption is Caption.ASK_OUTPUT and name:
            shown.output_file = name[1]
        elif caption is Caption.MODEL and self._asked is None:
            self._model_line, self.fit_line = line, line.number
        elif caption is Caption.GRAPH_ESTIMATES:
            self.fit_line = self.fit_line or line.number
        elif self._asked is Caption.ASK_RECORD_FORMAT and RECORD_FORMAT.fullmatch(line.text):
            shown.record_format = line.text.strip()
        elif self._asked is Caption.ASK_MODEL and (choice := MENU_CHOICE.fullmatch(line.text)):
            shown.model = MENU.get(int(choice[1]))
        elif line.holds is Holds.WORDS and not shown.measure:
            shown.measure = _measure_in(line)
        if caption in (Caption.ASK_RECORD_FORMAT, Caption.ASK_MODEL, Caption.ASK_ESTIMATE):
            self._asked = caption

    def settle(self, parameters: int) -> Seen | None:
        """Name the model, and give the line that does so. Damage that leaves two models as likely names neither."""
        if self._model_line is None:
            return None
        text = squeezed(self._model_line.text)
        spelt = {name: squeezed(f"{Caption.MODEL.value}: {model.title}") for name, model in MODELS.items()}
        named = [name for name in spelt if text.startswith(spelt[name])]
        if not named:
            skip = len(squeezed(Caption.MODEL.value))
            fitting = [name for name in spelt if len(MODELS[name].parameters) == parameters]
            alike = {name: likeness(text[skip:], spelt[name][skip:]) for name in fitting}
            named = [name for name in alike if alike[name] >= LIKENESS]
        if len(named) != 1:
            return None
        self._shown.model = named[0]
        return self._model_line


def _measure_in(line: Seen) -> str | None:
    """From the summary's heading, or from "of LENGTH at age"."""
    letters = letters_of(line.text)
    if len(letters) > LONGEST_MEASURE_CAPTION or not letters.startswith(("age", "of")):
        return None
    alike = [(likeness(word.lower(), measure), measure) for word in line.words for measure in MEASURES]
    most, measure = max(alike)
    return measure if most >= LIKENESS else None
