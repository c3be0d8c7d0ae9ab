"""What a keeper should know before trusting the tables."""

from collections.abc import Iterator

import numpy as np

from lifebatch.analyses.studbook.options import StudbookOptions
from lifebatch.analyses.studbook.sexes import SMALL_SAMPLE, OneSex
from lifebatch.errors import counted
from lifebatch.readers.cautions import lesser
from lifebatch.records import DAYS_A_YEAR, Sex

PARENTS = {Sex.MALE: "sire", Sex.FEMALE: "dam"}
CAUTIONS = {
    "empty": "no animal is ever at risk (present, and of known age), so there is no life table ({})",
    "no parent": "no birth is credited to a surviving parent of known age, so r, lambda, T and vx have no value ({})",
    "extinct": "survival falls to 0 when all at risk are removed, so the older animals add nothing ({}); "
    "a wider window would help",
    "unknown": "the parent or its age is unknown for some births, so mx, R0 and r are too low ({})",
    "gaps": "no animal is at risk at some ages ({}); no deaths and no births are assumed there, "
    "which makes survival too high",
    "cut short": "some survive past the oldest age observed, so life expectancy is too low: "
    "ex and e0 are cut short ({})",
    "absent": "at some births the parent was dead or outside the window ({})",
    "unexposed": "at some births no animal of the parent's sex and age was at risk, so its age counts as unknown ({})",
    "small": f"every age class starts with fewer than {SMALL_SAMPLE} at risk ({{}}), so its rates are uncertain",
}
"""Those that change the answer most come first. Each is said once, with the figures of each sex that it holds for."""
LESSER = ("unexposed", "small")
"""What the first does to the rates is told under "unknown", and the limits show the second."""
Found = Iterator[tuple[str, str]]


def cautions(sexes: list[OneSex], unknown_age: int, options: StudbookOptions) -> list[str]:
    details: dict[str, list[str]] = {kind: [] for kind in CAUTIONS}
    for one in sexes:
        for kind, detail in [*_survival(one), *_parents(one, options)]:
            details[kind].append(f"{one.name}: {detail}" if detail else one.name)
    remedies = _remedies(sexes, options)
    found: list[str] = []
    for kind, its in details.items():
        if its:
            text = CAUTIONS[kind].format("; ".join(its)) + remedies.get(kind, "")
            found.append(lesser(text) if kind in LESSER else text)
    if unknown_age:
        found.insert(0, f"the tables leave out {counted(unknown_age, 'animal')} with no birth date")
    if "imports" in options.track:
        found.append("with imports tracked, lx is not a probability and can rise, so no figure has confidence limits")
    return found


def _remedies(sexes: list[OneSex], options: StudbookOptions) -> dict[str, str]:
    remedies = {"absent": "; those parents count as of unknown age"}
    if options.absent_parents == "credit":
        remedies["absent"] = "; they are credited, which raises mx; --absent-parents unknown does not credit them"
    if not options.distribute_mx and any(one.parentage and one.parentage.credited.any() for one in sexes):
        remedies["unknown"] = "; --distribute-mx adds them, spread over the ages of the known parents"
    return remedies


def _survival(one: OneSex) -> Found:
    daily = one.daily
    if daily.last < 0:
        yield "empty", ""
        return
    lx, risk = daily.lx[0], one.tally.risk[: daily.last + 1]
    if lx[-1] > 0:
        yield "cut short", f"{lx[-1]:.1%} past {daily.last / DAYS_A_YEAR:.3g} years"
    elif (extinct := int(np.argmax(lx == 0)) - 1) < daily.last:
        yield "extinct", f"{risk[extinct]:g} on day {extinct:,}"
    if len(gaps := np.flatnonzero(risk == 0)):
        yield "gaps", f"{counted(len(gaps), 'day')}, from day {gaps[0]:,} to day {gaps[-1]:,}"
    if one.blocks["age_classes"]["small_sample"].all():
        yield "small", ""


def _parents(one: OneSex, options: StudbookOptions) -> Found:
    births = one.parentage
    if births is None or one.daily.last < 0:
        return
    parent = PARENTS[one.sex]
    known, unknown = int(births.credited.sum()), int((births.unknown | births.unknown_age).sum())
    if unknown and known and not options.distribute_mx:
        share = unknown / (known + unknown)
        yield "unknown", f"the {parent} at {unknown:,} of {counted(known + unknown, 'birth')}, or {share:.1%}"
    if absent := int(births.absent.sum()):
        yield "absent", f"the {parent} at {counted(absent, 'birth')}"
    if unexposed := int(births.unexposed.sum()):
        yield "unexposed", f"the {parent} at {counted(unexposed, 'birth')}"
    if np.isnan(one.daily.summary["r"][0]):
        yield "no parent", f"{counted(known + unknown, 'birth')}"
