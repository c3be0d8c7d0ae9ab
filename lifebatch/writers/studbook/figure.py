"""Survival and fecundity by sex, the census, the age pyramid and the mean kinships."""

from datetime import date
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from lifebatch.records import DAYS_A_YEAR
from lifebatch.tables import Table, array, split
from lifebatch.writers.figures import marks
from lifebatch.writers.findings import Findings
from lifebatch.writers.studbook.paper import is_simulated
from lifebatch.writers.studbook.report import StudbookDetails

UNKNOWN = "#999999"
KINSHIP_BARS = 20


def chart(findings: Findings[StudbookDetails]) -> marks.Chart:
    daily = {sex: rows for (sex,), rows in split(findings.tables["daily"], "sex")}
    classes = {sex: rows for (sex,), rows in split(findings.tables["age_classes"], "sex")}
    styles = {
        sex: style for sex, style in zip(("male", "female", "other"), marks.styles(3), strict=True) if sex in classes
    }
    unit, caption = DAYS_A_YEAR, "Age (years)"

    def survival(axes: Axes) -> None:
        for sex, style in styles.items():
            age, lx, lower, upper, px = (array(daily[sex], k) for k in ("day", "lx", "lx_lower", "lx_upper", "px"))
            # A row has survival to the start of its day, so its value holds since the row before.
            marks.band(axes, age / unit, lower, upper, style, step="pre")
            ends = np.append(age, age[-1]) / unit, np.append(lx, lx[-1] * np.nan_to_num(px[-1], nan=1))
            axes.step(*ends, where="pre", **style)
        marks.finish(axes, caption, "Survival, lx")

    def fecundity(axes: Axes) -> None:
        for sex, style in styles.items():
            age, mx, small = (array(classes[sex], name) for name in ("age", "mx", "small_sample"))
            known = np.isfinite(mx)
            if known.any():
                edges = np.append(age[known], daily[sex][-1]["day"] + 1) / unit
                axes.stairs(mx[known], edges, baseline=None, alpha=0.35, linewidth=1.0, **style)
                axes.stairs(np.where(small, np.nan, mx)[known], edges, baseline=None, linewidth=1.6, **style)
        axes.set_title("pale: fewer than 30 at risk", **marks.ASIDE)
        marks.finish(axes, caption, "Fecundity in the age class, mx")

    level = findings.provenance["options"]["level"]
    panels: list[marks.Panel] = [survival, fecundity]
    panels += [partial(panel, findings=findings) for panel in (_census, _pyramid)]
    first = f"Survival by sex with {level:g}% limits"
    caption_of_all = f"{first} (A), fecundity by age class (B), the census (C), and the ages on the last day (D)."
    if is_simulated(findings):
        caption_of_all += f" The band in C holds {level:g}% of the projection's simulated runs."
    if "kinship" in findings.tables:
        panels.append(partial(_kinship, findings=findings))
        caption_of_all += " E shows the mean kinships of the last day's animals."
    return marks.Chart(panels, caption_of_all, marks.Main(f"{first}.", styles), styles)


def _census(axes: Axes, findings: Findings[StudbookDetails]) -> None:
    census = findings.tables["census"]
    days = [date.fromisoformat(text) for text in census["date"]]
    # The count of 31 December stands at its own year, and a last part of a year that much further on.
    years = np.array([day.year - 1 + day.timetuple().tm_yday / DAYS_A_YEAR for day in days])
    lines = dict(zip(("males", "females"), marks.styles(2), strict=True)) | {"total": {"color": "black"}}
    projection = findings.tables.get("projection", Table({}))
    for name, style in lines.items():
        axes.plot(years, array(census, name), marker="o" if len(census) == 1 else "", **style)
    if len(projection):
        axes.plot(years[-1] + array(projection, "year"), array(projection, "total"), color="black", linestyle="dotted")
    if is_simulated(findings):
        lower, upper = array(projection, "lower"), array(projection, "upper")
        marks.band(axes, years[-1] + array(projection, "year"), lower, upper, lines["total"])
    axes.set_title("black: all" + ("; dotted: projected" if len(projection) else ""), **marks.ASIDE)
    axes.locator_params(axis="both", integer=True, nbins=6, min_n_ticks=1)
    marks.finish(axes, "End of the year", "Animals")


def _pyramid(axes: Axes, findings: Findings[StudbookDetails]) -> None:
    """Males to the left and females to the right. Those of unknown sex are shared out, in grey."""
    pyramid, colours = findings.tables["pyramid"], marks.COLOURS[:2]
    age, males, females, unknown = (array(pyramid, name) for name in ("age", "males", "females", "unknown"))
    known = np.isfinite(age)
    for side, counts, colour in zip((-1, 1), (males, females), colours, strict=True):
        axes.barh(age[known] + 0.5, side * (counts + unknown / 2)[known], height=0.9, color=UNKNOWN)
        axes.barh(age[known] + 0.5, side * counts[known], height=0.9, color=colour)
    widest = max(float((np.maximum(males, females) + unknown / 2)[known].max(initial=0)), 1) * 1.1
    axes.set_xlim(-widest, widest)
    axes.axvline(0, color="black", linewidth=0.7)
    axes.locator_params(axis="both", integer=True, nbins=6, min_n_ticks=1)
    axes.xaxis.set_major_formatter(lambda count, _: f"{abs(count):g}")
    axes.set_title("grey: unknown sex" if unknown.any() else "", **marks.ASIDE)
    if not known.any():
        marks.note(axes, "none of known age is left")
    marks.finish(axes, "Males and females on the last day", "Age (years)")


def _kinship(axes: Axes, findings: Findings[StudbookDetails]) -> None:
    """How many animals have each mean kinship, with the sexes stacked."""
    kinship = findings.tables["kinship"]
    values, sex = array(kinship, "mean_kinship"), np.array(kinship["sex"])
    known = np.isfinite(values)
    if known.any():
        by_sex = [values[known & (sex == name)] for name in ("male", "female", "other")]
        span = (0, values[known].max() * 1.05)
        axes.hist(by_sex, KINSHIP_BARS, range=span, stacked=True, color=[*marks.COLOURS[:2], UNKNOWN], rwidth=0.9)
        (mean,) = [row["value"] for row in findings.tables["genetics"] if row["name"] == "mean_kinship"]
        axes.axvline(mean, color="black", linestyle="dashed", linewidth=1.0)
        axes.set_title("dashed: the population's" + ("; grey: unknown sex" if len(by_sex[2]) else ""), **marks.ASIDE)
    else:
        marks.note(axes, "no mean kinship is known")
    axes.locator_params(axis="x", nbins=5)
    axes.locator_params(axis="y", integer=True, nbins=6, min_n_ticks=1)
    marks.finish(axes, "Mean kinship", "Animals")
