"""What the names in an archive suggest: which inputs a printout is named after, or names as its data."""

import posixpath
from collections import defaultdict
from collections.abc import Iterable

from lifebatch.regression.old_report import plain_name

ENDINGS = (".out", ".lst", ".lis", ".prt", ".txt", ".prn", ".log")
NOTE_ENDINGS = (".txt", ".prn", ".log")
"""A file with one of these is a printout only if it looks like one."""


class Names:
    def __init__(self, inputs: Iterable[str]) -> None:
        self._whole: dict[str, list[str]] = defaultdict(list)
        self._stems: dict[str, list[str]] = defaultdict(list)
        self._plain: dict[str, list[str]] = defaultdict(list)
        self._in_folder: dict[tuple[str, str], list[str]] = defaultdict(list)
        for name in inputs:
            self._whole[name.lower()].append(name)
            self._stems[stem(name)].append(name)
            self._plain[plain_name(name)].append(name)
            self._in_folder[posixpath.dirname(name), plain_name(name)].append(name)

    def called(self, data_file: str | None) -> list[str]:
        """The inputs with this name, in any folder."""
        return self._plain.get(plain_name(data_file or ""), [])

    def beside(self, file: str, data_file: str | None) -> list[str]:
        """Those in the folder of `file`."""
        return self._in_folder.get((posixpath.dirname(file), plain_name(data_file or "")), [])

    def closely_like(self, printout: str) -> list[str]:
        """GENF.R81, for a printout called GENF.R81.OUT or, in a folder of its own, GENF.R81."""
        before_the_ending = self._whole.get(stem(printout), []) if printout.lower().endswith(ENDINGS) else []
        return before_the_ending or self._whole.get(printout.lower(), [])

    def like(self, printout: str, data_file: str | None = None) -> list[str]:
        """Also for one called GENF.OUT, unless it names another of the GENF files as its data."""
        if found := [name for name in self.closely_like(printout) if name != printout]:
            return found
        names_a_sibling = data_file and stem(plain_name(data_file)) == plain_name(stem(printout))
        loosely = self._stems.get(stem(printout), []) if printout.lower().endswith(ENDINGS) else []
        return list(dict.fromkeys([*self.closely_like(printout), *([] if names_a_sibling else loosely)]))


def stem(name: str) -> str:
    return posixpath.splitext(name)[0].lower()


def distance(file: str, other: str) -> int:
    """How many folders up and down lie between two files."""
    one, two = file.split("/")[:-1], other.split("/")[:-1]
    common = next((n for n, (a, b) in enumerate(zip(one, two, strict=False)) if a != b), min(len(one), len(two)))
    return len(one) + len(two) - 2 * common


def nearest(file: str, others: list[str]) -> list[str]:
    least = min((distance(file, other) for other in others), default=0)
    return [other for other in others if distance(file, other) == least]
