"""The file names at the head of saved answers.

    BAY.DAT     the data
    BAY.OUT     the output
    y           overwrite it?
    n           overwrite GBGRAPH.PRN?
    BAY.PRN     the graphics output

Which of these GROWBOOT asked for depended on the files that were on the disk that day, so the answers have to show it.
"""

import re
from pathlib import PureWindowsPath
from typing import NamedTuple

from lifebatch.analyses.growth.answer_fields import is_yes
from lifebatch.readers.fortran.fields import read_real

REPLY = re.compile(r"\s*(\D|yes|no)?\s*", re.IGNORECASE)
NAME = re.compile(r'[^\s,;"<>|*?=]+|[^\t,;"<>|*?=]+\.\w{1,4}')
"""A name with blanks must have an extension, or any sentence would be one."""
MEASURES = ("length", "weight")
"""Typed in place of 1 or 2, these are bad answers and not names."""
GRAPH_NAME = re.compile(r"gra[fp]|plot|\.(prn|grf|gph|gra|plt)$", re.IGNORECASE)


class Names(NamedTuple):
    data: str
    output: str
    graph: str | None
    lines: int
    """How many answers the names and their replies take up."""


def is_name(answer: str) -> bool:
    name = answer.strip()
    return bool(NAME.fullmatch(name)) and read_real(name) is None and name != "END"


def bare_name(answer: str) -> str:
    return PureWindowsPath(answer.strip()).name


def extension(answer: str) -> str:
    return PureWindowsPath(answer.strip()).suffix.upper()


def _is_further_name(answer: str) -> bool:
    return is_name(answer) and not REPLY.fullmatch(answer) and answer.strip().lower() not in MEASURES


def _is_graph_name(name: str, output: str) -> bool:
    """After a lone N, a new name may be for either file. One like the output's is another output."""
    if extension(name) == extension(output):
        return bool(GRAPH_NAME.search(PureWindowsPath(name.strip()).stem))
    return bool(GRAPH_NAME.search(bare_name(name)))


def read_names(lines: list[str]) -> Names:
    """The names that GROWBOOT ended up with. There must be two lines at least."""
    data, output, graph = lines[0], lines[1], None
    used, output_is_open, refused = 2, False, False
    for count, answer in enumerate(lines[2:], 3):
        if REPLY.fullmatch(answer):
            refused = not is_yes(answer)
            if not refused:
                output_is_open, used = True, count
            continue
        if not _is_further_name(answer):
            break
        if output_is_open or (refused and _is_graph_name(answer, output)):
            graph, output_is_open = answer, True
        elif refused:
            output = answer
        elif extension(output) and not extension(answer):
            break  # A word at the first menu.
        elif extension(answer) == extension(output) != extension(data):
            output = answer  # The output could not be opened.
        else:
            data, output = output, answer  # The data could not be opened.
        used, refused = count, False
    return Names(bare_name(data), bare_name(output), bare_name(graph) if graph else None, used)
