"""The function `lifebatch.growth`."""

from lifebatch.analyses.result import Result
from lifebatch.functions.calling import Input, Numbers, Pairs, Texts, analyse, with_any_spelling


@with_any_spelling
def growth(
    source: Input,
    *,
    level: float = 95.0,
    by: Texts | None = None,
    compare: bool = False,
    boot: int = 1000,
    seed: int = 1,
    model: Texts = "vb3",
    measure: str = "length",
    input_format: str | int | None = None,
    record_format: str | None = None,
    start: Numbers | None = None,
    resample: str = "residuals",
    interval: str = "percentile",
    errors: str = "additive",
    title: str = "",
    residuals: bool = False,
    replicates: bool = False,
    max_iterations: int = 100,
    step_tolerance: float = 1e-10,
    fix: Pairs | None = None,
    predict: Numbers | None = None,
    cluster: str | None = None,
    allow_vague: bool = False,
    date_order: str | None = None,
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
    """Growth curves with bootstrap limits, from a GROWBOOT file or a table.

    Args:
        source: a path, an open file, or a table such as a DataFrame
        level: confidence level, in percent
        by: analyse each group in this column; one, or a list
        compare: test whether the groups differ
        boot: how many resamples give the confidence limits; 0 skips this bootstrap
        seed: seed of the random draws; the same seed gives the same limits
        model: the growth curve: vb3 (von Bertalanffy), vb4 (four-parameter von Bertalanffy), logistic, richards,
            gompertz, kappenman, schnute1 (Schnute case 1), schnute2 (Schnute case 2), schnute3 (Schnute case 3),
            schnute4 (Schnute case 4), seasonal (seasonal von Bertalanffy); several with commas, or all (the first ten),
            are ranked by AICc
        measure: what the size is; in a table it picks the column [length, weight]
        input_format: GROWBOOT's input format (default: told from the file) [1, 2, 3, table]
        record_format: the FORTRAN FORMAT of input format 2, such as (I3,F6.1,2F5.0)
        start: starting values of the parameters; none are needed
        resample: what the bootstrap draws: residuals for even scatter, wild if it changes with size, cases for whole
            rows [residuals, cases, wild]
        interval: the kind of bootstrap limits; bca corrects for bias and skew [percentile, bca]
        errors: lognormal fits the logarithm of size, for scatter that grows in proportion to it [additive, lognormal]
        title: a title for the report
        residuals: list each observed size less the fitted one
        replicates: add a table of the parameters in each resample
        max_iterations: the solver's iterations from each start
        step_tolerance: the relative step at which the fit stops
        fix: hold a parameter, or Y0 (the size at age 0), at a value; one, or a list [NAME=VALUE]
        predict: predict the size at these ages, with limits
        cluster: resample whole fish, hauls or tanks, as this column names them
        allow_vague: give a curve's figures even if a standard error exceeds its estimate
        date_order: whether the day or the month comes first in 03/04/2001 [dmy, mdy]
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
        layout: how the input is set out (default: told from the file) [growboot, table, recapture]
    """
    return analyse("growth", locals())
