"""Answers that a DOS batch file feeds to GROWBOOT with ECHO. The file is read, and never run.

ECHO COD.DAT > KEYS        (ECHO COD.DAT
ECHO COD.OUT >> KEYS        ECHO COD.OUT
ECHO. >> KEYS               ECHO.
GROWBOOT < KEYS            ) | GROWBOOT
"""

import re
from collections.abc import Iterator

from lifebatch.analyses.growth.answers import SavedAnswers, recognise_answers
from lifebatch.errors import InputError
from lifebatch.readers.files.source import Source
from lifebatch.readers.files.text import read_text

ENDINGS = (".bat", ".cmd")
REDIRECTION = re.compile(r'(?<!\^)(>>?)\s*("[^"]*"|[^\s&|<>)]+)')
NEXT_COMMAND = re.compile(r"(?<!\^)[&|]+")
ECHO = re.compile(r"[\s@]*(\()?[\s@]*echo(?:[ .:,;(](.*))?", re.IGNORECASE)
ESCAPED = re.compile(r"\^(.)")


def echoed_answers(source: Source) -> list[SavedAnswers]:
    try:
        lines = read_text(source).lines
    except InputError:
        return []
    found = (recognise_answers(Source(source.name, "\n".join(texts).encode())) for texts in _echoed(lines))
    return [answers for answers in found if answers]


def _echoed(lines: list[str]) -> Iterator[list[str]]:
    """The lines that go to each file, those of each block in brackets, and the rest, which a pipe may take."""
    files: dict[str, list[str]] = {}
    block: list[str] | None = None
    rest: list[str] = []
    for command in (command for line in lines for command in NEXT_COMMAND.split(line)):
        target = REDIRECTION.search(command)
        command = REDIRECTION.sub("", command).strip()
        echo = ECHO.fullmatch(command)
        if command.endswith("(") or (echo and echo[1]):
            block = []
        text = (echo[2] or "") if echo else command
        bare = ESCAPED.sub("", text)
        closes_the_block = block is not None and bare.count(")") > bare.count("(")
        if echo and text.lower() not in ("on", "off"):
            text = ESCAPED.sub(r"\1", text.removesuffix(")") if closes_the_block else text)
            if target and not closes_the_block:
                name = target[2].lower()
                if target[1] == ">" and name in files:
                    yield files.pop(name)
                files.setdefault(name, []).append(text)
            elif block is not None:
                block.append(text)
            else:
                rest.append(text)
        elif not echo:  # A command that reads or deletes a file ends its answers.
            yield from [files.pop(name) for name in command.lower().replace("<", " ").split() if name in files]
        if closes_the_block:
            yield block or []
            block = None
    yield from [*files.values(), rest]
