"""What cannot be asked of recaptures, and what is wrong or doubtful in them, in words."""

import numpy as np

from lifebatch.analyses.growth.checks import MOST_NAMED, NameRows, each_named, remedy_for, uneven_scatter
from lifebatch.analyses.growth.options import GrowthOptions
from lifebatch.errors import InputError, counted
from lifebatch.numerics.growth.fabens import PARAMETERS
from lifebatch.numerics.growth.far_recaptures import find_far_recaptures
from lifebatch.numerics.growth.fit import Fit, Trouble
from lifebatch.numerics.growth.models import FLATTEST
from lifebatch.numerics.growth.outliers import CODES
from lifebatch.readers.growth.recaptures import Animals


def check_options(name: str, options: GrowthOptions) -> None:
    if fault := _fault(options):
        raise InputError(f"{name}: {fault}")


def _fault(options: GrowthOptions) -> str | None:
    if options.predict:
        return "--predict gives sizes at ages, but recaptures show no ages, so their curve has no t0 to count from"
    if options.model != "vb3":
        return (
            f"--model {options.model} needs known ages; recaptures are fitted only by Fabens's form of "
            "von Bertalanffy's curve, in which age cancels out, so leave out --model"
        )
    for name, value in options.fixed.items():
        if name not in PARAMETERS:
            return f"--fix names {name}, but recaptures show no ages, so their curve has only Yinf and k"
        if value <= 0:
            return f"--fix {name} should be over 0, found {value:g}"
    if len(options.fixed) == len(PARAMETERS):
        return "--fix holds Yinf and k, which leaves nothing to estimate"
    if options.start and len(options.start) != len(PARAMETERS):
        return f"with --layout recapture, --start should give Yinf, k, found {counted(len(options.start), 'value')}"
    return None


def failure(result: Fit, animals: Animals) -> str:
    """Why the data do not determine the curve."""
    released = animals.released
    if result.is_only_vague:
        index = 0 if result.trouble is Trouble.VAGUE_ASYMPTOTE else 1
        why = (
            f"{PARAMETERS[index]} would be {result.theta[index]:.4g} with a standard error of {result.se[index]:.3g}; "
            "a wider range of sizes, or longer times at liberty, would show how growth slows"
        )
    elif (animals.fish.size - released).mean() <= 0:
        why = "the animals did not grow, on average"
    elif result.model.fixed:
        why = "the fit does not converge. Try other values for --fix, or none"
    elif result.phi[1, 0] <= FLATTEST:
        why = (
            f"growth does not slow down over sizes at release of {released.min():g} to {released.max():g}, so the data "
            "show no asymptote. If it is known from elsewhere, give --fix Yinf=SIZE"
        )
    else:
        why = "the fit does not converge, as a parameter runs off to a limit or the iterations ran out"
    return f"the data do not determine the fabens curve: {why}"


def check_group(result: Fit, animals: Animals, name_rows: NameRows, options: GrowthOptions) -> list[str]:
    released, fish = animals
    if (shrank := int((fish.size < released).sum())) > len(released) / 2:
        return [
            f"{shrank:,} of {counted(len(released), 'animal')} are smaller at recapture than at release; check that "
            "the roles released and recaptured are not swapped, and that they are sizes in one unit and not counts"
        ]
    far = find_far_recaptures(released, fish.size, fish.age)
    if not len(far.records):
        return [] if result.trouble else uneven_scatter(result, options)
    values = [
        f"{released[at]:.10g} at release and {fish.size[at]:.10g} after {fish.age[at]:.4g} years, "
        f"where about {float(f'{usual:.2g}'):g} is usual"
        for at, usual in zip(far.records[:MOST_NAMED], far.usual, strict=False)
    ]
    subject = "a recapture is" if len(far.records) == 1 else f"{counted(len(far.records), 'recapture')} are"
    effect = "; this may be why the fit fails" if result.trouble else ""
    named = each_named(fish, far.records, name_rows, values)
    return [f"{subject} far from the rest: {named}{effect}. {_remedy(animals, animals.take(far.records))}"]


def _remedy(animals: Animals, far: Animals) -> str:
    """It is for the role in which a far record has a code such as 999, if there is one."""
    columns = {"recaptured": far.fish.size, "released": far.released, "years": far.fish.age}
    role = max(columns, key=lambda role: np.isin(columns[role], CODES).sum())
    others = {"recaptured": animals.fish.size, "released": animals.released, "years": animals.fish.age}
    del others[role]
    return remedy_for(role, columns[role], np.concatenate(list(others.values())))
