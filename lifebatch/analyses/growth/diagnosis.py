"""What is wrong or doubtful in a fit, in words."""

import math
from collections.abc import Sequence

from lifebatch.analyses.growth.options import GrowthOptions
from lifebatch.errors import counted
from lifebatch.numerics.growth.bootstrap import Replicates
from lifebatch.numerics.growth.comparison import aicc, twins
from lifebatch.numerics.growth.fit import Fit, Trouble, fit
from lifebatch.numerics.growth.models import MODELS
from lifebatch.numerics.growth.sample import Sample
from lifebatch.numerics.growth.seasonal import AMPLITUDE, SEASONAL, seasons_needed, times_of_year
from lifebatch.numerics.resampling import fewest_replicates, in_each_tail
from lifebatch.readers.cautions import lesser

FAR_ASYMPTOTE = 1.5
FEW_FAILED = 1 / 200
"""A smaller share of failed replicates hardly moves a limit, so only the method tells of it."""
OF_MEANS = (
    "the records are means of several fish, so the scatter within an age is missing from the sum of squares; standard "
    "errors, AICc and the bootstrap treat each frequency as a weight, while the degrees of freedom count the "
    "fish as GROWBOOT did"
)


def failure(result: Fit) -> str:
    """Why the data do not determine this curve."""
    return f"the data do not determine the {result.model.name} curve: {_reason(result)}"


def way_out(result: Fit) -> str:
    """The end of a warning that names the flag, if there is an optimum to show."""
    return ". --allow-vague gives its figures all the same" if result.is_only_vague else ""


def _reason(result: Fit) -> str:
    model, sample = result.model, result.sample
    rate = model.rate or 0
    names, ages = model.parameters, f"ages {sample.ages[0]:g} to {sample.ages[-1]:g}"

    def with_se(index: int) -> str:
        return f"{names[index]} would be {result.theta[index]:.4g} with a standard error of {result.se[index]:.3g}"

    match result.trouble or result.vague:
        case Trouble.TOO_FEW_AGES:
            why = f"it has {model.free} parameters, and there are too few ages ({len(sample.ages)})"
        case Trouble.TOO_FEW_SEASONS:
            why = (
                f"the ages fall at only {counted(times_of_year(sample.ages), 'time')} of year, and a yearly wave needs "
                f"{seasons_needed(dict(model.fixed))}; ages should be in years with their fractions, so for months "
                "give --scale age=1/12"
            )
        case Trouble.NO_GROWTH:
            why = f"size does not rise over {ages}, so there is no growth towards an asymptote"
        case Trouble.NO_ASYMPTOTE:
            sign = f" (the best {names[rate]} is 0 or negative)" if math.isnan(result.theta[rate]) else ""
            why = f"growth does not slow down enough over {ages}, so the data show no asymptote{sign}"
        case Trouble.WRONG_FAMILY:
            other = "vb4" if model.name == "richards" else "richards"
            why = f"b runs off to infinity, where the curve becomes gompertz; the best curve of this family is {other}"
        case Trouble.VAGUE_ASYMPTOTE:
            why = f"{ages} do not show where the asymptote is ({with_se(0)}); older animals would show it"
        case Trouble.VAGUE_RATE:
            why = f"{ages} do not show how fast growth slows ({with_se(rate)}); younger and older ages would show it"
        case _:
            why = f"the fit does not converge on {ages}, as a parameter runs off to a limit or the iterations ran out"
    return why


def alternative(sample: Sample, tried: Fit) -> str:
    """The end of a sentence that suggests a model that fits."""
    if tried.model.fixed:
        return ". Try other values for --fix, or none"
    others = [
        found
        for model in MODELS.values()
        if model.name != tried.model.name and not (found := fit(model, sample)).trouble
    ]
    if not others:
        return ". No other model fits either"
    # Scores are rounded so that, of two names for one curve, the earlier is suggested.
    best = min(others, key=lambda f: (math.inf, len(f.theta)) if math.isnan(aicc(f)) else (round(aicc(f), 4), 0))
    return f". Try --model {best.model.name}, which fits, or --model all"


def doubts(result: Fit) -> list[str]:
    """Warnings about a fit that did converge."""
    model, found = result.model, []
    if model.negative_b:
        found.append(
            lesser(
                f"no positive b fits richards, so b is negative; this is vb4's curve with b = {-result.theta[3]:.4g} "
                "and another t0, and replicates keep the sign of b"
            )
        )
    if result.start_failed:
        found.append(lesser("the starting values did not lead to the best fit, so lifebatch used its own"))
    if result.residual_df <= 0:
        found.append(
            f"the {model.name} curve has a parameter for each record, so it has no standard errors or bootstrap"
        )
    if result.vague:
        found.append(f"the {model.name} curve is vague, so its figures mean little: {_reason(result)}")
    elif model.rate is not None:
        largest = result.sample.fish.size.max()
        if "Yinf" not in dict(model.fixed) and result.theta[0] > FAR_ASYMPTOTE * largest:
            found.append(
                f"the {model.name} asymptote ({result.theta[0]:.4g}) lies far beyond the largest size ({largest:.4g}), "
                "so it is an extrapolation"
            )
        elif result.theta[model.rate] < 2 * result.se[model.rate]:
            found.append(
                f"the {model.name} curve is poorly determined: {model.parameters[model.rate]} is within two standard "
                "errors of 0, so there may be no asymptote"
            )
    return found + (_doubts_of_the_wave(result) if model.name == SEASONAL.name else [])


def _doubts_of_the_wave(result: Fit) -> list[str]:
    amplitude, se = result.theta[AMPLITUDE], result.se[AMPLITUDE]
    if abs(amplitude) < 2 * se:
        return [
            "the seasonal curve's C is within two standard errors of 0, so there may be no seasons, and ts means "
            "little; check that the ages are in years, and rank it with --model vb3,seasonal"
        ]
    if amplitude < 0:
        return ["the seasonal curve's C is negative, so growth is slowest at the fixed ts, and not fastest"]
    return []


def vague_best(fits: Sequence[Fit]) -> list[str]:
    """A warning if the model that fits best is left out as vague, and no other model draws its curve."""
    kept = [one for one in fits if not math.isnan(aicc(one))]
    vague = [one.accepted() for one in fits if one.is_only_vague and not math.isnan(aicc(one.accepted()))]
    if not (kept and vague):
        return []
    best, rival = min(vague, key=aicc), min(kept, key=aicc)
    if aicc(best) >= aicc(rival) or twins([rival, best])[1]:
        return []
    return [
        f"{best.model.name} fits best (AICc {aicc(best):.2f}, against {aicc(rival):.2f} for {rival.model.name}), but "
        "it is vague, so the Akaike weights and the average of the models leave it out, and look surer than the data "
        "allow; --allow-vague keeps it in"
    ]


def too_few_replicates(options: GrowthOptions) -> list[str]:
    if not options.boot or in_each_tail(options.boot, options.level):
        return []
    return [
        f"{counted(options.boot, 'replicate')} cannot show {options.level:g}% limits, so the limits are too narrow; "
        f"the least is --boot {fewest_replicates(options.level)}, and many more are better"
    ]


def lost_replicates(result: Fit, replicates: Replicates, level: float) -> list[str]:
    failed, count = replicates.failed, len(replicates.sse)
    if failed / count < FEW_FAILED:
        return []
    warning = (
        f"{failed:,} of {counted(count, 'replicate')} of {result.model.name} failed: the bootstrap found no best curve "
        "for them, and they are left out of the statistics"
    )
    if failed / count > (100 - level) / 400:
        return [f"{warning}; these are the extreme ones, so the intervals are too narrow"]
    return [lesser(warning)]
