"""Survival or the stage curves, fecundity, and the bootstrap distribution of r."""

import math
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from lifebatch.tables import Table, array, split
from lifebatch.writers.fertility.report import MOST_DISTRIBUTIONS, FertilityDetails
from lifebatch.writers.fertility.survival import overall_p
from lifebatch.writers.figures import marks
from lifebatch.writers.findings import Findings

MOST_STAGED = 4
"""Each group's stages take a row of panels, so more groups than this are drawn without them."""
BY_STAGE = {"sxj": "Share alive in the stage, sxj", "exj": "Life expectancy, exj", "vxj": "Reproductive value, vxj"}
LEGEND_ROW = 0.16
HISTOGRAM_BINS = 40
LEAST_SPREAD = 1e-9
"""Replicates that differ by less than this share differ only by rounding."""
RATE = "Intrinsic rate of increase, r"


def chart(findings: Findings[FertilityDetails]) -> marks.Chart:
    details = findings.details
    schedules = {group: rows for (group,), rows in split(findings.tables["schedule"], "group")}
    rates = [row for row in findings.tables["parameters"] if row["parameter"] == "r"]
    styles, name_of = marks.styles(len(schedules)), marks.namer(findings)

    def by_age(axes: Axes, name: str, caption: str) -> None:
        marks.curves(axes, [(array(rows, "age"), array(rows, name)) for rows in schedules.values()])
        marks.finish(axes, "Age", caption)

    def survival(axes: Axes) -> None:
        by_age(axes, "lx", "Survival, lx")
        if p := overall_p(findings):
            axes.set_title(f"log-rank {p}", loc="right", fontsize=7)

    def distributions(axes: Axes) -> None:
        for row, style in zip(rates, styles, strict=True):
            values = details.rates[row["group"]]
            values = values[np.isfinite(values)]
            if len(values) and np.ptp(values) > LEAST_SPREAD * abs(values).max():
                density, edges = np.histogram(values, HISTOGRAM_BINS, density=True)
                axes.stairs(density, edges, fill=True, color=style["color"], alpha=0.35)
            if row["estimate"] is not None:
                axes.axvline(row["estimate"], **style)
        if not axes.patches:
            marks.note(axes, "no bootstrap distribution")
        axes.locator_params(axis="x", nbins=5)
        marks.finish(axes, RATE, "Bootstrap density")

    def intervals(axes: Axes) -> None:
        named = len(rates) <= marks.MOST_NAMED
        shown = rates if named else sorted(rates, key=lambda row: -(row["estimate"] or 0))
        value, lower, upper = (np.array([row[k] for row in shown], dtype=float) for k in ("estimate", "lower", "upper"))
        places, colours = np.arange(len(shown)), [style["color"] for style in styles]
        axes.hlines(places, lower, upper, colors=colours)
        axes.scatter(value, places, s=12 if named else 2, c=colours)
        axes.set_yticks(
            places if named else [], [marks.label(name_of(row["group"])) for row in shown] if named else [], fontsize=7
        )
        axes.invert_yaxis()
        axes.locator_params(axis="x", nbins=4)
        marks.finish(axes, RATE, "" if named else "Groups, in order of r", from_zero=False)

    def net_maternity(axes: Axes) -> None:
        lines = [(array(rows, "age"), array(rows, "lx") * array(rows, "mx")) for rows in schedules.values()]
        marks.curves(axes, lines)
        marks.finish(axes, "Age", "Net maternity, lx\u00b7mx")

    panels: list[marks.Panel] = [survival, partial(by_age, name="mx", caption="Fecundity, mx")]
    staged = dict(split(findings.tables["age_stage"], "group")) if "age_stage" in findings.tables else {}
    by_stage: list[marks.Panel] = []
    if staged:
        panels.append(net_maternity)
    if 0 < len(staged) <= MOST_STAGED:
        styles_of = _stage_styles(list(staged.values()))
        by_stage = [
            partial(_stages, rows=rows, name=name, styles=styles_of, title="" if group is None else name_of(group))
            for (group,), rows in staged.items()
            for name in BY_STAGE
        ]
    few = len(rates) <= MOST_DISTRIBUTIONS
    level = findings.provenance["options"]["level"]
    rate = (
        "the bootstrap distribution of r, with a line at its estimate"
        if few
        else f"r with its {level:g}% bootstrap limits"
    )
    by_ages = "Survival, fecundity and net maternity" if staged else "Survival and fecundity"
    caption = f"{by_ages} by age, and {rate}."
    if by_stage:
        caption = f"Each stage's share alive, life expectancy and reproductive value. {caption}"
    panels.append(distributions if few else intervals)
    legend = marks.legend(list(map(name_of, schedules)))
    if by_stage:
        first_in_each_row = range(0, len(by_stage), len(BY_STAGE))
        main = marks.Main("The share alive in each stage, by age.", {}, first_in_each_row)
        return marks.Chart([*by_stage, *panels], caption, main, legend, height=2.6, columns=len(BY_STAGE))
    return marks.Chart(panels, caption, marks.Main("Survival by age.", legend), legend)


def _stage_styles(groups: list[Table]) -> dict[str, marks.Style]:
    """A stage keeps its colour from group to group, however it is capitalised, and where a group lacks one."""
    stages = dict.fromkeys(stage.casefold() for rows in groups for stage in rows["stage"])
    return dict(zip(stages, marks.styles(len(stages)), strict=True))


def _stages(axes: Axes, rows: Table, name: str, styles: dict[str, marks.Style], title: str) -> None:
    age, values, stage = array(rows, "age"), array(rows, name), np.array(rows["stage"])
    ages, present = np.unique(age), list(dict.fromkeys(rows["stage"]))
    for own in present:
        # Where no one is in a stage its share is 0, while its expectancy and its value do not exist.
        line = np.full(len(ages), 0.0 if name == "sxj" else np.nan)
        line[np.searchsorted(ages, age[stage == own])] = values[stage == own]
        axes.plot(ages, line, marker="." if np.isfinite(line).sum() == 1 else "", **styles[own.casefold()])
    marks.finish(axes, "Age", BY_STAGE[name])
    if name == "sxj" and len(styles) <= marks.MOST_NAMED:
        axes.set_ylim(0, 1.05 + LEGEND_ROW * math.ceil(len(present) / 3))
        axes.set_yticks(np.linspace(0, 1, 6))
        names = [" " + marks.label(own)[:12] for own in present]
        axes.legend(axes.lines, names, ncols=3, fontsize=7, loc="upper center", columnspacing=0.8, borderaxespad=0)
    axes.set_title(marks.label(title))
