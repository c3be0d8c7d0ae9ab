"""The words for each table of a result, and for each of its columns."""

from collections.abc import Mapping
from typing import NamedTuple


class Captions(NamedTuple):
    title: str
    keys: int
    """How many of the first columns say which row this is. They are repeated if a wide table is set in parts."""
    columns: Mapping[str, str]
    """Those that are not in COMMON, or that mean something else here."""


COMMON = {
    "group": "Group",
    "model": "Model",
    "parameter": "Parameter",
    "sex": "Sex",
    "stage": "Stage",
    "age": "Age",
    "n": "Number",
    "name": "Name",
    "value": "Value",
    "estimate": "Estimate",
    "mean": "Mean",
    "se": "Standard error",
    "lower": "Lower limit",
    "upper": "Upper limit",
    "boot_mean": "Bootstrap mean",
    "boot_se": "Bootstrap SE",
    "letters": "Letters, by bootstrap",
    "difference": "Difference, A minus B",
    "df": "Degrees of freedom",
    "p": "p value",
    "fitted": "Fitted size",
    "mse": "Mean squared error",
    "qx": "Chance of dying",
    "males": "Males",
    "females": "Females",
    "unknown": "Unknown sex",
    "total": "Total",
    "births": "Births",
    "deaths": "Deaths",
    "imports": "Imports",
}
READING = Captions(
    "What became of each part of the input",
    2,
    {"part": "Part", "use": "Use", "count": "How many", "input": "Input", "sheet": "Sheet"},
)


def _with_limits(name: str, caption: str) -> dict[str, str]:
    return {name: caption, f"{name}_lower": f"{caption}, lower limit", f"{name}_upper": f"{caption}, upper limit"}


def _with_se(name: str, caption: str) -> dict[str, str]:
    return {name: caption, f"{name}_se": f"{caption}, SE"}


CASES = {"case_a": "Case A", "case_b": "Case B"}
LIFE = {
    "life_table": Captions(
        "Life table, with every column",
        2,
        {
            "case": "Case",
            "mx": "Death rate",
            "ax": "Share of the interval lived by the dying",
            **_with_se("qx", "Chance of dying"),
            "lx": "Survivors",
            "dx": "Dying",
            "person_years": "Time lived in the interval",
            **_with_se("ex", "Life expectancy"),
            **_with_limits("ex", "Life expectancy"),
            **_with_se("survival", "Share surviving"),
        },
    ),
    "comparison": Captions("Differences in life expectancy at each age", 3, CASES | {"z": "Difference over its SE"}),
    "decomposition": Captions("Each age's share in the difference", 3, CASES | {"contribution": "Share in A minus B"}),
}
GROWTH = {
    "parameters": Captions("Parameters of every model", 3, {"se": "Asymptotic SE"}),
    "fit": Captions(
        "How well each model fits",
        2,
        {
            "sse": "Sum of squares",
            "aicc": "AICc",
            "akaike_weight": "Akaike weight",
            "converged": "Converged",
            "replicates": "Replicates",
            "failed": "Failed replicates",
            "same_as": "Same curve as",
        },
    ),
    "ages": Captions(
        "Observed and fitted size at each age",
        3,
        {
            "mean": "Mean size",
            "sd": "SD of size",
            "min": "Least size",
            "max": "Greatest size",
            **_with_limits("fitted", "Fitted size"),
            "boot_mean": "Resampled mean",
            "boot_mean_min": "Least resampled mean",
            "boot_mean_max": "Greatest resampled mean",
            "boot_sd": "Resampled SD",
            "boot_sd_min": "Least resampled SD",
            "boot_sd_max": "Greatest resampled SD",
        },
    ),
    "comparison": Captions(
        "Tests between the groups",
        1,
        {
            "same": "The same in all groups",
            "chi2": "Chi-square",
            "f": "F",
            "f_df1": "Numerator df",
            "f_df2": "Denominator df",
        },
    ),
    "predictions": Captions(
        "Predicted sizes",
        3,
        {
            "individual_lower": "One new fish, lower limit",
            "individual_upper": "One new fish, upper limit",
            "extrapolated": "Outside the data",
        },
    ),
    "replicates": Captions(
        "Each bootstrap replicate",
        3,
        {
            "replicate": "Replicate",
            "Yinf": "Asymptotic size",
            "k": "Growth coefficient",
            "t0": "Position in age",
            "a": "Rate",
            "b": "Shape",
            "c": "Rate",
            "Y0": "Size at age 0",
            "Y1": "Size at the youngest age",
            "Y2": "Size at the oldest age",
        },
    ),
    "residuals": Captions("Each observation and its residual", 3, {"size": "Size", "residual": "Residual"}),
}
FERTILITY = {
    "parameters": Captions(
        "Population parameters, with the jackknife and the bootstrap",
        2,
        {
            "jackknife_min": "Jackknife least",
            "jackknife_max": "Jackknife greatest",
            "jackknife_mean": "Jackknife mean",
            "jackknife_se": "Jackknife SE",
            "boot_min": "Bootstrap least",
            "boot_max": "Bootstrap greatest",
            "valid": "Valid replicates",
            "tukey": "Letters, by Tukey's test",
        },
    ),
    "schedule": Captions(
        "Survival and fecundity at each age",
        2,
        {
            "pivotal_age": "Age at which eggs count",
            "Bx": "Eggs",
            "Nx": "Alive",
            "lx": "Share surviving",
            "Lx": "Survival in the interval",
            "Mx": "Eggs for each one alive",
            "Mx_mean": "The same, in the interval",
            "mx": "Fecundity",
            "Lxmx": "Net maternity",
            "xLxmx": "Age times net maternity",
        },
    ),
    "totals": Captions(
        "Totals and settings",
        1,
        {
            "n": "Animals",
            "convention": "Convention",
            "R0": "Net reproductive rate",
            "sum_xLxmx": "Sum of age times net maternity",
            "ln_R0": "Logarithm of R0",
            "Tc": "Cohort generation time",
            "rc": "Capacity for increase",
            "sex_ratio": "Sex ratio",
            "preadult_days": "Pre-adult time added to the ages",
            "preadult_survival": "Pre-adult survival applied",
            "unit": "Unit of the data",
        },
    ),
    "age_stage": Captions(
        "Each age and stage",
        3,
        _with_se("sxj", "Share surviving")
        | _with_se("fxj", "Fecundity")
        | _with_se("exj", "Life expectancy")
        | _with_se("vxj", "Reproductive value"),
    ),
    "comparison": Captions("Differences between the groups", 3, {"group_a": "Group A", "group_b": "Group B"}),
    "life_history": Captions("Life-history traits", 2, {"trait": "Trait"}),
}
BY_AGE = {
    "age": "Age (days)",
    "day": "Age (days)",
    "risk": "At risk",
    "px": "Chance of surviving",
    "mx": "Fecundity",
    **_with_limits("lx", "Share surviving"),
    **_with_limits("ex", "Days left"),
    **_with_limits("vx", "Reproductive value"),
}
STUDBOOK = {
    "age_classes": Captions("Life table by age class", 2, BY_AGE | {"small_sample": "Under 30 at risk"}),
    "summary": Captions(
        "Growth of the population, with both kinds of limits",
        2,
        {
            "lower": "Specification's lower limit",
            "upper": "Specification's upper limit",
            "boot_lower": "Bootstrap lower limit",
            "boot_upper": "Bootstrap upper limit",
        },
    ),
    "daily": Captions(
        "Life table by day of age",
        2,
        {
            **BY_AGE,
            "repro_risk": "Able to breed",
            "sum_mx": "Fecundity so far",
            "q_deaths": "Chance of natural death",
            "q_management": "Chance of management death",
            "q_exports": "Chance of export",
            "q_lost": "Chance of being lost",
            "q_imports": "Rate of import",
        },
    ),
    "tally": Captions(
        "Events by day of age",
        2,
        {
            "day": "Age (days)",
            "start": "Present at the start",
            "deaths": "Natural deaths",
            "management": "Management deaths",
            "exports": "Exports",
            "alive": "Present at the end",
            "lost": "Lost to follow-up",
            "offn": "Natural offspring",
            "offa": "Artificial offspring",
            "repro_in": "Became able to breed",
            "repro_out": "Ceased to be able",
        },
    ),
    "counts": Captions("Counts of animals and events", 1, {}),
    "census": Captions("Census", 1, {"date": "Date", "exits": "Exits"}),
    "pyramid": Captions("Age pyramid", 1, {"age": "Age (years)"}),
    "key_figures": Captions("Key figures, with ages in years", 2, {}),
    "projection": Captions("Projection", 1, {"year": "Year"}),
}
ANALYSES = {"life": LIFE, "growth": GROWTH, "fertility": FERTILITY, "studbook": STUDBOOK}


def captions_of(analysis: str, table: str) -> Captions:
    """A table that has no captions goes by its name."""
    own = READING if table == "reading" else ANALYSES[analysis].get(table, Captions(table, 1, {}))
    return own._replace(columns={**COMMON, **own.columns})
