"""One model's fit as the options ask for it, with the values of --fix held."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from lifebatch.analyses.growth.options import GrowthOptions
from lifebatch.errors import InputError
from lifebatch.numerics.growth.fit import FEWEST_AGES, Fit, Trouble, fit, no_fit
from lifebatch.numerics.growth.fixed import BIRTH_SIZE, constrained, held_in, set_by_birth_size
from lifebatch.numerics.growth.models import NEGATIVE_RICHARDS, Model
from lifebatch.numerics.growth.sample import Sample
from lifebatch.numerics.growth.seasonal import AGE_MODELS, PHASE, SEASONAL, around, seasons_needed, times_of_year

POSITIVE = ("Yinf", "k", "c", "Y1", "Y2")
REACH_ZERO = ("vb3", "vb4", "seasonal")
"""The models whose size is 0 at t0."""
MEANINGS: dict[str, dict[str, tuple[str, ...]]] = {
    "b": {
        "the power of von Bertalanffy's curve": ("vb4",),
        "minus that power": ("richards",),
        "1 over that power": ("schnute1", "schnute3"),
    },
    "t0": {"the age at size 0": REACH_ZERO, "the age of fastest growth": ("logistic", "richards", "gompertz")},
    "k": {
        "a rate": ("vb3", "vb4", "logistic", "richards", "gompertz", "seasonal"),
        "what sets the size at age 0": ("kappenman",),
    },
}
"""The names that stand for different things in different models."""


def fit_model(model: Model, sample: Sample, options: GrowthOptions) -> Fit:
    """Asked for alone, richards may have a negative b. Among several models, vb4 stands for that curve."""
    fixed, start = options.fixed, np.array(options.start) if options.start else None

    def fitted(chosen: Model) -> Fit:
        held = constrained(chosen, fixed, sample.scale)
        return fit(held, sample, start, options.max_iterations, options.step_tolerance)

    if not options.ranks_models:
        _check_logarithms(model, sample, fixed)
    if model is SEASONAL and times_of_year(sample.ages) < seasons_needed(fixed):
        return no_fit(constrained(model, fixed, sample.scale), sample, Trouble.TOO_FEW_SEASONS)
    found = fitted(NEGATIVE_RICHARDS if model.name == "richards" and fixed.get("b", 0) < 0 else model)
    if found.trouble and model.name == "richards" and not options.ranks_models and "b" not in fixed:
        negative = fitted(NEGATIVE_RICHARDS)
        if not negative.trouble or (negative.is_only_vague and not found.is_only_vague and options.allow_vague):
            found = negative
    if model is SEASONAL:
        found = replace(found, model=around(found.model, found.theta[PHASE]))
    return found.accepted() if options.allow_vague else found


def _check_logarithms(model: Model, sample: Sample, fixed: dict[str, float]) -> None:
    origin = 0.0 if fixed.get(BIRTH_SIZE) == 0 else fixed.get("t0", -np.inf)
    if sample.lognormal and model.name in REACH_ZERO and origin >= sample.ages[0]:
        raise InputError(
            f"--fix puts the {model.name} curve at size 0 at age {origin:g}, but the youngest age is "
            f"{sample.ages[0]:g} and --errors lognormal needs a size over 0 there; fix a lower t0, or a Y0 over 0"
        )


def ages_needed(options: GrowthOptions) -> int:
    """The fewest distinct ages to which any of the chosen models can be fitted."""
    free = min(len(model.parameters) - len(held_in(model, options.fixed)) for model in options.models)
    return max(free, FEWEST_AGES)


def check_fixed(options: GrowthOptions) -> list[str]:
    """Refuse values that cannot be held. Warn where a value does not hold, or does not mean the same."""
    fixed, models, warnings = options.fixed, options.models, []
    for name in fixed:
        lacking = [model for model in models if name not in held_in(model, fixed)]
        if len(lacking) == len(models):
            owners = [model for model in AGE_MODELS.values() if name in model.parameters]
            known = dict.fromkeys(parameter for model in models for parameter in model.parameters)
            raise InputError(
                f"--fix names {name}, but --model {options.model} has only {', '.join(known)} and {BIRTH_SIZE}; "
                f"{name} belongs to {_names(owners)}"
            )
        if lacking:
            warnings.append(
                f"--fix {name}={fixed[name]:g} does not hold in the models with no {name}: {_names(lacking)}"
            )
        meanings = [
            f"{meaning} in {_names(users)}"
            for meaning, names in MEANINGS.get(name, {}).items()
            if (users := [model for model in models if model.name in names])
        ]
        if len(meanings) > 1:
            warnings.append(f"--fix {name}={fixed[name]:g} means different things: {name} is {'; '.join(meanings)}")
    for model in models:
        if fault := _fault(model, held_in(model, fixed)):
            advice = "; name the models to rank with --model, and leave it out" if options.ranks_models else ""
            raise InputError(fault + advice)
    return warnings


def _names(models: Sequence[Model]) -> str:
    return ", ".join(model.name for model in models)


def _fault(model: Model, held: dict[str, float]) -> str | None:
    """Why this model cannot hold these values."""
    for name, value in held.items():
        if value <= 0 and (name in POSITIVE or (name == "b" and model.name == "vb4")):
            return f"--fix {name} should be over 0 in {model.name}, found {value:g}"
    if model.name == "richards" and held.get("b") == 0:
        return "--fix b should not be 0 in richards, whose formula divides by it"
    if held.get("C", 1) <= 0:
        return f"--fix C should be over 0 in seasonal, found {held['C']:g}; with no wave, the curve is --model vb3"
    if (birth_size := held.get(BIRTH_SIZE)) is not None:
        if (derived := set_by_birth_size(model)) in held:
            return f"--fix should give Y0 or {derived}, not both: Y0 sets {derived} in {model.name}"
        if birth_size < 0:
            return f"--fix Y0 is the size at age 0 and should not be negative in {model.name}, found {birth_size:g}"
        if birth_size == 0 and model.name not in REACH_ZERO:
            return f"--fix Y0 should be over 0 in {model.name}; only vb3, vb4 and seasonal can start from 0"
        if birth_size >= held.get("Yinf", np.inf):
            return f"--fix Y0 should be below Yinf ({held['Yinf']:g}) in {model.name}, found {birth_size:g}"
    if len(held) == len(model.parameters):
        return f"--fix holds {', '.join(held)}, which leaves nothing to estimate in {model.name}"
    return None


def comparison_obstacle(fits: Sequence[Fit]) -> str | None:
    """Why these groups' curves cannot be compared, if a fixed size belongs to another age in each."""
    for name, end, word in (("Y1", 0, "youngest"), ("Y2", -1, "oldest")):
        if name in dict(fits[0].model.fixed) and len({one.sample.ages[end] for one in fits}) > 1:
            return (
                f"--fix {name} holds the size at the {word} age, which differs among groups, so there is no comparison"
            )
    return None


def parameter_rows(result: Fit) -> dict[str, Any]:
    """A fit's rows of the table `parameters`. A fixed size at age 0 has a row after the model's own."""
    names, estimates, errors = list(result.model.parameters), result.theta, result.se
    if (birth_size := dict(result.model.fixed).get(BIRTH_SIZE)) is not None:
        names, estimates, errors = [*names, BIRTH_SIZE], np.append(estimates, birth_size), np.append(errors, np.nan)
    return {"parameter": names} if result.trouble else {"parameter": names, "estimate": estimates, "se": errors}
