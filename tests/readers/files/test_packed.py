"""Python's own modules pack the files. The first bytes of R's files are as R 4 writes them."""

import bz2
import gzip
import hashlib
import io
import lzma
import tarfile
import zipfile
from contextlib import suppress

import openpyxl
import pytest

from lifebatch import limits
from lifebatch.errors import DamagedFile, ForeignFile, InputError, PackedFile
from lifebatch.readers.document import Document
from lifebatch.readers.files.source import Source, load
from lifebatch.readers.reading import Reading
from tests.readers.files.test_foreign import tar
from tests.readers.files.test_workbook import saved, zipped
from tests.support import rows_of

TABLE = b"age,length\n1,7\n2,8\n"
ROWS = [["age", "length"], ["1", "7"], ["2", "8"]]


def rows(data):
    source = data if isinstance(data, Source) else load(io.BytesIO(data))
    return [list(row) for row in rows_of(Document(source, Reading()).parts[0].open_sheet())]


def workbook():
    book = openpyxl.Workbook()
    for row in ROWS:
        book.active.append(row)
    return saved(book)


PACKINGS = {
    "gzip": gzip.compress,
    "two streams": lambda data: gzip.compress(data[:5]) + gzip.compress(data[5:]),
    "zip": lambda data: zipped({"fish.csv": data}),
    "macOS": lambda data: zipped({"a/": "", "a/fish": data, "a/.DS_Store": "x", "__MACOSX/a/._fish": "x"}),
    "Windows": lambda data: zipped({"a\\Thumbs.db": "x", "a\\fish": data}),
}


@pytest.mark.parametrize("pack", PACKINGS.values(), ids=PACKINGS)
@pytest.mark.parametrize("content", [TABLE, workbook()], ids=["csv", "xlsx"])
def test_one_packed_file_is_read_under_the_checksum_of_the_packed_file(pack, content):
    data = pack(content)
    assert rows(data) == ROWS
    assert load(io.BytesIO(data)).sha256 == hashlib.sha256(data).hexdigest()


def deflated(content):
    held = io.BytesIO()
    with zipfile.ZipFile(held, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("fish.csv", content)
    return held.getvalue()


@pytest.mark.parametrize("pack", [gzip.compress, deflated])
def test_the_limit_on_size(pack, monkeypatch):
    data = pack(TABLE * 100)
    monkeypatch.setattr(limits, "FILE_BYTES", 1900)
    assert load(io.BytesIO(data)).data == TABLE * 100
    monkeypatch.setattr(limits, "FILE_BYTES", 1899)
    with pytest.raises(InputError, match="unpacks to more than the limit of 1,899 bytes"):
        load(io.BytesIO(data))


@pytest.mark.parametrize("data", [gzip.compress(TABLE), zipped({"fish.csv": TABLE})], ids=["gzip", "zip"])
def test_damage_never_changes_the_table_in_silence(data):
    cut = [data[:size] for size in range(4, len(data))]
    flipped = [data[:at] + bytes([data[at] ^ 0xFF]) + data[at + 1 :] for at in range(4, len(data))]
    for damaged in cut + flipped:
        with suppress(DamagedFile, PackedFile):
            assert rows(damaged) == ROWS


def test_what_is_not_one_file_is_not_opened():
    with pytest.raises(PackedFile, match="zip archive"):
        rows(zipped({"a.csv": TABLE, "b.csv": TABLE}))
    with pytest.raises(PackedFile, match="tar archive"):
        rows(gzip.compress(tar(tarfile.PAX_FORMAT)))
    with pytest.raises(PackedFile, match="gzip"):
        rows(gzip.compress(gzip.compress(TABLE)))


def test_a_source_that_a_batch_has_read_stays_packed():
    with pytest.raises(PackedFile, match="not opened"):
        rows(load(Source("t", gzip.compress(TABLE))))


@pytest.mark.parametrize("compress", [bytes, gzip.compress, bz2.compress, lzma.compress])
@pytest.mark.parametrize("start", [b"RDX3\nX\n", b"RDA2\nA\n", b"X\n\0\0\0\3\0\4", b"A\n3\n262913\n197888\n"])
def test_r_data_is_named(compress, start):
    for given in (compress(start), Source("t", compress(start))):
        with pytest.raises(ForeignFile, match=r"R's data files.*\n.*write\.csv") as raised:
            rows(given)
        assert not isinstance(raised.value, PackedFile)


def test_a_column_that_starts_like_r_data_is_read():
    assert rows(b"A\n3\n262913\n197889\n")[1] == ["3"]
