"""The figures that GROWBOOT's two files print."""

import numpy as np

from lifebatch.analyses.growth.estimates import Estimated, mean_square, residual_listing
from lifebatch.analyses.growth.options import GrowthOptions
from lifebatch.arrays import Floats
from lifebatch.errors import printable
from lifebatch.numerics.growth.sample import by_age
from lifebatch.numerics.growth.statistics import describe
from lifebatch.writers.growth.growboot_files import Bootstrap, Estimates, Growboot


def growboot_figures(file: str, found: Estimated, options: GrowthOptions) -> Growboot:
    result, summary = found.fit, by_age(found.fit.sample)
    estimates = Estimates(result.theta, result.iterations, result.sse, mean_square(result, result.sse), result.df)
    return Growboot(
        file=printable(file),
        title=printable(options.title),
        measure=options.measure.upper(),
        model=result.model.title,
        parameters=result.model.parameters,
        ages=result.sample.ages,
        summary=summary,
        estimates=None if result.trouble else estimates,
        failure=f"T{found.failure[1:]}." if result.trouble else "",
        bootstrap=_bootstrap(found, summary),
        residuals=residual_listing(result) if options.residuals and not result.trouble else None,
    )


def _bootstrap(found: Estimated, summary: dict[str, Floats]) -> Bootstrap | None:
    replicates = found.replicates
    if replicates is None or replicates.sizes is None:
        return None
    sizes: list[Floats] = []
    for running, observed in ((replicates.sizes.mean, summary["mean"]), (replicates.sizes.sd, summary["sd"])):
        # GROWBOOT's range is that of the running mean, and it takes in the original data.
        sizes += [running.mean, np.maximum(running.running_high, observed), np.minimum(running.running_low, observed)]
    theta = replicates.theta
    statistics = describe(theta) if len(replicates.sse) - replicates.failed > 1 else None
    return Bootstrap(mean_square(found.fit, replicates.sse), theta, replicates.iterations, statistics, sizes)
