"""Ages in a column that has no header.

,     qx,     lx
0,    0.006,  100000
1-4,  0.001,  99404
"""

from itertools import islice, pairwise

from lifebatch.readers.extent import by_letter
from lifebatch.readers.reading import Account
from lifebatch.readers.table.age_labels import bands_of
from lifebatch.readers.table.description import Description
from lifebatch.readers.table.numbers import is_number
from lifebatch.readers.table.stacked import texts_of

SAMPLE_ROWS = 12
"""So many of the first rows show whether a column holds ages."""
FEWEST_AGES = 3
"""Fewer are in order by chance too often."""


def unheaded_ages(described: Description) -> int | None:
    """The column, if it has no rival. Beside ages under an unknown header, it would be the names of the rows."""
    names, rows = described.names, _first_rows(described)
    if all(names) or not any(names):
        return None
    taken = {column for columns in described.candidates.values() for column in columns}
    columns = {c: [row[c] for row in rows if c < len(row)] for c in range(len(names)) if c not in taken}
    rising = {column: starts for column, texts in columns.items() if (starts := _rising_ages(texts))}
    if len(rising) != 1:
        return None
    ((column, starts),) = rising.items()
    steps = {later - earlier for earlier, later in pairwise(starts)}
    # R names rows from 1, and leaves gaps where some were dropped.
    could_name_rows = starts[0] > 0 and (len(steps) > 1 or steps == {1})
    is_doubtful = all(map(is_number, columns[column])) and (could_name_rows or any(names[:column]))
    return None if names[column] or is_doubtful else column


def account_for_ages(described: Description, account: Account) -> None:
    (column,) = described.candidates["age"]
    name, texts = by_letter(column), [row[column] for row in _first_rows(described) if column < len(row)]
    account.assume("age", f"{name}, which has no header and holds ages in order")
    if texts == [str(number) for number in range(len(texts))]:
        account.warn(
            f"{name} has no header and is read as the age, but 0, 1, 2 could also number the rows; "
            f"if they are ages, give --column age={name}"
        )


def _first_rows(described: Description) -> list[list[str]]:
    sheet = described.sheet
    rows = (row for row in range(described.header.rows.stop, len(sheet)) if sheet.filled[row])
    return [texts_of(sheet, row) for row in islice(rows, SAMPLE_ROWS)]


def _rising_ages(texts: list[str]) -> list[float]:
    bands = bands_of(texts)
    starts = [bands[text].start for text in dict.fromkeys(texts) if text in bands]
    is_rising = all(later > earlier for earlier, later in pairwise(starts))
    return starts if is_rising and len(starts) >= max(FEWEST_AGES, len(set(texts)) / 2) else []
