"""Picking the layout, and the sheet. This is the only place that knows of more than one layout."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Generic

from lifebatch.errors import InputError, MissingRoles, Remedied, listed, quoted, suggestion
from lifebatch.readers.document import Document, Part
from lifebatch.readers.files.sheet import SEARCHED_ROWS
from lifebatch.readers.heeded import check_header, note_scales, warn_of_roles_named_twice
from lifebatch.readers.layout import Evidence, Layout, RecordsT, Verdict, WishesT
from lifebatch.readers.reading import Reading
from lifebatch.readers.scraps import leave_out_scraps
from lifebatch.readers.table.codes import recodings
from lifebatch.readers.table.headers import assignments, matching, role_name
from lifebatch.readers.table.letters import Headers
from lifebatch.readers.wishes import Wishes


@dataclass(frozen=True)
class Claim(Generic[WishesT, RecordsT]):
    """A layout's claim to a part of a document."""

    part: Part
    layout: Layout[WishesT, RecordsT]
    evidence: Evidence
    aside: str = ""
    """What a refusal should add about the sheets that were passed over for this one."""

    @property
    def strength(self) -> tuple[Verdict, int]:
        verdict = self.evidence.verdict
        return verdict, self.evidence.signs if verdict is Verdict.FAINT_FAULTY else 0

    def read(self, wishes: WishesT) -> RecordsT:
        account = self.part.account
        account.layout, account.evidence = self.layout.name, self.evidence.why
        try:
            records = self._records(wishes)
        except InputError as error:
            if not self.aside:
                raise
            if isinstance(error, Remedied):
                raise Remedied(f"{error.problem}\n{self.aside}", error.remedy) from None
            raise InputError(f"{error}\n{self.aside}") from None
        check_header(self.part, self.layout.title)
        note_scales(self.part, wishes, self.layout.other_roles)
        self.part.close()
        return records

    def _records(self, wishes: WishesT) -> RecordsT:
        try:
            return self.layout.read(self.part, wishes, self.evidence.description)
        except MissingRoles as error:
            if self.layout.propose is None:
                raise
            raise self.layout.propose(self.part, wishes, self.evidence.description, error) from None


def choose(
    document: Document, layouts: Sequence[Layout[WishesT, RecordsT]], wishes: WishesT
) -> Claim[WishesT, RecordsT]:
    """The one part to read, with its layout. Other sheets are left out."""
    claims = _claims(document, layouts, wishes)
    _check_is_no_deck(document, wishes, claims)
    best = _only_layout(_strongest(claims), wishes)
    rivals = [claim.part for claim in _strongest(claims)]
    if len(set(rivals)) > 1 and best.evidence.verdict is not Verdict.FAINT_FAULTY:
        titles = listed([quoted(part.title) for part in dict.fromkeys(rivals)], 20)
        raise InputError(f"{document.name}: the sheets {titles} each have a table\nhint: choose with --sheet NAME")
    for part in dict.fromkeys(claim.part for claim in claims):
        if part is not best.part:
            part.leave_out(f"the sheet {quoted(best.part.title)} has the table")
    for warning in best.aside.splitlines() if best.evidence.verdict is not Verdict.SURE else []:
        document.reading.warn(warning)
    return best


def choose_each(
    document: Document, layouts: Sequence[Layout[WishesT, RecordsT]], wishes: WishesT
) -> list[Claim[WishesT, RecordsT]]:
    """Every part that has one of the layouts, for an analysis that takes each sheet for a group."""
    claims = _claims(document, layouts, wishes)
    chosen, others = [], []
    for part in dict.fromkeys(claim.part for claim in claims):
        best = _strongest([claim for claim in claims if claim.part is part])
        if best[0].evidence.verdict >= Verdict.FAINT:
            chosen.append(_only_layout(best, wishes))
        else:
            others.append(part)
    if not chosen:
        return [choose(document, layouts, wishes)]
    for warning in chosen[0].aside.splitlines():
        document.reading.warn(f"{document.source.file_name}: {warning}")
    for part in others:
        part.leave_out("the sheet has none of the layouts")
        part.account.warn(
            f"the analysis left out the sheet {quoted(part.title)} of {part.account.file}, which has no known layout"
        )
    return chosen


def identify(
    document: Document, analyses: Sequence[tuple[Sequence[Layout[Any, Any]], Wishes]]
) -> list[Claim[Any, Any]]:
    """The strongest claims to a file, among the layouts and wishes of several analyses. A faint one is none."""
    claims = [
        Claim(part, layout, layout.judge(part, wishes))
        for layouts, wishes in analyses
        for part in document.heed(wishes).parts
        for layout in layouts
        if wishes.layout in (None, layout.name)
    ]
    return _strongest([claim for claim in claims if claim.evidence.verdict >= Verdict.POSSIBLE])


def yielding(layout: Layout[WishesT, RecordsT], *narrower: Layout[WishesT, RecordsT]) -> Layout[WishesT, RecordsT]:
    """The same layout, but with no claim to a sheet that surely has a narrower one, unless --layout names it."""

    def evidence(part: Part, wishes: WishesT) -> Evidence:
        found = layout.evidence(part, wishes)
        for other in narrower if found.verdict is Verdict.SURE and not wishes.layout else ():
            if other.judge(part, wishes).verdict is Verdict.SURE:
                return Evidence(Verdict.NO, f"it is {other.title}")
        return found

    return replace(layout, evidence=evidence)


def _claims(
    document: Document, layouts: Sequence[Layout[WishesT, RecordsT]], wishes: WishesT
) -> list[Claim[WishesT, RecordsT]]:
    _check_roles(document.heed(wishes), layouts, wishes)
    warn_of_roles_named_twice(document.reading, wishes)
    asked = [layout for layout in layouts if wishes.layout in (None, layout.name)]
    claims = []
    for part in document.parts:
        for layout in asked:
            evidence = layout.judge(part, wishes)
            if wishes.layout:
                evidence = evidence._replace(why="the options name it")
            claims.append(Claim(part, layout, evidence))
    verdicts = {part: max(c.evidence.verdict for c in claims if c.part is part) for part in document.parts}
    scraps = leave_out_scraps(verdicts, wishes)
    return [replace(claim, aside="\n".join(scraps.values())) for claim in claims if claim.part not in scraps]


def _check_is_no_deck(document: Document, wishes: WishesT, claims: list[Claim[WishesT, RecordsT]]) -> None:
    """Where flags have placed the cells of a text and no layout fits them, the flags may be what is wrong."""
    if not document.is_text or not wishes.placing or any(claim.evidence.verdict >= Verdict.FAINT for claim in claims):
        return
    plain = Document(document.source, Reading(), wishes.encoding).parts[0]
    for layout in (claim.layout for claim in claims if claim.layout.reads_lines):
        if wishes.layout or layout.judge(plain, wishes).verdict >= Verdict.FAULTY:
            raise InputError(
                f"{document.name}: {wishes.placing} is for a table of cells, but this is {layout.title}, "
                "which is read line by line"
            )


def _strongest(claims: list[Claim[WishesT, RecordsT]]) -> list[Claim[WishesT, RecordsT]]:
    strongest = max((claim.strength for claim in claims), default=None)
    return [claim for claim in claims if claim.strength == strongest]


def _only_layout(claims: list[Claim[WishesT, RecordsT]], wishes: WishesT) -> Claim[WishesT, RecordsT]:
    """The first of some equal claims, provided that they are not all empty and do not disagree."""
    first = claims[0]
    if wishes.layout:
        return first
    same_part = [claim for claim in claims if claim.part is first.part]
    if first.evidence.verdict is Verdict.NO:
        tried = [claim for claim in same_part if not (wishes.placing and claim.layout.reads_lines)]
        reasons = "".join(f"\n  {claim.layout.title}: {claim.evidence.why}" for claim in tried)
        if wishes.range and not wishes.header_row:
            reasons += "\nhint: --range should take in the header; if there is none, give --header-row none"
        reasons += first.aside and f"\n{first.aside}"
        raise InputError(f"{first.part.name}: has none of the layouts that this analysis reads{reasons}")
    if len(same_part) > 1 and first.evidence.verdict is not Verdict.FAINT_FAULTY:
        readings = " or ".join(f"{claim.layout.title} ({claim.evidence.why})" for claim in same_part)
        flags = " or ".join(f"--layout {claim.layout.name}" for claim in same_part)
        raise InputError(f"{first.part.name}: it could be {readings}\nhint: say which with {flags}")
    return first


def _check_roles(document: Document, layouts: Sequence[Layout[WishesT, RecordsT]], wishes: WishesT) -> None:
    """Refuse a role that no layout has, before it can sway the choice."""
    roles = list(dict.fromkeys(role for layout in layouts for role in layout.roles))
    for role in assignments(wishes.column):
        if role not in roles:
            raise InputError(f"--column names the role {quoted(role)}; {suggestion(role, roles)}")
    roles = list(dict.fromkeys([*roles, *(role for layout in layouts for role in layout.other_roles)]))
    for role in assignments(wishes.scale):
        if role not in roles:
            raise InputError(f"--scale names the role {quoted(role)}; {suggestion(role, roles)}")
    for recoding in recodings(wishes.recode):
        if role_name(recoding.target) not in roles and not _is_header(document, recoding.target):
            raise InputError(
                f"--recode names {quoted(recoding.target)}, which is no role and no header of {document.name}; "
                + suggestion(recoding.target, roles)
            )


def _is_header(document: Document, name: str) -> bool:
    return any(
        matching(Headers(map(str.strip, row)), name)
        for part in document.parts
        for row in part.preview.head(SEARCHED_ROWS)
    )
