"""One run of GROWBOOT: its report, its GBGRAPH.PRN or its screen. The three have their parts in one order.

Fish#: 1 Age: 2 DAT: 165.00 WT: 1.00 FREQ: 1.00      records, on the screen
 1      142.0     5.0   147.0   137.0      3.         the summary
 1    142.00      3.                                  or, on the screen, the means
Growth model: Gompertz
    Loo          405.7                                the estimates
Sums of squares for error =    7124.3940              the statistics of the fit
  1   223.204      280.9      .5803      .8503        the bootstrap
  1      141.      145.    -3.7267                    the listing of residuals
"""

import re
from enum import IntEnum, auto

from lifebatch.readers.fortran.fields import read_real
from lifebatch.readers.growth.survey import MAX_AGE
from lifebatch.regression.parsing.captions import Caption
from lifebatch.regression.parsing.growboot_bootstrap import Bootstrap
from lifebatch.regression.parsing.growboot_settings import Settings
from lifebatch.regression.parsing.lines import Holds, Seen, is_figure, is_named_figure
from lifebatch.regression.parsing.parsed import GRAPH, SCREEN, Figures, Parser, Printout

RECORD, SUMMARY, MEANS, COUNT, MODEL, ESTIMATE = "record", "summary", "means", "count", "model", "estimate"
NO_FIT, RANK, SSE, MSE, DF, LISTING = "nofit", "rank", "sse", "mse", "df", "listing"
STATISTICS = {Caption.ITERATIONS: None, Caption.RANK: RANK, Caption.SSE: SSE, Caption.MSE: MSE, Caption.DF: DF}
"""In the order in which they are printed."""
SHORTEST_STATISTIC = 10
"""Their captions have 13 letters or more. A note such as "n = 27" has fewer."""

SUMMARY_ROW = re.compile(r"\s*\d{1,3}\s(?:\s*(?:\d{0,6}\.\d|\*{8})){4}\s+\d+\.\s*")
MEANS_ROW = re.compile(r"\s*(?:\d{1,2}|\*\*)\s+\d*\.\d\d\s+\d+\.\s*")
LISTING_ROW = re.compile(r"\s*\d+\s+-?\d+\.\s+-?\d+\.\s*-?\d*\.\d{4}\s*")
ESTIMATE_ROW = re.compile(r"\s*\w{1,4}\s+-?\d*\.\d*(?:E[-+]\d+)?\s*")
TOUCHING = re.compile(r"(\.\d)(?=\d+\.\d)")
"""The summary's fields touch once sizes reach 100,000. Each has one decimal."""
SUMMARY_WORDS, MEANS_WORDS = 4, 3
"""A line with so many figures is a row of its table, however damaged."""
RECORD_FIGURES = 5

RANDOM = "the bootstrap's figures, which are random"
ITERATIONS = "the number of iterations, which depends on the solver"
QUESTIONS, TITLE, FILE_NAME = "the questions and their answers", "the title", "the name of the data file"


class Stage(IntEnum):
    QUESTIONS = auto()
    SUMMARY = auto()
    MENUS = auto()
    FIT = auto()
    BOOTSTRAP = auto()
    LISTING = auto()


SCREEN_STAGES = {
    **dict.fromkeys([Caption.ASK_INPUT, Caption.ASK_OUTPUT, Caption.ASK_FORMAT, Caption.RECORD], Stage.QUESTIONS),
    **dict.fromkeys([Caption.COUNT, Caption.ASK_TITLE, Caption.ASK_MODEL, Caption.ASK_ESTIMATE], Stage.MENUS),
    **dict.fromkeys([Caption.REGRESSION, Caption.ITERATION], Stage.FIT),
}
SUMMARIES = (Caption.SUMMARY, Caption.SCREEN_SUMMARY)
FIT_CAPTIONS = (Caption.MODEL, Caption.ESTIMATES, Caption.GRAPH_ESTIMATES)


class GrowbootRun(Parser):
    def __init__(self, printout: Printout) -> None:
        super().__init__(printout)
        self.stage = Stage.QUESTIONS
        self.expects_a_title = False
        self._settings = Settings(printout.shown)
        self._statistics_to_come = list(STATISTICS)
        self._guessed: dict[str, Figures] = {}
        """The statistics whose captions could not be read."""
        self._bootstrap: Bootstrap | None = None
        self._after_the_summary: int | None = None
        """The last line with figures between the summary and the fit, where a graph file has its title."""

    def starts_anew(self, caption: Caption | None) -> bool:
        if caption in SUMMARIES:
            return self.stage > Stage.QUESTIONS
        return SCREEN_STAGES.get(caption) is Stage.QUESTIONS and self.stage > Stage.QUESTIONS if caption else False

    def understands(self, line: Seen, caption: Caption | None) -> bool:
        if self.expects_a_title and line.words:
            self.expects_a_title = line.holds is Holds.PAGE_BREAK and self.printout.kind != SCREEN
            if not self.expects_a_title and caption is not Caption.ASK_MODEL:
                self.printout.leave_out(TITLE)
                return True
        if self.stage <= Stage.FIT:
            self._settings.note(line, caption)
        if self._is_a_statistic(line, caption) or (caption and self._is_a_caption(line, caption)):
            return True
        if line.holds is Holds.FIGURES and self._is_a_row(line):
            return True
        if self.printout.kind == SCREEN and self.stage in (Stage.QUESTIONS, Stage.MENUS) and line.words:
            self.printout.leave_out(QUESTIONS)
            return len(line.words) == 1 or not all(map(is_figure, line.words))
        return False

    def _reach(self, stage: Stage) -> None:
        self.stage = max(self.stage, stage)

    def _is_a_caption(self, line: Seen, caption: Caption) -> bool:
        printout = self.printout
        if caption in SCREEN_STAGES and (printout.kind == SCREEN or self.stage <= Stage.SUMMARY):
            printout.kind, printout.sure = SCREEN, True
            self._reach(SCREEN_STAGES[caption])
            self._on_the_screen(line, caption)
        elif caption in SUMMARIES:
            printout.sure = True
            printout.leave_out(FILE_NAME)
            self._reach(Stage.SUMMARY)
        elif caption in FIT_CAPTIONS and self.stage <= Stage.FIT:
            if caption is not Caption.MODEL:  # A note can start with those words.
                self._reach(Stage.FIT)
        elif caption is Caption.ESTIMATES and printout.kind == SCREEN:  # A second fit would pass for a replicate.
            printout.not_understood.append((line.number, line.text))
        elif caption is Caption.NO_ESTIMATES and line.text.strip() == caption.value:
            self.compare(line, NO_FIT, "")
            self._reach(Stage.BOOTSTRAP)
        elif caption is Caption.BYLINE and self.stage >= Stage.FIT:
            self.expects_a_title = True
        elif caption is Caption.RESIDUALS and self.stage is Stage.BOOTSTRAP and printout.kind != SCREEN:
            printout.shown.residuals = True
        else:
            return False
        return True

    def _on_the_screen(self, line: Seen, caption: Caption) -> None:
        if caption is Caption.COUNT:
            self.compare(line, COUNT, line.words[-1])
        elif caption is Caption.ITERATION:
            self.printout.leave_out(ITERATIONS)
        elif caption is Caption.ASK_TITLE:
            self.expects_a_title = True
        elif caption is Caption.RECORD:
            figures = " ".join(filter(is_figure, line.text.replace(":", " ").split()))
            record = Figures(line.number, line.text, RECORD, figures)
            values = [number.value for number in record.row().numbers]
            if len(values) > 2 and not (0 < values[1] <= MAX_AGE and values[2] > 0):
                self.printout.leave_out("the records that GROWBOOT skips")
            else:
                self.printout.compared.append(record)

    def _is_a_statistic(self, line: Seen, caption: Caption | None) -> bool:
        """One whose caption cannot be read is taken for the next that is due, unless that comes after all."""
        before, equals, after = line.text.rpartition("=")
        figure = after.strip() if equals else "".join(line.words[-1:])
        is_named = caption in STATISTICS
        if not (is_figure(figure.replace(" ", "")) or (is_named and equals)) or self.stage < Stage.SUMMARY:
            return False
        if not is_named:
            is_like_one = equals and line.holds is Holds.WORDS and sum(map(str.isalpha, before)) >= SHORTEST_STATISTIC
            if not (is_like_one and self._statistics_to_come and self.printout.of_part(ESTIMATE)):
                return False
            due = self._statistics_to_come
            caption = due[1] if due[0] is Caption.ITERATIONS and self.printout.kind == SCREEN else due[0]
        assert caption
        order = list(STATISTICS)
        self._statistics_to_come = order[order.index(caption) + 1 :]
        if is_named or not self._statistics_to_come:
            self._reach(Stage.BOOTSTRAP)
        if part := STATISTICS[caption]:
            self.compare(line, part, figure)
            if not is_named:
                self._guessed[part] = self.printout.compared[-1]
            elif part in self._guessed:
                self.printout.compared.remove(self._guessed.pop(part))
        else:
            self.printout.leave_out(ITERATIONS)
        return True

    def _is_a_row(self, line: Seen) -> bool:
        printout = self.printout
        if self.stage <= Stage.SUMMARY and self._is_in_the_summary(line):
            self._reach(Stage.SUMMARY)
            return True
        if self.stage is Stage.SUMMARY:
            self._after_the_summary = line.number
        if self.stage in (Stage.SUMMARY, Stage.FIT) and is_named_figure(line.words):
            self.compare(line, ESTIMATE, line.words[-1])
            return True
        if self.stage is Stage.QUESTIONS or self.stage is Stage.MENUS or not printout.compared:
            return False
        overflows = self.stage is Stage.LISTING and "***" in line.text
        if LISTING_ROW.fullmatch(line.text) or overflows:
            self._reach(Stage.LISTING)
            printout.shown.residuals = True
            self.compare(line, LISTING)
            return True
        if self.stage is not Stage.LISTING and self._is_in_the_bootstrap(line):
            printout.leave_out(RANDOM)
            return True
        return False

    def _is_in_the_summary(self, line: Seen) -> bool:
        if MEANS_ROW.fullmatch(line.text) and not self.printout.of_part(SUMMARY):
            self.printout.kind = SCREEN
        elif self.stage < Stage.SUMMARY and not SUMMARY_ROW.fullmatch(line.text):
            return False
        part, least = (MEANS, MEANS_WORDS) if self.printout.kind == SCREEN else (SUMMARY, SUMMARY_WORDS)
        figures = line.text if part == MEANS else TOUCHING.sub(r"\1 ", line.text)
        if self.printout.of_part(ESTIMATE) or sum(map(is_figure, figures.split())) < least or "." not in figures:
            return False
        self.compare(line, part, figures)
        return True

    def _is_in_the_bootstrap(self, line: Seen) -> bool:
        if self.printout.kind == SCREEN:
            return is_named_figure(line.words)
        if self._bootstrap is None:
            if not self.printout.of_part(ESTIMATE):
                return False
            self._settle_the_kind()
            parameters, ages = (len(self.printout.of_part(part)) for part in (ESTIMATE, SUMMARY))
            self._bootstrap = Bootstrap(parameters, ages, in_a_graph=self.printout.kind == GRAPH)
            self._reach(Stage.BOOTSTRAP)
        return self._bootstrap.has(line)

    def _settle_the_kind(self) -> None:
        """A graph file has its estimates without their names, and no statistics of the fit."""
        printout, title = self.printout, self._after_the_summary
        estimates = printout.of_part(ESTIMATE)
        bare = bool(estimates) and estimates[-1].text.strip() == estimates[-1].figures
        if not bare or printout.kind == SCREEN or len(self._statistics_to_come) < len(STATISTICS):
            return
        printout.kind = GRAPH
        printout.leave_out(TITLE)
        if title is not None and title < self._settings.fit_line:
            printout.compared = [figures for figures in printout.compared if figures.line != title]
            printout.not_understood = [line for line in printout.not_understood if line[0] != title]

    def finish(self) -> Printout:
        printout = super().finish()
        # The program's own listing has its captions too.
        has_a_fit = sum(bool(ESTIMATE_ROW.fullmatch(figures.text)) for figures in printout.of_part(ESTIMATE)) > 1
        if not (has_a_fit or any(map(_is_sound, printout.compared))):
            printout.compared = []
            return printout
        self._settle_the_kind()
        estimates = printout.of_part(ESTIMATE)
        printout.sure = printout.sure or bool(estimates)
        printout.shown.replicates = self._bootstrap.replicates if self._bootstrap else 0
        if model := self._settings.settle(len(estimates)):
            printout.compared.append(Figures(model.number, model.text, f"{MODEL}:{printout.shown.model}", ""))
            printout.compared.sort(key=lambda figures: figures.line)
        return printout


def _is_sound(figures: Figures) -> bool:
    if figures.part == SSE:
        return read_real(figures.figures) is not None
    if figures.part == RECORD:
        return len(figures.figures.split()) == RECORD_FIGURES
    return bool(SUMMARY_ROW.fullmatch(figures.text) or MEANS_ROW.fullmatch(figures.text))
