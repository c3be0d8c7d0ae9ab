"""The four analyses as Python functions.

Each option is declared in its analysis's ``options.py``. It is written out again here, where an editor and mypy can
read it, and a test holds the two to the same names, defaults and meanings.
"""

from collections.abc import Callable, Iterable, Mapping
from datetime import date
from functools import wraps
from typing import Any, TypeAlias, TypeVar, cast

from lifebatch.analyses import registry
from lifebatch.analyses.result import Result

Input: TypeAlias = Any
"""A path, an open file or a table. Tables have no common type, since they come from several libraries."""
Texts: TypeAlias = str | float | Iterable[str | float]
Numbers: TypeAlias = str | float | Iterable[float]
Pairs: TypeAlias = str | Iterable[str] | Mapping[str, Any]
Day: TypeAlias = str | int | date
FunctionT = TypeVar("FunctionT", bound=Callable[..., Result])


def _with_any_spelling(function: FunctionT) -> FunctionT:
    """Accept ``**{"sex-ratio": 0.5}`` and ``**{"from": 1990}``, and make an unknown keyword an InputError."""

    @wraps(function)
    def call(source: Input, **options: Any) -> Result:
        return function(source, **registry.load(function.__name__).options.by_keyword(options))

    return cast(FunctionT, call)


def _analyse(name: str, arguments: dict[str, Any]) -> Result:
    options = {keyword: value for keyword, value in arguments.items() if keyword != "source"}
    return registry.load(name).analyse(arguments["source"], options)


@_with_any_spelling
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
    return _analyse("life", locals())


@_with_any_spelling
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
        compare: test the differences between the cases or groups
        boot: bootstrap replicates; 0 skips the bootstrap
        seed: seed of the random draws
        model: vb3, vb4, logistic, richards, gompertz, kappenman, schnute1, schnute2, schnute3, schnute4; several with
            commas, or all, are ranked by AICc
        measure: what the size is; in a table it picks the column [length, weight]
        input_format: GROWBOOT's input format (default: told from the file) [1, 2, 3, table]
        record_format: the FORTRAN FORMAT of input format 2, such as (I3,F6.1,2F5.0)
        start: starting values; none are needed
        resample: what the bootstrap draws [residuals, cases, wild]
        interval: the kind of bootstrap interval [percentile, bca]
        errors: lognormal fits the logarithm of size [additive, lognormal]
        title: the run's title
        residuals: list the residuals
        replicates: add the table of replicates
        max_iterations: the solver's iterations from each start
        step_tolerance: the relative step at which the fit stops
        fix: hold a parameter, or Y0 (the size at age 0), at a value; one, or a list [NAME=VALUE]
        predict: predict the size at these ages, with limits
        cluster: resample whole fish, hauls or tanks, as this column names them
        allow_vague: give a curve's figures even if a standard error exceeds its estimate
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
        layout: how the input is set out (default: told from the file) [growboot, table]
    """
    return _analyse("growth", locals())


@_with_any_spelling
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
        compare: test the differences between the cases or groups
        boot: bootstrap replicates; 0 skips the bootstrap
        seed: seed of the random draws
        convention: when in an interval eggs count (default: carey; chi for two sexes) [carey, birch, chi, as-given]
        sex_ratio: the share of eggs that are daughters (default: the file's column, or 0.5)
        preadult_days: add this to every age (default: the file's column, or 0)
        preadult_survival: the share that lives to enter the table; it scales lx (default: the file's column, or 1)
        ages_in: whether each row or each column of a grid is an age [rows, columns]
        gaps: what an empty cell inside a life does [stop, zero]
        step: the days between checks in a two-sex table, such as 0.5
        date_order: what 03/04/2001 means [dmy, mdy]
        uneven: accept checks on any days, with no eggs between them
        end: alive says that the test stopped at the last age [dead, alive]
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
        layout: how the input is set out (default: told from the file) [grid, long, two-sex, wide, schedule]
    """
    return _analyse("fertility", locals())


@_with_any_spelling
def studbook(
    source: Input,
    *,
    level: float = 95.0,
    events: Input | None = None,
    from_: Day | None = None,
    to: Day | None = None,
    location: Texts | None = None,
    ids: Input | None = None,
    unknown_sex: str = "split",
    birth_sex_ratio: str = "even",
    track: Texts = ("deaths", "management"),
    offspring: str = "all",
    repro_risk: bool = False,
    distribute_mx: bool = False,
    multi_parents: str = "average",
    absent_parents: str = "credit",
    age_classes: str | Iterable[int] = "year",
    smooth: bool = False,
    date_order: str | None = None,
    skip_invalid: bool = False,
    wild_born: str = "imports",
    early_deaths: str = "invalid",
    released: str | None = None,
    project: int = 0,
    age_unit: str = "days",
    boot: int = 1000,
    seed: int = 1,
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
    """Life tables from the records of a studbook. The flag ``--from`` is ``from_``.

    Args:
        source: a path, an open file, or a table such as a DataFrame
        level: confidence level, in percent
        events: a table of id, date, event and value, or SPARKS's MOVES.DBF
        from_: the window's first day (default: the first date in the input)
        to: the window's last day (default: the last date in the input)
        location: count animals only while they are here
        ids: count only the animals that this file lists
        unknown_sex: half in each sex's table, or a table of their own [split, separate]
        birth_sex_ratio: each birth is half of each sex, or of its own [even, actual]
        track: what changes survival: any of deaths, management, exports, lost, imports
        offspring: the births that count in mx [all, natural, artificial]
        repro_risk: base mx on the animals with reproductive opportunity
        distribute_mx: spread births to unknown parents over the known ones
        multi_parents: the age of equally likely parents [average, unknown]
        absent_parents: the age of a parent that is dead or elsewhere [credit, unknown]
        age_classes: year, 5year, month, week, stages, or the first day of each, such as 0,30,182,365
        smooth: smooth qx and mx of the age classes
        date_order: what 03/04/2001 means [dmy, mdy]
        skip_invalid: leave out impossible records, and count them
        wild_born: births, if wild-born animals with no entry were followed from birth [imports, births]
        early_deaths: what a death up to 90 days before the birth is [invalid, stillborn]
        released: whether SPARKS's released animals stay in (default with moves: leave) [leave, follow]
        project: project the population
        age_unit: the unit of ages in the report's age tables [days, years]
        boot: bootstrap replicates; 0 skips the bootstrap
        seed: seed of the random draws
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
        layout: how the input is set out (default: told from the file) [table, sparks, zims-report, histories]
    """
    return _analyse("studbook", locals())
