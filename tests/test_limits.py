import io
import zipfile

import pytest
import xlsxwriter

import lifebatch
from lifebatch import limits
from tests.support import HERRING, ROOT, SAMPLES, file, refusal

FISH = "1 100\n2 150\n3 180\n4 190\n"


def xlsx(row, column):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        sheet = book.add_worksheet()
        sheet.write(0, 0, "age")
        sheet.write(row, column, 1)
    return buffer.getvalue()


def ods(repeat):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as book:
        book.writestr(
            "content.xml",
            f'<table:table><table:table-row table:number-rows-repeated="{repeat}">'
            f'<table:table-cell office:value="1" table:number-columns-repeated="{repeat}"/>',
        )
    return buffer.getvalue()


PAST = {
    "a line": ("life", "1" * 1_000_001, {}),
    "claimed cells": ("growth", xlsx(1_048_575, 16_383), {}),
    "spanned cells": ("growth", xlsx(100_000, 1000), {}),
    "repeated ods cells": ("growth", ods(100_000), {}),
    "nested repeats": ("growth", FISH, {"record_format": "(I1,999(999(999F1.0)))"}),
    "a width": ("growth", FISH, {"record_format": "(I1,999999999X,3F1.0)"}),
    "brackets": ("growth", FISH, {"record_format": "(" * 400 + "I1" + ")" * 400}),
    "r*c": ("growth", FISH + "99999999999*7\n", {}),
    "replicates": ("growth", FISH, {"boot": 10**12}),
    "a frequency": ("growth", "1 100 1 1e15\n1 101 1 1\n2 150 1 1\n3 180 1 1\n4 190 1 1\n", {}),
    "a first age": ("fertility", "age,1,2\n1000000000,1,1\n1000000001,1,\n", {}),
    "a last age": ("fertility", "female,age,eggs\n1,0,1\n1,1,1\n1,2,1\n1,1000000000,1\n", {}),
    "pre-adult days": ("fertility", (SAMPLES / "grid.csv").read_text(encoding="utf-8"), {"preadult_days": 1e12}),
    "a stage": ("fertility", "id,egg,adult,sex\n1,1000000000,1,M\n", {}),
    "a date": ("studbook", "id,sex,birth,death\n1,F,2001-01-01,9998-12-31\n", {}),
    "a window": ("studbook", "id,sex,birth\n1,F,2001-01-01\n", {"to": "9999"}),
}


@pytest.mark.parametrize("kind", PAST)
def test_input_past_a_limit_is_refused(kind):
    name, content, options = PAST[kind]
    assert "limit" in refusal(getattr(lifebatch, name), file(content), **options)


def test_a_large_file_is_refused_unread(tmp_path):
    with open(tmp_path / "vast", "wb") as vast:
        vast.truncate(limits.FILE_BYTES + 1)
    assert "200,000,001" in refusal(lifebatch.life, tmp_path / "vast")


def test_a_workbook_is_measured_before_it_is_unpacked(monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 5000)
    assert "unpacked size" in refusal(lifebatch.growth, file(xlsx(1, 1)))


def test_the_originals_limits_are_gone():
    assert lifebatch.growth(file(HERRING.read_text(encoding="utf-8") * 6), boot=1001).tables["fit"][0]["n"] == 2418


def test_the_docs_state_every_limit():
    page = (ROOT / "docs/limits.md").read_text(encoding="utf-8")
    assert not [name for name, value in vars(limits).items() if name.isupper() and f" {value:,}" not in page]
