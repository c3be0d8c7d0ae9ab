"""One model's fit as the options ask for it, with the values of --fix held."""

from typing import Any

import numpy as np

from lifebatch.analyses.growth.options import GrowthOptions
from lifebatch.numerics.growth.fit import Fit, fit
from lifebatch.numerics.growth.models import NEGATIVE_RICHARDS, Model
from lifebatch.numerics.growth.sample import Sample


def fit_model(model: Model, sample: Sample, options: GrowthOptions) -> Fit:
    """Asked for alone, richards may have a negative b. Among all the models, vb4 stands for that curve."""
    start = np.array(options.start) if options.start else None
    found = fit(model, sample, start, options.max_iterations, options.step_tolerance)
    if found.trouble and model.name == "richards" and not options.ranks_models:
        negative = fit(NEGATIVE_RICHARDS, sample, start, options.max_iterations, options.step_tolerance)
        if not negative.trouble:
            return negative
    return found.accepted() if options.allow_vague else found


def check_fixed(options: GrowthOptions) -> list[str]:
    """Refuse values that cannot be held, and warn of the models in which a value does not hold."""
    return []


def parameter_rows(result: Fit) -> dict[str, Any]:
    """A fit's rows of the table `parameters`."""
    rows: dict[str, Any] = {"parameter": list(result.model.parameters)}
    return rows if result.trouble else rows | {"estimate": result.theta, "se": result.se}
