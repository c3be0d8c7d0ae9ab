"""What to offer when no header is a usual one for the age or the size.

tunnus,ikä,pituus        try: --column age=ikä --column size=pituus
1001,7,492.2
1002,3,370.8
"""

from collections.abc import Sequence

import numpy as np

from lifebatch.errors import InputError, MissingRoles, Remedied, quoted
from lifebatch.readers.document import Part
from lifebatch.readers.growth import counts, headless
from lifebatch.readers.growth.pooling import Pooled
from lifebatch.readers.growth.survey import MAX_AGE
from lifebatch.readers.growth.wishes import GrowthWishes
from lifebatch.readers.growth.words import (
    AGE_WORD,
    SIGNS,
    SIZE_HEADERS,
    SIZE_WORDS,
    is_id_header,
    other_measure,
    spaced,
)
from lifebatch.readers.table.description import Description
from lifebatch.readers.table.headers import is_among, matching
from lifebatch.readers.table.profile import Profile, profiles_under
from lifebatch.readers.table.proposals import columns_of, with_proposals
from lifebatch.readers.table.ranks import rank_correlation

GROWING = 0.3
"""The least rank correlation of size with age. It is low where most of the fish have stopped growing."""
CLEARLY_GROWING = 0.6
"""The same, for a column whose header says nothing."""
FEWEST_VALUES = 3
"""A curve needs as many ages."""
MOST_STAGES = 5
"""Stages of maturity also rise with size, so an age that no header vouches for needs more values than this."""
YOUNGEST = 5
"""Ages in years start at or under this, and lengths seldom do."""
SMALLEST_WHOLE = 10
"""Whole numbers that start under this are as likely to be counts, as of eggs. Few people measure so coarsely."""
STEEPEST = {"length": 1.2, "weight": 3.6}
"""A size rises no faster than this power of age. A weight taken for a length does, and so do deaths."""
YEARS = (1800, 2200)
"""Whole numbers that all lie between these are taken for years."""


def propose(part: Part, wishes: GrowthWishes, described: Description, error: MissingRoles) -> InputError:
    columns = columns_of(described, part.open_sheet())
    named = {
        role: [column for column in columns if column.column in found] for role, found in described.candidates.items()
    }
    taken = {column.column for found in named.values() for column in found}
    taken |= {place for name in (*wishes.by, wishes.cluster) if name for place in matching(described.names, name)}
    free = [column for column in columns if column.column not in taken and _could_be_measured(column)]
    known = {role: named[role] for role in ("age", "size") if role not in error.roles}
    if not known and headless.header_is_a_fish(described, wishes, [column.header for column in free]):
        problem = str(error).partition("\nhint:")[0]
        return InputError(f"{problem}\nhint: that row looks like data; {headless.REMEDY}")

    found = _candidates(free, known, wishes.measure)
    other = other_measure(wishes.measure)
    others = [column for column in columns if is_among(column.header, SIZE_HEADERS[other])]
    if "size" in error.roles:
        if wishes.measure == "length" and len(others) == 1 and "age" in known and not found["size"]:
            return Remedied(f"{error}; the only size seems to be {quoted(others[0].name)}", [("measure", other)])
        remedy = (
            f"to fit the {other}s in {quoted(others[0].name)}, give" if others else f"for a column of {other}s, add"
        )
        error = MissingRoles(f"{error}; {remedy} --measure {other}", error.roles)
    ages, sizes = (known.get(role) or found.get(role, []) for role in ("age", "size"))
    if len(ages) == len(sizes) == 1:
        if not _is_sure(ages[0], sizes[0], free, known, wishes.measure):
            guesses = " and ".join(f"the {role} could be {quoted(one.name)}" for role, (one,) in found.items())
            return InputError(f"{error}\nby what they hold, {guesses}, but the headers do not confirm it")
        if not named["frequency"]:
            found["frequency"] = _counts([one for one in free if one not in (*ages, *sizes)], ages[0], sizes[0])
    return with_proposals(error, found)


def as_a_table(part: Part, wishes: GrowthWishes, error: InputError) -> InputError:
    """A refusal of bare numbers as GROWBOOT's, with the flags that read them as a table if the columns are clear."""
    if wishes.layout or wishes.header_row:
        return error
    columns = profiles_under(part.preview, [], np.flatnonzero(part.preview.filled))
    free = [column for column in columns if _could_be_measured(column)]
    found = _candidates(free, {}, wishes.measure)
    if not (len(found["age"]) == len(found["size"]) == 1):
        return error
    (age,), (size,) = found["age"], found["size"]
    has_words_above = np.isnan(age.numbers[0]) or np.isnan(size.numbers[0])
    if has_words_above or not _is_sure(age, size, free, {}, wishes.measure):
        return error
    return Remedied(
        str(error), [("header_row", "none"), ("column", f"age={age.name}"), ("column", f"size={size.name}")]
    )


def _could_be_measured(column: Profile) -> bool:
    """Words among the numbers do not rule it out, or the true size with many an "ND" would lose to a lesser one."""
    if len(set(column.values.tolist())) < FEWEST_VALUES or is_id_header(column.header):
        return False
    is_a_year = column.is_whole and YEARS[0] <= column.values.min() and column.values.max() <= YEARS[1]
    return bool(np.median(column.values) > 0 and not is_a_year)


def _says_age(column: Profile) -> bool:
    return bool(AGE_WORD.search(spaced(column.header)))


def _says(column: Profile, measure: str) -> bool:
    worded = SIZE_WORDS[measure].search(spaced(column.header)) or is_among(column.header, SIZE_HEADERS[measure])
    return bool(worded) and not _says_age(column)


def _hints_at(column: Profile, measure: str) -> bool:
    return bool(SIGNS[measure].search(spaced(column.header)))


def _candidates(free: list[Profile], known: dict[str, list[Profile]], measure: str) -> dict[str, list[Profile]]:
    """For each role that lacks a column, those that rise with one for the other role. A word in a header goes first."""
    other = other_measure(measure)
    silent = [
        column
        for column in free
        if not (column.is_serial or _says_age(column) or _says(column, measure) or _says(column, other))
    ]
    worded_ages = [column for column in free if _says_age(column)]
    worded_sizes = [column for column in free if _says(column, measure) and not _says(column, other)]
    # "Length at age" has the words of both roles, and "age at length" too, so neither is passed over.
    worded_sizes += [column for column in worded_ages if SIZE_WORDS[measure].search(spaced(column.header))]
    sizes = known.get("size") or worded_sizes
    ages = known.get("age") or worded_ages or [column for column in silent if sizes or _looks_like_ages(column)]
    sizes = sizes or [column for column in silent if _looks_like_sizes(column, measure)]
    pairs = [(age, size) for age in ages for size in sizes if age is not size and _rise(age, size) >= GROWING]
    found = {"age": [age for age, _ in pairs], "size": [size for _, size in pairs]}
    return {role: list(dict.fromkeys(columns)) for role, columns in found.items() if role not in known}


def _rise(age: Profile, size: Profile) -> float:
    return rank_correlation(age.numbers, size.numbers)


def _looks_like_ages(column: Profile) -> bool:
    """Years, in quarters at the finest, that several fish share."""
    years = column.values[column.values >= 0]
    shared = 2 * len(column.levels) <= len(years)
    return bool(shared and (years % 0.25 == 0).all() and years.min() <= YOUNGEST and years.max() <= MAX_AGE)


def _looks_like_sizes(column: Profile, measure: str) -> bool:
    """Counts of eggs or deaths can rise with age too, but they have zeros."""
    if _hints_at(column, measure):
        return True
    return not _hints_at(column, other_measure(measure)) and bool((column.values != 0).all())


def _is_sure(age: Profile, size: Profile, free: list[Profile], known: dict[str, list[Profile]], measure: str) -> bool:
    """A column whose header says nothing is offered only if the table has no other numbers that could be meant."""
    age_is_named, size_is_named = "age" in known or _says_age(age), "size" in known or _says(size, measure)
    if age_is_named and size_is_named:
        return True
    if _rise(age, size) < CLEARLY_GROWING or len(set(age.values.tolist())) < FEWEST_VALUES:
        return False
    if age_is_named and _hints_at(size, measure):
        return True
    if not (size_is_named or _hints_at(size, measure)) and size.is_whole and size.values.min() < SMALLEST_WHOLE:
        return False
    rivals = [
        column
        for column in free
        if column not in (age, size) and not column.is_serial and not any(_says(column, one) for one in SIZE_WORDS)
    ]
    if rivals or _power(age, size) > STEEPEST[measure]:
        return False
    if age_is_named:
        return True
    if size_is_named and age.header and len(age.levels) <= MOST_STAGES:
        return False
    return _looks_like_ages(age) and len(age.levels) < len(size.levels)


def _power(age: Profile, size: Profile) -> float:
    """The slope of the logarithm of size on that of age."""
    both = (age.numbers > 0) & (size.numbers > 0)
    x, y = np.log(age.numbers[both]), np.log(size.numbers[both])
    return float((x - x.mean()) @ y / (len(x) * x.var())) if len(set(x)) > 1 else np.inf


def _counts(columns: Sequence[Profile], age: Profile, size: Profile) -> list[Profile]:
    """A frequency is offered only if the header, the numbers and the table all speak for it."""
    pooled = Pooled(age.numbers, size.numbers, np.zeros(len(age.numbers), dtype=np.int64))
    if not (counts.sizes_are_classes(pooled) and counts.is_tally(pooled)):
        return []
    worded = [one for one in columns if counts.has_usual_header(one, "frequency") or counts.has_count_word(one)]
    return [column for column in worded if counts.could_be_counts(column, pooled)]
