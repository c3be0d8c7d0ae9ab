"""The BagIt format (RFC 8493): a folder of files, with their checksums.

bagit.txt  bag-info.txt  manifest-sha256.txt  tagmanifest-sha256.txt  ...
data/      the payload
"""

import hashlib
import posixpath
import unicodedata
from collections.abc import Iterable, Mapping
from pathlib import Path, PurePosixPath

PAYLOAD = "data"
DECLARATION = "BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n"
ALGORITHMS = ("sha256", "sha512")
"""The first is that of our tables, and the second is the one that the RFC recommends."""
UNSAFE_CHARACTERS = "%\\"
"""The RFC has % written as %25, which the Library of Congress's validator does not read back. \\ parts folders."""
UNSAFE_CATEGORIES = ("Cc", "Zl", "Zp", "Cs")
"""Control characters, two kinds of line break, and bytes that are not UTF-8."""


class BagWriter:
    """Fills an empty folder. The names of the payload must be those that `portable_names` gives."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._sums: dict[str, dict[str, str]] = {}
        self._size = 0

    def add(self, name: str, chunks: Iterable[bytes]) -> str:
        """Write a file of the payload, and give its SHA-256."""
        name = f"{PAYLOAD}/{name}"
        self._sums[name] = self._write(name, chunks)
        self._size += (self._folder / name).stat().st_size
        return self._sums[name]["sha256"]

    def finish(self, info: Mapping[str, str]) -> None:
        info = {**info, "Payload-Oxum": f"{self._size}.{len(self._sums)}"}
        tags = {"bagit.txt": DECLARATION, "bag-info.txt": "".join(f"{k}: {v}\n" for k, v in info.items())}
        tags |= {f"manifest-{algorithm}.txt": _manifest(self._sums, algorithm) for algorithm in ALGORITHMS}
        sums = {name: self._write(name, [text.encode()]) for name, text in tags.items()}
        for algorithm in ALGORITHMS:
            self._write(f"tagmanifest-{algorithm}.txt", [_manifest(sums, algorithm).encode()])

    def _write(self, name: str, chunks: Iterable[bytes]) -> dict[str, str]:
        path, hashes = self._folder / name, {algorithm: hashlib.new(algorithm) for algorithm in ALGORITHMS}
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("xb") as file:
            for chunk in chunks:
                file.write(chunk)
                for one in hashes.values():
                    one.update(chunk)
        return {algorithm: one.hexdigest() for algorithm, one in hashes.items()}


def _manifest(sums: Mapping[str, Mapping[str, str]], algorithm: str) -> str:
    return "".join(f"{sums[name][algorithm]}  {name}\n" for name in sorted(sums))


def portable_names(names: Iterable[str]) -> dict[str, str]:
    """For each path, one that every validator reads alike from a manifest. Nearly always it is the same."""
    names = list(names)
    folders = {str(folder) for name in names for folder in PurePosixPath(name).parents[:-1]}

    def turn(path: str) -> tuple[int, bool, str]:
        """Folders come before their files, and a name that can stay has the first claim to itself."""
        part = posixpath.basename(path)
        return path.count("/"), _portable(part) != part, path

    stored, taken = {"": ""}, set()
    for path in sorted({*names, *folders}, key=turn):
        folder, part = posixpath.split(path)
        new = posixpath.join(stored[folder], _portable(part))
        # Validators take the two ways of writing an accented letter for one.
        while unicodedata.normalize("NFC", new) in taken:
            new += "_"
        taken.add(unicodedata.normalize("NFC", new))
        stored[path] = new
    return {name: stored[name] for name in names}


def _portable(part: str) -> str:
    """``50%.DAT`` gives ``50_25.DAT``. Blanks at the end are spelt out too, since validators trim each line."""
    end = len(part.rstrip())
    return "".join(_spelt(c) if at >= end or _is_unsafe(c) else c for at, c in enumerate(part))


def _is_unsafe(character: str) -> bool:
    return character in UNSAFE_CHARACTERS or unicodedata.category(character) in UNSAFE_CATEGORIES


def _spelt(character: str) -> str:
    try:
        return "".join(f"_{byte:02X}" for byte in character.encode("utf-8", "surrogateescape"))
    except UnicodeEncodeError:  # Windows allows other halves of characters in a name.
        return f"_{ord(character):X}"
