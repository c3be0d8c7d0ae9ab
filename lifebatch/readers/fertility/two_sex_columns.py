"""Which columns of a two-sex table are stages, which are days of eggs, and which are neither."""

import re
from typing import NamedTuple

import numpy as np

from lifebatch.errors import InputError, listed, quoted, shell_word
from lifebatch.readers.fertility.grid_block import is_margin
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
    possible = [column for column in free if not is_measure(frame.header_of(column))]
    adult = _adult(frame, possible)
    young = _young(frame, [column for column in possible if column < adult])
    if not young:
        raise InputError(f"{frame.place}: expected two or more stages in the order of life, the adult last")
    eggs = [column for column in possible if column > adult and _is_numbered_or_blank(frame.header_of(column))]
    if eggs and eggs[0] - 1 in free and eggs[0] - 1 != adult and _captions_the_eggs(frame, eggs):
        eggs.insert(0, eggs[0] - 1)
    columns = Columns([*young, adult], eggs)
    for used, use in ((columns.stages, "stage"), (eggs, "eggs")):
        for column in used:
            frame.use(column, use)
    if left := [quoted(frame.header_of(column)) for column in frame.unused() if frame.header_of(column)]:
        frame.warn(f"left out {listed(left)}: not a stage or a day")
    _doubt_unknown(frame, columns.stages)
    _doubt_numbering(frame, eggs, step)
    return columns


def _is_numbered_or_blank(header: str) -> bool:
    return not header or any(map(str.isdigit, header))


def _holds_only_words(frame: Frame, column: int) -> bool:
    texts = {text for text in map(cell_text, set(frame.peek(column))) if not is_missing(text)}
    return bool(texts) and not any(map(is_number, texts))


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


def _young(frame: Frame, before_adult: list[int]) -> list[int]:
    """An unknown header counts if it follows the id or a known stage, and has numbers under it."""
    known = [column for column in before_adult if is_young(frame.header_of(column))]
    first = min([frame.roles["id"], *known])
    return [c for c in before_adult if c in known or (c > first and not _holds_only_words(frame, c))]


def _captions_the_eggs(frame: Frame, eggs: list[int]) -> bool:
    """Whether a word such as "eggs" stands over the first of the days, and not over their total."""
    caption = frame.header_of(eggs[0] - 1)
    if frame.header_of(eggs[0]) or not EGGS_CAPTION.search(caption) or "total" in caption.lower():
        return False
    total = np.nansum([_numbers_in(frame, column) for column in eggs], axis=0)
    return not np.array_equal(np.nan_to_num(_numbers_in(frame, eggs[0] - 1)), total)


def _numbers_in(frame: Frame, column: int) -> list[float]:
    texts = [text if is_number(text) else "" for text in map(cell_text, frame.peek(column))]
    return list(frame.numbers.read(texts, "the number of eggs"))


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
