"""The function `lifebatch.fertility`."""

from lifebatch.analyses.result import Result
from lifebatch.functions.calling import Input, Pairs, Texts, analyse, with_any_spelling


@with_any_spelling
def fertility(
    source: Input,
    *,
    level: float = 95.0,
    by: Texts | None = None,
    compare: bool = False,
    boot: int = 1000,
    seed: int = 1,
    convention: str | None = None,
    sex_ratio: float | None = None,
    preadult_days: float | None = None,
    preadult_survival: float | None = None,
    ages_in: str | None = None,
    gaps: str = "stop",
    step: float | None = None,
    date_order: str | None = None,
    uneven: bool = False,
    end: str = "dead",
    column: Pairs | None = None,
    ignore: Texts | None = None,
    where: Pairs | None = None,
    missing: Texts | None = None,
    recode: Pairs | None = None,
    scale: Pairs | None = None,
    sheet: str | int | None = None,
    range: str | None = None,
    header_row: str | int | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    x_label: str | None = None,
    y_label: str | None = None,
    panels: str = "all",
    layout: str | None = None,
) -> Result:
    """Reproductive life tables, with r, R0 and T. A list of sources is a list of groups.

    Args:
        source: a path, an open file, or a table such as a DataFrame
        level: confidence level, in percent
        by: analyse each group in this column; one, or a list
        compare: test whether the groups differ
        boot: how many resamples give the confidence limits; 0 skips this bootstrap
        seed: seed of the random draws; the same seed gives the same limits
        convention: when in its age interval an egg counts: carey and birch at the middle (carey averages successive
            ages), chi at the end (default: carey; chi for two sexes; as-given for a schedule of lx and mx) [carey,
            birch, chi, as-given]
        sex_ratio: the share of eggs that are daughters (default: the file's column, or 0.5)
        preadult_days: the days from egg to adult, if the ages count from adulthood (default: the file's column, or 0)
        preadult_survival: the share of eggs that live to the table's first age (default: the file's column, or 1)
        ages_in: whether each row or each column of a grid is an age [rows, columns]
        gaps: an empty cell before an animal's death stops the run, or counts as zero eggs [stop, zero]
        step: the days between checks in a two-sex table, such as 0.5
        date_order: whether the day or the month comes first in 03/04/2001 [dmy, mdy]
        uneven: accept checks on any days, with no eggs between them
        end: alive says that the experiment stopped at the last age, with survivors [dead, alive]
        column: say which column holds what, as in age=Years; one, or a list [ROLE=HEADER]
        ignore: leave this column out, and give no warning of it; one, or a list
        where: keep only the rows that meet this; also !=, <, <=, > and >=; one, or a list [HEADER=VALUE]
        missing: read this text or number as an empty cell, as for 999; one, or a list
        recode: replace a cell's content, as in age:YOY=0; one, or a list [ROLE:OLD=NEW]
        scale: multiply a column, as in age=1/12, in place of any unit in its header; one, or a list [ROLE=FACTOR]
        sheet: the workbook's sheet to read, by name or number
        range: only these cells are the table, such as A5:K120, A5:K or 5:120
        header_row: the header's row as the file counts it, or its rows such as 3-4, or none
        delimiter: what separates the cells of a text file: a character, tab or blank
        encoding: the file's text encoding, such as utf-8 or cp1252
        decimal: the decimal mark, where 1,234 is ambiguous [point, comma]
        x_label: the caption of the horizontal axis in the figure's first panel
        y_label: the caption of the vertical axis in the figure's first panel
        panels: draw all the figure's panels, or only the main, first one [all, main]
        layout: how the input is set out (default: told from the file) [grid, long, two-sex, wide, schedule]
    """
    return analyse("fertility", locals())
