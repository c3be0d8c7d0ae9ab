"""Excel's xlsx and xlsm files (ECMA-376, part 1, section 18).

<row r="5" hidden="1">
  <c r="B5"><f>4+5</f><v>9</v></c>              a formula and its saved value
  <c r="C5"><f>4+5</f><v/></c>                  a formula that was never calculated
  <c r="D5" t="e"><v>#DIV/0!</v></c>            an error
  <c r="E5" s="2"><v>0.9</v></c>                a number in the third style, which may show it as 90%
</row>
<mergeCell ref="A5:A7"/>
<col min="2" max="3" hidden="1"/>
"""

import io
import re
import zipfile

from lifebatch.readers.files.foreign import START_BYTES
from lifebatch.readers.files.marks import Area, Marks
from lifebatch.readers.files.number_formats import scaling_styles
from lifebatch.readers.files.relationships import main_part, relationships
from lifebatch.readers.files.sheet import MAC_EPOCH, WINDOWS_EPOCH, Sheet
from lifebatch.readers.files.source import Source
from lifebatch.readers.files.values import read_values
from lifebatch.readers.files.zipped import FALSE, TRUE, Attributes, Tags, column_number, mentions, parts_of, scan

BOOK_TAG = re.compile(rb"<(?:\w+:)?workbook[\s>]")
SIGNS = [
    re.compile(sign)
    for sign in (rb"<f[\s/>]", rb":f[\s/>]", rb'"e"', rb"'e'", rb"mergeCell", rb"""hidden\s*=\s*["'][1t]""")
]
"""A sheet with none of these has no formula, error, merged range, or hidden row or column."""
REFERENCE = re.compile(r"\$?([A-Z]{1,4})\$?(\d{1,12})")
ERROR_TYPE = re.compile(rb"""(<(?:\w+:)?c\s(?:[^<>]{0,200}?\s)?t\s*=\s*["'])e(?=["'])""")
CLASSIC_ERRORS = {"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"}


def is_book(archive: zipfile.ZipFile, part: str) -> bool:
    """Word and PowerPoint have a main part too."""
    if not part.endswith(".xml"):
        return False
    with archive.open(parts_of(archive)[part]) as file:
        return part.startswith("xl/") or bool(BOOK_TAG.search(file.read(START_BYTES)))


def read_xlsx(source: Source, archive: zipfile.ZipFile) -> list[Sheet]:
    parts, main = parts_of(archive), main_part(archive)
    book, related = Tags.of(archive, parts[main]), relationships(archive, main)
    targets = {one.id: one.part for one in related}
    styles = next((one.part for one in related if one.kind == "styles"), "xl/styles.xml")
    uncalculated = _says_uncalculated(book.first("calcPr"))
    factors = _scaling_styles(archive, parts.get(styles))

    marks, with_new_errors = {}, set()
    for sheet in book.found["sheet"]:
        target = next((targets[value] for key, value in sheet.items() if key.endswith(":id") and value), None)
        if target is None:  # A module of macros has no part.
            continue
        part = parts[target]
        if mentions(archive, part, SIGNS + _signs_of_styles(factors)):
            scanner = _SheetScanner(uncalculated, factors)
            scan(archive, part, scanner)
            marks[sheet["name"]] = scanner.marks
            if any(error not in CLASSIC_ERRORS for _, error in scanner.marks.errors):
                with_new_errors.add(part.filename)

    data = _errors_as_text(archive, with_new_errors) if with_new_errors else source.data
    epoch = MAC_EPOCH if book.first("workbookPr").get("date1904") in TRUE else WINDOWS_EPOCH
    return read_values(source.name, data, marks, epoch)


def _scaling_styles(archive: zipfile.ZipFile, part: zipfile.ZipInfo | None) -> dict[int, float]:
    if part is None:
        return {}
    styles = Tags.of(archive, part)
    codes = {int(one.get("numFmtId", 0)): one.get("formatCode", "") for one in styles.found["numFmts/numFmt"]}
    return scaling_styles([int(style.get("numFmtId", 0)) for style in styles.found["cellXfs/xf"]], codes)


def _signs_of_styles(styles: dict[int, float]) -> list[re.Pattern[bytes]]:
    if 0 in styles:  # A cell that names no style has the first.
        return [re.compile(b"<")]
    numbers = "|".join(map(str, styles))
    return [re.compile(rf"""s\s*=\s*["'](?:{numbers})["']""".encode())] if styles else []


def _says_uncalculated(settings: Attributes) -> bool:
    left_to_the_user = settings.get("calcMode") == "manual" and settings.get("calcOnSave") in FALSE
    return settings.get("fullCalcOnLoad") in TRUE or settings.get("calcCompleted") in FALSE or left_to_the_user


def _errors_as_text(archive: zipfile.ZipFile, names: set[str]) -> bytes:
    """The library gives up at an error that it does not know, such as #SPILL!, even in a cell that is not used."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            content = archive.read(name)
            copy.writestr(name, ERROR_TYPE.sub(rb"\1str", content) if name in names else content)
    return buffer.getvalue()


def _area(reference: str) -> Area:
    """The cells of ``B2`` or ``B2:C4``."""
    corners = REFERENCE.findall(reference.upper())
    if not corners:
        raise ValueError("a cell has a faulty address")
    rows = [int(digits) - 1 for _, digits in corners]
    columns = [column_number(letters.encode()) - 1 for letters, _ in corners]
    return Area.at(min(rows), min(columns), max(rows) - min(rows) + 1, max(columns) - min(columns) + 1)


class _SheetScanner:
    def __init__(self, uncalculated: bool, factors: dict[int, float]) -> None:
        self.marks = Marks()
        self._uncalculated = uncalculated
        self._factors = {str(style): factor for style, factor in factors.items()}
        self._row = -1
        # A cell need not give its address: it then follows the last one that did.
        self._address, self._cells_after = "", -1
        self._type = self._style = ""
        self._formula: Attributes | None = None
        self._value: str | None = None
        self._in_value = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "c":
            if "r" in attributes:
                self._address, self._cells_after = attributes["r"], 0
            else:
                self._cells_after += 1
            self._type, self._style = attributes.get("t", "n"), attributes.get("s", "0")
            self._formula = self._value = None
        elif tag in ("v", "is"):
            self._value, self._in_value = "", True
        elif tag == "f":
            self._formula = attributes
        elif tag == "row":
            self._row = int(attributes["r"]) - 1 if "r" in attributes else self._row + 1
            self._address, self._cells_after = "", -1
            if attributes.get("hidden") in TRUE:
                self.marks.hidden_rows.append(range(self._row, self._row + 1))
        elif tag == "col" and attributes.get("hidden") in TRUE:
            first = int(attributes.get("min", 0))
            self.marks.hidden_columns.append(range(first - 1, int(attributes.get("max", first))))
        elif tag == "mergeCell" and REFERENCE.search(attributes.get("ref", "").upper()):
            self.marks.merged.append(_area(attributes["ref"]))

    def text(self, text: str) -> None:
        if self._in_value:
            self._value = (self._value or "") + text

    def end(self, tag: str) -> None:
        if tag in ("v", "is"):
            self._in_value = False
        elif tag == "c":
            if self._formula is not None:
                self._mark_formula(self._formula)
            if self._type == "e" and self._value:
                self.marks.errors.append((self._cell(), self._value.strip()))
            elif self._style in self._factors and self._value:
                self.marks.scaled.append((self._cell(), self._factors[self._style]))

    def _cell(self) -> Area:
        if not self._address:
            return Area.at(self._row, self._cells_after)
        last = _area(self._address)
        return Area.at(last.rows.start, last.columns.start + self._cells_after)

    def _mark_formula(self, formula: Attributes) -> None:
        # Only text can have an empty result.
        saved = self._value is not None and (self._type in ("str", "inlineStr") or bool(self._value.strip()))
        if saved and not self._uncalculated:
            return
        # An array's formula is in its first cell alone, whereas each cell of a shared formula has a tag.
        fills_a_range = formula.get("t") in ("array", "dataTable") and "ref" in formula
        area = _area(formula["ref"]) if fills_a_range else self._cell()
        (self.marks.stale if saved else self.marks.unsaved).append(area)
