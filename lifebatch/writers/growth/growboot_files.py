"""GROWBOOT's output file and GBGRAPH.PRN (Burkey 1988)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from lifebatch.arrays import Floats, Ints
from lifebatch.tables import CHUNK_ROWS
from lifebatch.writers.files.csv_file import as_text
from lifebatch.writers.fortran import Layout, Warn

# Microsoft FORTRAN prints no zero before the point.
Microsoft = partial(Layout, leading_zero=False)
TITLE_LENGTH = 80
BANNER = """\
 ********************************************************
 * GROWBOOT - Growth curve estimation program using     *
 *            non-linear least squares regression       *
 *            with estimation of parameter standard     *
 *            error by bootstrap resampling.            *
 * Charles Burkey, ADF&G 8/88                           *
 ********************************************************
"""
SUMMARY_HEADING = Microsoft(
    "(1X,' Summary table of data in file: ',A,//,10X,'Mean',/,' Age',4X,A6,2X,'St Dev',7X,'Range',6X,'Number')"
)
SUMMARY_ROW = Microsoft("(I3,3X,4F8.1,F8.0)")
MODEL = Microsoft("(1X,/,' Growth model: ',A,/,' of ',A6,' at age',/)")
ESTIMATES_HEADING = (
    " \n Parameter estimates from Nonlinear least squares regression of input data\n  Parameter      Estimate\n"
)
ESTIMATE = Microsoft("(5X,A4,3X,G15.4)")
ITERATIONS = Microsoft("(/,' Number of iterations = ',I5)")
REGRESSION = Microsoft(
    "(1X,'Rank of R matrix = ',I3,/,' Sums of squares for error = ',F12.4,/,"
    "' Mean Square Error = ',F10.4,/,' Degrees of freedom for error = ',F8.3,/)"
)
BOOTSTRAP_BANNER = (
    " " + "\n" * 8 + " GROWBOOT Growth curve bootstrap program. \n by Charles Burkey, ADF&G - Juneau, Ak. 1988\n\n"
)
REPLICATES_HEADING = Microsoft(
    "(1X,///,' Estimates of Growth Parameters for All BOOTSTRAP Replications',//,26X,' Parameters',/,"
    "' Boot  MSE',4X,4(5X,A4,5X))"
)
REPLICATE = Microsoft("(I4,F10.3,4G15.4)")
INTERVALS_CAPTION = " \n Mean Values and confidence intervals of Growth Parameters for All BOOTSTRAP Replications\n"
LIMITS = "'Mean',11X,'Upper',10X,'Lower',10X,'Upper',10X,'Lower'"
INTERVALS_HEADING = Microsoft(f"(25X,'95% Confidence Interval',7X,'90% Confidence Interval',/,11X,{LIMITS})")
GRAPH_INTERVALS_HEADING = Microsoft(f"(20X,'Ninety-five percent CI',7X,' Ninety percent CI',/,6X,{LIMITS})")
INTERVAL_COLUMNS = ("mean", "upper95", "lower95", "upper90", "lower90")
INTERVALS, GRAPH_INTERVALS = Microsoft("(1X,A4,5G15.4)"), Microsoft("(5G15.4)")
STATISTICS_HEADING = Microsoft(
    "(/,' Summary Statistics of the Growth Parameter Estimates for All BOOTSTRAP Replications',//,"
    "65X,'95% C.I. of Mean Value',/,4X,' Variance',2X,'Skewness',2X,'Kurtosis',4X,'Min',9X,'Max',7X,'C.V.',"
    "4X,'Lower',7X,'Upper')"
)
STATISTIC_COLUMNS = ("variance", "skewness", "kurtosis", "min", "max", "cv", "mean_lower", "mean_upper")
STATISTICS = Microsoft("(A4,F9.4,2F10.4,2G12.4,F7.4,2G12.4)")
COVARIANCE_HEADING = Microsoft("(/,' Variance-Covariance Matrix of Parameter Estimates',/,4X,4(6X,A4,6X))")
COVARIANCE = Microsoft("(A4,4G15.4)")
SIZES_HEADING = Microsoft(
    "(/,' Mean ',A6,' at Age of All BOOTSTRAP Replications.',//,' Age',3X,'Mean',7X,'Range',5X,'Std. Dev.',5X,'Range')"
)
SIZES = Microsoft("(I3,6F8.1)")
RESIDUALS_HEADING = Microsoft("(1X,//,'      Observed  Expected',/,1X,' Age',3X,A6,4X,A6,'   Residual',/)")
RESIDUAL = Microsoft("(1X,I3,F10.0,1X,F9.0,F11.4)")


@dataclass(frozen=True)
class Estimates:
    theta: Floats
    iterations: int
    sse: float
    mse: float
    df: float


@dataclass(frozen=True)
class Bootstrap:
    mse: Floats
    theta: Floats
    """Parameters by replicates."""
    iterations: Ints
    statistics: dict[str, Floats] | None
    """None with fewer than two replicates."""
    sizes: list[Floats]
    """At each age: the mean, its highest and lowest running value, and the same for the SD."""


@dataclass(frozen=True)
class Growboot:
    """Everything that the two files print."""

    file: str
    title: str
    measure: str
    model: str
    parameters: tuple[str, ...]
    ages: Floats
    summary: dict[str, Floats]
    estimates: Estimates | None
    failure: str
    """Why there are no estimates."""
    bootstrap: Bootstrap | None = None
    residuals: list[Floats] | None = None
    """Each record's age, size, expected size and residual, in order of age."""

    @property
    def names(self) -> list[str]:
        return legacy_names(self.parameters, self.measure)


def legacy_names(parameters: tuple[str, ...], measure: str) -> list[str]:
    return [(f"{measure[0]}oo" if name == "Yinf" else name).ljust(4) for name in parameters]


def text(lines: list[str]) -> str:
    return "".join(line + "\n" for line in lines)


def every_age(ages: Floats, *columns: Floats) -> list[Floats]:
    """Rows for all whole ages from the youngest to the oldest, as GROWBOOT fills them in.

    An age with no fish has zeros. An age with one fish, and so no SD, repeats the SD before it.
    """
    spread = np.zeros((len(columns), int(ages[-1] - ages[0]) + 1))
    for row, values in zip(spread, columns, strict=True):
        last_known = np.maximum.accumulate(np.where(np.isnan(values), 0, np.arange(len(values))))
        row[(ages - ages[0]).astype(int)] = np.nan_to_num(values[last_known])
    return [np.arange(ages[0], ages[-1] + 1), *spread]


def _summary(run: Growboot, warn: Warn | None) -> str:
    columns = every_age(run.ages, *(run.summary[name] for name in ("mean", "sd", "max", "min", "n")))
    return text([SUMMARY_HEADING.line(run.file, run.measure), *SUMMARY_ROW.lines(*columns, warn=warn)])


def failure(run: Growboot) -> str:
    from textwrap import fill

    return f" NO ESTIMATES\n{fill(run.failure, 78, initial_indent=' ', subsequent_indent=' ')}\n"


def regression(estimates: Estimates, warn: Warn | None) -> str:
    return text([REGRESSION.line(len(estimates.theta), estimates.sse, estimates.mse, estimates.df, warn=warn)])


def listing(layout: Layout, columns: Sequence[Floats | Ints], warn: Warn | None = None) -> Iterator[str]:
    for start in range(0, len(columns[0]), CHUNK_ROWS):
        yield text(layout.lines(*(column[start : start + CHUNK_ROWS] for column in columns), warn=warn))


def output_file(run: Growboot, warn: Warn) -> Iterator[str]:
    yield BANNER + "  \n" + _summary(run, warn) + text([MODEL.line(run.model, run.measure)])
    if run.estimates is None:
        yield failure(run)
        return
    yield ESTIMATES_HEADING + text(
        [*ESTIMATE.lines(run.names, run.estimates.theta), ITERATIONS.line(run.estimates.iterations)]
    )
    yield regression(run.estimates, warn)
    if boot := run.bootstrap:
        yield f"{BOOTSTRAP_BANNER}{run.title[:TITLE_LENGTH]}\n\n" + text([REPLICATES_HEADING.line(*run.names)])
        yield from _replicates(boot, warn)
        if boot.statistics:
            yield _statistics(run.names, boot.statistics, warn)
        yield text([SIZES_HEADING.line(run.measure), *SIZES.lines(*every_age(run.ages, *boot.sizes), warn=warn)])
    if run.residuals is not None:
        yield text([RESIDUALS_HEADING.line(run.measure, run.measure)])
        yield from listing(RESIDUAL, run.residuals, warn)


def _replicates(boot: Bootstrap, warn: Warn) -> Iterator[str]:
    """A failed replicate has no row, since a script that cuts columns expects a number in each."""
    for start in range(0, len(boot.mse), CHUNK_ROWS):
        fitted = start + np.flatnonzero(~np.isnan(boot.theta[:, start : start + CHUNK_ROWS]).any(axis=0))
        yield from listing(REPLICATE, [fitted + 1.0, boot.mse[fitted], *boot.theta[:, fitted]], warn)


def _statistics(names: list[str], figures: dict[str, Floats], warn: Warn) -> str:
    return INTERVALS_CAPTION + text(
        [
            INTERVALS_HEADING.line(),
            *INTERVALS.lines(names, *(figures[key] for key in INTERVAL_COLUMNS)),
            STATISTICS_HEADING.line(),
            *STATISTICS.lines(names, *(figures[key] for key in STATISTIC_COLUMNS), warn=warn),
            COVARIANCE_HEADING.line(*names),
            *(COVARIANCE.line(name, *figures["covariance"][i, : i + 1]) for i, name in enumerate(names)),
        ]
    )


def graph_file(run: Growboot, warn: Warn) -> Iterator[str]:
    title = as_text(run.title[:TITLE_LENGTH])  # This file is made for spreadsheets.
    yield f"{_summary(run, warn)}\n\n{title}\n\n" + text([MODEL.line(run.model, run.measure)])
    if run.estimates is None:
        yield failure(run)
        return
    yield "\n Parameter estimates from NLLS regression of input data\n\n" + text(
        GRAPH_INTERVALS.lines(run.estimates.theta)
    )
    if run.bootstrap and (figures := run.bootstrap.statistics):
        rows = GRAPH_INTERVALS.lines(*(figures[key] for key in INTERVAL_COLUMNS))
        yield INTERVALS_CAPTION + text([GRAPH_INTERVALS_HEADING.line(), *rows])
