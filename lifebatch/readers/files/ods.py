"""OpenDocument spreadsheets (OASIS OpenDocument 1.3, part 3, section 9).

<table:table-row table:visibility="collapse" table:number-rows-repeated="2">
  <table:table-cell table:formula="of:=4+5"/>                               never calculated
  <table:table-cell table:formula='of:=""'><text:p/></table:table-cell>     an empty result
  <table:table-cell calcext:value-type="error"><text:p>Err:502</text:p></table:table-cell>
</table:table-row>
"""

import re
import zipfile
from datetime import date
from functools import cache

from lifebatch.readers.files.marks import Area, Marks
from lifebatch.readers.files.number_formats import PERCENT
from lifebatch.readers.files.ods_styles import Styles
from lifebatch.readers.files.sheet import WINDOWS_EPOCH, Sheet
from lifebatch.readers.files.source import Source
from lifebatch.readers.files.values import read_values
from lifebatch.readers.files.zipped import mentions, parts_of, scan

CONTENT, STYLES = "content.xml", "styles.xml"
SIGNS = [re.compile(sign) for sign in (b":formula", b"error", b"-spanned", b":visibility", b"null-date")]
"""A file with none of these has no formula, error, merged range, hidden row or column, or unusual day 0."""
SIGNS_OF_SCALE = [re.compile(b"percentage"), re.compile(b"display-factor")]
HIDDEN = ("collapse", "filter")
WIDEST = 16_384
"""No spreadsheet program has more columns, whatever a file's last column claims for its repeats."""
ERROR = re.compile(r"Err:\d{3}|#N/A|#[A-Z][A-Z/0_]+[!?]")
CELLS = ("table-cell", "covered-table-cell")
VALUES = ("office:value", "office:date-value", "office:time-value", "office:boolean-value")
ASIDES = ("annotation", "frame", "custom-shape", "shapes", "dde-links")
"""Comments, drawings and links hold paragraphs and tables that are not the sheet's."""


def read_ods(source: Source, archive: zipfile.ZipFile) -> list[Sheet]:
    parts, styles = parts_of(archive), Styles()
    if STYLES in parts:
        scan(archive, parts[STYLES], styles)
    scanner = _Scanner(styles)
    if styles.any_scale() or mentions(archive, parts[CONTENT], SIGNS + SIGNS_OF_SCALE):
        scan(archive, parts[CONTENT], scanner)
    return read_values(source.name, source.data, scanner.marks_by_title, scanner.epoch)


class _Scanner:
    def __init__(self, styles: Styles) -> None:
        self.marks_by_title: dict[str, Marks] = {}
        self.epoch = WINDOWS_EPOCH
        self._marks = Marks()
        self._rows = self._columns = range(0)
        self._cell: dict[str, str] = {}
        self._shown: str | None = None
        self._asides = 0
        self._styles, self._factor = styles, cache(styles.factor)
        # A cell that names no style has its row's, or else its column's.
        self._row_style = ""
        self._column_styles: list[str] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in ASIDES:
            self._asides += 1
        elif self._asides:
            return
        elif tag in CELLS:
            self._columns = _following(self._columns, attributes.get("table:number-columns-repeated", "1"))
            self._cell, self._shown = attributes, None
        elif tag == "p":
            self._shown = ""
        elif tag == "table-row":
            self._rows = _following(self._rows, attributes.get("table:number-rows-repeated", "1"))
            self._columns = range(0)
            if attributes.get("table:visibility") in HIDDEN:
                self._marks.hidden_rows.append(self._rows)
            self._row_style = attributes.get("table:default-cell-style-name", "")
        elif tag == "table-column":
            self._add_columns(attributes)
        elif tag == "table":
            self._marks = self.marks_by_title[attributes.get("table:name", "")] = Marks()
            self._rows, self._column_styles = range(0), []
        elif tag == "null-date" and "table:date-value" in attributes:
            self.epoch = date.fromisoformat(attributes["table:date-value"][:10])
        else:
            self._styles.start(tag, attributes)

    def text(self, text: str) -> None:
        if self._shown is not None and not self._asides:
            self._shown += text

    def end(self, tag: str) -> None:
        if tag in ASIDES:
            self._asides -= 1
        elif tag in CELLS and not self._asides:
            if error := self._error():
                self._marks.errors.append((Area(self._rows, self._columns), error))
            elif "table:formula" in self._cell and not self._has_result():
                self._marks.unsaved.append(self._spanned("table:number-matrix"))
            if "table:number-rows-spanned" in self._cell or "table:number-columns-spanned" in self._cell:
                self._mark_merged()
            if "office:value" in self._cell:
                self._mark_scaled()
            self._shown = None
        else:
            self._styles.end(tag)

    def _add_columns(self, attributes: dict[str, str]) -> None:
        first = len(self._column_styles)
        columns = range(first, min(first + int(attributes.get("table:number-columns-repeated", "1")), WIDEST))
        self._column_styles += [attributes.get("table:default-cell-style-name", "")] * len(columns)
        if attributes.get("table:visibility") in HIDDEN:
            self._marks.hidden_columns.append(columns)

    def _mark_scaled(self) -> None:
        for column in self._columns:
            of_column = self._column_styles[column] if column < len(self._column_styles) else ""
            factor = self._factor(self._cell.get("table:style-name") or self._row_style or of_column)
            if factor is None:
                factor = PERCENT if self._cell.get("office:value-type") == "percentage" else 1
            if factor != 1:
                self._marks.scaled.append((Area(self._rows, range(column, column + 1)), factor))

    def _error(self) -> str | None:
        """OpenOffice saves an error as the number 0, so that only a formula's text gives it away."""
        cell = self._cell
        declared = "error" in (cell.get("calcext:value-type"), cell.get("office:value-type"))
        if not declared and "table:formula" not in cell:
            return None
        shown = (self._shown or "").strip() or cell.get("office:string-value", "")
        if declared:
            return shown or "#ERROR!"
        return shown if ERROR.fullmatch(shown) else None

    def _has_result(self) -> bool:
        if any(self._cell.get(name) for name in VALUES) or "office:string-value" in self._cell:
            return True
        kind = self._cell.get("office:value-type")
        if kind == "string":
            return self._shown is not None
        return kind is None and self._shown is not None and not self._shown.strip()

    def _spanned(self, prefix: str) -> Area:
        height = max(len(self._rows), int(self._cell.get(f"{prefix}-rows-spanned", "1")))
        width = max(len(self._columns), int(self._cell.get(f"{prefix}-columns-spanned", "1")))
        return Area.at(self._rows.start, self._columns.start, height, width)

    def _mark_merged(self) -> None:
        """A repeated cell repeats its range. An empty range is of no interest, and may repeat a million times."""
        if "office:value-type" not in self._cell and "table:formula" not in self._cell:
            return
        height = int(self._cell.get("table:number-rows-spanned", "1"))
        width = int(self._cell.get("table:number-columns-spanned", "1"))
        if height * width > 1:
            for row, column in Area(self._rows[::height], self._columns[::width]).places():
                self._marks.merged.append(Area.at(row, column, height, width))


def _following(previous: range, repeats: str) -> range:
    return range(previous.stop, previous.stop + int(repeats))
