"""The one exception that users see, and the wording that its messages share."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from lifebatch.shell import typed

SHOWN_WIDTH = 100
LabelT = TypeVar("LabelT")
GroupT = TypeVar("GroupT")
ResultT = TypeVar("ResultT")


class InputError(ValueError):
    """The input or an option cannot be used. The message says where, why and what to do."""


class MissingRoles(InputError):
    """No column is known to fill these roles. What the columns hold may still suggest some."""

    def __init__(self, message: str, roles: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.roles = roles


class Remedied(InputError):
    """A refusal that just one set of options would mend. Its last line offers them as flags."""

    def __init__(self, problem: str, remedy: Sequence[tuple[str, str]]) -> None:
        """`remedy` has each option's keyword and value, as in ``[("by", "Year"), ("by", "Sex")]``."""
        super().__init__(problem, remedy)
        self.problem, self.remedy = problem, remedy

    def __str__(self) -> str:
        return f"{self.problem}\ntry: {as_flags(self.remedy)}"


class ForeignFile(InputError):
    """A kind of file that we can name and cannot read."""


class PackedFile(ForeignFile):
    """A zip, gzip or tar archive, which may hold inputs."""


class DamagedFile(InputError):
    """A workbook or a dBase file that is cut off or broken, so that nothing shows whose input it is."""


def fault(
    name: str,
    problem: str,
    *,
    line: int | None = None,
    columns: tuple[int, int] | None = None,
    text: str | None = None,
    hint: str | None = None,
) -> InputError:
    """An error at a place in a file. Columns count from 1 and include both ends."""
    place = name + (f":{line}" if line else "") + (f":{columns[0]}-{columns[1]}" if columns else "")
    parts = [f"{place}: {problem}"]
    if text is not None:
        start = columns[0] - SHOWN_WIDTH // 2 if columns and columns[1] > SHOWN_WIDTH else 0
        start = max(start, 0)
        parts.append(f"{line:5} | {printable(text[start : start + SHOWN_WIDTH]).rstrip()}")
        if columns:
            width = min(columns[1] - columns[0] + 1, SHOWN_WIDTH)
            parts.append(f"{'':{max(5, len(str(line)))}} | {' ' * (columns[0] - 1 - start)}{'^' * width}")
    if hint:
        parts.append(f"hint: {hint}")
    return InputError("\n".join(parts))


def each_or_its_fault(
    groups: Iterable[tuple[LabelT, GroupT]], work: Callable[[LabelT, GroupT], ResultT]
) -> tuple[dict[LabelT, ResultT], dict[LabelT, InputError]]:
    """The result of each group that has one, and the fault of each other. One group's fault stops no other."""
    results, faults = {}, {}
    for label, group in groups:
        try:
            results[label] = work(label, group)
        except InputError as error:
            faults[label] = error
    return results, faults


def printable(text: str) -> str:
    """Text with a blank for each control character, so that it cannot disturb a terminal."""
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


def about(label: object, message: str) -> str:
    """A message, with its group's name if there is one."""
    return message if label is None else f"{printable(str(label))}: {message}"


def quoted(value: object) -> str:
    """A user's value, cut to a length that suits a message."""
    text = str(value)
    return '"' + printable(text if len(text) <= 60 else text[:57] + "...") + '"'


def shell_word(text: str) -> str:
    """A value for a hint, so that it can be typed as it stands."""
    return typed(printable(text))


def as_flags(options: Iterable[tuple[str, str]]) -> str:
    """Options by their keywords, as they are typed. A value that starts with a dash is joined to its flag."""
    return " ".join(
        f"--{name.replace('_', '-')}{'=' if value.startswith('-') else ' '}{shell_word(value)}"
        for name, value in options
    )


def listed(items: Sequence[object], most: int = 5) -> str:
    """The first few items, and how many more there are."""
    shown = ", ".join(str(item) for item in items[:most])
    return shown + (f" and {len(items) - most:,} more" if len(items) > most else "")


def counted(number: float, noun: str, plural: str | None = None) -> str:
    """``1 record``, ``2 records``."""
    return f"{number:,.10g} {noun if number == 1 else plural or noun + 's'}"


def lookalike_hint(text: str) -> str | None:
    """A hint for a number with a letter that is easily typed for a digit."""
    if any(c.isdigit() for c in text) and not set(text) - set("0123456789OolI+-., "):
        if "O" in text.upper():
            return "is that the letter O, for a zero?"
        if "l" in text or "I" in text:
            return "is that a letter, for the digit 1?"
    return None


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown name: the nearest known one, or all of them."""
    from difflib import get_close_matches

    names = list(known)
    near = get_close_matches(word, names, n=1)
    return f'did you mean "{near[0]}"?' if near else f"expected one of {listed(names, 30)}"
