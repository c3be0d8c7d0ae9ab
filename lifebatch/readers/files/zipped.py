"""The parts of a zipped workbook, measured before a library lays out their cells."""

import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Protocol
from xml.parsers import expat

from lifebatch import limits

BLOCK = 1 << 22
DIMENSION = re.compile(rb'<(?:\w+:)?dimension ref="\w+:([A-Z]{1,4})(\d{1,12})"')
FILLED_CELL = re.compile(rb"""<(?:\w+:)?c (?:[^>]{0,200}? )??r=["']([A-Z]{1,4})(\d{1,12})["'][^>/]{0,200}>""")
ODS_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(\s[^>]{0,2000})?>")
ODS_REPEAT = re.compile(rb"""number-(?:rows|columns)-repeated=["'](\d{1,18})""")
ODS_SPACES = re.compile(rb"""text:c=["'](\d{1,18})""")
TRUE, FALSE = ("1", "true"), ("0", "false")
"""XML has two spellings of each."""
Attributes = dict[str, str]


class Scanner(Protocol):
    """Follows an XML part. Tags come without their prefixes, which differ between programs."""

    def start(self, tag: str, attributes: dict[str, str]) -> None: ...

    def end(self, tag: str) -> None: ...

    def text(self, text: str) -> None: ...


class Tags:
    """The attributes of every tag in a small part, by its name and also by ``parent/name``."""

    def __init__(self) -> None:
        self.found: dict[str, list[Attributes]] = defaultdict(list)
        self._open = [""]

    @classmethod
    def of(cls, archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> "Tags":
        tags = cls()
        scan(archive, member, tags)
        return tags

    def first(self, tag: str) -> Attributes:
        return self.found[tag][0] if self.found[tag] else {}

    def start(self, tag: str, attributes: Attributes) -> None:
        self.found[tag].append(attributes)
        self.found[f"{self._open[-1]}/{tag}"].append(attributes)
        self._open.append(tag)

    def end(self, tag: str) -> None:
        self._open.pop()

    def text(self, text: str) -> None:
        pass


def check_size(name: str, archive: zipfile.ZipFile) -> None:
    size = sum(member.file_size for member in archive.infolist())
    limits.check(name, "the workbook's unpacked size in bytes", size, limits.UNPACKED_BYTES)


def measure(name: str, archive: zipfile.ZipFile) -> None:
    """Refuse a workbook that is past a limit."""
    check_size(name, archive)
    for member in archive.infolist():
        check = _check_ods if member.filename == "content.xml" else _check_xlsx
        check(name, blocks_of(archive, member))


def parts_of(archive: zipfile.ZipFile) -> dict[str, zipfile.ZipInfo]:
    """The members by their names in lower case, with forward slashes."""
    return {member.filename.replace("\\", "/").lower(): member for member in archive.infolist()}


def mentions(archive: zipfile.ZipFile, member: zipfile.ZipInfo, signs: Sequence[re.Pattern[bytes]]) -> bool:
    """Whether a part has any of these signs.

    Not parsing a sheet that has none takes a third off the time of `growth` on a large workbook.
    """
    return any(sign.search(block) for block in blocks_of(archive, member) for sign in signs)


def scan(archive: zipfile.ZipFile, member: zipfile.ZipInfo, scanner: Scanner) -> None:
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = lambda tag, attributes: scanner.start(tag.rpartition(":")[2], attributes)
    parser.EndElementHandler = lambda tag: scanner.end(tag.rpartition(":")[2])
    parser.CharacterDataHandler = scanner.text
    parser.EntityDeclHandler = _refuse_entity
    for block in blocks_of(archive, member):
        parser.Parse(block)
    parser.Parse(b"", True)


def _refuse_entity(*_: object) -> None:
    """No spreadsheet declares entities, and their expansion would pass by the limit on size."""
    raise ValueError("its XML declares an entity")


def blocks_of(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Iterator[bytes]:
    """A member in pieces that do not cut a tag. Reading to its end proves its declared size."""
    rest = b""
    with archive.open(member) as file:
        while block := file.read(BLOCK):
            block = rest + block
            cut = max(block.rfind(b"<row", -BLOCK // 2), 0) or max(block.rfind(b"<", -BLOCK // 2), 0) or len(block)
            yield block[:cut]
            rest = block[cut:]
    yield rest


def column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _check_xlsx(name: str, blocks: Iterator[bytes]) -> None:
    """Refuse a sheet that spans too many cells."""
    height = width = 0
    for block in blocks:
        if claim := DIMENSION.search(block, 0, 5000):
            cells = column_number(claim[1]) * int(claim[2])
            limits.check(name, "the number of cells that a sheet claims", cells, limits.CLAIMED_CELLS - 1)
        if found := FILLED_CELL.findall(block):
            width = max(width, *map(column_number, {letters for letters, _ in found}))
            height = max(height, *map(int, {row for _, row in found}))
            limits.check(name, "the number of cells that a sheet spans", height * width, limits.CELLS)


def _check_ods(name: str, blocks: Iterator[bytes]) -> None:
    """Follow the repeat counts. Empty rows and columns at the end are usual, and cost nothing."""
    row = column = height = width = earlier = spaces = 0
    for block in blocks:
        spaces += sum(map(int, ODS_SPACES.findall(block)))
        limits.check(name, "the workbook's unpacked size in bytes", spaces, limits.UNPACKED_BYTES)
        for tag, attributes in ODS_TAG.findall(block):
            repeat = int(found[1]) if (found := ODS_REPEAT.search(attributes)) else 1
            if tag == b"table":
                earlier += height * width
                row = height = width = 0
            elif tag == b"table-row":
                row, column = row + repeat, 0
            else:
                column += repeat
                if b"value" in attributes or b"formula" in attributes:
                    height, width = row, max(width, column)
                    limits.check(
                        name, "the number of cells that its sheets span", earlier + height * width, limits.CELLS
                    )
