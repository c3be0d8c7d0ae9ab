"""Tells which kind of workbook a zip or OLE file is, if any, and hands it to that kind's reader."""

import io
import re
import zipfile
from typing import Any

from lifebatch.errors import DamagedFile, ForeignFile, InputError, PackedFile, printable
from lifebatch.readers.files import ods, xls, xlsb, xlsx
from lifebatch.readers.files.foreign import ZIP
from lifebatch.readers.files.relationships import main_part
from lifebatch.readers.files.sheet import Sheet
from lifebatch.readers.files.source import Source
from lifebatch.readers.files.zipped import check_size, measure, mentions, parts_of

FIRST_NAME = 30
"""Where a zip file has the name of its first member."""
FIRST_PARTS = (b"[Content_Types].xml", b"_rels/", b"docProps/", b"xl/", b"mimetype", b"META-INF/", b"content.xml")
SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
OPEN_DOCUMENT = b"application/vnd.oasis.opendocument."
ENCRYPTED = re.compile(rb"encryption-data")
OTHER_DOCUMENTS = {
    "word/document.xml": "a Word document",
    "worddocument": "a Word document",
    "ppt/presentation.xml": "a PowerPoint presentation",
    "powerpoint document": "a PowerPoint presentation",
    "index/document.iwa": "an Apple Numbers, Pages or Keynote document",
    "nativecontent_main": "a Quattro Pro spreadsheet",
    "perfectoffice_main": "a Quattro Pro or WordPerfect document",
    "__properties_version1.0": "an Outlook message",
}
"""By the name of a part that only that kind has."""


def read_workbook(source: Source) -> list[Sheet]:
    """Every sheet in order, be it empty, hidden or a chart."""
    try:
        return _read_zip(source) if source.data.startswith(ZIP) else _read_ole(source)
    except (InputError, KeyboardInterrupt, SystemExit, MemoryError, ImportError):
        raise
    except BaseException as error:  # A panic in calamine's Rust code is not an Exception.
        reason = "a part is missing" if isinstance(error, LookupError) else printable(str(error)[:100])
        raise DamagedFile(
            f"{source.name}: cannot be read as an xlsx, xls or ods workbook; it is damaged or cut off ({reason})\n"
            "hint: copy or download it again, or open it in a spreadsheet program and save it anew"
        ) from error


def _read_zip(source: Source) -> list[Sheet]:
    try:
        archive = zipfile.ZipFile(io.BytesIO(source.data))
    except zipfile.BadZipFile as error:
        if source.data.startswith(FIRST_PARTS, FIRST_NAME) or source.name.lower().endswith(SUFFIXES):
            raise ValueError("the list of its parts, which comes last, is missing or faulty") from error
        raise _packed(source) from error
    with archive:
        parts = parts_of(archive)
        if "_rels/.rels" in parts:  # It is about to be parsed.
            check_size(source.name, archive)
        main = main_part(archive)
        if xlsx.is_book(archive, main):
            read = xlsx.read_xlsx
        elif main.endswith(".bin"):
            read = xlsb.read_xlsb
        elif any(name.startswith("xl/") for name in parts):
            raise ValueError("its list of sheets is missing")
        elif media_type := _open_document_type(archive):
            if not media_type.startswith(b"spreadsheet"):
                raise _foreign(source, "an OpenDocument text, presentation or drawing")
            read = ods.read_ods
        elif "[content_types].xml" in parts or OTHER_DOCUMENTS.keys() & parts:
            raise _foreign(source, _kind_of_document(list(parts)))
        else:
            raise _packed(source)
        measure(source.name, archive)
        manifest = parts.get("meta-inf/manifest.xml")
        if manifest and mentions(archive, manifest, [ENCRYPTED]):
            raise _protected(source)
        return read(source, archive)


def _open_document_type(archive: zipfile.ZipFile) -> bytes | None:
    parts = parts_of(archive)
    if "mimetype" not in parts:
        return b"spreadsheet" if ods.CONTENT in parts else None
    with archive.open(parts["mimetype"]) as file:
        return file.read(len(b"spreadsheet")) if file.read(len(OPEN_DOCUMENT)) == OPEN_DOCUMENT else None


def _read_ole(source: Source) -> list[Sheet]:
    from xlrd.compdoc import CompDoc

    # Some programs write sound files that xlrd's test for shared sectors would refuse.
    container = CompDoc(source.data, logfile=io.StringIO(), ignore_workbook_corruption=True)
    entries = [container.dirlist[child] for child in container.dirlist[0].children]
    streams = {entry.name.lower(): entry for entry in entries}
    if "encryptedpackage" in streams:
        raise _protected(source)
    entry = streams.get("workbook") or streams.get("book")
    if entry is None:
        if not streams:
            raise ValueError("the list of its parts is empty")
        raise _foreign(source, _kind_of_document(list(streams)))
    stream = _stream(container, entry)
    if xls.is_encrypted(stream):
        raise _protected(source)
    return xls.read_xls(source.name, stream)


def _stream(container: Any, entry: Any) -> bytes:
    if entry.tot_size < container.min_size_std_stream:
        # xlrd would follow a small stream's sectors for ever, if damage had joined them in a ring.
        sector, seen = entry.first_SID, set()
        while sector >= 0:
            if sector in seen:
                raise ValueError("its sectors run in a ring")
            seen.add(sector)
            sector = container.SSAT[sector]
    memory, start, size = container.locate_named_stream(entry.name)
    return bytes(memory[start : start + size])


def _kind_of_document(parts: list[str]) -> str:
    return next((OTHER_DOCUMENTS[name] for name in parts if name in OTHER_DOCUMENTS), "another program's document")


def _foreign(source: Source, kind: str) -> ForeignFile:
    return ForeignFile(
        f"{source.name}: this is {kind}, which cannot be read\nhint: save the table in it as CSV or xlsx"
    )


def _packed(source: Source) -> PackedFile:
    return PackedFile(f"{source.name}: this is a zip archive\nhint: unpack it, and give the files that it holds")


def _protected(source: Source) -> InputError:
    return InputError(
        f"{source.name}: the file is protected by a password\n"
        "hint: open it in a spreadsheet program, and save a copy without the password"
    )
