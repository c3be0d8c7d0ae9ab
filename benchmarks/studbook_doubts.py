"""How often `studbook` doubts an unused column: seldom if it is idle, and nearly always if it tells something."""

import csv
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

import lifebatch
from benchmarks.measure import Figure

SIZES = (12, 30, 100, 400)
CLEAN_BOOKS, TELLING_BOOKS = 100, 25
"""Of each size."""
FOUNDERS, YEARS = 6, 30
Columns = dict[str, list[str]]


def colony(rng: np.random.Generator, count: int) -> Columns:
    """Numbered animals, whose parents were alive and over two years old at the birth."""
    birth = np.sort(rng.integers(0, YEARS * 365, count))
    birth[:FOUNDERS] = rng.integers(-1500, -800, FOUNDERS)
    death = birth + 1 + (rng.weibull(1.5, count) * 6000).astype(int)
    sex = rng.choice(["M", "F"], count)

    def parent(young: int, of_sex: str) -> str:
        able = np.flatnonzero((sex == of_sex) & (birth < birth[young] - 730) & (death > birth[young]))
        return str(rng.choice(able) + 1) if len(able) else ""

    def dates(days: np.ndarray) -> list[str]:
        return np.where(days <= YEARS * 365, (np.datetime64("1990-01-01") + days).astype(str), "").tolist()

    return {
        "id": [str(number + 1) for number in range(count)],
        "sex": sex.tolist(),
        "birth_date": dates(birth),
        "death_date": dates(death),
        "sire": [parent(young, "M") for young in range(count)],
        "dam": [parent(young, "F") for young in range(count)],
    }


def idle(rng: np.random.Generator, count: int) -> Columns:
    """Columns that say nothing of the animals' lives. The numbers can pass for ids, and the flags for fates."""
    columns = {
        "name": [f"N{number}" for number in rng.permutation(count)],
        "pen": rng.integers(1, 13, count),
        "litter": rng.integers(1, 5, count),
        "mass": rng.integers(20, 300, count),
        "cage": rng.choice(list("ABCDEF"), count),
        "chipped": rng.choice(["yes", "no"], count),
        "hand_reared": rng.choice(["0", "1"], count, p=[0.85, 0.15]),
        "sampled": rng.choice(["x", ""], count, p=[0.3, 0.7]),
        "keeper": rng.choice(["JB", "MK", "TS"], count),
        "edited": (np.datetime64("2021-01-01") + rng.integers(0, 300, count)),
    }
    return {header: list(map(str, cells)) for header, cells in columns.items()}


def _renamed(role: str) -> Callable[[np.random.Generator, Columns], list[str]]:
    return lambda _, book: book.pop(role)


def _coded_sexes(_: np.random.Generator, book: Columns) -> list[str]:
    return ["1" if sex == "F" else "2" for sex in book.pop("sex")]


def _ends(gone: str, here: str) -> Callable[[np.random.Generator, Columns], list[str]]:
    """Two in five of those with no date of death have gone too, whatever their age."""
    return lambda rng, book: [gone if day or rng.random() < 0.4 else here for day in book["death_date"]]


TELLING = {
    "sexes as M and F": _renamed("sex"),
    "sexes as 1 and 2": _coded_sexes,
    "dams": _renamed("dam"),
    "sires": _renamed("sire"),
    "fates in words": _ends("dead", "alive"),
    "residency as yes and no": _ends("no", "yes"),
}


def _doubted(path: Path, columns: Columns, headers: list[str]) -> bool:
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([list(columns), *zip(*columns.values(), strict=True)])
    warnings = lifebatch.studbook(path, boot=0).warnings
    return any(f'"{header}"' in warning for header in headers for warning in warnings)


def figures(folder: Path) -> Iterator[Figure]:
    rng, path = np.random.default_rng(1), folder / "book.csv"
    alarms = []
    for count in SIZES:
        for number in range(CLEAN_BOOKS):
            book, extra = colony(rng, count), idle(rng, count)
            # A role that is filled is not looked for, so two books in three lack some.
            lacking = [(), ("sire", "dam"), ("sex", "sire")][number % 3]
            book = {role: cells for role, cells in book.items() if role not in lacking}
            alarms.append(_doubted(path, book | extra, list(extra)))
    yield Figure(
        "clean books with 10 idle columns: % warned", 100 * np.mean(alarms), most=5, detail=f"of {len(alarms)}"
    )
    for name, telling in TELLING.items():
        caught = {}
        for count in SIZES:
            books = [colony(rng, count) for _ in range(TELLING_BOOKS)]
            cells = [telling(rng, book) for book in books]
            pairs = zip(books, cells, strict=True)
            caught[count] = np.mean([_doubted(path, b | idle(rng, count) | {"v7": c}, ["v7"]) for b, c in pairs])
        detail = ", ".join(f"{share:.0%} with {count} animals" for count, share in caught.items())
        yield Figure(f"{name}, under a mute header: % caught", 100 * np.mean(list(caught.values())), detail=detail)
