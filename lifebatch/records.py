"""The checked records that readers hand on. Those of `life` are in its own folder, so that a deck loads no others."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, IntEnum, auto

from lifebatch.arrays import Bools, Floats, Ints
from lifebatch.errors import InputError, listed

DAYS_A_YEAR = 365.25
DAY_NUMBERS = 2**22
"""More than any day number, so that an animal and a day make one sortable key."""
OTHER_CAUSE = "other"
"""The cause of the deaths that no column of causes counts."""


@dataclass(frozen=True)
class Fish:
    """Sizes at age, one entry a record."""

    age: Floats
    size: Floats
    weight: Floats
    """The regression weight."""
    frequency: Floats
    cluster: Ints | None = None
    """A number for the fish, haul or tank that each record belongs to, if those are resampled whole."""
    row: Ints | None = None
    """The number of each record's line or row in the input, for `Catch.name_rows`."""

    def take(self, which: Ints | Bools) -> Fish:
        cluster = None if self.cluster is None else self.cluster[which]
        row = None if self.row is None else self.row[which]
        return Fish(self.age[which], self.size[which], self.weight[which], self.frequency[which], cluster, row)


@dataclass(frozen=True)
class Catch:
    """The fish of one input, by group."""

    groups: dict[str | None, Fish]
    from_growboot: bool = False
    row_word: str = "line"
    """What the input calls a row."""

    def name_rows(self, rows: Sequence[int] | Ints, most: int = 5) -> str:
        """Such as ``lines 18 and 20``, for entries of `Fish.row`."""
        word = self.row_word + ("s" if len(rows) > 1 else "")
        return f"{word} {listed([int(row) for row in rows], most)}"


class Unit(Enum):
    """What one row of a cohort stands for."""

    INDIVIDUAL = auto()
    JAR = auto()
    """Several animals that were kept together. The jar is what is resampled."""
    TOTALS = auto()
    """The one row is the whole cohort, so there is nothing to resample."""
    SCHEDULE = auto()
    """The one row has lx for the number alive, and lx mx, in daughters, for the eggs."""


@dataclass(frozen=True)
class Cohort:
    """Units by ages: how many were alive, and the eggs that they laid."""

    ages: Floats
    step: float
    alive: Bools | Floats
    """True or False for individuals, and a number for any other unit."""
    eggs: Floats
    sex_ratio: Floats | None = None
    """The share of daughters at each age, if the file gives it."""
    stage: Ints | None = None
    """In a two-sex table, each individual's stage at each age, or -1 once it is dead."""
    stage_names: tuple[str, ...] = ()
    """The stages before the adult, then the female and the male adult."""
    unit: Unit = Unit.INDIVIDUAL
    start: Floats | None = None
    """How many each unit began with, unless that is 1."""
    lost: Bools | None = None
    """The individuals whose fate is unknown from their first age that is not `alive`. They did not die there."""
    preadult_days: float | None = None
    preadult_survival: float | None = None
    """These two come from the file's columns. A flag overrides them."""
    rates: Floats | None = None
    """A schedule's own mx, which `eggs` cannot show where lx is 0."""


Cohorts = dict[str | None, Cohort | InputError]
"""Each group's cohort, or the fault in it."""


class Sex(IntEnum):
    MALE = 0
    FEMALE = 1
    OTHER = 2


class State(IntEnum):
    """What an event in an animal's history changes."""

    PRESENT = 0
    LOCATION = 1
    SEX = 2
    REPRODUCTIVE = 3
    STAGE = 4


class Presence(IntEnum):
    """The values of `State.PRESENT`."""

    HERE = 0
    EXPORTED = 1
    LOST = 2


@dataclass(frozen=True)
class Parents:
    """The sires, or the dams, of a studbook's animals. An animal can have several candidates."""

    young: Ints
    parent: Ints
    """Beside each entry of `young`, a candidate's index, or -1 if it is not in the studbook."""
    gamete: Floats
    """For each animal, the day on which this parent's gamete was collected: NaN if fresh, -inf if unknown."""
    artificial: Bools


@dataclass(frozen=True)
class Events:
    """Changes of state. Of those with one animal, day and state, the last holds."""

    animal: Ints
    day: Floats
    state: Ints
    value: Ints


@dataclass(frozen=True)
class Studbook:
    """Animals and their histories. Dates are day numbers (`date.toordinal`), and NaN if unknown."""

    sex: Ints
    birth: Floats
    entry: Floats
    """NaN for an animal that was born in."""
    death: Floats
    management: Bools
    location: Ints
    sires: Parents
    dams: Parents
    events: Events
    stages: list[str]
