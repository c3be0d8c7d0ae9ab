"""Marks on a warning, made where it is raised. They tell a page where to set it, and which groups it is about."""

from collections.abc import Sequence

from lifebatch.errors import about
from lifebatch.remarks import Caution

Place = tuple[str, ...]
"""The pieces of a few words such as ``F at age 85``, of which a group's label is a `GroupName`."""
MOST_PLACES = 10


def lesser(message: str) -> str:
    """A warning that leaves the answer as it stands, so that a page may set it beneath. Any other stays above."""
    marked = Caution.of(message)
    return Caution(message, marked.parts, marked.groups, is_lesser=True)


def fate_of_group(label: str | None, fate: str) -> str:
    """Such as ``b: left out of --compare``, to which a page gives a subject."""
    return of_group(label, Caution(fate, ["the data are ", fate]))


def of_group(label: str | None, message: str) -> str:
    """A warning with its group's name, if it has one."""
    return message if label is None else of_groups([label], message)


def of_groups(labels: Sequence[str], message: str, caption: str | None = None) -> str:
    """One warning for several groups. A `caption` stands in the text for their names."""
    marked = Caution.of(message)
    text = about(caption or ", ".join(labels), message)
    return Caution(text, marked.parts, (*labels, *marked.groups), is_lesser=marked.is_lesser)


def with_places(before: str, places: Sequence[Place], after: str) -> str:
    """A warning that lists the first of its places within it."""
    parts = [before]
    for index, place in enumerate(places[:MOST_PLACES]):
        parts += [", " if index else "", *place]
    if len(places) > MOST_PLACES:
        parts.append(f" and {len(places) - MOST_PLACES:,} more")
    parts.append(after)
    return Caution("".join(parts), parts)
