"""Each cause of death in each case, and its part in the differences between cases."""

import numpy as np

from lifebatch import limits
from lifebatch.analyses.life.checks import BEYOND_THE_TABLE, OLDEST_PERSON
from lifebatch.analyses.life.compare import Pairs
from lifebatch.analyses.life.rows import Rows, case_name
from lifebatch.arrays import Floats, Ints
from lifebatch.errors import quoted
from lifebatch.numerics.life.causes import expectancy_without, probability, shares_of, split_by_cause
from lifebatch.readers.cautions import with_places
from lifebatch.records import OTHER_CAUSE
from lifebatch.tables import Table, array, tidy

ENDLESS = (
    "one cause has all the deaths of the open interval ({}), so life expectancy without it has no value; "
    "if those deaths are few, start the interval earlier, with --open-age AGE"
)
TOO_LONG = (
    "life expectancy without a cause is far beyond the table's ages ({}); the cause has most deaths of the open "
    "interval, and the rate that is left is held for all older ages, so do not quote that gain"
)


def _names(rows: Rows) -> list[str]:
    """Every case has the same causes."""
    return list(rows.cases[0].causes)


def _deaths(rows: Rows) -> Floats:
    """Rows by causes."""
    return np.column_stack([np.concatenate([case.causes[name] for case in rows.cases]) for name in _names(rows)])


def causes(rows: Rows) -> Table:
    names, shares = _names(rows), shares_of(_deaths(rows))
    chance, without = np.empty((2, len(rows.cases), len(names)))
    for cases, grid in rows.grids():
        ages, a, mx, qx, lx, dx = (rows.columns[name][grid] for name in ("age", "ax", "mx", "qx", "lx", "dx"))
        for cause in range(len(names)):
            chance[cases, cause] = probability(dx, lx, shares[grid, cause])
            without[cases, cause] = expectancy_without(ages, a, qx, mx[:, -1], shares[grid, cause])
    gain = without - rows.columns["ex"][rows.starts, None]
    return Table(
        {
            "case": rows.labels(np.arange(len(rows.cases)).repeat(len(names))),
            "cause": names * len(rows.cases),
            "probability": chance.ravel(),
            "e_without": without.ravel(),
            "gain": gain.clip(min=0).ravel(),  # A cause with no deaths can miss 0 by a rounding error.
        }
    )


def warnings(rows: Rows, table: Table) -> list[str]:
    """Where the life table itself has no life expectancy, its own warning speaks."""
    names = _names(rows)
    without = array(table, "e_without").reshape(len(rows.cases), len(names))
    first, last = rows.columns["age"][rows.starts, None], rows.columns["age"][rows.ends, None]
    endless = np.isnan(without) & np.isfinite(rows.columns["ex"][rows.starts, None])
    # The rest is most deaths whenever one cause is named, and nobody has asked about it.
    is_named = np.array(names) != OTHER_CAUSE
    too_long = is_named & (first + without > np.maximum(OLDEST_PERSON, BEYOND_THE_TABLE * last))
    found = []
    for where, message in ((endless, ENDLESS), (too_long, TOO_LONG)):
        places = [(f"{quoted(names[cause])} in ", case_name(rows.cases[case])) for case, cause in np.argwhere(where)]
        if places:
            before, after = message.split("{}")
            found.append(with_places(before, places, after))
    return found


def decomposition_by_cause(name: str, rows: Rows, pairs: Pairs, by_age: Table) -> Table:
    names, deaths = _names(rows), _deaths(rows)
    size = len(by_age) * len(names)
    limits.check(name, "the number of rows that --decompose would give by cause", size, limits.COMPARISON_ROWS)
    rates_a, deaths_a = _to_next_shared_age(rows, deaths, pairs, pairs.row_a)
    rates_b, deaths_b = _to_next_shared_age(rows, deaths, pairs, pairs.row_b)
    parts = split_by_cause(array(by_age, "contribution"), rates_a, rates_b, deaths_a + deaths_b)
    row_a, row_b = pairs.row_a.repeat(len(names)), pairs.row_b.repeat(len(names))
    return Table(
        {
            "case_a": rows.labels(rows.case_of[row_a]),
            "case_b": rows.labels(rows.case_of[row_b]),
            "age": tidy(rows.columns["age"][row_a]),
            "cause": names * len(by_age),
            "contribution": parts.ravel(),
        }
    )


@np.errstate(all="ignore")
def _to_next_shared_age(rows: Rows, deaths: Floats, pairs: Pairs, starts: Ints) -> tuple[Floats, Floats]:
    """Each cause's rate and deaths in one case of each pair, from each age that both have to the next.

    Where that takes in several rows, or the population is 0, the rate is the life table's own deaths over its years.
    """
    shares, dx, years = shares_of(deaths), rows.columns["dx"], rows.columns["person_years"]
    stops = np.where(np.roll(pairs.first, -1), rows.ends[rows.case_of[starts]] + 1, np.roll(starts, -1))
    rates, counts = rows.columns["mx"][starts, None] * shares[starts], deaths[starts]
    for index in np.flatnonzero((stops - starts > 1) | np.isnan(rows.columns["mx"][starts])):
        span = slice(starts[index], stops[index])
        rates[index] = np.nan_to_num(dx[span] @ shares[span] / years[span].sum())
        counts[index] = deaths[span].sum(axis=0)
    return rates, counts
