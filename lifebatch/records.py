"""The checked records that readers hand on."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum, IntEnum, auto
from typing import TYPE_CHECKING, NamedTuple

from lifebatch.errors import InputError, listed

if TYPE_CHECKING:  # `import lifebatch` comes here, and a command sets its threads before numpy is loaded.
    from lifebatch.arrays import Bools, Floats, Ints

DAYS_A_YEAR = 365.25
DAY_NUMBERS = 2**22
"""More than any day number, so that an animal and a day make one sortable key."""
OTHER_CAUSE = "other"
"""The cause of the deaths that no column of causes counts."""


class Ending(Enum):
    """What says how long those in a life table's last row live."""

    USUAL = auto()
    """A current table's last rate, or a cohort's last width."""
    OWN = auto()
    """A published table's own Lx, Tx, ex or a."""
    HELD = auto()
    """A published table's last row is open, and an earlier death rate is held."""
    UNSAID = auto()
    """A published table does not show whether its last row is open, so it is taken as closed."""


@dataclass(frozen=True)
class LifeCase:
    """One life table's input, youngest interval first."""

    label: int | str
    cohort: bool
    ages: list[float]
    counts: list[float]
    """The mid-interval population of a current table, or the number alive in a cohort."""
    deaths: list[float]
    fractions: list[float]
    """Chiang's a for the first intervals; the others have 0.5."""
    radix: float | None = None
    rates: list[float] | None = None
    """The death rates, where the input has no counts. `counts` and `deaths` are then zeros."""
    counted: bool = True
    """False where the input has only rates, probabilities or a radix, which give no standard errors."""
    last_end: float | None = None
    """Where the last interval ends: infinite for a label such as 85+, and None for a bare number."""
    ending: Ending = Ending.USUAL
    published_e: list[float] = field(default_factory=list)
    """The file's own life expectancy at each age, with NaN for a blank."""
    e_errors: list[float] = field(default_factory=list)
    """How far the file's rounding alone can set each of those apart from ours."""
    curtate: bool = False
    """Whether the file counts whole intervals only. Half an interval has then been added to `published_e`."""
    unhealthy: list[float] = field(default_factory=list)
    """The share of each age group that is in poor health. A row with no one may have NaN."""
    surveyed: list[float] = field(default_factory=list)
    """The number of people behind each of those shares."""
    causes: dict[str, list[float]] = field(default_factory=dict)
    """The deaths of each cause. Together they are all the deaths."""


@dataclass
class LifeCases:
    """The cases of one input, and the fault of each group that could not be read."""

    cases: list[LifeCase] = field(default_factory=list)
    faults: dict[str | None, InputError] = field(default_factory=dict)
    from_deck: bool = False
    columns: dict[str, str] = field(default_factory=dict)
    """The header that filled each role."""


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


class GroupName(str):
    """A group's label within a warning. A page adds its column's name."""


class Caution(str):
    """A warning's text, with the marks that `readers/cautions.py` gives it. A result has only the text."""

    parts: tuple[str, ...]
    """The text without the names that stand before it. Some parts may be a `GroupName`."""
    groups: tuple[str, ...]
    """The labels that stand before it."""
    is_lesser: bool

    def __new__(
        cls, text: str, parts: Sequence[str] = (), groups: Sequence[str] = (), *, is_lesser: bool = False
    ) -> Caution:
        caution = super().__new__(cls, text)
        caution.parts, caution.groups, caution.is_lesser = tuple(parts) or (str(text),), tuple(groups), is_lesser
        return caution

    @staticmethod
    def of(warning: str) -> Caution:
        return warning if isinstance(warning, Caution) else Caution(warning)


class FirstRows(NamedTuple):
    """The beginning of one input, as it was read."""

    file: str
    sheet: str | None
    row_word: str
    roles: list[tuple[str, str]]
    """Each column's use, and the name by which a flag can call it."""
    rows: list[tuple[int, list[str]]]
    """Each row's number in the file, and its cells."""
    header_rows: int
    other_columns: int
    """How many are not among these."""
