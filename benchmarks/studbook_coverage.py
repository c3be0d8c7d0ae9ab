"""How often the 95% limits of `studbook` hold the females' true lambda and e0, in simulated studbooks.

Founders arrive at various ages through the first years. Every other animal is born to a dam that is in the book.
Animals are exported at random, and those alive at the end are censored. The truth comes from the daily rates alone.
"""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import brentq

import lifebatch
from benchmarks.measure import Figure

BOOKS = 300
YEAR = 365.25
START = np.datetime64("1990-01-01")
END = int(25 * YEAR)
FOUNDERS, ARRIVAL_YEARS, OLDEST_FOUNDER_YEARS = 60, 10, 6
EXPORTS_A_YEAR = 0.04

AGE = np.arange(int(40 * YEAR)) / YEAR
HAZARD = 2.0 * np.exp(-12 * AGE) + 0.03 + 0.01 * np.exp(0.25 * AGE)
"""Deaths a year: Siler's curve, with a sixth dying as infants."""
LX = np.exp(-np.append(0, np.cumsum(HAZARD[:-1])) / YEAR)
YOUNG = np.where((AGE >= 2) & (AGE < 12), 0.5 / YEAR, 0.0)
"""Young of both sexes, for each female and day."""
TRUE = {
    "lambda": np.exp(brentq(lambda r: (LX * YOUNG / 2 * np.exp(-r * AGE)).sum() - 1, -1, 1)),
    "e0": LX.sum() / YEAR,
}


class Breeding(NamedTuple):
    litter: int
    variance: float
    """Of a female's lifelong fecundity, as a multiple of the mean."""


KINDS = {"single young": Breeding(1, 0.0), "twins, unequal dams": Breeding(2, 0.5)}


def studbook(rng: np.random.Generator, breeding: Breeding) -> dict[str, list[Any]]:
    arrivals = rng.integers(int(ARRIVAL_YEARS * YEAR), size=FOUNDERS)
    ages = rng.integers(1, int(OLDEST_FOUNDER_YEARS * YEAR), size=FOUNDERS)
    # Each is a day of birth, the first age at risk, and a dam. The list grows as the females breed.
    animals = [(int(day - age), int(age) + 1, "UNK") for day, age in zip(arrivals, ages, strict=True)]
    rows = []
    for number, (birth, first, dam) in enumerate(animals):
        female = rng.random() < 0.5
        death = int(np.count_nonzero(LX[first] * rng.random() < LX)) - 1
        export = first + int(rng.exponential(YEAR / EXPORTS_A_YEAR))
        last = min(death, export, END - birth)
        entry = _date(birth + first - 1) if first else ""
        died, left = (_date(birth + last) if ended else "" for ended in (last == death, last == export < death))
        rows.append((f"A{number}", "F" if female else "M", _date(birth), dam, entry, died, left))
        if female:
            vigour = rng.gamma(1 / breeding.variance, breeding.variance) if breeding.variance else 1
            chance = YOUNG[first : last + 1] * vigour / breeding.litter
            for age in first + np.flatnonzero(rng.random(len(chance)) < chance):
                animals += [(birth + int(age), 0, f"A{number}")] * breeding.litter
    names = ("id", "sex", "birth_date", "dam", "entry_date", "death_date", "exit_date")
    return dict(zip(names, map(list, zip(*rows, strict=True)), strict=True))


def _date(day: int) -> str:
    return str(START + day)


def figures(folder: Path) -> Iterator[Figure]:
    for kind, breeding in KINDS.items():
        rng, sizes = np.random.default_rng(1), []
        below: Counter[tuple[str, str]] = Counter()
        held = below.copy()
        for seed in range(BOOKS):
            book = studbook(rng, breeding)
            sizes.append(len(book["id"]))
            for row in lifebatch.studbook(book, from_=_date(0), to=_date(END), seed=seed).tables["summary"]:
                if row["sex"] != "female" or (name := row["parameter"]) not in TRUE:
                    continue
                for method, prefix in (("bootstrap", "boot_"), ("specification", "")):
                    lower, upper = row[f"{prefix}lower"], row[f"{prefix}upper"]
                    complete = lower is not None and upper is not None  # A missing limit is a miss.
                    held[name, method] += int(complete and lower <= TRUE[name] <= upper)
                    below[name, method] += int(complete and upper < TRUE[name])
        yield Figure(f"{kind}: animals in the median book", float(np.median(sizes)))
        for (name, method), count in held.items():
            share = count / BOOKS
            yield Figure(
                f"{kind}: {name}, {method}, % of {BOOKS}",
                100 * share,
                least=92 if method == "bootstrap" else -np.inf,
                detail=f"SE {100 * np.sqrt(share * (1 - share) / BOOKS):.1f}; {below[name, method]} too low",
            )
