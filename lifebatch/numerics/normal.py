"""The normal quantile, from the standard library, since scipy takes long to import."""

Z_95 = 1.9599639845400538
"""The usual level's z is written out, since even `statistics` is a large import for a job as small as one deck."""


def z_value(level: float) -> float:
    """The z that leaves `level` percent of a normal distribution between -z and z."""
    if level == 95:
        return Z_95
    from statistics import NormalDist

    return -NormalDist().inv_cdf((100 - level) / 200)
