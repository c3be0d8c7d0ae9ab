"""The one file inside a gzip file or a zip archive."""

import gzip
import io
import zipfile
import zlib

from lifebatch import limits
from lifebatch.errors import DamagedFile, InputError, PackedFile, printable
from lifebatch.readers.files.foreign import GZIP, ZIP, refuse_r_data

MAC_FOLDER, MAC_PREFIX = "__macosx", "._"
FOLDER_SETTINGS = (".ds_store", "thumbs.db", "desktop.ini")
"""macOS and Windows add all these when they pack a file or a folder."""
DOCUMENT_PARTS = ("[content_types].xml", "mimetype", "content.xml")
"""A workbook is a zip file too, and may be so damaged that it has only one of these."""
METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
"""Python unpacks these a piece at a time. It would unpack the rare others whole, past any limit."""
ENCRYPTED = 0x01


def unpacked(name: str, data: bytes) -> bytes | None:
    """What a gzip file or a zip of one file holds. None for anything else, which its reader will judge."""
    try:
        if data.startswith(GZIP):
            refuse_r_data(name, data)
            with gzip.open(io.BytesIO(data)) as file:
                return _within_limit(name, file.read(limits.FILE_BYTES + 1))
        return _only_member(name, data) if data.startswith(ZIP) else None
    except InputError:
        raise
    except (OSError, EOFError, ValueError, NotImplementedError, zlib.error, zipfile.BadZipFile) as error:
        reason = f" ({printable(str(error)[:100])})" if str(error) else ""
        raise DamagedFile(
            f"{name}: cannot be unpacked; it is damaged or cut off{reason}\nhint: copy or download it again"
        ) from error


def _only_member(name: str, data: bytes) -> bytes | None:
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        return None  # It may be a workbook.
    with archive:
        members = [member for member in archive.infolist() if _is_users_file(member)]
        if len(members) != 1 or members[0].filename.lower() in DOCUMENT_PARTS:
            return None
        (member,) = members
        if member.flag_bits & ENCRYPTED:
            raise PackedFile(f"{name}: the zip archive is protected by a password\nhint: unpack it first")
        if member.compress_type not in METHODS:
            raise PackedFile(f"{name}: the zip archive is compressed in an unusual way\nhint: unpack it first")
        with archive.open(member) as file:
            return _within_limit(name, file.read(limits.FILE_BYTES + 1))


def _is_users_file(member: zipfile.ZipInfo) -> bool:
    *folders, own = member.filename.replace("\\", "/").lower().split("/")
    return bool(own) and MAC_FOLDER not in folders and not own.startswith(MAC_PREFIX) and own not in FOLDER_SETTINGS


def _within_limit(name: str, content: bytes) -> bytes:
    if len(content) > limits.FILE_BYTES:
        raise InputError(f"{name}: the file unpacks to more than the limit of {limits.FILE_BYTES:,} bytes")
    return content
