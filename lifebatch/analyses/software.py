"""The versions of the software that a result rests on, since a seed's draws depend on them."""

import platform
import re
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import numpy as np

SCIPY_VERSION = re.compile(r"""^version = ["'](.+)["']$""", re.MULTILINE)


def software_versions() -> dict[str, str]:
    return {"python": platform.python_version(), "numpy": np.__version__, "scipy": _scipy_version()}


@cache
def _scipy_version() -> str:
    """From SciPy's version.py. Importing SciPy, or even importlib.metadata, would slow every short run."""
    spec = find_spec("scipy")
    if spec and spec.origin:
        with suppress(OSError):
            if found := SCIPY_VERSION.search(Path(spec.origin).with_name("version.py").read_text(encoding="utf-8")):
                return found[1]
    import scipy

    return str(scipy.__version__)
