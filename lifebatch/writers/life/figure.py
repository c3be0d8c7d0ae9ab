"""Survivorship with its band, and life expectancy by age."""

import numpy as np
from matplotlib.axes import Axes

from lifebatch.tables import array
from lifebatch.writers.figures import marks
from lifebatch.writers.findings import Findings
from lifebatch.writers.life.cause_panels import gain_panel, part_panels
from lifebatch.writers.life.printout import LifeDetails
from lifebatch.writers.life.shares import share_panels


def chart(findings: Findings[LifeDetails]) -> marks.Chart:
    details = findings.details
    table, level = findings.tables["life_table"], findings.provenance["options"]["level"]
    starts, cases = np.flatnonzero(details.interval == 1), table["case"]
    columns = {name: array(table, name) for name in ("age", "survival", "ex", "ex_lower", "ex_upper")}
    margin = details.z * array(table, "survival_se")
    columns["survival_lower"] = np.maximum(columns["survival"] - margin, 0)
    columns["survival_upper"] = np.minimum(columns["survival"] + margin, 1)
    if healthy := findings.tables.get("healthy_life"):
        names_there = {"healthy": "healthy_ex", "healthy_lower": "lower", "healthy_upper": "upper"}
        columns |= {name: array(healthy, there) for name, there in names_there.items()}
    parts = {name: np.split(values, starts[1:]) for name, values in columns.items()}
    banded = len(starts) <= marks.MOST_BANDS and (details.counted.any() or "surveyed" in findings.columns)

    def panel(name: str, caption: str) -> marks.Panel:
        def draw(axes: Axes) -> None:
            for case, style in enumerate(marks.styles(len(starts)) if banded else []):
                marks.band(axes, parts["age"][case], parts[f"{name}_lower"][case], parts[f"{name}_upper"][case], style)
            marks.curves(axes, list(zip(parts["age"], parts[name], strict=True)))
            marks.finish(axes, "Age", caption)
            if np.isnan(columns[name]).all():
                marks.note(axes, "no value; see the warnings")

        return draw

    name_of = marks.namer(findings)
    bands = f" Bands are {level:g}% limits, where wide enough to see." if banded else ""
    caption = f"Survivorship (A) and life expectancy (B) by age.{bands}"
    panels = [panel("survival", "Proportion surviving"), panel("ex", "Life expectancy, e")]
    labels = [cases[start] for start in starts]
    if healthy:
        panels.append(panel("healthy", "Healthy life expectancy"))
        caption += " Then healthy life expectancy (Sullivan 1971)."
    if "causes" in findings.tables:
        panels.append(gain_panel(findings.tables["causes"], labels))
        caption += " Then the gain in life expectancy if one named cause of death were removed (Chiang 1968)."
    if "decomposition" in findings.tables:
        panels += share_panels(findings.tables["decomposition"], labels, name_of)
        caption += " Then each age group's share in the difference in life expectancy (Arriaga 1984)."
    if "decomposition_by_cause" in findings.tables and (
        by_cause := part_panels(findings.tables["decomposition_by_cause"], labels, name_of)
    ):
        panels += by_cause
        caption += " Then each cause's share in it, over all ages."
    legend = marks.legend(list(map(name_of, labels)))
    return marks.Chart(panels, caption, marks.Main(f"Survivorship by age.{bands}", legend), legend)
