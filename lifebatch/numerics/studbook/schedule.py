"""Sections B, D and F: the daily life table and its summary figures.

Survival has three rows: the estimate, and its lower and upper limits. Each figure is computed for all three.
"""

from dataclasses import dataclass

import numpy as np

from lifebatch.arrays import Floats
from lifebatch.numerics.euler_lotka import discounted, intrinsic_rate
from lifebatch.records import DAYS_A_YEAR

NEONATAL_DAYS = 30


@dataclass(frozen=True)
class Schedule:
    last: int
    """The oldest age at which any animal is at risk, or -1."""
    lx: Floats
    """Survival to the start of each day, and of the day after the table's last."""
    mx: Floats
    ex: Floats
    vx: Floats
    summary: dict[str, Floats]


def rate(events: Floats, risk: Floats) -> Floats:
    """Events for each animal at risk, and 0 where there is none."""
    return np.divide(events, risk, out=np.zeros(np.shape(events)), where=risk > 0)


@np.errstate(all="ignore")
def survival(removed: Floats, risk: Floats, z: float | None) -> Floats:
    """The product-limit estimate, with the log-log limits of Kalbfleisch and Prentice (1980) if `z` is given."""
    lx = np.cumprod(np.append(1.0, 1 - rate(removed, risk)))
    if z is None:
        return np.stack([lx, lx * np.nan, lx * np.nan])
    greenwood = np.cumsum(np.append(0.0, rate(removed, risk * (risk - removed))))
    spread = np.exp(z * rate(np.sqrt(greenwood), -np.log(lx)))
    return np.stack([lx, lx**spread, lx ** (1 / spread)])


@np.errstate(all="ignore")
def schedule(lx: Floats, mx: Floats, risk: Floats) -> Schedule:
    days = np.arange(len(risk))
    last = int(days[risk > 0].max(initial=-1))
    alive = np.where(days <= last, lx[:, :-1], 0.0)
    ex = _remaining(np.add, alive) / alive
    fertile = np.flatnonzero(mx > 0)
    ages, net = fertile / DAYS_A_YEAR, alive[:, fertile] * mx[fertile]
    r = intrinsic_rate(ages, np.nan_to_num(net)) if len(fertile) else np.full(len(lx), np.nan)
    # In logarithms, because exp(r x) overflows for a short-lived stock with one old survivor.
    growth = r[:, None] * days / DAYS_A_YEAR
    vx = np.exp(growth + _remaining(np.logaddexp, np.log(alive * mx) - growth)) / alive
    observed = last >= 0 and np.isfinite(mx).all()
    neonates = risk[:NEONATAL_DAYS].any() and (last >= NEONATAL_DAYS - 1 or lx[0, -1] == 0)
    summary = {
        "r": r,
        "lambda": np.exp(r),
        "R0": np.where(observed, net.sum(axis=1) * lx[:, 0], np.nan),
        "T": generation_time(ages, net, r),
        "e0": ex[:, 0] / DAYS_A_YEAR if last >= 0 else r * np.nan,
        "l30": np.where(neonates, lx[:, min(NEONATAL_DAYS, len(risk))], np.nan),
    }
    return Schedule(last, lx, mx, _in_order(ex), _in_order(vx), {k: _in_order(v) for k, v in summary.items()})


@np.errstate(all="ignore")
def generation_time(ages: Floats, net: Floats, r: Floats) -> Floats:
    """The mean age of parents in the stable population, for each row of lx times mx."""
    weights = discounted(ages, net, np.nan_to_num(r))[0]
    return np.where(np.isnan(r), np.nan, weights @ ages / weights.sum(axis=1))


def _remaining(operation: np.ufunc, values: Floats) -> Floats:
    """Accumulate each row from its end."""
    return np.asarray(operation.accumulate(values[:, ::-1], axis=1)[:, ::-1])


def _in_order(values: Floats) -> Floats:
    return np.stack([values[0], np.minimum(values[1], values[2]), np.maximum(values[1], values[2])])
