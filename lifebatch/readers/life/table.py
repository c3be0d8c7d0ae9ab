"""Deaths and populations, death rates, or a cohort's survivors, from a table with a header.

age,population,deaths        age,mx          age,alive        age,deaths  (ages at death)
<1,1850,24                   0,0.0130        0,200            0,12
1-4,7420,6                   1,0.0008        10,188           10,57
5+,18900,500                 5,0.0265        20,131           20,131
"""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace

from lifebatch.errors import InputError, MissingRoles
from lifebatch.readers.document import Part
from lifebatch.readers.extent import by_letter
from lifebatch.readers.layout import Evidence, Layout, Verdict
from lifebatch.readers.life import words
from lifebatch.readers.life.basis import BEST_FIRST, Basis, has_no_counts
from lifebatch.readers.life.cases import cases_of
from lifebatch.readers.life.deck_evidence import is_titled_deck
from lifebatch.readers.life.description import LifeDescription, describe_life
from lifebatch.readers.life.proposals import proposed
from lifebatch.readers.life.records import LifeCases
from lifebatch.readers.life.roles import ROLES
from lifebatch.readers.life.schedules import Schedules, read_schedules
from lifebatch.readers.life.unheaded import account_for_ages, unheaded_ages
from lifebatch.readers.life.wishes import LifeWishes
from lifebatch.readers.table.folded import unfolded
from lifebatch.readers.table.headers import assignments, is_among, matching, missing_columns, symbol_of
from lifebatch.readers.table.opening import header_evidence
from lifebatch.readers.table.samples import counts_young, sample_numbers

NAMES = [role.name for role in ROLES]


def table_evidence(part: Part, wishes: LifeWishes, enough: Collection[Collection[str]]) -> Evidence:
    described = _described(part, wishes)
    return _graded(described, enough)._replace(description=described)


def _described(part: Part, wishes: LifeWishes) -> LifeDescription:
    """Ages with no header are read as if --column had named them."""
    described = describe_life(part, wishes)
    if not described.named or "age" in described.offered or "age" in assignments(wishes.column):
        return described
    ages = unheaded_ages(described)
    if ages is None:
        return described
    return describe_life(part, replace(wishes, column=(*wishes.column, f"age={by_letter(ages)}")))


def _graded(described: LifeDescription, enough: Collection[Collection[str]]) -> Evidence:
    part, wishes = described.part, described.wishes
    if not wishes.column and is_titled_deck(part, wishes):
        return Evidence(Verdict.FAINT_FAULTY, "its first words are a deck's title, and no header")
    named = described.offered
    if {"age", "alive"} <= named and "population" not in named and _has_births(described):
        return Evidence(Verdict.POSSIBLE, "the header names the age and the survivors, but there are births too")
    if "age" in named and any(named.issuperset(roles) for roles in enough):
        return Evidence(Verdict.SURE, f"the header names the roles {', '.join(n for n in NAMES if n in named)}")
    return header_evidence(part, ROLES, wishes, list(enough))


def _has_births(described: LifeDescription) -> bool:
    births = [header for header in described.names if is_among(header, words.BIRTHS) or symbol_of(header) == "bx"]
    named = bool(births) and not any(matching(births, name) for name in described.wishes.ignore)
    return named or counts_young(sample_numbers(described.sheet, ROLES, described.wishes, "mx"))


def _evidence(part: Part, wishes: LifeWishes) -> Evidence:
    return table_evidence(part, wishes, [basis.value for basis in BEST_FIRST])


def _read(part: Part, wishes: LifeWishes, described: LifeDescription) -> LifeCases:
    given = assignments(wishes.column)
    named = described.offered | {role for role, header in given.items() if header}
    if "alive" in named and described.has_only_dx:
        named -= {"population"} - given.keys()  # Beside lx and dx, person-years are the table's own.
    # A column that the user names outranks those that we recognise.
    asked = {role for role, header in given.items() if header} - {"age", "a", "ex"}
    possible = [basis for basis in BEST_FIRST if named.issuperset(basis.value)]
    basis = next((basis for basis in possible if asked.intersection(basis.value)), possible[0] if possible else None)
    if basis is None or "age" not in named:
        raise _lacking(described, named, basis)
    checks = {Basis.COUNTS: (), Basis.SURVIVORS: ("deaths",), Basis.PROBABILITY: ()}.get(basis, ("alive", "qx"))
    useful = ("a", *checks) if basis.is_cohort else ("a", "radix", *checks)
    schedules = schedules_of(described, basis.value, useful)
    if basis is Basis.COUNTS and "alive" in named and any(map(has_no_counts, schedules.values())):
        schedules = schedules_of(described, basis.value, (*useful, "alive"))
    return cases_of(schedules, wishes)


def schedules_of(described: LifeDescription, needed: Collection[str], useful: Collection[str]) -> Schedules:
    """The file's own life expectancy is only a check, so two columns of it stop nothing."""
    described = as_read(described)
    part, wishes = described.part, described.wishes
    try:
        return read_schedules(part, described.roles_to_read(needed, [*useful, "ex"]), wishes, described.blocks)
    except InputError:
        if "ex" not in described.offered or "ex" in assignments(wishes.column):
            raise
        return read_schedules(part, described.roles_to_read(needed, useful), wishes, described.blocks)


def as_read(described: LifeDescription) -> LifeDescription:
    """The table that is read, which is unfolded. The account is told of ages that have no header."""
    if "age" in assignments(described.wishes.column).keys() - assignments(described.part.document.wishes.column):
        account_for_ages(described, described.part.account)
    stand_in = unfolded(described.part, described)
    return describe_life(stand_in, described.wishes) if stand_in else described


def _lacking(described: LifeDescription, named: Collection[str], basis: Basis | None) -> InputError:
    sheet = described.part.open_sheet()
    header = described.header_in(sheet)
    headers = header.names
    lacking = [role for role in ("age", *(basis or Basis.COUNTS).value) if role not in named]
    if basis:
        otherwise = ""
    elif "deaths" in named:
        otherwise = (
            "if it is in another file, give --population FILE; if these are the ages at death of a whole cohort, "
            "as from skulls or a cemetery, give --layout ages-at-death; "
            "if they are rates or chances of dying, name them with --column mx=HEADER or qx=HEADER"
        )
    else:
        otherwise = "or name survivors, a death rate or q, with --column alive=HEADER, mx=HEADER or qx=HEADER"
        if set(words.YEARS_LIVED.split()) & set(headers):
            otherwise += " (Lx is taken for the years lived, and only lx for the survivors)"
    return missing_columns(
        sheet.name if sheet.kind == "records" else sheet.place(header.row), headers, lacking, otherwise
    )


def _never_unasked(part: Part, wishes: LifeWishes) -> Evidence:
    """Deaths in a growing population are not a cohort's, and nothing in a file shows which they are."""
    if wishes.layout:
        return table_evidence(part, wishes, [Basis.AGES_AT_DEATH.value])
    return Evidence(Verdict.NO, "only --layout can say so")


def _read_ages_at_death(part: Part, wishes: LifeWishes, described: LifeDescription) -> LifeCases:
    part.account.assume("deaths", "those of one whole cohort, or of a population that neither grows nor shrinks")
    return cases_of(schedules_of(described, Basis.AGES_AT_DEATH.value, ["a"]), wishes)


def proposer(
    read: Callable[[Part, LifeWishes, LifeDescription], LifeCases | Schedules], bases: Sequence[Sequence[str]]
) -> Callable[[Part, LifeWishes, LifeDescription, MissingRoles], InputError]:
    """A layout's `propose`, which tries its offer with that layout's `read`."""

    def propose(part: Part, wishes: LifeWishes, described: LifeDescription, error: MissingRoles) -> InputError:
        def trial(other: LifeWishes) -> Collection[object]:
            found = read(part, other, _described(part, other))
            return [*found.cases, *found.faults.values()] if isinstance(found, LifeCases) else found.values()

        return proposed(described, error, bases, trial)

    return propose


TABLE = Layout(
    "table",
    "a table of deaths or survivors",
    _evidence,
    _read,
    NAMES,
    propose=proposer(_read, [basis.value for basis in BEST_FIRST]),
)
AGES_AT_DEATH = Layout(
    "ages-at-death",
    "ages at death",
    _never_unasked,
    _read_ages_at_death,
    NAMES,
    propose=proposer(_read_ages_at_death, [Basis.AGES_AT_DEATH.value]),
)
