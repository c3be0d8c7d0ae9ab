"""The versions of the software that a result rests on, since a seed's draws depend on them."""

import platform
from functools import cache

import numpy as np


def software_versions() -> dict[str, str]:
    return {"python": platform.python_version(), "numpy": np.__version__, "scipy": _scipy_version()}


@cache
def _scipy_version() -> str:
    """From the installer's record, since most runs have no other need to import SciPy."""
    from importlib import metadata

    try:
        return metadata.version("scipy")
    except metadata.PackageNotFoundError:  # A program that is frozen into one file has no such records.
        import scipy

        return str(scipy.__version__)
