"""Life tables, growth curves and studbook demography, from legacy decks and today's tables.

Each function takes a path, an open file or a mapping of columns (so a DataFrame works).
Its keyword options are the command's flags, with ``_`` for ``-``. It returns a `Result`
and raises `InputError`.
"""

from lifebatch.analyses.result import Result
from lifebatch.errors import InputError
from lifebatch.functions.fertility import fertility
from lifebatch.functions.growth import growth
from lifebatch.functions.life import life
from lifebatch.functions.studbook import studbook
from lifebatch.tables import Table
from lifebatch.version import VERSION as _VERSION

__all__ = ["InputError", "Result", "Table", "fertility", "growth", "life", "studbook"]
__version__ = _VERSION
