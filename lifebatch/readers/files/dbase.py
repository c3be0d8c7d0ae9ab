"""dBase tables, as SPARKS exports them. The libraries for this format need a path; ours reads bytes."""

import struct

from lifebatch import limits
from lifebatch.errors import InputError, counted
from lifebatch.readers.files.sheet import Sheet
from lifebatch.readers.files.source import Source
from lifebatch.readers.files.storage import Columns, Row

VERSIONS = b"\x03\x04\x05\x30\x31\x32\x83\x8b\xf5"
BLOCK = 32
FIELDS_END, DELETED = 0x0D, ord("*")
CODE_PAGES = {0x01: "cp437", 0x02: "cp850", 0x03: "cp1252", 0x57: "cp1252", 0x64: "cp852", 0xC8: "cp1250"}


def is_dbase(data: bytes) -> bool:
    return len(data) > 2 * BLOCK and data[0] in VERSIONS and data[2] <= 12 and data[3] <= 31 and data[42] == 0


def read_dbase(source: Source, encoding: str | None) -> Sheet:
    name, data = source.name, source.data
    count, start, size = struct.unpack_from("<IHH", data, 4)
    page = encoding or CODE_PAGES.get(data[29], "cp437")
    fields, end = [], 1
    for at in range(BLOCK, min(start, len(data)) - BLOCK + 1, BLOCK):
        if data[at] == FIELDS_END:
            break
        fields.append((data[at : at + 11].split(b"\0")[0].decode("latin-1"), data[at + 11], end, end + data[at + 16]))
        end += data[at + 16]
    if not fields or end > size:
        raise InputError(f"{name}: starts like a dBase file, but its list of fields is damaged")
    limits.check(name, "the number of cells", count * len(fields), limits.CELLS)
    if start + count * size > len(data):
        whole = max(len(data) - start, 0) // size
        raise InputError(f"{name}: the dBase file declares {count:,} records, but ends after {whole:,}")
    rows: list[Row] = [[header for header, *_ in fields]]
    numbers = [0]
    for number, at in enumerate(range(start, start + count * size, size), 1):
        if data[at] != DELETED:
            rows.append([_text(data[at + a : at + b], kind, page) for _, kind, a, b in fields])
            numbers.append(number)
    deleted = count + 1 - len(rows)
    warnings = [f"left out {counted(deleted, 'record')} that the dBase file marks as deleted"] if deleted else []
    guessed = None if encoding or data[29] in CODE_PAGES else page
    return Sheet(name, Columns.from_rows(rows), "records", lines=numbers, guessed_encoding=guessed, warnings=warnings)


def _text(raw: bytes, kind: int, page: str) -> str:
    if kind == ord("I") and len(raw) == 4:
        return str(int.from_bytes(raw, "little", signed=True))
    raw = raw.strip(b" \0")
    return raw.decode("ascii" if raw.isascii() else page, "replace")
