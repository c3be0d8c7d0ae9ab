"""The columns that could be a studbook's id, sex, dates and parents, where their headers are not known."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from lifebatch.arrays import Floats, Ints
from lifebatch.errors import InputError, MissingRoles, Remedied, quoted
from lifebatch.readers.document import Part
from lifebatch.readers.studbook.columns import mapped, sex_of
from lifebatch.readers.studbook.contents import (
    PARENT_SEXES,
    Book,
    is_about,
    is_about_others,
    parent_roles,
    parents_in,
    sex_codes,
    spells_sexes,
)
from lifebatch.readers.studbook.fates import Fate, fate_of
from lifebatch.readers.studbook.species360 import BIRTH_BOUND
from lifebatch.readers.studbook.wishes import StudbookWishes
from lifebatch.readers.table.dates import readings
from lifebatch.readers.table.description import Description, describe
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import assignments, simplified
from lifebatch.readers.table.opening import whole_frame
from lifebatch.readers.table.profile import MOSTLY, Kind, Profile, profiles, sample
from lifebatch.readers.table.proposals import has_fragment, with_proposals
from lifebatch.records import Sex

Candidates = dict[str, list[Profile]]
LIFE = ("birth_date", "death_date")
PASSAGES = ("entry_date", "exit_date")


def propose(part: Part, wishes: StudbookWishes, described: Description, error: MissingRoles) -> InputError:
    optional = [role._replace(required=False) for role in described.roles]
    if _has_a_date(described.names):  # A cell such as "dead" has made an animal's row pass for the header.
        described = describe(described.sheet, [], wishes)
    if _has_a_date(described.names):
        return error
    frame = whole_frame(part, replace(described, roles=optional), wishes)
    free = [column for column in profiles(frame, frame.unused()) if column.levels]
    found: Candidates = {role: profiles(frame, [column]) for role, column in frame.roles.items()}
    found.setdefault("sex", [column for column in free if spells_sexes(column)])
    found = _dates(free, found) | found
    others = [column for column in free if not any(column in rivals for rivals in found.values())]
    if "death_date" not in frame.roles and any(not is_about(column, "death_date") for column in found["death_date"]):
        found |= _other_ends(frame, others, found)
    found = _pedigree(frame, others, found) | found
    if not found["birth_date"] or _is_a_lone_guess(found):  # It may well be no studbook.
        return error
    settled = {*frame.roles, *assignments(wishes.column)}
    return with_proposals(error, {role.name: found.get(role.name, []) for role in optional if role.name not in settled})


def _has_a_date(headers: Sequence[str]) -> bool:
    return any(readings(header) for header in headers)


def _dates(free: Sequence[Profile], known: Candidates) -> Candidates:
    """By pieces of their headers, or else as the only two dates that there are."""
    dated = [column for column in free if _holds_dates(column)]
    found: Candidates = {role: [] for role in (*LIFE, *PASSAGES) if role not in known}
    for role, rivals in found.items():
        named = [column for column in dated if is_about(column, role)]
        rivals += [column for column in named if column.kind is Kind.DATES] or named  # A date is better than its year.
    unnamed = [column for column in dated if not any(is_about(column, role) for role in (*LIFE, *PASSAGES))]
    unnamed = [column for column in unnamed if not is_about(column, "other_date") and not is_about_others(column)]
    birth, death = ((known | found)[role] for role in LIFE)
    if not birth:
        pair = [*death, *unnamed]
        if len(pair) == 2 and all(column in pair for column in dated):
            for early, late in (pair, pair[::-1]):
                if early in unnamed and early.fullness >= late.fullness and _comes_first(early, late):
                    return found | {"birth_date": [early], "death_date": [late]}
        return found | {"birth_date": unnamed}
    if len(birth) == 1:
        for role in found.keys() - {"birth_date"}:
            found[role] = [column for column in found[role] if _comes_first(birth[0], column)]
    return found


def _other_ends(frame: Frame, others: Sequence[Profile], found: Candidates) -> Candidates:
    """The later of two dates is no death if some of its animals are said to have left, or bred after it."""
    (later,) = found["death_date"]
    for column in [*found.get("status", []), *found.get("exit_type", []), *others]:
        fates = [fate_of(text, column.header) for text in compress(column.texts, later.filled)]
        if Fate.DEAD in fates and {Fate.EXPORT, Fate.LOST, Fate.ALIVE} & set(fates):
            status = {} if column.column in frame.roles.values() else {"status": [column]}
            return {"death_date": [], "exit_date": [later], **status}
    if _pedigree(frame, others, found) != _pedigree(frame, others, found | {"death_date": []}):
        return {"death_date": []}
    return {}


def _is_a_lone_guess(found: Candidates) -> bool:
    """One date under a header that says nothing may be that of a sample, unless parents show it to be the birth."""
    births = found["birth_date"]
    is_borne_out = any(found.get(role) for role in ("death_date", "exit_date", *PARENT_SEXES))
    return len(births) == 1 and not is_about(births[0], "birth_date") and not is_borne_out


def _holds_dates(column: Profile) -> bool:
    """Numbers, such as years, are dates only under a header that says so."""
    if BIRTH_BOUND.fullmatch(simplified(column.header)):
        return False
    if any(is_about(column, role) for role in LIFE):
        return bool(np.isfinite(column.days).sum() >= MOSTLY * column.filled.sum())
    return column.kind is Kind.DATES


def _comes_first(early: Profile, late: Profile) -> bool:
    spans = late.days - early.days
    spans = spans[np.isfinite(spans)]
    return bool((spans > 0).any() and (spans >= 0).mean() >= MOSTLY)


def _pedigree(frame: Frame, free: Sequence[Profile], known: Candidates) -> Candidates:
    """The id is the column by which parents go, or else one whose header says so, or else the only one possible."""
    possible = known.get("id") or [column for column in free if _could_be_ids(column)]
    sex, birth, death = _sexes(frame, known["sex"]), *(_days(frame, known[role]) for role in LIFE)
    named_parents = [column for role in PARENT_SEXES for column in known.get(role, [])]
    rows = sample(len(frame))
    roles: dict[Profile, dict[Profile, list[str]]] = {}
    for ids in possible:
        book = Book({name: row for row, name in enumerate(frame.texts(ids.column)) if name}, sex, birth, death)
        roles[ids] = {column: parent_roles(column, rows, book) for column in [*free, *named_parents]}
    rivals = (
        [ids for ids in possible if any(roles[ids].values())]
        or [ids for ids in possible if has_fragment(ids.header, ["id"])]
        or [ids for ids in possible if is_about(ids, "id")]
        or possible
    )
    if len(rivals) != 1:
        return {"id": rivals}
    parents = {role: [column for column in free if roles[rivals[0]][column] == [role]] for role in PARENT_SEXES}
    return {"id": rivals, **parents}


def _could_be_ids(column: Profile) -> bool:
    """A few may be lacking or repeated, as in any real book."""
    if is_about_others(column) or any(is_about(column, role) for role in PARENT_SEXES):
        return False
    is_a_measure = column.kind is Kind.NUMBERS and not column.is_whole
    return column.kind is not Kind.DATES and not is_a_measure and len(column.levels) >= MOSTLY * len(column.texts)


def _whole(frame: Frame, column: Profile) -> Profile:
    """A parent's own row may lie outside the sample."""
    return replace(column, texts=frame.texts(column.column))


def _sexes(frame: Frame, rivals: Sequence[Profile]) -> Ints:
    texts = _whole(frame, rivals[0]).texts if len(rivals) == 1 else [""] * len(frame)
    return mapped(texts, lambda text: Sex.OTHER if (sex := sex_of(text)) is None else sex, int)


def _days(frame: Frame, rivals: Sequence[Profile]) -> Floats:
    return _whole(frame, rivals[0]).days if len(rivals) == 1 else np.full(len(frame), np.nan)


def with_sex_codes(error: InputError, frame: Frame, ids: dict[str, int]) -> InputError:
    """A refusal of numbers for sexes, with its remedy if the parents show what they mean. A third code can be 0."""
    sexes, sires, dams = (Profile(0, role, role, frame.texts(role)) for role in ("sex", "sire", "dam"))
    proven = sex_codes(sexes.codes, parents_in(sires, ids), parents_in(dams, ids))
    if proven is None or not all(list(sexes.levels)[code].isdigit() for code in proven):
        return error
    meanings = {list(sexes.levels)[code]: sex for code, sex in zip(proven, "MF", strict=True)}
    others = {text for text in sexes.levels if text not in meanings and sex_of(text) is None}
    if others - {"0"}:
        return error
    male, female = map(quoted, meanings)
    remedy = [("recode", f"sex:{code}={sex}") for code, sex in (meanings | dict.fromkeys(others, "U")).items()]
    return Remedied(f"{error}\nevery sire has {male}, and every dam {female}", remedy)
