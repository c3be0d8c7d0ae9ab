"""The one exception that users see, and the wording that its messages share."""

from collections.abc import Iterable, Sequence

SHOWN_WIDTH = 100


class InputError(ValueError):
    """The input or an option cannot be used. The message says where, why and what to do."""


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
    """A value for a hint, so that it can be typed as it stands. Every common shell takes double quotation marks."""
    return text if all(c.isalnum() or c in "_-+=:.,/" for c in text) else f'"{printable(text)}"'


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
