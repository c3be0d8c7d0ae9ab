"""The table `survival_comparison`: which groups the log-rank test takes, its rows, and what can mislead in it."""

from collections.abc import Mapping
from itertools import combinations

import numpy as np

from lifebatch import progress
from lifebatch.errors import listed
from lifebatch.numerics.fertility.log_rank import Ends, ends, log_rank, risk_table
from lifebatch.numerics.fertility.rates import LifeHistory
from lifebatch.readers.cautions import fate_of_group, of_group
from lifebatch.readers.fertility.fates import STEP_SLACK
from lifebatch.records import Unit
from lifebatch.tables import Table, from_rows

COLUMNS = ("group_a", "group_b", "chi2", "df", "p")
Histories = Mapping[str | None, LifeHistory]


def compare_survival(histories: Histories) -> tuple[Table | None, list[str]]:
    """The table and its warnings. There is no table without two groups of individuals."""
    jars = "left out of the log-rank test, since jars do not give individual lives"
    warnings = [fate_of_group(label, jars) for label, one in histories.items() if one.cohort.unit is Unit.JAR]
    tested = {label: one for label, one in histories.items() if one.cohort.unit is Unit.INDIVIDUAL}
    if len(tested) < 2:
        return None, [*warnings, f"there is no log-rank test: it needs two groups of individuals, found {len(tested)}"]
    labels, lives = list(tested), [ends(one) for one in tested.values()]
    at_risk, deaths = risk_table(lives, max(map(_rounding, tested.values())))
    rows = [("all", None, *log_rank(at_risk, deaths))] if len(labels) > 2 else []
    pairs = []
    for a, b in progress.each(list(combinations(range(len(labels)), 2)), "pairs"):
        pairs.append((labels[a], labels[b], *log_rank(at_risk[[a, b]], deaths[[a, b]])))
    table = from_rows(COLUMNS, (dict(zip(COLUMNS, row, strict=True)) for row in [*rows, *pairs]))
    if untested := [f"{a} and {b}" for a, b, chi2, _, _ in pairs if chi2 is None]:
        warnings.append(
            f"the log-rank test of {listed(untested)} has no value, since at no age with both groups at risk "
            "did some die and others live"
        )
    return table, warnings + _doubts_of_steps(tested) + _doubts_of_the_young(tested, lives)


def _rounding(history: LifeHistory) -> float:
    """How far ages such as 0.33, 0.67 and 1 can be from their true values."""
    steps = np.diff(history.cohort.ages)
    return float(np.ptp(steps)) if len(steps) else 0.0


def _doubts_of_steps(tested: Histories) -> list[str]:
    steps = [one.cohort.step for one in tested.values()]
    if max(steps) <= min(steps) * (1 + STEP_SLACK):
        return []
    return [
        f"the groups' age steps differ ({min(steps):.4g} to {max(steps):.4g}), which can mislead the log-rank test: "
        "a death counts at the next step, so a group with longer steps seems to live longer"
    ]


def _doubts_of_the_young(tested: Histories, lives: list[Ends]) -> list[str]:
    """A table that starts late has only those that lived so long."""
    first_death = min(life.age[life.died].min(initial=np.inf) for life in lives)
    warnings = []
    for label, one in tested.items():
        first_age = one.cohort.ages[0] + one.preadult_days
        if one.preadult_survival < 1:
            text = "the log-rank test is of the individuals in the table, without those that died young"
            warnings.append(of_group(label, text))
        elif first_death < first_age and not np.isclose(first_death, first_age):
            text = (
                "the log-rank test counts all as alive until the table's first age, by which another group has "
                "deaths; if some died earlier and are not in the table, the test flatters their group"
            )
            warnings.append(of_group(label, text))
    return warnings
