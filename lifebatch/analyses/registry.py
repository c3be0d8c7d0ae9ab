"""The analyses by name. Each is imported only when it is used, so that a command starts quickly."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from lifebatch.analyses.analysis import AnyAnalysis

ANALYSES = {
    "life": "Chiang's current and cohort life tables",
    "growth": "growth curves with bootstrap intervals",
    "fertility": "population growth (r, R0, T) from a cohort's survival and eggs",
    "studbook": "life tables and population growth from zoo records",
}


def load(name: str) -> "AnyAnalysis":
    if name == "life":
        from lifebatch.analyses.life.run import LIFE

        return LIFE
    if name == "growth":
        from lifebatch.analyses.growth.run import GROWTH

        return GROWTH
    if name == "fertility":
        from lifebatch.analyses.fertility.run import FERTILITY

        return FERTILITY
    if name == "studbook":
        from lifebatch.analyses.studbook.run import STUDBOOK

        return STUDBOOK
    raise KeyError(name)
