"""The originals' captions and prompts, known even where a scan has damaged them."""

import re
from difflib import SequenceMatcher
from enum import Enum
from functools import lru_cache

LIKENESS = 0.7
"""A caption with one letter in four misread is still this like the true one. Different captions are under 0.6 alike,
but for a few pairs, and of those the nearer is taken."""
NO_LETTER = re.compile(r"[^a-z]")


class Caption(Enum):
    """Each is the start of a line."""

    CURRENT_HEADING = "I X(I)-X(I+1) P D M A Q SQ L"
    COHORT_HEADING = "I X(I)-X(I+1) L DD A Q SQ E SE"
    BANNER = "GROWBOOT - Growth curve estimation program"
    OWN_BANNER = "growboot, from lifebatch"
    SUMMARY = "Summary table of data in file"
    MODEL = "Growth model"
    ESTIMATES = "Parameter estimates from Nonlinear least squares"
    GRAPH_ESTIMATES = "Parameter estimates from NLLS regression of input"
    NO_ESTIMATES = "NO ESTIMATES"
    ITERATIONS = "Number of iterations"
    RANK = "Rank of R matrix"
    SSE = "Sums of squares for error"
    MSE = "Mean Square Error"
    DF = "Degrees of freedom for error"
    BOOTSTRAP_BANNER = "GROWBOOT Growth curve bootstrap program"
    BYLINE = "by Charles Burkey, ADF&G - Juneau, Ak"
    RESIDUALS = "Observed Expected"
    # The rest are shown only on the screen.
    ASK_INPUT = "ENTER INPUT FILE NAME"
    ASK_OUTPUT = "ENTER OUTPUT FILE NAME"
    ASK_FORMAT = "Indicate format of data file"
    ASK_RECORD_FORMAT = "Enter data format in parenthesis"
    RECORD = "Fish#: Age: DAT: WT: FREQ:"
    SCREEN_SUMMARY = "Summary of data in file"
    COUNT = "No. fish with LENGTH measurement is"
    ASK_TITLE = "Enter title for this run"
    ASK_MODEL = "Pick a growth model"
    ASK_ESTIMATE = "Enter initial estimate of"
    REGRESSION = "NLLS regression of input data"
    ITERATION = "Iteration number"


def letters_of(text: str) -> str:
    return NO_LETTER.sub("", text.lower())


SPELT = {caption: letters_of(caption.value) for caption in Caption}
LONGEST = max(map(len, SPELT.values()))


def likeness(one: str, other: str) -> float:
    return SequenceMatcher(None, one, other, autojunk=False).ratio()


def caption_of(text: str) -> Caption | None:
    return _nearest(letters_of(text)[:LONGEST])


@lru_cache(maxsize=4096)
def _nearest(letters: str) -> Caption | None:
    best, most = None, LIKENESS
    for caption, spelt in SPELT.items():
        if letters.startswith(spelt):
            return caption
    for caption, spelt in SPELT.items():
        matcher = SequenceMatcher(None, letters[: len(spelt)], spelt, autojunk=False)
        if matcher.real_quick_ratio() >= most and matcher.quick_ratio() >= most and matcher.ratio() >= most:
            best, most = caption, matcher.ratio()
    return best
