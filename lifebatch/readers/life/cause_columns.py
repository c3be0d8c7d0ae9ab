"""The columns that --cause names, with or without one for all deaths.

age,population,deaths,Cancer        age,population,Cancer,Circulatory,Injury
0,39400,34,6                        0,226200,33,24,91
45,27500,665,181                    45,156000,1050,1700,175
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from lifebatch.errors import InputError, quoted
from lifebatch.readers.extent import by_letter
from lifebatch.readers.life.roles import CAUSE
from lifebatch.readers.reading import IGNORED, UNUSED
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import find_column, matching

Blocks = Mapping[str | None, Frame]
"""Tables side by side, by their captions. An ordinary table has none."""


def with_cause_columns(blocks: Blocks, caption: str | None, causes: Sequence[str]) -> Frame:
    """One block's frame, in which each cause has a role of its own."""
    frame = blocks[caption]
    roles: dict[str, int] = {}
    for name in causes:
        if caption is None:
            column = find_column(frame.place, frame.headers, name, "--cause")
        else:
            column = _in_block(blocks, caption, name)
        if column in roles.values():
            raise InputError(f"{frame.place}: --cause names {quoted(frame.name_of(column))} twice; drop one")
        if (use := frame.role_of(column)) not in (UNUSED, IGNORED):
            raise InputError(
                f"{frame.place}: --cause names {quoted(frame.name_of(column))}, but another flag makes that column "
                f"the {use}; drop one of them"
            )
        roles[CAUSE + (frame.name_of(column) if caption is None else name.strip())] = column
    for column in roles.values():
        frame.use(column, CAUSE.strip())
    return replace(frame, roles=frame.roles | roles)


def _in_block(blocks: Blocks, caption: str, name: str) -> int:
    """By the caption in its header. Failing that, if each block has one, they come in the order of the blocks."""
    frame = blocks[caption]
    found = {*matching(frame.headers, f"{caption} {name}"), *matching(frame.headers, f"{name} {caption}")}
    if not found and len(bare := matching(frame.headers, name)) == len(blocks):
        in_order = sorted(blocks, key=lambda one: max(blocks[one].roles.values()))
        found = {bare[in_order.index(caption)]}
        frame.account.assume(f"{name} of {caption}", f"under {by_letter(min(found))}, by the order of the blocks")
    if len(found) != 1:
        raise InputError(
            f"{frame.place}: --cause names {quoted(name)}, but the block {quoted(caption)} has "
            f"{len(found) or 'no'} such columns\nhint: give each block its own, with a header such as "
            f"{quoted(f'{caption} {name}')}, or choose one block with --column population=HEADER"
        )
    return found.pop()
