"""The function `lifebatch.studbook`."""

from collections.abc import Iterable

from lifebatch.analyses.result import Result
from lifebatch.functions.calling import Day, Input, Pairs, Texts, analyse, with_any_spelling


@with_any_spelling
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
    genetics: bool = False,
    exclude: Texts | None = None,
    founders: str = "wild",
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
        from_: the first day to analyse (default: the first date in the input)
        to: the last day to analyse (default: the last date in the input)
        location: count animals only while they are at these places
        ids: count only the animals that this file lists
        unknown_sex: animals of unknown sex count half in each sex's table, or get their own [split, separate]
        birth_sex_ratio: a newborn counts as half of each sex, or as its recorded sex [even, actual]
        track: what changes survival: any of deaths, management, exports, lost, imports
        offspring: the births that count in fecundity, by how they were conceived [all, natural, artificial]
        repro_risk: base fecundity only on the animals that had the chance to breed
        distribute_mx: spread births to unknown parents over the known ones
        multi_parents: where several could be the parent, take their average age, or none [average, unknown]
        absent_parents: whether a birth counts at the age of a parent that is dead or elsewhere [credit, unknown]
        age_classes: year, 5year, month, week, stages, or the first day of each, such as 0,30,182,365
        smooth: smooth the mortality and fecundity of the age classes
        date_order: whether the day or the month comes first in 03/04/2001 [dmy, mdy]
        skip_invalid: leave out impossible records, and count them
        wild_born: births, if wild-born animals with no entry were followed from birth [imports, births]
        early_deaths: a death dated up to 90 days before the birth is an error, or a stillbirth [invalid, stillborn]
        released: in a SPARKS export, released animals leave the population, or are followed (default with moves: leave)
            [leave, follow]
        project: project the population this many years ahead
        genetics: add the mean kinship and gene diversity of the last day's animals
        exclude: leave this animal out of the genetics; one, or a list
        founders: the founders are the wild-born, or all with no known parent [wild, parentless]
        age_unit: the unit of ages in the report's age tables [days, years]
        boot: how many resamples give the limits, and how many runs a projection; 0 skips both
        seed: seed of the random draws; the same seed gives the same limits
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
        layout: how the input is set out (default: told from the file) [table, sparks, zims-report, histories]
    """
    return analyse("studbook", locals())
