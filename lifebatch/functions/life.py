"""The function `lifebatch.life`."""

from lifebatch.analyses.result import Result
from lifebatch.functions.calling import Input, Numbers, Pairs, Texts, analyse, with_any_spelling


@with_any_spelling
def life(
    source: Input,
    *,
    level: float = 95.0,
    by: Texts | None = None,
    compare: bool = False,
    fractions: Numbers | None = None,
    radix: float | None = None,
    last_interval: str = "chiang",
    population: Input | None = None,
    open_age: float | str | None = None,
    reference: str | int | None = None,
    decompose: bool = False,
    cause: Texts | None = None,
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
    """Chiang's current and cohort life tables, from a LIFE deck or a table.

    Args:
        source: a path, an open file, or a table such as a DataFrame
        level: confidence level, in percent
        by: analyse each group in this column; one, or a list
        compare: test whether the groups differ
        fractions: the share of an age group lived by those who die in it, from the first group on, such as 0.1,0.4; the
            rest are 0.5
        radix: how many are alive at the start of a table made from death rates (default: 100000)
        last_interval: silcocks counts the uncertainty of the oldest age group in the limits, and chiang does not
            [chiang, silcocks]
        population: the population by age, where the input has only the deaths
        open_age: pool the rows from this age into one last age group; auto chooses the age for each table
        reference: compare each group, or each case of a deck, with this one only
        decompose: give each age's share in the differences in life expectancy
        cause: this column counts the deaths of one cause; one, or a list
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
        layout: how the input is set out (default: told from the file) [deck, table, ages-at-death]
    """
    return analyse("life", locals())
