"""How often `fertility` doubts a column that means nothing, and how often it catches treatments that are pooled.

Each simulated cohort has 12 to 80 females, and five columns that are drawn without regard to their lives. A pooled one
has a sixth, under a header that no list knows, whose second level lays fewer eggs or lays them later.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

import lifebatch
from benchmarks.measure import Figure

FILES = 400
DAYS = 25
FEWER_EGGS, DAYS_LATER = 0.5, 2
EFFECTS = {"half the eggs": (FEWER_EGGS, 0), "laying two days later": (1.0, DAYS_LATER)}
TREATMENT = "Qz"
Columns = dict[str, list[Any]]


def life(rng: np.random.Generator, vigour: float, delay: int) -> list[int]:
    """Her eggs on each day from birth. One in ten dies before she lays."""
    days = np.arange(rng.integers(2, 5) if rng.random() < 0.1 else int(np.clip(rng.normal(17, 4), 6, DAYS)))
    adult = np.maximum(days - delay - rng.integers(4, 7), 0)
    return [int(eggs) for eggs in rng.poisson(vigour * rng.gamma(16, 1 / 16) * 8 * adult * np.exp(-adult / 3))]


def cohort(rng: np.random.Generator, effect: tuple[float, int] | None) -> tuple[Columns, list[list[int]]]:
    count = int(rng.integers(12, 81))
    columns: Columns = {
        "id": list(range(1, count + 1)),
        "observer": rng.choice(["AB", "CD", "EF"], count).tolist(),
        "tray": (np.arange(count) // 6 + 1).tolist(),
        "photo": rng.choice(["yes", "no"], count, p=[0.25, 0.75]).tolist(),
        "mass": rng.normal(20, 3, count).round(1).tolist(),
        "remark": rng.choice(["", "moved", "small"], count, p=[0.8, 0.1, 0.1]).tolist(),
    }
    treated = np.arange(count) % 2 == 1 if effect else np.zeros(count, dtype=bool)
    if effect:
        columns[TREATMENT] = np.where(treated, "v", "u").tolist()
    return columns, [life(rng, *(effect if effect and is_treated else (1.0, 0))) for is_treated in treated]


def wide(columns: Columns, lives: list[list[int]]) -> Columns:
    return columns | {f"D{day}": [eggs[day] if day < len(eggs) else None for eggs in lives] for day in range(DAYS)}


def long(columns: Columns, lives: list[list[int]]) -> Columns:
    rows = [(who, day, count) for who, eggs in enumerate(lives) for day, count in enumerate(eggs)]
    checks = {"day": [day for _, day, _ in rows], "eggs": [count for _, _, count in rows]}
    return {name: [cells[who] for who, _, _ in rows] for name, cells in columns.items()} | checks


def doubts(table: Columns) -> list[str]:
    return [warning for warning in lifebatch.fertility(table, boot=0).warnings if "the column " in warning]


def figures(folder: Path) -> Iterator[Figure]:
    for seed, set_out in enumerate((wide, long)):
        rng = np.random.default_rng(seed)
        warned = sum(bool(doubts(set_out(*cohort(rng, None)))) for _ in range(FILES))
        yield Figure(f"{set_out.__name__}: clean files with a warning, % of {FILES}", 100 * warned / FILES, most=10)
        for name, effect in EFFECTS.items():
            said = ["\n".join(doubts(set_out(*cohort(rng, effect)))) for _ in range(FILES // 2)]
            caught = float(np.mean([f"--by {TREATMENT}" in text for text in said]))
            yield Figure(f"{set_out.__name__}: pooled files caught, {name}, % of {len(said)}", 100 * caught)
