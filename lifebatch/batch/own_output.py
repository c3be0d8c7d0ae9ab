"""Telling lifebatch's own output from a user's file, by its content.

A run may replace a file that its state does not list only if the file is plainly ours. When in doubt the answer
is no: that costs the user an ``--overwrite``, while a wrong yes costs a file. The marks are written out here, and not
taken from the writers, because the files of earlier releases must keep matching.
"""

import os
import re
import struct
import zipfile
from pathlib import Path, PurePosixPath

END_BYTES = 1 << 17
"""How much is read from each end of a file. It holds a report's method, even with thousands of columns named."""

LIFE_PAGE = re.compile(
    rb"(\n |1)   I X\(I\)-X\(I\+1\)       "
    rb"(P         D         M    A         Q        SQ       L      DD|L        DD     A         Q        SQ)"
    rb"       E        SE     POI      SPOI\n -+\n"
)
GROWBOOT_BANNER = b" " + b"*" * 56 + b"\n * GROWBOOT - Growth curve estimation program using     *\n"
GROWBOOT_SUMMARY = re.compile(
    rb"^  Summary table of data in file: (.*)\n\n {10}Mean\n Age    .{6}  St Dev       Range      Number\n", re.M
)
METHOD = re.compile(
    rb"\n\nMethod\n\n(Chiang's \(1968\) life table(, with |\. The input has no)|Convention [\w-]+: "
    rb"|Least squares on [^\0]{1,999}?\sat\s(age\.|recapture,)"
    rb"|The daily product-limit life table of ZIMS )"
)
TABLE_HEADERS = (
    b"case,age,mx,ax,qx,qx_se,lx,dx,person_years,",
    b"group,model,parameter,estimate,se,boot_mean,boot_se,",
    b"group,parameter,estimate,jackknife_min,jackknife_max,",
    b"sex,age,stage,risk,qx,px,lx,lx_lower,lx_upper,",
)
DATA_SUFFIX = ".tidy.csv"
DATA_HEADERS = (
    rb"age,(population,deaths|(population,deaths,)?alive|alive per 100000|mx),a(,radix)?(,case)?",
    rb"age,(length|weight)(,regression_weight)?(,frequency)?(,cluster)?(,group)?",
    rb"(female,age,eggs,status|jar,age,alive,eggs)(,sex_ratio|,daughter_share_at_age)?"
    rb"(,preadult_days)?(,preadult_survival)?(,group)?",
    rb"(age,lx,mx|age,alive,eggs|id,.+,adult,sex(,day \d+)*)(,group)?",
    rb"id,sex,birth_date,sire,dam,death_date,death_type,entry_date,exit_date,exit_type,location(,[a-z_]+)*",
)
"""A user's own table could be headed so too, so the file must also have the name that `run` gives it."""
RUN_HEADERS = {"summary.csv": b"input,analysis,status,message", "printouts.csv": b"printout,input,verdict"}
BYTE_ORDER_MARK = b"\xef\xbb\xbf"
JSON_START = re.compile(rb'\{"schema": \d+, "analysis": "\w+",\n "provenance": \{')
MARKS_AT_END = {
    ".html": re.compile(rb"<footer>Made by lifebatch [^<]+</footer>\s*(</\w+>\s*)*\Z"),
    ".diff": re.compile(rb"\d.{0,80} compared\)\n\Z"),
}
WORKBOOK_DATE = b">2000-01-01T00:00:00Z</dcterms:modified>"
"""Ours have a fixed date, which a spreadsheet program changes when a user saves the workbook."""

FIGURE_MARKS = {
    ".png": b"tEXtSoftware\0lifebatch",
    ".svg": b"<dc:title>lifebatch</dc:title>",
    ".pdf": b"/Creator (lifebatch)",
}
# The figures of release 1.0.0 do not name lifebatch, so they are known by its settings.
SALTED_TICK = b'<path id="mb3e344cb73" d="M 0 0'
"""Matplotlib names a tick mark by a hash of its shape and a salt. This name needs the salt "lifebatch"."""
PDF_PAGE = re.compile(rb"/MediaBox \[ 0 0 (547\.2|720) ")
PNG_RESOLUTION = b"pHYs" + struct.pack(">IIB", 7874, 7874, 1)
"""200 dots an inch, in dots a metre."""
PNG_NARROW, PNG_WIDE, PNG_HALF_INCH = 1520, 2000, 100
PNG_PANEL_HEIGHTS, PNG_LEGEND_ROW = (380, 520, 640), 40


def is_own_output(path: Path, input_name: str | None) -> bool:
    """Whether a file is recognisably what `run` writes for this input, or, with None, for the run as a whole."""
    try:
        return path.is_file() and _recognised(path, input_name)
    except Exception:  # A file that cannot be read, such as a damaged workbook, is not known to be ours.
        return False


def _recognised(path: Path, input_name: str | None) -> bool:
    ending = path.suffix.lower()
    if ending == ".xlsx":
        return _is_workbook(path)
    start, end = _ends(path)
    if ending == ".csv":
        header = start.removeprefix(BYTE_ORDER_MARK).partition(b"\n")[0]
        if input_name is not None and path.name == PurePosixPath(input_name).name + DATA_SUFFIX:
            return any(re.fullmatch(pattern, header) for pattern in DATA_HEADERS)
        expected = RUN_HEADERS.get(path.name, ()) if input_name is None else TABLE_HEADERS
        return header.startswith(expected) and not header.endswith(b"\r")
    if ending == ".txt":
        if start.startswith(GROWBOOT_BANNER):
            return _names_input(GROWBOOT_SUMMARY.search(start), input_name)
        return bool(LIFE_PAGE.match(start) or METHOD.search(end))
    if ending == ".prn":
        return _names_input(GROWBOOT_SUMMARY.match(start), input_name)
    if ending in FIGURE_MARKS:
        return FIGURE_MARKS[ending] in start + end or _is_unsigned_figure(ending, start + end)
    if ending == ".json":
        return bool(JSON_START.match(start))
    return ending in MARKS_AT_END and bool(MARKS_AT_END[ending].search(end))


def _ends(path: Path) -> tuple[bytes, bytes]:
    with path.open("rb") as file:
        start = file.read(END_BYTES)
        file.seek(max(file.seek(0, os.SEEK_END) - END_BYTES, 0))
        return start, file.read(END_BYTES)


def _names_input(summary: re.Match[bytes] | None, input_name: str | None) -> bool:
    """GROWBOOT itself pads the name with blanks, and we do not."""
    if summary is None or input_name is None:
        return False
    return summary[1] == PurePosixPath(input_name).name.encode("utf-8", "replace")


def _is_workbook(path: Path) -> bool:
    with zipfile.ZipFile(path) as book, book.open("docProps/core.xml") as dates, book.open("xl/workbook.xml") as sheets:
        return WORKBOOK_DATE in dates.read(END_BYTES) and b'<sheet name="provenance"' in sheets.read(END_BYTES)


def _is_unsigned_figure(ending: str, data: bytes) -> bool:
    if ending == ".svg":
        return SALTED_TICK in data and b"<dc:date>" not in data
    if ending == ".pdf":
        undated = b"/Creator (Matplotlib" in data and b"/CreationDate" not in data
        return undated and b"/CIDFontType2" in data and bool(PDF_PAGE.search(data))
    if b"tEXtSoftware\0Matplotlib" not in data or PNG_RESOLUTION not in data:
        return False
    width, height = struct.unpack(">II", data[16:24])
    if width == PNG_WIDE and height % PNG_HALF_INCH == 0:
        return False  # Anyone might choose a round size, such as 10 by 4 inches.
    fits_panels = any(height >= panel and (height - panel) % PNG_LEGEND_ROW == 0 for panel in PNG_PANEL_HEIGHTS)
    return width in (PNG_NARROW, PNG_WIDE) and fits_panels
