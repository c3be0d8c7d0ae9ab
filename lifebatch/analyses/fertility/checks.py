"""What a reader of one cohort's estimates should be warned of."""

import numpy as np

from lifebatch.arrays import Bools, Floats
from lifebatch.numerics.fertility.rates import PARAMETERS, R0, RATE, LifeHistory, survivorship
from lifebatch.records import Unit

RESAMPLED = (Unit.INDIVIDUAL, Unit.JAR)


def cohort_warnings(history: LifeHistory, point: Floats, complete: Bools, replicates: Floats) -> list[str]:
    r, count = point[RATE], len(replicates)
    valid, rates = int(np.isfinite(replicates[:, RATE]).sum()), replicates[:, RATE]
    lacking = [
        name for name, whole, value in zip(PARAMETERS, complete, point, strict=True) if not whole and np.isfinite(value)
    ]
    unit, unit_name = history.cohort.unit, history.cohort.unit.name.lower()
    outlived = history.stopped and history.cohort.alive[:, -1].any()
    floors = "R0 is a floor" if history.cohort.stage is None else "R0 is a floor, as are exj and vxj"
    cases = {
        f"the test stopped with some still alive, so {floors}: the young that they would have had are not counted": (
            outlived
        ),
        "b and d have no value, since the survivors never die and r is not above 0": outlived and r <= 0,
        "the last ones watched were lost, so R0 is a floor: lx stays level after them, with no eggs": (
            _ends_in_loss(history)
        ),
        "the cohort laid no eggs: R0 and lambda are 0, and r, b, d, T and DT have no value": point[R0] == 0,
        "the eggs at age 0 leave the Euler-Lotka equation without a root, so r has no value; "
        "use another convention, or --preadult-days": point[R0] > 0 and np.isnan(r),
        "the cohort exactly replaces itself: r is 0, T is its limit, and DT has no value": r == 0,
        "the cohort is declining (r < 0), so DT is negative: its size is the time to halve": r < 0,
        "b and d have no value, since the ages at which the young died are unknown": history.young_deaths_unknown,
        f"a single {unit_name} gives no jackknife or bootstrap": history.size == 1 and unit in RESAMPLED,
        f"the jackknife of {', '.join(lacking)} has no value, since without one {unit_name} there is none": (
            history.size > 1 and bool(lacking)
        ),
        f"{count - valid:,} of {count:,} resamples have no eggs or no r; they count in GRR, R0 and lambda, "
        "but r, b, d, T and DT "
        f"rest on the other {valid:,}": np.isfinite(r) and valid < count,
        "r is above 0 in some resamples and below in others, so the bootstrap's figures for DT mean little": (
            (rates > 0).any() and (rates < 0).any()
        ),
    }
    return [text for text, applies in cases.items() if applies]


def _ends_in_loss(history: LifeHistory) -> bool:
    counts = history.totals()
    return counts.lost is not None and counts.alive[0, -1] == 0 and survivorship(counts)[0, -1] > 0
