"""What a flawed cell of a workbook leads to, once it is used."""

import re
from collections.abc import Iterable

import numpy as np

from lifebatch.arrays import Ints
from lifebatch.errors import InputError, shell_word
from lifebatch.readers.files.sheet import Flaw, Sheet, Trouble
from lifebatch.readers.reading import Account

RECALCULATE = "open the workbook in a spreadsheet program, recalculate it and save it"
ERROR = re.compile(r"Err:\d{3}|#N/[AD]|#NV|#[¡¿]?[^\W\d_][\w/]+[!?]")
"""What a spreadsheet saves as text for a formula that fails, in any language: #REF!, #BEZUG!, #¡VALOR! or Err:502."""


def check_cells(sheet: Sheet, account: Account, rows: Ints, columns: Iterable[int], *, counts: bool) -> None:
    """Refuse the first of these cells that has no value of its own. `counts` are not to be shared among rows."""
    for column in columns:
        flaws = sheet.flaws.get(column)
        for row in rows[np.isin(rows, list(flaws))].tolist() if flaws else []:
            flaw = sheet.flaws[column][row]
            if flaw.trouble is Trouble.STALE:
                account.warn(
                    "the workbook says that its formulas were not calculated, so the values that it saved for them "
                    f"may be wrong; {RECALCULATE}"
                )
            elif counts or flaw.trouble is not Trouble.MERGED:
                raise _refusal(sheet, row, column, flaw)


def has_no_value(sheet: Sheet, row: int, column: int) -> bool:
    flaw = sheet.flaws.get(column, {}).get(row)
    return flaw is not None and flaw.trouble in (Trouble.ERROR, Trouble.UNSAVED)


def _refusal(sheet: Sheet, row: int, column: int, flaw: Flaw) -> InputError:
    if flaw.trouble is Trouble.ERROR:
        problem = f"the cell holds the error {flaw.detail}; expected a value"
        return sheet.fault(
            row, column, problem, f"mend its formula in the spreadsheet, or give --missing {shell_word(flaw.detail)}"
        )
    if flaw.trouble is Trouble.UNSAVED:
        return sheet.fault(row, column, "the cell holds a formula with no saved value; expected a value", RECALCULATE)
    problem = f"the cells {flaw.detail} are merged, so it is unclear whose number this is; expected a number a cell"
    return sheet.fault(row, column, problem, "unmerge them, and give each its own number")
