"""Seeded inputs of any size."""

from pathlib import Path

import numpy as np

from benchmarks.measure import GOLDEN

US_1960 = GOLDEN / "life/us1960/us1960.dat"
HERRING = GOLDEN / "growth/herring/genf.r81"
BANDS = np.array([0, 1, *range(5, 95, 5)])


def saved(path: Path, text: str) -> Path:
    path.write_text(text, encoding="utf-8")
    return path


def _deaths(rng: np.random.Generator) -> tuple[list[int], list[int]]:
    population = rng.integers(2000, 90_000, len(BANDS))
    return population.tolist(), rng.poisson(population * (0.0004 + 0.00005 * np.exp(0.09 * BANDS))).tolist()


def deck(cases: int, seed: int = 1) -> str:
    rng, cards = np.random.default_rng(seed), []
    for _ in range(cases):
        cards += [f"{0:5}{len(BANDS):5}{2:5}", " 100 400"]
        cards += [f"{age:5}{p:15}{d:10}" for age, p, d in zip(BANDS, *_deaths(rng), strict=True)]
    return "\n".join(cards) + "\n"


def areas(count: int) -> str:
    rng = np.random.default_rng(1)
    rows = (f"area {i},{age},{p},{d}\n" for i in range(count) for age, p, d in zip(BANDS, *_deaths(rng), strict=True))
    return "area,age,population,deaths\n" + "".join(rows)


def fish(count: int, pattern: str = "{} {:.1f}\n", seed: int = 1) -> str:
    rng = np.random.default_rng(seed)
    age = rng.integers(1, 13, count)
    size = 260 * (1 - np.exp(-0.44 * (age + 0.27))) + rng.normal(0, 13, count)
    return "".join(map(pattern.format, age.tolist(), size.tolist()))


def survey(count: int, columns: int) -> str:
    """Fish in a wide table, as a database exports it. Only two columns in the middle are needed."""
    rng = np.random.default_rng(1)
    age, size = zip(*(line.split() for line in fish(count).splitlines()), strict=True)
    others = [
        rng.choice(["north", "south", "east"], count) if place % 3 == 0 else rng.integers(0, 10**5, count) / 10
        for place in range(columns - 2)
    ]
    cells = [list(map(str, values.tolist())) for values in others]
    headers = [f"field {place}" for place in range(columns - 2)]
    middle = columns // 2
    cells[middle:middle], headers[middle:middle] = [list(age), list(size)], ["age", "length"]
    return "".join(",".join(row) + "\n" for row in [headers, *zip(*cells, strict=True)])


def cohort(females: int, days: int) -> tuple[np.ndarray, np.ndarray]:
    """Who is alive and the eggs laid, as females by days."""
    rng, day = np.random.default_rng(1), np.arange(days)
    alive = day < np.append(days, rng.integers(days // 5, days + 1, females - 1))[:, None]
    return alive, alive * (day >= days // 10) * rng.poisson(4 * np.exp(-2 * day / days), (females, days))


def grid(females: int, days: int) -> str:
    alive, eggs = cohort(females, days)
    cells = np.where(alive, eggs.astype(str), "").T.tolist()
    return "".join(
        ",".join(map(str, row)) + "\n"
        for row in [["age", *range(1, females + 1)], *([d, *r] for d, r in enumerate(cells))]
    )


def long_form(females: int, days: int) -> str:
    alive, eggs = cohort(females, days)
    return "female,age,eggs\n" + "".join(f"{f},{d},{eggs[f, d]}\n" for f, d in np.argwhere(alive).tolist())


def two_sex(count: int) -> str:
    rng, rows = np.random.default_rng(1), ["id,egg,larva,pupa,adult,sex,eggs"]
    for number, (larva, pupa, adult) in enumerate(rng.integers(5, 12, (count, 3)).tolist()):
        eggs = ",".join(map(str, rng.poisson(9, adult))) if number % 2 else ""
        rows.append(f"{number},4,{larva},{pupa},{adult},{'MF'[number % 2]},{eggs}")
    return "\n".join(rows) + "\n"


def studbook(count: int) -> str:
    """Animals born from 1960 to 2020, each to parents that are some years older."""
    rng, start, end = np.random.default_rng(1), np.datetime64("1960-01-01"), 60 * 365
    birth = np.sort(rng.integers(0, end, count))
    death = birth + rng.weibull(0.9, count) * 4000
    older = np.searchsorted(birth, birth[:, None] - rng.integers(1000, 5000, (count, 2))) // 2 * 2 - (2, 1)
    entry = np.where(rng.random(count) < 0.1, birth + (np.minimum(death, end) - birth) * rng.random(count), np.nan)

    def dates(days: np.ndarray) -> list[str]:
        return np.where(days <= end, (start + np.nan_to_num(days).astype(int)).astype(str), "").tolist()

    parents = np.where(older >= 0, older.astype(str), "UNK").T.tolist()
    columns = map(str, range(count)), "MF" * count, dates(birth), *parents, dates(death), dates(entry)
    return "id,sex,birth_date,sire,dam,death_date,entry_date\n" + "".join(
        ",".join(row) + "\n" for row in zip(*columns, strict=False)
    )


def moves(animals: str) -> str:
    """Two moves for each animal of a `studbook`."""
    rows = [line.split(",") for line in animals.splitlines()[1:]]
    return "id,date,event,value\n" + "".join(
        f"{row[0]},{row[6] or row[2]},move,ZOO\n{row[0]},{row[5] or '2020-01-01'},move,PARK\n" for row in rows
    )
