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
        compare: test the differences between the cases or groups
        fractions: the first values of a, the share of an interval lived by those who die in it
        radix: l at the first age of a current table (100000)
        last_interval: silcocks gives the open interval a variance [chiang, silcocks]
        population: the population by age, where the input has only the deaths
        open_age: pool every row from this age; auto chooses an age for each case
        reference: compare each case with this one only
        decompose: give each age's share in the differences in life expectancy
        cause: this column counts the deaths of one cause; one, or a list
        column: name the column that fills a role; one, or a list [ROLE=HEADER]
        ignore: this column has no bearing; one, or a list
        where: keep only the rows that meet this; also !=, <, <=, > and >=; one, or a list [HEADER=VALUE]
        missing: this text or number is no value; one, or a list
        recode: replace a cell's content before it is read; one, or a list [ROLE:OLD=NEW]
        scale: multiply a role's numbers, in place of any unit in its header; one, or a list [ROLE=FACTOR]
        sheet: the workbook's sheet to read, by name or number
        range: only these cells are the table, such as A5:K120, A5:K or 5:120
        header_row: the header's row as the file counts it, or its rows such as 3-4, or none
        delimiter: what separates the cells of a text file: a character, tab or blank
        encoding: the file's text encoding
        decimal: the decimal mark, where 1,234 is ambiguous [point, comma]
        x_label: the caption of the main panel's horizontal axis
        y_label: the caption of the main panel's vertical axis
        panels: main draws the figure's main panel alone [all, main]
        layout: how the input is set out (default: told from the file) [deck, table, ages-at-death]
    """
    return analyse("life", locals())
