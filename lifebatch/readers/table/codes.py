"""The user's own codes: --missing makes a cell empty, and --recode replaces its content."""

from collections.abc import Sequence
from typing import NamedTuple

from lifebatch.errors import quoted
from lifebatch.readers.files.cells import Cell, cell_text
from lifebatch.readers.reading import Account, Reading
from lifebatch.readers.table.headers import matching, role_name
from lifebatch.readers.table.letters import lettered_column
from lifebatch.readers.table.numbers import Given, same_value
from lifebatch.readers.wishes import Wishes


class Recoding(NamedTuple):
    flag: str
    """As the user gave it."""
    target: str
    """A role or a header."""
    old: str
    new: str


def recodings(given: Sequence[str]) -> list[Recoding]:
    found = []
    for text in given:
        target, _, rest = text.partition(":")
        old, _, new = rest.rpartition("=")
        found.append(Recoding(f"--recode {text}", target.strip(), old.strip(), new.strip()))
    return found


class Codes:
    def __init__(self, wishes: Wishes, account: Account, headers: Sequence[str] = ()) -> None:
        self._missing, self._recodings, self._account = wishes.missing, recodings(wishes.recode), account
        self._decimal, self._headers = wishes.decimal, headers

    def apply(
        self, cells: list[Cell], role: str = "", header: str = "", *, column: int | None = None, quietly: bool = False
    ) -> list[Cell]:
        """A column's cells with the codes replaced. All are replaced at once, so that 1=2 and 2=1 swap.

        The account is told of each code that is met, unless the column is only looked at `quietly`.
        """
        own = [one for one in self._recodings if role_name(one.target) == role or self._names(one, header, column)]
        if not own and not self._missing:
            return cells
        texts = {cell: cell_text(cell) for cell in dict.fromkeys(cells)}
        present = list(texts.values())
        decimal = "point" if any(isinstance(cell, float) for cell in texts) else self._decimal
        new: dict[str, str] = {}
        met: dict[str, str] = {}
        for code in self._missing:
            for text in same_value(code.strip(), present, every_spelling=True, decimal=decimal):
                new[text] = ""
                met[f"--missing {code}"] = f"{quoted(code)} is no value"
        # A cell that is spelt exactly as a code goes by that code, so that m=male and M=mother can differ.
        for exactly in (False, True):
            for one in own:
                for text in same_value(one.old, present, every_spelling=True, decimal=decimal):
                    if text == one.old or not exactly:
                        new[text] = Given(one.new)
                        met[one.flag] = f"{quoted(one.old)} is read as {quoted(one.new)}"
        if not quietly:
            self._account.assumptions |= met
        return [new.get(texts[cell], cell) for cell in cells] if new else cells

    def _names(self, one: Recoding, header: str, column: int | None) -> bool:
        """Whether a recoding names a column, by its header or by its letter."""
        if lettered_column(one.target) is None:
            return bool(matching([header], one.target))
        found = matching(self._headers, one.target)
        return column in found if column is not None else any(header == self._headers[i] != "" for i in found)


def warn_of_idle_recodings(reading: Reading, given: Sequence[str]) -> None:
    """A code that is misspelt changes nothing, and the user would not know."""
    for one in recodings(given):
        if not any(one.flag in account.assumptions for account in reading.accounts):
            reading.warn(f"{one.flag} changes nothing: no cell that is read as {one.target} holds {quoted(one.old)}")
