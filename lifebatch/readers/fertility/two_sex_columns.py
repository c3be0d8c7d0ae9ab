"""Which columns of a two-sex table are stages, which are days of eggs, and which are neither."""

import re
from typing import NamedTuple

import numpy as np

from lifebatch.arrays import Floats
from lifebatch.errors import InputError, listed, quoted, shell_word
from lifebatch.readers.fertility.grid_block import is_margin
from lifebatch.readers.fertility.two_sex_figures import JUDGED_ROWS, Fit, figures_in, fit
from lifebatch.readers.fertility.words import SEXES
from lifebatch.readers.files.cells import cell_text
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import Role, simplified
from lifebatch.readers.table.numbers import is_missing, is_number

YOUNG = re.compile(
    r"egg(?!s?(?:day|d)?\d)|larv|instar|nymph|pupa|chrysali|cocoon|embryo|incubation|juvenile|naupli|copepodi|crawler"
    r"|quiescen|^(?:[lnj](?:\d|i{1,3}|iv|vi?)+|[elnp]|pp|\d(?:st|nd|rd|th))$"
)
ADULT = re.compile(r"adult|imago|^a$|^(?:fe)?males?(?:longevity|days|lifespan)?$")
OTHER_HEADERS = Role("", "immature development developmenttime developmentaltime lifespan age")
MEASURES = re.compile(
    r"weight|mass|width|size|dose|dosage|concentration|generation|temperature|humidity|photoperiod|treatment"
    r"|preadult|eggtoadult|eggadult|oviposition(?!day\d|\d)|hatchab|survival|ratio(?!n)"
)
MEASURE_WORDS = frozenset(
    "wt mg g ug mm cm um ppm conc gen temp rh date dates group host diet block batch cage plant strain line "
    "population cohort trial year apop tpop laid hatched rate percent".split()
)
"""These are too short to be looked for inside a longer word."""
DURATION_WORDS = frozenset("stage period d day days".split())
EGGS_CAPTION = re.compile(r"egg|fecundity|offspring|progeny|nymph|oviposition|daily|day", re.IGNORECASE)
ONE_NUMBER = re.compile(r"\D*?(\d+(?:\.\d+)?)\D*")
CODE_LENGTH = 2
"""Among headers no longer than this, such as E, L1 and G, a G is a stage and not grams."""
FEW_COLUMNS = 2
"""So few worded columns that do not cover the adult days are more likely sums, such as eggs and hatchlings."""


class Columns(NamedTuple):
    stages: list[int]
    """In the order of life, with the adult last."""
    eggs: list[int]


def is_measure(header: str) -> bool:
    """Whether a header names something other than a time, such as a weight, or a total of several stages."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header)
    words = set(re.findall(r"[a-z]+", spaced.lower()))
    body_length = "length" in simplified(header) and not words & DURATION_WORDS
    is_egg_day = bool(words & {"laid"}) and any(map(str.isdigit, header))
    named = bool(MEASURES.search(simplified(header)) or words & MEASURE_WORDS) and not is_egg_day
    return named or body_length or is_margin(header) or OTHER_HEADERS.matches(header)


def is_adult(header: str) -> bool:
    return bool(ADULT.search(simplified(header, units=False))) and not is_measure(header) and not _is_day(header)


def is_young(header: str) -> bool:
    return bool(YOUNG.search(simplified(header, units=False))) and not is_measure(header) and not is_adult(header)


def _is_day(header: str) -> bool:
    return bool(re.search(r"(?:day|d)\d+$", simplified(header)))


def find_columns(frame: Frame, step: float) -> Columns:
    """Sort the columns that have no role, and tell the account and the user."""
    free = frame.unused()
    figures = figures_in(map(frame.sheet.row, frame.rows[:JUDGED_ROWS].tolist()), max(frame.account.columns) + 1)
    possible = [column for column in free if not is_measure(frame.header_of(column))]
    adult = _adult_by_figures(frame, figures, step)
    if adult is None:
        adult = _adult(frame, possible)
    young = _young(frame, _could_be_stages(frame, figures, adult))
    if not young:
        raise InputError(f"{frame.place}: expected two or more stages in the order of life, the adult last")
    eggs = _eggs(frame, figures, adult, step)
    columns = Columns([*young, adult], eggs)
    for used, use in ((columns.stages, "stage"), (eggs, "eggs")):
        for column in used:
            frame.use(column, use)
    if left := [quoted(frame.header_of(column)) for column in frame.unused() if frame.header_of(column)]:
        frame.warn(f"the analysis left out {listed(left)}, since it reads only the columns that are a stage or a day")
    _doubt_unknown(frame, columns.stages)
    _doubt_numbering(frame, eggs, step)
    return columns


def _is_numbered_or_blank(header: str) -> bool:
    return not header or any(map(str.isdigit, header))


def _holds_only_words(frame: Frame, column: int) -> bool:
    texts = {text for text in map(cell_text, set(frame.peek(column))) if not is_missing(text)}
    return bool(texts) and not any(map(is_number, texts))


def _after(frame: Frame, last: int) -> list[int]:
    """The columns of numbers that follow one, without totals and notes."""
    later = [column for column in frame.unused() if column > last and not is_margin(frame.header_of(column))]
    return [column for column in later if not frame.header_of(column) or not _holds_only_words(frame, column)]


def _adult_by_figures(frame: Frame, figures: Floats, step: float) -> int | None:
    """The column just before the sex, if it counts the days of eggs and no column that is named for adults does."""
    if "adult" in frame.roles or "sex" not in frame.roles:
        return None
    sex = frame.roles["sex"]
    stages = [c for c in frame.unused() if frame.roles["id"] < c < sex and (figures[:, c] > 0).any()]
    grown = [SEXES.get(text.lower()) in ("F", "M") for text in frame.texts("sex")[:JUDGED_ROWS]]
    if len(stages) < 2 or not (figures[grown, stages[-1]] > 0).all():
        return None
    last, eggs = stages[-1], _after(frame, sex)
    header, before = frame.header_of(last), frame.header_of(stages[-2])
    found = fit(figures, last, eggs, step)
    named = [column for column in stages[1:-1] if is_adult(frame.header_of(column))]
    rivals = [fit(figures, column, eggs, step) for column in named]
    if is_adult(header):  # As in "subadult, adult". Columns for each sex, or copies, are for the user to settle.
        is_copy = any(np.array_equal(figures[grown, column], figures[grown, last]) for column in named)
        by_sex = any("male" in frame.header_of(column).lower() for column in named)
        shown = found >= max([Fit.GAPS, *rivals]) and not is_copy and not by_sex
    elif is_measure(header):
        if is_young(before) or is_measure(before):
            shown = not named and found >= Fit.PADDED
        else:  # The column before it may be the adult, under a word of the user's own.
            shown = not named and found is Fit.EXACT and fit(figures, stages[-2], eggs, step) < Fit.PADDED
    else:  # Empty days may be meant as no eggs, so a named adult stands unless a female would lay after her death.
        needed = Fit.EXACT if is_young(header) and len(header) > CODE_LENGTH else Fit.GAPS
        shown = found >= needed and all(rival is Fit.NONE for rival in rivals)
    return last if shown else None


def _adult(frame: Frame, possible: list[int]) -> int:
    if "adult" in frame.roles:
        return frame.roles["adult"]
    hint = "hint: the days as an adult belong in one column for both sexes; name it with --column adult=HEADER"
    named = [column for column in possible if is_adult(frame.header_of(column))]
    named = [column for column in named if not _holds_only_words(frame, column)]
    if len(named) > 1:
        rivals = listed([quoted(frame.header_of(column)) for column in named])
        raise InputError(f"{frame.place}: the columns {rivals} could each be the adult\n{hint}")
    if named:
        return named[0]
    before_sex = [column for column in possible if frame.roles["id"] < column < frame.roles.get("sex", 0)]
    if not before_sex or is_young(frame.header_of(before_sex[-1])):
        raise InputError(f"{frame.place}: expected two or more stages, the adult last, but found no adult\n{hint}")
    return before_sex[-1]


def _could_be_stages(frame: Frame, figures: Floats, adult: int) -> list[int]:
    """A word that heads the adult's days marks no measure here, as in "larval length" beside "adult length"."""
    headers = {column: frame.header_of(column) for column in frame.unused() if column < adult}
    if all(len(header) <= CODE_LENGTH for column, header in headers.items() if column > frame.roles["id"]):
        for column, header in headers.items():
            follows_death = (np.isnan(figures[:, column - 1]) & (figures[:, column] > 0)).any()
            if len(header) == 1 and (column - 1 not in headers or not follows_death):
                headers[column] = ""
    for word in filter(is_measure, frame.header_of(adult).lower().split()):
        headers = {column: header.lower().replace(word, "") for column, header in headers.items()}
    return [column for column, header in headers.items() if not is_measure(header)]


def _young(frame: Frame, before_adult: list[int]) -> list[int]:
    """An unknown header counts if it follows the id or a known stage, and has numbers under it."""
    known = [column for column in before_adult if is_young(frame.header_of(column))]
    first = min([frame.roles["id"], *known])
    return [c for c in before_adult if c in known or (c > first and not _holds_only_words(frame, c))]


def _eggs(frame: Frame, figures: Floats, adult: int, step: float) -> list[int]:
    """The columns that are numbered or have no header, unless worded ones agree better with the adult days."""
    later = [column for column in frame.unused() if column > adult and not is_measure(frame.header_of(column))]
    numbered = [column for column in later if _is_numbered_or_blank(frame.header_of(column))]
    has_numbers = any(map(frame.header_of, numbered))
    if numbered and numbered[0] - 1 != adult and _captions_the_eggs(frame, figures, numbered):
        numbered.insert(0, numbered[0] - 1)
    every = _after(frame, max(adult, frame.roles.get("sex", 0)))
    every = [column for column in every if column in numbered or not _is_total(figures, column, every)]
    plain = [column for column in every if column in later]
    run = [column for column in every if plain and plain[0] <= column <= plain[-1]]
    choices = [numbered, run, every] if has_numbers else [run, numbered, every]
    fits = [fit(figures, adult, choice, step) for choice in choices]
    if max(fits) < Fit.PADDED:  # There is a gap or a fault, which reading will name.
        is_mostly_worded = len(run) > max(2 * len(numbered), FEW_COLUMNS)
        return run if is_mostly_worded or (not has_numbers and len(run) > FEW_COLUMNS) else numbered
    best = choices[fits.index(max(fits))]
    if best != numbered and fit(figures, adult, numbered, step) == max(fits):
        header = frame.header_of(min(set(best) ^ set(numbered)))
        frame.warn(f"{quoted(header)} is read as a day of eggs; if it is not, give --ignore {shell_word(header)}")
    return best


def _captions_the_eggs(frame: Frame, figures: Floats, eggs: list[int]) -> bool:
    """Whether a word such as "eggs" stands over the first of the days, and not over their total."""
    column = eggs[0] - 1
    caption = frame.header_of(column)
    if column not in frame.unused() or frame.header_of(eggs[0]) or not EGGS_CAPTION.search(caption):
        return False
    return "total" not in caption.lower() and not _is_total(figures, column, eggs)


def _is_total(figures: Floats, column: int, columns: list[int]) -> bool:
    total = np.nansum(figures[:, [other for other in columns if other != column]], axis=1)
    return bool(total.any()) and np.array_equal(np.nan_to_num(figures[:, column]), total)


def _doubt_unknown(frame: Frame, stages: list[int]) -> None:
    headers = [frame.header_of(column) for column in stages if column != frame.roles.get("adult")]
    unknown = [header for header in headers if not is_young(header) and not is_adult(header)]
    if len(unknown) == len(stages):  # The names are the user's own, or in another language.
        return
    for header in unknown:
        remedy = f"give --ignore {shell_word(header)}" if header else "give it a header and name that with --ignore"
        frame.warn(f"{quoted(header)} is read as the days in a stage; if it is something else, {remedy}")


def _doubt_numbering(frame: Frame, eggs: list[int], step: float) -> None:
    found = [ONE_NUMBER.fullmatch(frame.header_of(column)) for column in eggs]
    for column, before, after in zip(eggs[1:], found, found[1:], strict=False):
        if before and after and not np.isclose(float(after[1]) - float(before[1]), [1, step], rtol=0.05).any():
            frame.warn(
                f"{quoted(frame.header_of(column))} is read as the check that comes right after {quoted(before[0])}; "
                "if some are missing, add their columns, and if it holds no eggs, name it with --ignore"
            )
            return
