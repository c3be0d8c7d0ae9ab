"""Differences in life expectancy between pairs of cases, and each age's share in them."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from lifebatch import limits
from lifebatch.analyses.groups import check_comparable
from lifebatch.analyses.life.options import LifeOptions
from lifebatch.analyses.life.rows import Rows, case_name
from lifebatch.arrays import Bools, Ints
from lifebatch.errors import InputError, listed, quoted
from lifebatch.numerics.life.arriaga import contributions
from lifebatch.numerics.life.chiang import difference_test
from lifebatch.readers.cautions import lesser, with_places
from lifebatch.tables import Table, tidy


@dataclass(frozen=True)
class Pairs:
    """The pairs of cases, and their rows at each age that both have."""

    case_a: Ints
    case_b: Ints
    pair_of: Ints
    """For each shared age, its pair. `row_a` and `row_b` are as long."""
    row_a: Ints
    row_b: Ints

    @property
    def first(self) -> Bools:
        return np.asarray(np.diff(self.pair_of, prepend=-1) != 0)


def pair_up(name: str, rows: Rows, failed: Iterable[str | None], options: LifeOptions) -> Pairs:
    """Every case with every later one, or with the reference. `failed` names the cases that were not analysed."""
    count = len(rows.cases)
    reference = None if options.reference is None else _reference(name, rows, failed, options.reference)
    check_comparable(name, count, "use a deck of several cases, or --by", most=limits.COMPARISON_ROWS)
    pairs = count * (count - 1) / 2 if reference is None else count - 1
    size = pairs * float(rows.lengths.mean())
    limits.check(name, "the number of rows that --compare would give", size, limits.COMPARISON_ROWS)
    if reference is None:
        return _at_shared_ages(rows, *np.triu_indices(count, 1))
    return _at_shared_ages(rows, np.delete(np.arange(count), reference), np.full(count - 1, reference))


def _reference(name: str, rows: Rows, failed: Iterable[str | None], wanted: str) -> int:
    labels = [str(case.label) for case in rows.cases]
    if wanted in labels:
        return labels.index(wanted)
    folded = wanted.strip().casefold()
    found = [i for i, case in enumerate(rows.cases) if folded in (labels[i].casefold(), case_name(case).casefold())]
    lost = [label for label in failed if label and label.casefold() in (folded, f"case {folded}")]
    if wanted in lost or (lost and not found):
        raise InputError(
            f"{name}: --reference is {quoted(wanted)}, which could not be analysed\n"
            "hint: run without --reference to see why"
        )
    if len(found) != 1:
        known = [quoted(labels[i]) for i in found or range(len(labels))]
        raise InputError(f"{name}: --reference should be one of {listed(known, 30)}; found {quoted(wanted)}")
    return found[0]


def _at_shared_ages(rows: Rows, case_a: Ints, case_b: Ints) -> Pairs:
    """Each row has a key that rises with its case and then its age, so one search finds every row's partner."""
    ages, rank = np.unique(rows.columns["age"], return_inverse=True)
    keys = rows.case_of * len(ages) + rank
    lengths = rows.lengths[case_a]
    pair_of = np.arange(len(case_a)).repeat(lengths)
    row_a = np.arange(len(pair_of)) + (rows.starts[case_a] - (np.cumsum(lengths) - lengths))[pair_of]
    wanted = case_b[pair_of] * len(ages) + rank[row_a]
    row_b = np.searchsorted(keys, wanted).clip(max=len(keys) - 1)
    shared = keys[row_b] == wanted
    return Pairs(case_a, case_b, pair_of[shared], row_a[shared], row_b[shared])


def _table(rows: Rows, pairs: Pairs, **figures: object) -> Table:
    cases = {"case_a": rows.labels(rows.case_of[pairs.row_a]), "case_b": rows.labels(rows.case_of[pairs.row_b])}
    return Table(cases | {"age": tidy(rows.columns["age"][pairs.row_a])} | figures)


def comparison(rows: Rows, pairs: Pairs) -> Table:
    ex, ex_se = rows.columns["ex"], rows.columns["ex_se"]
    difference, se, z, p = difference_test(ex[pairs.row_a], ex_se[pairs.row_a], ex[pairs.row_b], ex_se[pairs.row_b])
    return _table(rows, pairs, difference=difference, se=se, z=z, p=p)


def decomposition(rows: Rows, pairs: Pairs) -> Table:
    ex, lx = rows.columns["ex"], rows.columns["lx"]
    shares = contributions(ex[pairs.row_a], ex[pairs.row_b], lx[pairs.row_a], lx[pairs.row_b], pairs.first)
    return _table(rows, pairs, contribution=shares)


def unlike_ages(rows: Rows, pairs: Pairs) -> list[str]:
    """The warning for pairs whose shares are not those of each case's own intervals."""
    shared = np.bincount(pairs.pair_of, minlength=len(pairs.case_a))
    unlike = np.flatnonzero(shared < np.maximum(rows.lengths[pairs.case_a], rows.lengths[pairs.case_b]))
    if not len(unlike):
        return []
    names = [case_name(case) for case in rows.cases]
    places = [(names[a], " with ", names[b]) for a, b in zip(pairs.case_a[unlike], pairs.case_b[unlike], strict=True)]
    effect = (
        "so the decomposition has only the ages that both have; "
        "each share runs to the next of these, and they add up to the difference at the first of these"
    )
    return [lesser(with_places("the cases have different age groups (", places, f"), {effect}"))]
