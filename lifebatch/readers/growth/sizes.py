"""The column of sizes: its usual headers, and what to say when no column has one of them."""

from lifebatch.errors import InputError, listed, quoted, shell_word
from lifebatch.readers.files.cells import cell_text
from lifebatch.readers.growth.words import SIGNS, SIZE_HEADERS, other_measure
from lifebatch.readers.table.frame import Frame
from lifebatch.readers.table.headers import is_among
from lifebatch.readers.table.numbers import is_missing, is_number


def no_size(frame: Frame, measure: str) -> InputError:
    """The sizes may stand under an unusual header, or be of the other measure."""
    other = other_measure(measure)
    others = [column for column in frame.unused() if is_among(frame.header_of(column), SIZE_HEADERS[other])]
    likely = _likely_header(frame, [column for column in frame.unused() if column not in others], measure)
    if likely:
        hint = f"if {quoted(likely)} holds the {measure}s, give --column {shell_word(f'size={likely}')}"
    else:
        hint = f"name the column of {measure}s with --column size=HEADER"
    if others:
        hint += f"; to fit the {other}s in {quoted(frame.header_of(others[0]))}, give --measure {other}"
    else:
        hint += f"; for a column of {other}s, add --measure {other}"
    headers = listed([quoted(header) for header in frame.headers if header], 15)
    return InputError(f"{frame.place}: no column is recognised as the size; the headers are {headers}\nhint: {hint}")


def _likely_header(frame: Frame, columns: list[int], measure: str) -> str | None:
    """The header of the one column of numbers that looks like the measure, if there is just one."""
    headers = [
        frame.header_of(column)
        for column in columns
        if SIGNS[measure].search(frame.header_of(column).casefold()) and _holds_numbers(frame, column)
    ]
    return headers[0] if len(headers) == 1 else None


def _holds_numbers(frame: Frame, column: int) -> bool:
    texts = [text for text in map(cell_text, set(frame.peek(column))) if not is_missing(text)]
    return 2 * sum(map(is_number, texts)) > len(texts)
