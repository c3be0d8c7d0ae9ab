"""Growth curves in words and plain text."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from lifebatch.arrays import Floats
from lifebatch.records import Fish
from lifebatch.tables import split
from lifebatch.writers import plain
from lifebatch.writers.findings import Findings, Report
from lifebatch.writers.group_names import group_namer, origin_of_groups
from lifebatch.writers.growth import models, paper
from lifebatch.writers.growth.growboot_files import Growboot, graph_file, output_file

TITLE = "Growth curve"
FITS = {
    "model": ("model", ""),
    "n": ("n", ""),
    "sse": ("SSE", ""),
    "df": ("df", ""),
    "aicc": ("AICc", ".2f"),
    "akaike_weight": ("weight", ".3f"),
    "converged": ("determined", ""),
    "failed": ("failed replicates", ""),
    "same_as": ("same curve as", ""),
}
PARAMETERS = {
    name: (name.replace("_", " "), "") for name in "model parameter estimate se boot_mean boot_se lower upper".split()
}
AGES = {
    name: (name.replace("fitted_", ""), "") for name in "age n mean sd min max fitted fitted_lower fitted_upper".split()
}
COMPARISON = {"same": ("same in all groups", ""), "chi2": ("chi-square", ".3f"), "df": ("df", ""), "p": ("p", ".3g")}
BY_CLUSTERS = {
    "same": COMPARISON["same"],
    "f": ("F", ".3f"),
    "f_df1": ("df1", ".1f"),
    "f_df2": ("df2", ".1f"),
    "p": COMPARISON["p"],
}
RESAMPLED = {"residuals": "residuals", "cases": "cases (whole rows)"}
KEY = (
    "SSE is the sum of squared residuals, and df its degrees of freedom. AICc ranks models, and the lowest is best; "
    "a weight is a model's share of the evidence. Determined says whether the data settle the curve.",
    "se is a standard error from the fit, and boot se one from the bootstrap, which fits many resamples of the data "
    "(replicates). Lower and upper are the bootstrap's confidence limits.",
)


@dataclass(frozen=True)
class DrawnCurve:
    model: str
    sizes_at: Callable[[Floats], Floats]
    """From ages to sizes, which are NaN where the curve has no value. Nothing is worked out until a figure asks."""


@dataclass(frozen=True)
class Drawn:
    """One group's fish, and each curve that they determine, best first."""

    label: str | None
    fish: Fish
    fits: list[DrawnCurve]

    @property
    def model(self) -> str | None:
        return self.fits[0].model if self.fits else None


@dataclass(frozen=True)
class TaggedCurve:
    """The curve from the smallest size at release, with the animals' places along it."""

    years: Floats
    sizes: Floats
    band: Floats | None
    """The lower and the upper limits, as two rows."""
    starts: Floats
    """For each animal, the time at which the curve has its size at release."""
    residuals: Floats


@dataclass(frozen=True)
class Tagged:
    """One group's recaptures."""

    label: str | None
    released: Floats
    recaptured: Floats
    years: Floats
    curve: TaggedCurve | None


@dataclass(frozen=True)
class GrowthDetails:
    groups: list[Drawn]
    legacy: Growboot | None
    tagged: Sequence[Tagged] = ()
    """For recaptures, in place of `groups`."""


def _stated(row: dict[str, Any], fixed: set[str]) -> str:
    value = plain.with_limits(row["estimate"], row["lower"], row["upper"])
    return f"{row['parameter']} = {value}{' (fixed)' if row['parameter'] in fixed else ''}"


def answer(findings: Findings[GrowthDetails], *, on_page: bool = True) -> list[str]:
    """A plain report has the bare labels and codes by which old snapshots find its figures."""
    lines, fixed = [], paper.fixed_names(findings)
    name_of = group_namer(findings, capital=True) if on_page else str
    parameters = dict(split(findings.tables["parameters"], "group", "model"))
    for (group,), fits in split(findings.tables["fit"], "group"):
        best, name = fits[0], "" if group is None else f"{name_of(group)}: "
        if not best["converged"]:
            lines.append(
                f"{name}The data do not determine {'any' if len(fits) > 1 else 'the'} curve; see the warnings."
            )
            continue
        rows = parameters[group, best["model"]]
        values = "; ".join(_stated(row, fixed) for row in rows)
        ranked = len(fits) > 1 and best["aicc"] is not None
        rank = f", the best by AICc (weight {best['akaike_weight']:.2f})" if ranked else ""
        model = f"Model {best['model']}"
        if on_page:
            model = models.with_code(best["model"]) if name else f"Model: {models.with_code(best['model'])}"
        lines.append(f"{name}{model}{rank}, n = {plain.figure(best['n'])}: {values}.")
    lines += plain.bracket_note(findings)
    for row in findings.tables["comparison"][-1:] if "comparison" in findings.tables else []:
        if row["p"] is not None:
            lines.append(f"One curve for all groups, against one each: {_statistic(row)}, p = {row['p']:.3g}.")
    return lines


def _names(findings: Findings[GrowthDetails]) -> list[str]:
    """What the codes and letters of a plain report's answer stand for."""
    best = dict.fromkeys(row["model"] for row in paper.best_fits(findings).values() if row["converged"])
    described = {model: models.DESCRIPTIONS[model] for model in best}
    return [f"Model {model} is {words.name}: {words.symbols}." for model, words in described.items()]


def _statistic(row: dict[str, Any]) -> str:
    if "f" in row:
        return f"by whole clusters, F = {row['f']:.2f} on {row['f_df1']:.1f} and {row['f_df2']:.1f} df"
    return f"chi-square {row['chi2']:.2f} on {row['df']} df"


def _resampled(options: dict[str, Any]) -> str:
    clusters = options["cluster"] and f'whole clusters of "{options["cluster"]}"'
    if options["resample"] == "wild":
        return f"the residuals' signs{f', for {clusters}' if clusters else ''} (the wild bootstrap; Wu 1986)"
    return str(clusters or RESAMPLED[options["resample"]])


def method(findings: Findings[GrowthDetails]) -> str:
    options = findings.provenance["options"]
    scale = "the logarithm of " if options["errors"] == "lognormal" else ""
    column = findings.columns.get("size")
    fitted = options["measure"] if column is None else f'the column "{column}"'
    parts = [f"Least squares on {scale}{fitted} at age."]
    if findings.details.tagged:
        parts = [f'Least squares on {scale}the size at recapture, "{findings.columns["recaptured"]}".']
    else:
        parts.append("Y(t) is the size at age t.")
    fitted_models = [model for model in models.DESCRIPTIONS if model in findings.tables["fit"]["model"]]
    parts += models.equations(fitted_models)
    if len(fitted_models) > 1:
        parts.append(
            "Models are ranked by the corrected Akaike information criterion (Hurvich and Tsai 1989), "
            "AICc = -2 ln(likelihood) + 2K + 2K (K + 1) / (n - K - 1), where K counts the free parameters and the "
            "error variance. Akaike weights are in proportion to exp(-AICc / 2), and equal curves count once."
        )
    if options["fix"]:
        parts.append(f"Held fixed: {', '.join(options['fix'])}.")
    if options["boot"]:
        kind = "bias-corrected and accelerated" if options["interval"] == "bca" else "percentile"
        source = "BCa; Efron 1987" if options["interval"] == "bca" else "Efron 1982"
        parts.append(
            f"Limits are {options['level']:g}% {kind} bootstrap intervals ({source}) from "
            f"{options['boot']:,} resamples of "
            f"{_resampled(options)}, with seed {options['seed']}. The band of the fitted size is a percentile one."
        )
    if failed := sum(findings.tables["fit"]["failed"]):
        drawn = sum(findings.tables["fit"]["replicates"])
        parts.append(f"The limits leave out the replicates that had no optimum ({failed:,} of {drawn:,}).")
    if options["compare"] and options["cluster"]:
        parts.append(
            f'Groups are compared by F tests on whole clusters of "{options["cluster"]}": the rise in the sum of '
            "squares is set against the variation among clusters (Rao and Scott 1984), with Bell and McCaffrey's "
            "(2002) correction and degrees of freedom for few clusters. A name that occurs in several groups is one "
            "cluster."
        )
    elif options["compare"]:
        parts.append(
            "Groups are compared by Kimura's (1980) likelihood ratios, which assume one error variance: "
            "chi-square = n ln(SSE with the parameters held equal / SSE with them free), where SSE is the sum of "
            "squared residuals."
        )
    return " ".join(parts)


def report(findings: Findings[GrowthDetails]) -> Iterator[str]:
    details = findings.details
    if details.legacy:
        yield from output_file(details.legacy, findings.warn)
        return
    tables, title = findings.tables, findings.provenance["options"]["title"]
    if title:
        yield plain.paragraph(title)
    yield plain.sentences([*answer(findings, on_page=False), *_names(findings), *origin_of_groups(findings)])
    if "comparison" in tables and "f" in tables["comparison"].columns:
        yield plain.heading("Tests by whole clusters") + plain.columns(tables["comparison"], BY_CLUSTERS, 1)
    elif "comparison" in tables:
        yield plain.heading("Likelihood-ratio tests") + plain.columns(tables["comparison"], COMPARISON, 1)
    if len(tables.get("predictions", [])):
        yield plain.paper_table(paper.predictions(findings))
    parameters = dict(split(tables["parameters"], "group"))
    ages = {} if details.tagged else dict(split(tables["ages"], "group", "model"))
    for (group,), fits in split(tables["fit"], "group"):
        best = fits[0]["model"]
        shown = FITS if len(fits) > 1 else {k: v for k, v in FITS.items() if k not in ("akaike_weight", "same_as")}
        yield plain.heading(plain.titled("Fit", group)) + plain.columns(fits, shown, 1)
        if fits[0]["converged"]:
            yield plain.heading(plain.titled("Parameters", group)) + plain.columns(parameters[group,], PARAMETERS, 2)
        if ages:
            yield plain.heading(plain.titled(f"Size at age ({best})", group)) + plain.columns(ages[group, best], AGES)
    if "residuals" in tables:
        yield plain.heading("Residuals") + plain.columns(
            tables["residuals"], {n: (n, "") for n in tables["residuals"].columns}, 2
        )
    yield plain.closing(findings, method(findings))
    yield plain.heading("Key") + plain.sentences(KEY)


def graph(findings: Findings[GrowthDetails]) -> Iterator[str] | None:
    details = findings.details
    return graph_file(details.legacy, findings.warn) if details.legacy else None


REPORT = Report(TITLE, answer, method, report, graph, paper.paper_tables)
