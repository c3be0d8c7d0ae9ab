"""What a keeper should know before trusting the tables."""

import numpy as np

from lifebatch.analyses.studbook.options import StudbookOptions
from lifebatch.analyses.studbook.sexes import SMALL_SAMPLE, OneSex
from lifebatch.errors import counted
from lifebatch.records import Sex

PARENTS = {Sex.MALE: "sire", Sex.FEMALE: "dam"}


def cautions(sexes: list[OneSex], unknown_age: int, options: StudbookOptions) -> list[str]:
    found = []
    if unknown_age:
        found.append(f"the tables leave out {counted(unknown_age, 'animal')} with no birth date")
    if "imports" in options.track:
        found.append("with imports tracked, lx is not a probability and can rise, so no figure has confidence limits")
    for one in sexes:
        found += [f"{one.name}: {text}" for text in _survival(one) + _parents(one, options)]
    return found


def _survival(one: OneSex) -> list[str]:
    daily, found = one.daily, []
    if daily.last < 0:
        return ["no animal is ever at risk, so there is no life table"]
    lx, risk = daily.lx[0], one.tally.risk[: daily.last + 1]
    if lx[-1] > 0:
        found.append(
            f"{lx[-1]:.1%} survive past the oldest age observed ({daily.last:,} days), so ex and e0 are cut short"
        )
    elif (extinct := int(np.argmax(lx == 0)) - 1) < daily.last:
        found.append(
            f"survival falls to 0 on day {extinct:,}, when {risk[extinct]:g} at risk are all removed, so the "
            "older animals add nothing; a wider window would help"
        )
    if len(gaps := np.flatnonzero(risk == 0)):
        found.append(
            f"no animal is at risk on {counted(len(gaps), 'day')} of age (from day {gaps[0]:,}, to day {gaps[-1]:,}); "
            "no deaths and no births are assumed there, which makes survival too high"
        )
    classes = one.blocks["age_classes"]["small_sample"]
    if classes.all():
        found.append(f"every age class starts with fewer than {SMALL_SAMPLE} at risk")
    return found


def _parents(one: OneSex, options: StudbookOptions) -> list[str]:
    births = one.parentage
    if births is None or one.daily.last < 0:
        return []
    parent, found = PARENTS[one.sex], []
    known, unknown = int(births.credited.sum()), int((births.unknown | births.unknown_age).sum())
    if unknown and not (known and options.distribute_mx):
        found.append(
            f"the {parent} or its age is unknown for {unknown:,} of {counted(known + unknown, 'birth')} "
            f"({unknown / (known + unknown):.1%}), so mx, R0 and r are too low"
            + "; --distribute-mx adds them"
            * bool(known)
        )
    if absent := int(births.absent.sum()):
        outcome = (
            "they are credited, which raises mx; --absent-parents unknown does not credit them"
            if options.absent_parents == "credit"
            else "they count as of unknown age"
        )
        found.append(f"at {counted(absent, 'birth')} the {parent} was dead or outside the window; {outcome}")
    if unexposed := int(births.unexposed.sum()):
        found.append(
            f"at {counted(unexposed, 'birth')} no {one.name} of the {parent}'s age was at risk, "
            f"so the {parent} counts as of unknown age"
        )
    if np.isnan(one.daily.summary["r"][0]):
        found.append(f"no birth is credited to a surviving {parent} of known age, so r, lambda, T and vx have no value")
    return found
