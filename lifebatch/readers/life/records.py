"""The checked cases that the readers of `life` hand on."""

from dataclasses import dataclass, field
from enum import Enum, auto

from lifebatch.errors import InputError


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
