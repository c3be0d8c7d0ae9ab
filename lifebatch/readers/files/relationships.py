"""How the parts of an Office document name one another (ECMA-376, part 2).

_rels/.rels                   <Relationship Type=".../officeDocument" Target="xl/workbook.xml"/>
xl/_rels/workbook.xml.rels    <Relationship Id="rId1" Type=".../worksheet" Target="worksheets/sheet1.xml"/>
"""

import posixpath
import zipfile
from typing import NamedTuple
from urllib.parse import unquote

from lifebatch.readers.files.zipped import Tags, parts_of

USUAL_BOOKS = ("xl/workbook.xml", "xl/workbook.bin")


class Relationship(NamedTuple):
    id: str
    kind: str
    """The last word of its type, such as ``styles``."""
    part: str
    """As `parts_of` spells it. A damaged file may lack it."""


def main_part(archive: zipfile.ZipFile) -> str:
    """The part from which all the others are reached, or "" if there is none."""
    named = [one.part for one in relationships(archive, "") if one.kind == "officeDocument"]
    parts = parts_of(archive)
    return next((name for name in (*named, *USUAL_BOOKS) if name in parts), "")


def relationships(archive: zipfile.ZipFile, part: str) -> list[Relationship]:
    """Those of one part, or of the whole document if `part` is ""."""
    parts = parts_of(archive)
    folder, name = posixpath.split(part)
    listing = parts.get(posixpath.join(folder, "_rels", f"{name}.rels"))
    if listing is None:
        return []
    found = []
    for tag in Tags.of(archive, listing).found["Relationship"]:
        path = posixpath.normpath(posixpath.join("/", folder, tag.get("Target", ""))).lstrip("/").lower()
        spellings = (path, unquote(path), path.removeprefix(f"{folder}/"))
        target = next((spelling for spelling in spellings if spelling in parts), path)
        found.append(Relationship(tag.get("Id", ""), tag.get("Type", "").rpartition("/")[2], target))
    return found
