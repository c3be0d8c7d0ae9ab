"""The first bytes of a dBase table, which tell it from any other file."""

import struct
from typing import NamedTuple

VISUAL_FOXPRO = b"\x30\x31\x32"
VERSIONS = VISUAL_FOXPRO + b"\x02\x03\x04\x05\x43\x63\x83\x8b\x8e\xb3\xcb\xe5\xf5\xfb"
BLOCK = 32
HEADER = struct.Struct("<BxBBIHH17xB2x")
FIRST_NAME_END = BLOCK + 10
"""A field's name has at most 10 characters, and its type follows this byte. It is zero, unless the name has
ended earlier and stray bytes follow, as R leaves them."""


class Header(NamedTuple):
    version: int
    month: int
    day: int
    records: int
    start: int
    record_size: int
    driver: int


def is_dbase(data: bytes) -> bool:
    if len(data) <= FIRST_NAME_END:
        return False
    header = Header(*HEADER.unpack_from(data))
    name, kind = data[BLOCK:FIRST_NAME_END], data[FIRST_NAME_END + 1 : FIRST_NAME_END + 2]
    name_ends = data[FIRST_NAME_END] == 0 or (0 in name and kind.isupper())
    return header.version in VERSIONS and header.month <= 12 and header.day <= 31 and name_ends
