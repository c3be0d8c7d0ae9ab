"""Levenberg-Marquardt on thousands of small least-squares problems at once.

Each column is a problem of its own, with its own damping, and leaves the batch when it is done.
"""

from dataclasses import dataclass

import numpy as np

from lifebatch.arrays import Bools, Floats, Ints
from lifebatch.numerics.growth.forms import Curve

RESOLVABLE_STEP = 1e-5
"""Once the sum of squares stops falling, a step below this is rounding error, and the fit has converged."""
IDLE_ITERATIONS = 8
LONGEST_STEP = 1.5
SINGULAR = 1e-13


@dataclass(frozen=True)
class Solution:
    phi: Floats
    sse: Floats
    converged: Bools
    iterations: Ints


@np.errstate(all="ignore")
def solve(curve: Curve, u: Floats, y: Floats, w: Floats, start: Floats, iterations: int, tolerance: float) -> Solution:
    """Minimise the sum of w (y - curve)^2 down each column. `y`, `w` and `start` may have one column for all."""
    count = max(y.shape[1], w.shape[1], start.shape[1])
    phi = np.array(np.broadcast_to(start, (len(start), count)))
    found = Solution(phi.copy(), np.full(count, np.inf), np.zeros(count, dtype=bool), np.zeros(count, dtype=int))
    active, damping, idle = np.arange(count), np.zeros(count), np.zeros(count, dtype=int)
    sse, gradient, normal = _linearised(curve, u, y, w, start, count)
    for iteration in range(iterations + 1):
        step = _cholesky_solve(normal, gradient)
        size = (abs(step) / (1 + abs(phi))).max(axis=0)
        stalled = (idle >= IDLE_ITERATIONS) | ~np.isfinite(sse)
        converged = (size < tolerance) | (stalled & (size < RESOLVABLE_STEP))
        done = converged | stalled | (iteration == iterations)
        if done.any():
            ended = np.flatnonzero(done)
            where, last, arrived = active[ended], phi.take(ended, axis=1), converged[ended]
            found.phi[:, where] = np.where(arrived, last + step.take(ended, axis=1), last)
            found.sse[where] = np.where(np.isfinite(sse[ended]), sse[ended], np.inf)
            found.converged[where], found.iterations[where] = arrived, max(iteration, 1)
            if done.all():
                break
            left = np.flatnonzero(~done)
            state = active, damping, idle, size, sse, phi, step, gradient, normal
            active, damping, idle, size, sse, phi, step, gradient, normal = (v.take(left, axis=-1) for v in state)
            y, w = (values if values.shape[1] == 1 else values.take(left, axis=1) for values in (y, w))
        if damping.any():
            step = _cholesky_solve(normal, gradient, damping)
            size = (abs(step) / (1 + abs(phi))).max(axis=0)
        step *= np.minimum(1, LONGEST_STEP / size)
        moved = phi + step
        trial = _linearised(curve, u, y, w, moved, len(active))
        gain = sse - trial[0]
        predicted = (step * (2 * gradient - np.einsum("ijb,jb->ib", normal, step))).sum(axis=0)
        better = gain >= -1e-14 * sse
        noticeable = abs(gain) > 1e-13 * sse
        poor = ~better | (noticeable & (gain < 0.25 * predicted))
        idle = np.where(better & noticeable, 0, idle + (better | (damping > 1)))
        damping = np.where(poor, np.maximum(8 * damping, 1e-5), np.where(damping > 1e-8, damping / 5, 0.0))
        if len(worse := np.flatnonzero(~better)):
            for new, old in zip((moved, *trial), (phi, sse, gradient, normal), strict=True):
                new[..., worse] = old[..., worse]
        phi, (sse, gradient, normal) = moved, trial
    return found


def _linearised(
    curve: Curve, u: Floats, y: Floats, w: Floats, phi: Floats, count: int
) -> tuple[Floats, Floats, Floats]:
    """The sum of squares, J'We and J'WJ."""
    sse, gradient, normal = np.empty(count), np.empty((len(phi), count)), np.empty((len(phi), len(phi), count))
    size, columns = curve(u, phi)
    residual = y - size
    sse[:] = _dot(w * residual, residual)
    for i, column in enumerate(columns):
        weighted = w * column
        gradient[i] = _dot(weighted, residual)
        for j in range(i + 1):
            normal[i, j] = normal[j, i] = _dot(weighted, columns[j])
    return sse, gradient, normal


def _dot(a: Floats, b: Floats) -> Floats:
    return np.asarray(np.einsum("p...,p...->...", a, b))


def _cholesky_solve(normal: Floats, gradient: Floats, damping: Floats | None = None) -> Floats:
    """Solve each column's damped normal equations. A singular one gives NaN, and stops no other."""
    size = len(gradient)
    lower = np.empty_like(normal)
    floor = 1e-10 * np.einsum("iib->b", normal)
    x = gradient.copy()
    for i in range(size):
        for j in range(i):
            lower[i, j] = _less(normal[i, j], lower[i, :j], lower[j, :j]) / lower[j, j]
        diagonal = normal[i, i] if damping is None else normal[i, i] + damping * (normal[i, i] + floor)
        pivot = _less(diagonal, lower[i, :i], lower[i, :i])
        lower[i, i] = np.sqrt(np.where(pivot > SINGULAR * normal[i, i], pivot, np.nan))
        x[i] = _less(x[i], lower[i, :i], x[:i]) / lower[i, i]
    for i in reversed(range(size)):
        x[i] = _less(x[i], lower[i + 1 :, i], x[i + 1 :]) / lower[i, i]
    return x


def _less(value: Floats, a: Floats, b: Floats) -> Floats:
    """`value` less the products of the rows of `a` and `b`, of which there may be none."""
    return value - _dot(a, b) if len(a) else value
