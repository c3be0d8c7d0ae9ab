"""The analyses by name. Each is imported only when it is used."""

from importlib import import_module
from typing import Any

from lifebatch.analyses.analysis import Analysis

ANALYSES = {
    "life": "Chiang's current and cohort life tables",
    "growth": "growth curves with bootstrap intervals",
    "fertility": "r, R0, T and the rest, by jackknife and bootstrap",
    "studbook": "product-limit life tables from zoo records",
}


def load(name: str) -> Analysis[Any]:
    analysis: Analysis[Any] = import_module(f"lifebatch.analyses.{name}.run").ANALYSIS
    return analysis
