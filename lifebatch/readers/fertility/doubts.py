"""Unused columns that would change the answer. The wide layout, the long form and two-sex tables share these doubts."""

from collections.abc import Collection, Iterator, Sequence

import numpy as np

from lifebatch.arrays import Bools
from lifebatch.errors import as_flags, listed, quoted
from lifebatch.readers.fertility import words
from lifebatch.readers.fertility.fates import is_lost, mark_of
from lifebatch.readers.fertility.females import Females, Group, females_of
from lifebatch.readers.fertility.grid_block import is_margin
from lifebatch.readers.fertility.wishes import FertilityWishes
from lifebatch.readers.table.doubts import Doubt, Doubted, warnings_of
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import is_among
from lifebatch.readers.table.profile import Kind, Profile, profiles
from lifebatch.readers.table.proposals import has_fragment
from lifebatch.readers.table.ranks import p_of_difference, p_of_lower, rank_correlation

CHANCE = 0.05
"""How often a test may name a column that means nothing. Each p is multiplied by the number of tests."""
CHANCE_OF_LOSSES = 0.025
"""Lower, so that both tests together trouble under a tenth of clean files."""
CHANCE_AMONG_FEW = 0.1
"""The two shortest records of six come out just under this."""
FEW_FEMALES = 10
"""With fewer, a rank test can show next to nothing, so the look of a column has to do."""
MOST_LEVELS = 30
FULL = 0.7
"""A treatment has no more levels than that, and this share of the females have one."""
MOST_FATES = 5
"""A column with more words than this holds remarks."""
BALANCED = 0.4
"""A yes for this share of the females is as likely a treatment as a loss."""
AFTER_LAYING = 0.9
TRACKS_LAYING = 0.5
"""A lifespan is no less than the age of her last eggs in that share of females, with this rank correlation."""


def doubt_unused(frame: Frame, groups: Sequence[Group], roles: Collection[str], wishes: FertilityWishes) -> None:
    """`roles` are all that the layout has."""
    if not groups or not frame.unused():
        return
    free = set(roles) - set(frame.roles) - ({"preadult_days"} if wishes.preadult_days is not None else set())
    if "alive" in frame.roles:
        free -= {"status", "lifespan"}
    if "status" in frame.roles:
        free -= {"alive"}
    females = females_of(groups, free)
    unused = [column for column in profiles(frame, frame.unused(), females.rows) if column.levels]
    for warning in warnings_of(UNUSED_COLUMNS, unused, females):
        frame.warn(warning)


def _not_used(column: Profile, remedy: str) -> Doubted:
    return Doubted([column], f"the column {quoted(column.name)} is not used; {remedy}")


def _as_role(role: str, column: Profile, *recodings: str) -> str:
    return as_flags([("column", f"{role}={column.name}"), *(("recode", f"{role}:{text}") for text in recodings)])


def _sexes(unused: Sequence[Profile], females: Females) -> Iterator[Doubted]:
    for column in unused:
        sexes = {text: words.SEXES.get(text.lower()) for text in column.levels}
        holds_sexes = None not in sexes.values() and {"F", "M"} <= set(sexes.values())
        is_named = is_among(column.header, words.SEX) and len(sexes) > 1
        if (holds_sexes or is_named) and not females.has_stages:
            female = next((text for text, sex in sexes.items() if sex == "F"), "VALUE")
            where = as_flags([("where", f"{column.name}={female}")])
            problem = f"every row is read as a female, whatever {quoted(column.name)} says"
            yield Doubted([column], f"{problem}; keep only the females with {where}")


def _is_named_for_fates(column: Profile) -> bool:
    usual = f"{words.DEATHS} {words.STATUS}"
    return is_among(column.header, usual) or has_fragment(column.header, words.LOSS_PIECES)


def _marks(unused: Sequence[Profile], females: Females) -> Iterator[Doubted]:
    """Words for death or loss. A lone D or x is as likely to be the name of a diet."""
    for column in unused:
        marks = [text for text in column.levels if mark_of(text) and (len(text) > 1 or _is_named_for_fates(column))]
        if marks and "status" in females.free_roles:
            mark = min(filter(is_lost, marks), default=min(marks))
            yield _not_used(column, f"if {quoted(mark)} tells how her life ended, give {_as_role('status', column)}")


def _counts(unused: Sequence[Profile], females: Females) -> Iterator[Doubted]:
    """The numbers that were alive or dead in a jar."""
    for column in unused if "alive" in females.free_roles else ():
        is_by_check = column.kind is Kind.NUMBERS and not females.have_one_each(column)
        if is_among(column.header, words.DEATHS) and is_by_check:
            remedy = "give the number left alive in a column, named with --column alive=HEADER"
            yield _not_used(column, f"if it tells of deaths, {remedy}")
        elif is_among(column.header, words.HEADCOUNTS) and column.levels.keys() - {"1"}:
            yield _not_used(column, f"if it is the number of females alive, give {_as_role('alive', column)}")


def _development(unused: Sequence[Profile], females: Females) -> Iterator[Doubted]:
    for column in unused:
        if is_among(column.header, words.DEVELOPMENT) and "preadult_days" in females.free_roles:
            flag = _as_role("preadult_days", column)
            yield _not_used(column, f"if the ages count from adulthood and it gives the days before that, give {flag}")


def _singled_out(column: Profile, females: Females) -> Bools | None:
    """The females that a column marks: with a yes, or with one of a few words where most have none."""
    rows = column.yes
    if rows is None and column.kind is Kind.WORDS and len(column.levels) <= MOST_FATES:
        rows = np.array([text != "" and text.lower() not in words.NO for text in column.texts])
    if rows is None:
        return None
    marked = np.bincount(females.who, rows, len(females)) > 0
    if not marked.any() or marked.all() or (column.yes is None and marked.mean() > 0.5):
        return None
    return marked


def _losses(unused: Sequence[Profile], females: Females) -> Iterator[Doubted]:
    """A column that is named for fates, or that marks females whose records are shorter."""
    marked = {column: _singled_out(column, females) for column in unused if not _is_treatment(column)}
    tried = {column: found for column, found in marked.items() if found is not None}
    lengths = females.standing(females.last_age)
    for column, found in tried.items():
        is_named = _is_named_for_fates(column) and (column.yes is not None or not is_among(column.header, words.STATUS))
        p = p_of_lower(lengths, found) * len(tried)
        if is_named or p < (CHANCE_AMONG_FEW if len(females) < FEW_FEMALES else CHANCE_OF_LOSSES):
            remedy = _remedy_for_losses(column, females)
            if not is_named and found.mean() >= BALANCED:
                remedy += f"; if it is a treatment, give {as_flags([('by', column.name)])}"
            if remedy:
                yield _not_used(column, remedy.removeprefix("; "))


def _remedy_for_losses(column: Profile, females: Females) -> str:
    marks = [text for text in column.levels if text.lower() not in words.NO]
    if females.has_stages:
        if is_among(column.header, words.DEATHS):
            return "a two-sex table needs each life to its end, so leave out with --where any that did not die"
        where = as_flags([("where", f"{column.name}!={mark}") for mark in marks])
        return f"if {quoted(marks[0])} marks those that were lost, leave them out with {where}"
    if "status" not in females.free_roles:
        return ""
    if is_among(column.header, words.DEATHS) and column.yes is not None:
        codes = [f"{text}={'dead' if text in marks else 'lost'}" for text in column.levels]
        return f"if those that it does not mark as dead were lost, give {_as_role('status', column, *codes)}"
    codes = [f"{mark}=lost" for mark in marks if mark.lower() not in words.YES]
    return f"if {quoted(marks[0])} marks those that were lost, give {_as_role('status', column, *codes)}"


def _lifespans(unused: Sequence[Profile], females: Females) -> Iterator[Doubted]:
    """Only if they disagree with the lives as they were read."""
    for column in unused:
        if column.kind is not Kind.NUMBERS or column.yes is not None or not females.have_one_each(column):
            continue
        ages = females.numbers(column)
        beyond, both = ages - females.last_age, np.isfinite(ages + females.last_laying)
        if not both.any() or (ages >= females.last_laying)[both].mean() < AFTER_LAYING:
            continue
        if not ((beyond < 0) | (beyond > 1.01 * females.step)).any() or _is_a_result(column, females):
            continue
        looks_so = (
            both.sum() >= FEW_FEMALES
            and not is_margin(column.header)
            and not _is_treatment(column)
            and (np.diff(ages) == 1).mean() < 0.5
            and np.nanmax(ages) <= 2 * females.last_age.max()
            and rank_correlation(ages, females.last_laying) >= TRACKS_LAYING
        )
        if not looks_so and not has_fragment(column.header, words.LIFESPAN_PIECES):
            continue
        if "lifespan" in females.free_roles:
            yield _not_used(column, f"if it is her age at death, give {_as_role('lifespan', column)}")
        elif females.has_stages:
            yield _not_used(column, "if it is the age at death, the days in the stages should add up to it")


def _is_a_result(column: Profile, females: Females) -> bool:
    """Whether a column was worked out from the eggs or the ages."""
    if column.kind is not Kind.NUMBERS or len(column.levels) < 3:
        return False
    numbers = females.numbers(column)
    differences = [numbers - measure for measure in (females.eggs, females.last_laying)]
    return any(known.size and not known.any() for known in (one[np.isfinite(one)] for one in differences))


def _is_treatment(column: Profile) -> bool:
    return is_among(column.header, f"{words.TREATMENTS} {words.CONDITIONS}")


def _could_be_groups(column: Profile, females: Females) -> bool:
    given = int((females.codes(column) >= 0).sum())
    if not females.have_one_each(column) or given < FULL * len(females):
        return False
    if len(column.levels) > min(MOST_LEVELS, given / 2) or _is_a_result(column, females):
        return False
    if column.kind is not Kind.NUMBERS:
        return not (column.kind is Kind.DATES and has_fragment(column.header, words.LIFESPAN_PIECES))
    is_longevity = len(column.levels) > 2 and len(np.unique(females.numbers(column) - females.last_age)) == 1
    is_named_result = has_fragment(column.header, (*words.LIFESPAN_PIECES, *words.EGG_PIECES))
    return not is_longevity and not is_named_result


def _groups(unused: Sequence[Profile], females: Females) -> Iterator[Doubted]:
    """A treatment by its header, or any column whose levels differ in their eggs or in the age at which they lay."""
    unused = [column for column in unused if not is_margin(column.header) and females.varies_in_a_group(column)]
    tried = [column for column in unused if _could_be_groups(column, females)]
    measures = [females.standing(females.eggs), females.standing(females.laying_age)]
    for column in unused:
        if _is_treatment(column):
            pooled = is_among(column.header, words.TREATMENTS) or females.have_one_each(column)
        elif column not in tried:
            pooled = False
        elif len(females) < FEW_FEMALES:
            pooled = column.kind is Kind.WORDS
        else:
            p = min(p_of_difference(measure, females.codes(column)) for measure in measures)
            pooled = p * len(measures) * len(tried) < CHANCE
        if pooled:
            levels = listed([quoted(level) for level in column.levels])
            problem = f"the column {quoted(column.name)} holds {levels}, which are pooled"
            yield Doubted([column], f"{problem}; to keep them apart, give {as_flags([('by', column.name)])}")


UNUSED_COLUMNS: Sequence[Doubt[Females]] = (_sexes, _marks, _counts, _development, _losses, _lifespans, _groups)
