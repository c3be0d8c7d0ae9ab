"""Life tables, growth curves and studbook demography, from legacy decks and today's tables.

Each function takes a path, an open file or a mapping of columns (so a DataFrame works).
Its keyword options are the command's flags, with ``_`` for ``-``. It returns a `Result`
and raises `InputError`.
"""

from typing import Any

from lifebatch.analyses import registry as _registry
from lifebatch.analyses.result import Result
from lifebatch.errors import InputError
from lifebatch.tables import Table
from lifebatch.version import VERSION as _VERSION

__all__ = ["InputError", "Result", "Table", "fertility", "growth", "life", "studbook"]
__version__ = _VERSION


def life(source: Any, **options: Any) -> Result:
    """Chiang's life tables, from a LIFE deck or a table. See ``lifebatch life --help``."""
    return _registry.load("life").analyse(source, options)


def growth(source: Any, **options: Any) -> Result:
    """Growth curves, from a GROWBOOT file or a table. See ``lifebatch growth --help``."""
    return _registry.load("growth").analyse(source, options)


def fertility(source: Any, **options: Any) -> Result:
    """Reproductive life tables. A list of sources is a list of groups. See ``lifebatch fertility --help``."""
    return _registry.load("fertility").analyse(source, options)


def studbook(source: Any, **options: Any) -> Result:
    """ZIMS life tables. The flag ``--from`` is ``from_``. See ``lifebatch studbook --help``."""
    return _registry.load("studbook").analyse(source, options)
