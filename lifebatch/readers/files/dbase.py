"""dBase III, IV and 5 and FoxPro tables, as SPARKS and many databases export them.

    32 bytes           the version, a date, the number of records, their start and size, the language driver
    32 bytes a field   its name, type, length, decimals and flags; then the byte 0x0D
    the records        a blank, or * if it is deleted, and then the fields; Ctrl-Z follows the last

dbfread needs a path and ignores FoxPro's null flags, so we read the bytes ourselves.
"""

import struct
from itertools import count
from typing import NamedTuple

from lifebatch import limits
from lifebatch.errors import DamagedFile, counted
from lifebatch.readers.files.cells import Cell
from lifebatch.readers.files.code_pages import CODE_PAGES, USUAL_PAGE
from lifebatch.readers.files.dbase_fields import VARIABLE_TYPES, Field
from lifebatch.readers.files.dbase_header import BLOCK, HEADER, VISUAL_FOXPRO, Header
from lifebatch.readers.files.foreign import refuse_foreign
from lifebatch.readers.files.sheet import Sheet
from lifebatch.readers.files.source import Source
from lifebatch.readers.files.storage import Columns

DESCRIPTOR = struct.Struct("<11sc4xBBB13x")
FIELDS_END, KEPT, DELETED = b"\r", b" ", b"*"
NULLABLE = 0x02
NULL_FLAGS = "0"
"""The type of the hidden field in which Visual FoxPro marks a record's nulls."""


class Descriptor(NamedTuple):
    name: bytes
    type: bytes
    length: int
    decimals: int
    flags: int

    @property
    def long_length(self) -> int:
        """Clipper and FoxPro write text of over 255 bytes with the length's high byte in place of the decimals."""
        return self.length + 256 * self.decimals if self.type == b"C" else self.length


def read_dbase(source: Source, encoding: str | None) -> Sheet:
    name, data = source.name, source.data
    refuse_foreign(name, data, encoding)
    header = Header(*HEADER.unpack_from(data))
    page = encoding or CODE_PAGES.get(header.driver, USUAL_PAGE)
    fields = _fields(name, data, header, page)
    limits.check(name, "the number of cells", header.records * len(fields), limits.CELLS)
    held = _records_held(name, data, header, len(fields))
    records = [_record(data, header, index) for index in range(held)]
    numbers = [number for number, record in enumerate(records, 1) if not record.startswith(DELETED)]
    cells = _columns([records[number - 1] for number in numbers], fields, page)
    sheet = Sheet(name, cells, "records", lines=[0, *numbers])
    if not encoding and header.driver not in CODE_PAGES:
        sheet.guessed_encoding = page
    if held > header.records:
        sheet.warnings.append(
            f"the dBase file declares {counted(header.records, 'record')}, but holds {held:,}; all of them were read"
        )
    if deleted := held - len(numbers):
        sheet.warnings.append(f"left out {counted(deleted, 'record')} that the dBase file marks as deleted")
        sheet.passed_over["marked as deleted"] = deleted
    return sheet


def _descriptors(data: bytes, header: Header) -> list[Descriptor]:
    found = []
    for at in range(BLOCK, min(header.start, len(data)) - BLOCK + 1, BLOCK):
        if data.startswith(FIELDS_END, at):
            break
        found.append(Descriptor(*DESCRIPTOR.unpack_from(data, at)))
    return found


def _fields(name: str, data: bytes, header: Header, page: str) -> list[Field]:
    descriptors = _descriptors(data, header)
    lengths = [descriptor.long_length for descriptor in descriptors]
    if sum(lengths) >= header.record_size:  # Some programs leave decimals on a text field that mean nothing.
        lengths = [descriptor.length for descriptor in descriptors]
    if not any(lengths) or sum(lengths) >= header.record_size or header.start > len(data):
        raise DamagedFile(f"{name}: starts like a dBase file, but its list of fields is damaged")
    bits = (1 << place for place in count())
    fields, start = [], len(KEPT)
    for descriptor, length in zip(descriptors, lengths, strict=True):
        title, kind = descriptor.name.split(b"\0")[0], descriptor.type.decode("latin-1")
        short_bit = null_bit = 0
        if header.version in VISUAL_FOXPRO and length:
            short_bit = next(bits) if kind in VARIABLE_TYPES else 0
            null_bit = next(bits) if descriptor.flags & NULLABLE else 0
        heading = title.decode("ascii" if title.isascii() else page, "replace")
        fields.append(Field(heading, kind, start, start + length, null_bit, short_bit))
        start += length
    return fields


def _record(data: bytes, header: Header, index: int) -> bytes:
    start = header.start + index * header.record_size
    return data[start : start + header.record_size]


def _records_held(name: str, data: bytes, header: Header, width: int) -> int:
    """The declared records and any that follow with no end mark between, as when a program stops before closing."""
    whole = (len(data) - header.start) // header.record_size
    if whole < header.records:
        raise DamagedFile(f"{name}: the dBase file declares {header.records:,} records, but ends after {whole:,}")
    held = header.records
    for index in count(header.records):
        record = _record(data, header, index)
        if not record.startswith((KEPT, DELETED)):
            break
        if not record.strip(b" \0\x1a\r\n"):
            continue  # Padding, unless a record follows.
        if index >= whole:
            raise DamagedFile(
                f"{name}: the dBase file declares {counted(header.records, 'record')}, "
                f"but goes on and ends in the middle of record {index + 1:,}"
            )
        held = index + 1
        limits.check(name, "the number of cells", held * width, limits.CELLS)
    return held


def _columns(records: list[bytes], fields: list[Field], page: str) -> Columns:
    marks = next((slice(field.start, field.stop) for field in fields if field.type == NULL_FLAGS), slice(0))
    flags = [int.from_bytes(record[marks], "little") for record in records]
    columns: list[list[Cell]] = []
    for field in fields:
        if field.type != NULL_FLAGS:
            values = (field.value(record, bits, page) for record, bits in zip(records, flags, strict=True))
            columns.append([field.name, *values])
    return Columns(columns)
