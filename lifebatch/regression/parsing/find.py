"""The printouts in a file, in their order."""

import re

from lifebatch.readers.files.source import Source
from lifebatch.regression.parsing.captions import Caption, caption_of
from lifebatch.regression.parsing.growboot_run import (
    LISTING_ROW,
    MEANS_ROW,
    SCREEN_STAGES,
    SUMMARIES,
    SUMMARY_ROW,
    GrowbootRun,
)
from lifebatch.regression.parsing.life_table import FEWEST_FIGURES, HEADINGS, ROW_START, LifeTable
from lifebatch.regression.parsing.lines import DECIMAL, FORM_FEED, Holds, Seen, pieces_of, seen
from lifebatch.regression.parsing.parsed import GROWBOOT_REPORT, LIFE_PRINTOUT, NOTES, Printout, is_a_note
from lifebatch.regression.printout import Line

TRACE = re.compile(
    rb"\.\d{5}\s+\d?\.\d{6}\s|X\(I\)"  # LIFE's q and its error, or its heading
    rb"|\.\d\d?\s+\d+\.\s|of data in file|of squares for error",  # the end of a row of GROWBOOT's summary
    re.IGNORECASE,
)
STRUCK_OVER = re.compile(rb".\x08")
BANNERS = (Caption.BANNER, Caption.OWN_BANNER)
BANNER_LINES = 12
"""A banner or a heading this far above a printout's first caption or row is its start."""
AFTER_THE_END = "what follows the DOS end-of-file mark (Ctrl-Z)"
END_MARK = (0, "\x1a")
"""Stands among a file's lines for the leftovers after such a mark."""


def has_a_trace(data: bytes) -> bool:
    """A quick look, since every file of an archive gets it."""
    data = data.replace(b"\0", b"")
    return bool(TRACE.search(STRUCK_OVER.sub(b"", data) if b"\b" in data else data))


def lines_of(source: Source) -> list[Line]:
    """The lines to search. After an end mark come leftovers, unless a whole file was joined on there."""
    lines, *others = pieces_of(source) or [[]]
    for piece in others:
        first = next((line for line in map(seen, piece) if line.holds in (Holds.WORDS, Holds.FIGURES)), None)
        is_joined = first is not None and caption_of(first.text) in (*HEADINGS, *BANNERS, Caption.SUMMARY)
        lines += piece if is_joined else [END_MARK]
    return lines


def printouts_in(lines: list[Line]) -> list[Printout]:
    search = _Search()
    for index, line in enumerate(lines):
        search.take(index, seen(line))
    found = [(start, parser.finish()) for start, parser in search.parsers]
    found = [(start, printout) for start, printout in found if printout.compared]
    if not any(printout.sure for _, printout in found):
        return []
    starts = [0, *(start for start, _ in found[1:]), len(lines)]
    for (_, printout), start, end in zip(found, starts, starts[1:], strict=False):
        printout.lines = lines[start:end]
        if END_MARK in printout.lines:
            printout.leave_out(AFTER_THE_END)
    for reason in search.before_the_first:
        found[0][1].leave_out(reason)
    return [printout for _, printout in found]


class _Search:
    def __init__(self) -> None:
        self.parsers: list[tuple[int, LifeTable | GrowbootRun]] = []
        """Each with the index of its first line."""
        self.before_the_first: list[str] = []
        self._top: tuple[int, Seen, Caption] | None = None
        """The latest banner or heading, if no row has followed it yet."""
        self._rule_above: Seen | None = None
        self._follows_on = False
        self._heads_a_page = False

    def take(self, index: int, line: Seen) -> None:
        if line.holds is Holds.NOTHING:
            self._rule_above = line if "***" in line.text else None
            return
        if self._heads_a_page and line.holds is Holds.FIGURES and not DECIMAL.search(line.text):
            line = line._replace(holds=Holds.PAGE_BREAK)  # Every row has a decimal point.
        self._heads_a_page = line.text == FORM_FEED
        current = self.parsers[-1][1] if self.parsers else None
        caption = caption_of(line.text) if line.holds is Holds.WORDS or ":" in line.text else None
        if not (isinstance(current, GrowbootRun) and current.expects_a_title):
            current = self._opened(index, line, caption, current) or current
        if current:
            current.take(line, caption, is_a_row=line.holds is Holds.FIGURES and _is_a_row(line.text))
        elif line.holds is Holds.FIGURES:
            self._leave_out("the figures before the printout's start")
        elif is_a_note(line, caption):
            self._leave_out(NOTES)
        if line.holds is Holds.FIGURES:
            self._top, self._follows_on = None, True
        elif line.holds is not Holds.PAGE_BREAK and caption not in HEADINGS and self._top is None:
            self._follows_on = False
        self._rule_above = None

    def _leave_out(self, reason: str) -> None:
        if reason not in self.before_the_first:
            self.before_the_first.append(reason)

    def _opened(
        self, index: int, line: Seen, caption: Caption | None, current: LifeTable | GrowbootRun | None
    ) -> LifeTable | GrowbootRun | None:
        """The parser of the printout that this line opens, if it opens one."""
        if caption and caption in (*HEADINGS, *BANNERS):
            self._top = (index - 1, self._rule_above, caption) if self._rule_above else (index, line, caption)
            return None
        if self._top and line.number - self._top[1].number > BANNER_LINES:
            self._top = None
        above = self._top[2] if self._top else None
        is_under_a_heading = above in HEADINGS and len(line.words) >= FEWEST_FIGURES
        if line.holds is Holds.FIGURES and (is_under_a_heading or ROW_START.match(line.text)):
            if not _opens_a_table(line, current, headed=above in HEADINGS):
                return None
            printout = Printout(LIFE_PRINTOUT, line.number, sure=above in HEADINGS, follows_on=self._follows_on)
            parser: LifeTable | GrowbootRun = LifeTable(printout)
        elif _opens_a_run(line, caption, current, under_a_banner=above in BANNERS):
            parser = GrowbootRun(Printout(GROWBOOT_REPORT, line.number, sure=above in BANNERS))
        else:
            return None
        if self._top:
            index, parser.printout.line = self._top[0], self._top[1].number
        self.parsers.append((index, parser))
        self._top = None
        return parser


def _is_a_row(text: str) -> bool:
    return bool(ROW_START.match(text) or LISTING_ROW.fullmatch(text) or SUMMARY_ROW.fullmatch(text))


def _opens_a_table(row: Seen, current: LifeTable | GrowbootRun | None, *, headed: bool) -> bool:
    if isinstance(current, LifeTable):
        return current.starts_anew(row, headed=headed)
    return current is None or headed or row.words[0] == "1"


def _opens_a_run(
    line: Seen, caption: Caption | None, current: LifeTable | GrowbootRun | None, *, under_a_banner: bool
) -> bool:
    if isinstance(current, GrowbootRun) and not under_a_banner:
        return current.starts_anew(caption)
    if caption in SUMMARIES or caption in SCREEN_STAGES or caption is Caption.ESTIMATES:
        return True
    if isinstance(current, LifeTable) and not current.ended and not under_a_banner:
        return False
    return line.holds is Holds.FIGURES and bool(SUMMARY_ROW.fullmatch(line.text) or MEANS_ROW.fullmatch(line.text))
