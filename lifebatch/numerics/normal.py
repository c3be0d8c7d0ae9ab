"""The normal quantile, from the standard library, since scipy takes long to import."""

from statistics import NormalDist


def z_value(level: float) -> float:
    """The z that leaves `level` percent of a normal distribution between -z and z."""
    return -NormalDist().inv_cdf((100 - level) / 200)
