"""The life tables of all the cases, as one run of rows."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields

import numpy as np

from lifebatch import progress
from lifebatch.analyses.life.options import LifeOptions
from lifebatch.arrays import Bools, Floats, Ints
from lifebatch.errors import printable
from lifebatch.numerics.life.chiang import LifeTable, cohort_table, current_table
from lifebatch.readers.life.records import LifeCase
from lifebatch.remarks import GroupName

DEFAULT_RADIX, DEFAULT_FRACTION = 100_000, 0.5
BATCH_CASES = 2000
"""So many cases at once are quick to compute, and their arrays stay small."""
STANDARD_ERRORS = ("qx_se", "ex_se", "survival_se")


@dataclass(frozen=True)
class Rows:
    """Every case's rows, one case after another."""

    cases: list[LifeCase]
    from_deck: bool
    starts: Ints
    """Each case's first row."""
    lengths: Ints
    """Each case's number of rows."""
    case_of: Ints
    """Each row's case, as a position in `cases`."""
    cohort: Bools
    counted: Bools
    """The rows that rest on counts, and so have standard errors."""
    columns: dict[str, Floats]

    @property
    def ends(self) -> Ints:
        """Each case's last row."""
        return self.starts + self.lengths - 1

    def grids(self) -> Iterator[tuple[Ints, Ints]]:
        """The cases of each length, and their rows as cases by intervals."""
        for length in sorted(set(self.lengths.tolist())):
            cases = np.flatnonzero(self.lengths == length)
            yield cases, self.starts[cases, None] + np.arange(length)

    def labels(self, cases: Ints) -> np.ndarray[tuple[int, ...], np.dtype[np.object_]]:
        return np.array([case.label for case in self.cases], dtype=object)[cases]


def case_name(case: LifeCase) -> str:
    return f"case {case.label}" if isinstance(case.label, int) else GroupName(printable(case.label))


def fractions(case: LifeCase, options: LifeOptions) -> list[float]:
    """Each row's a: from --fractions, else from the input, else the default."""
    given, width = list(options.fractions), len(case.ages)
    return (given + case.fractions[len(given) :] + [DEFAULT_FRACTION] * width)[:width]


def life_tables(cases: list[LifeCase], from_deck: bool, options: LifeOptions) -> Rows:
    """Cases of one shape are computed together."""
    lengths = np.array([len(case.ages) for case in cases])
    starts = np.cumsum(lengths) - lengths
    alike = defaultdict(list)
    for index, case in enumerate(cases):
        alike[case.cohort, case.rates is None, len(case.ages)].append(index)
    columns: dict[str, Floats] = defaultdict(lambda: np.zeros(lengths.sum()))
    with progress.bar(len(cases), "cases computed") as advance:
        for members in _batches(alike.values()):
            rows = starts[members, None] + np.arange(lengths[members[0]])
            for key, values in _alike([cases[index] for index in members], options).items():
                columns[key][rows[:, : values.shape[1]]] = values
            advance(len(members))
    cohort = np.array([case.cohort for case in cases]).repeat(lengths)
    counted = np.array([case.counted and case.rates is None for case in cases]).repeat(lengths)
    for key in STANDARD_ERRORS:
        columns[key][~counted] = np.nan
    case_of = np.arange(len(cases)).repeat(lengths)
    return Rows(cases, from_deck, starts, lengths, case_of, cohort, counted, dict(columns))


def _batches(groups: Iterable[list[int]]) -> list[list[int]]:
    return [group[start : start + BATCH_CASES] for group in groups for start in range(0, len(group), BATCH_CASES)]


def _alike(batch: list[LifeCase], options: LifeOptions) -> dict[str, Floats]:
    """The columns of cases of one kind and length, as cases by intervals."""
    ages, counts, deaths = (
        np.array([getattr(case, key) for case in batch], dtype=float) for key in ("ages", "counts", "deaths")
    )
    a = np.array([fractions(case, options) for case in batch], dtype=float)
    if batch[0].cohort:
        table = cohort_table(ages, counts, a, np.array([case.last_end for case in batch], dtype=float))
    else:
        radix = np.array([options.radix or case.radix or DEFAULT_RADIX for case in batch], dtype=float)
        if batch[0].rates is None:
            table = current_table(ages, counts, deaths, a, radix, silcocks=options.last_interval == "silcocks")
        else:
            # A rate is the deaths in a population of one.
            rates = np.array([case.rates for case in batch], dtype=float)
            table = current_table(ages, np.ones_like(rates), rates, a, radix)
        a[:, -1] = np.nan
    found = {f.name: getattr(table, f.name) for f in fields(LifeTable)}
    return found | {"age": ages, "population": counts, "deaths": deaths, "ax": a}
