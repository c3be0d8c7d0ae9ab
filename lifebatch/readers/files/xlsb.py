"""Excel's binary xlsb files (Microsoft's specification MS-XLSB), of which we see only the values."""

import io
import zipfile

from lifebatch.readers.files.relationships import main_part
from lifebatch.readers.files.sheet import MAC_EPOCH, WINDOWS_EPOCH, Sheet
from lifebatch.readers.files.source import Source
from lifebatch.readers.files.values import read_values
from lifebatch.readers.files.zipped import parts_of

BOOK_PROPERTIES = 153


def read_xlsb(source: Source, archive: zipfile.ZipFile) -> list[Sheet]:
    epoch = MAC_EPOCH if _counts_from_1904(archive.read(parts_of(archive)[main_part(archive)])) else WINDOWS_EPOCH
    sheets = read_values(source.name, source.data, {}, epoch)
    for sheet in sheets:
        sheet.warnings.append(
            f"{sheet.name}: in an xlsb file, error cells such as #DIV/0! and merged cells cannot be seen, "
            "and are read as empty, and number formats such as % are not applied; save it as xlsx to have them checked"
        )
    return sheets


def _counts_from_1904(book: bytes) -> bool:
    records = io.BytesIO(book)
    while records.tell() < len(book):
        kind = _number(records)
        body = records.read(_number(records))
        if kind == BOOK_PROPERTIES:
            return bool(body[0] & 1)
    return False


def _number(records: io.BytesIO) -> int:
    """A record's kind or size: up to four bytes of seven bits each. The eighth bit says that more follow."""
    number = 0
    for place in range(4):
        (byte,) = records.read(1)
        number |= (byte & 0x7F) << 7 * place
        if byte < 0x80:
            break
    return number
