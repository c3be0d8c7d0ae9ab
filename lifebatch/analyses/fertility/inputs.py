"""From files and sheets to named cohorts, whichever layout each has."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import PurePath

from lifebatch import progress
from lifebatch.analyses.fertility.options import FertilityOptions
from lifebatch.errors import InputError, Remedied, quoted
from lifebatch.readers.choose import Claim, choose_each, yielding
from lifebatch.readers.document import Document
from lifebatch.readers.fertility.ends import longer
from lifebatch.readers.fertility.iranipour import ANY_GRID, WORKBOOK, Settings, is_first_sheet
from lifebatch.readers.fertility.long import LONG
from lifebatch.readers.fertility.schedule import SCHEDULE
from lifebatch.readers.fertility.two_sex import TWO_SEX
from lifebatch.readers.fertility.wide import WIDE
from lifebatch.readers.fertility.wishes import FertilityWishes
from lifebatch.readers.files.source import Source
from lifebatch.readers.layout import Verdict
from lifebatch.readers.reading import Reading
from lifebatch.readers.table.headers import assignments
from lifebatch.records import Cohort, Cohorts, Unit

LAYOUTS = (yielding(ANY_GRID, TWO_SEX), LONG, TWO_SEX, yielding(WIDE, TWO_SEX, WORKBOOK), yielding(SCHEDULE, WORKBOOK))
"""Stages and eggs that are numbered look like days, and the workbook's calculations look like a schedule."""

UNSCALED = ("female", "id", "birth", "status", "sex", "stage", "adult")
"""Names and dates have no scale, and the days in stages go with --step."""


@dataclass
class Inputs:
    cohorts: dict[str | None, Cohort] = field(default_factory=dict)
    faults: dict[str | None, InputError] = field(default_factory=dict)
    columns: dict[str, str] = field(default_factory=dict)


def read_inputs(sources: list[Source], options: FertilityOptions, reading: Reading) -> Inputs:
    """Groups are named by what tells them apart: the file, the sheet and the value of --by."""
    inputs, wishes = Inputs(), options.wishes()
    for source, file in zip(progress.each(sources, "files"), _file_labels(sources), strict=True):
        claims = choose_each(Document(source, reading, options.encoding, options.sheet), LAYOUTS, wishes)
        claims = _without_first_sheets(claims)
        for claim in claims:
            if options.step is not None and claim.layout is not TWO_SEX:
                raise InputError(
                    f"{claim.part.name}: --step is for a two-sex table, but this is {claim.layout.title}, "
                    "whose ages show their own step"
                )
            account = claim.part.account
            account.label = _joined([file, claim.part.title if len(claims) > 1 else None])
            cohorts = _read(claim, wishes)
            _check_scales(claim, wishes)
            for group, cohort in (_to_one_end(cohorts) if options.end == "alive" else cohorts).items():
                label = _joined([account.label, group])
                if label in inputs.cohorts or label in inputs.faults:
                    raise InputError(f'{source.name}: two groups would both be called "{label}"; rename one')
                if isinstance(cohort, InputError):
                    inputs.faults[label] = cohort
                else:
                    inputs.cohorts[label] = cohort
            inputs.columns |= account.roles
    return inputs


def _without_first_sheets(claims: list[Claim[FertilityWishes, Cohorts]]) -> list[Claim[FertilityWishes, Cohorts]]:
    """Iranipour's workbook has its cohort twice. The sheet with the program has its size and sex ratio too."""
    programs = [claim for claim in claims if isinstance(claim.evidence.description, Settings)]
    kept = []
    for claim in claims:
        others = [] if any(claim is program for program in programs) else programs
        same = [one for one in others if is_first_sheet(claim.part, one.part, one.evidence.description)]
        if same:
            claim.part.leave_out(f"the sheet {quoted(same[0].part.title)} has the same eggs")
            continue
        if others:
            claim.part.account.warn(
                f"the sheet {quoted(claim.part.title)} has other eggs than the program in "
                f"{quoted(others[0].part.title)}, so it is a group of its own; to read just one, give --sheet NAME"
            )
        kept.append(claim)
    return kept


def _read(claim: Claim[FertilityWishes, Cohorts], wishes: FertilityWishes) -> Cohorts:
    """Where no layout knows a table's headers, its contents may still show the long form."""
    try:
        return claim.read(wishes)
    except InputError as error:
        if claim.layout is LONG or claim.evidence.verdict is not Verdict.FAINT_FAULTY or wishes.layout:
            raise
        evidence = LONG.judge(claim.part, wishes)
        if evidence.verdict is Verdict.FAINT_FAULTY and not isinstance(error, Remedied):
            try:
                Claim(claim.part, LONG, evidence).read(wishes)
            except InputError as other:
                raise (other if isinstance(other, Remedied) else error) from None
        raise


def _check_scales(claim: Claim[FertilityWishes, Cohorts], wishes: FertilityWishes) -> None:
    """A scale that changed nothing would leave the user trusting a wrong number."""
    for role in assignments(wishes.scale):
        if role in UNSCALED:
            raise InputError(f"{claim.part.name}: --scale names the role {role}, which cannot be scaled")
        if role not in {*claim.part.account.roles, *claim.layout.other_roles}:
            raise InputError(f"{claim.part.name}: --scale names the role {role}, but no column is read as that")


def _to_one_end(cohorts: Cohorts) -> Cohorts:
    """The groups of one table share one test. A group whose rows end before the test does has died out."""
    sound = {group: cohort for group, cohort in cohorts.items() if isinstance(cohort, Cohort)}
    end = max((cohort.ages[-1] for cohort in sound.values()), default=0)
    early = {group: one for group, one in sound.items() if one.unit is Unit.INDIVIDUAL and one.ages[-1] < end}
    return cohorts | {group: longer(cohort, len(cohort.ages) + 1) for group, cohort in early.items()}


def _joined(parts: list[str | None]) -> str | None:
    return " / ".join(part for part in parts if part) or None


def _file_labels(sources: list[Source]) -> list[str | None]:
    if len(sources) == 1:
        return [None]
    for labels in ([PurePath(s.name).stem for s in sources], [s.file_name for s in sources], [s.name for s in sources]):
        if max(Counter(labels).values()) == 1:
            return list(labels)
    return [f"{PurePath(source.name).stem} {number}" for number, source in enumerate(sources, 1)]
