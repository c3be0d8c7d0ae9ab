"""The options of `studbook`."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from lifebatch import limits
from lifebatch.analyses.options import (
    FILE,
    SWITCH,
    Kind,
    Options,
    choice,
    layout_option,
    option,
    repeatable,
    several,
    text,
    whole,
)
from lifebatch.errors import InputError
from lifebatch.readers.files.cells import cell_text
from lifebatch.readers.files.source import Source, is_table, load
from lifebatch.readers.studbook.wishes import StudbookWishes
from lifebatch.records import DAYS_A_YEAR

CLASS_WIDTHS = {"year": DAYS_A_YEAR, "5year": 5 * DAYS_A_YEAR, "month": DAYS_A_YEAR / 12, "week": 7.0}
STAGES = "stages"
MOST_PROJECTED_YEARS = 500
TRACKABLE = ("deaths", "management", "exports", "lost", "imports")
DATE = Kind(cell_text, "a date", "DATE")
DAYS = several(whole(0, int(limits.STUDBOOK_YEARS * DAYS_A_YEAR)), "")


def _age_classes(value: Any) -> str | tuple[int, ...]:
    if isinstance(value, str) and (name := value.strip().lower()) in (*CLASS_WIDTHS, STAGES):
        return name
    starts: tuple[int, ...] = DAYS.parse(value)
    if starts[0] or any(a >= b for a, b in pairwise(starts)):
        raise ValueError
    return starts


def _ids(value: Any) -> Source:
    """From Python, a list of ids will do."""
    listing = hasattr(value, "__iter__") and not isinstance(value, str) and not hasattr(value, "read")
    return load({"id": list(value)} if listing and not is_table(value) else value)


@dataclass(frozen=True, kw_only=True)
class StudbookOptions(Options):
    layout: str | None = layout_option("table", "sparks", "zims-report", "histories")
    events: Source | None = option(None, FILE, "a table of id, date, event and value, or SPARKS's MOVES.DBF")
    from_: str | None = option(None, DATE, "the first day to analyse (default: the first date in the input)")
    to: str | None = option(None, DATE, "the last day to analyse (default: the last date in the input)")
    location: tuple[str, ...] = option(
        (), several(text(""), "A,B"), "count animals only while they are at these places"
    )
    ids: Source | None = option(None, FILE._replace(parse=_ids), "count only the animals that this file lists")
    unknown_sex: str = option(
        "split", choice("split", "separate"), "animals of unknown sex count half in each sex's table, or get their own"
    )
    birth_sex_ratio: str = option(
        "even", choice("even", "actual"), "a newborn counts as half of each sex, or as its recorded sex"
    )
    track: tuple[str, ...] = option(
        TRACKABLE[:2],
        several(choice(*TRACKABLE), "EVENT,EVENT"),
        f"what changes survival: any of {', '.join(TRACKABLE)}",
    )
    offspring: str = option(
        "all", choice("all", "natural", "artificial"), "the births that count in fecundity, by how they were conceived"
    )
    repro_risk: bool = option(False, SWITCH, "base fecundity only on the animals that had the chance to breed")
    distribute_mx: bool = option(False, SWITCH, "spread births to unknown parents over the known ones")
    multi_parents: str = option(
        "average", choice("average", "unknown"), "where several could be the parent, take their average age, or none"
    )
    absent_parents: str = option(
        "credit", choice("credit", "unknown"), "whether a birth counts at the age of a parent that is dead or elsewhere"
    )
    age_classes: str | tuple[int, ...] = option(
        "year",
        Kind(
            _age_classes, "year, 5year, month, week, stages, or rising ages in days from 0, such as 0,30,365", "CLASSES"
        ),
        "year, 5year, month, week, stages, or the first day of each, such as 0,30,182,365",
    )
    smooth: bool = option(False, SWITCH, "smooth the mortality and fecundity of the age classes")
    date_order: str | None = option(
        None, choice("dmy", "mdy"), "whether the day or the month comes first in 03/04/2001"
    )
    skip_invalid: bool = option(False, SWITCH, "leave out impossible records, and count them")
    wild_born: str = option(
        "imports", choice("imports", "births"), "births, if wild-born animals with no entry were followed from birth"
    )
    early_deaths: str = option(
        "invalid",
        choice("invalid", "stillborn"),
        "a death dated up to 90 days before the birth is an error, or a stillbirth",
    )
    released: str | None = option(
        None,
        choice("leave", "follow"),
        "in a SPARKS export, released animals leave the population, or are followed (default with moves: leave)",
    )
    project: int = option(
        0, whole(0, MOST_PROJECTED_YEARS)._replace(metavar="YEARS"), "project the population this many years ahead"
    )
    genetics: bool = option(False, SWITCH, "add the mean kinship and gene diversity of the last day's animals")
    exclude: tuple[str, ...] = option((), repeatable("ID"), "leave this animal out of the genetics; repeatable")
    founders: str = option(
        "wild", choice("wild", "parentless"), "the founders are the wild-born, or all with no known parent"
    )
    age_unit: str = option("days", choice("days", "years"), "the unit of ages in the report's age tables")
    boot: int = option(
        1000,
        whole(0, limits.REPLICATES),
        "how many resamples give the limits, and how many runs a projection; 0 skips both",
    )
    seed: int = option(1, whole(0, 2**64 - 1), "seed of the random draws; the same seed gives the same limits")

    def __post_init__(self) -> None:
        for flag, given in (("--exclude", self.exclude), ("--founders", self.founders != "wild")):
            if given and not self.genetics:
                raise InputError(f"{flag} bears only on the genetics\nhint: add --genetics, or leave {flag} out")

    def wishes(self) -> StudbookWishes:
        return self._as(StudbookWishes)
