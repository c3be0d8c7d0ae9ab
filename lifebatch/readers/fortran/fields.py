"""The value of one FORTRAN input field. Each function returns None for text that is not one."""

import re

from lifebatch import limits

INTEGER = re.compile(r"[+-]?[0-9]{1,30}")
REAL = re.compile(r"([+-]?)([0-9]*)(\.[0-9]*)?(?:[EeDdQq]([+-]?[0-9]{1,4})|([+-][0-9]{1,4}))?")


def read_integer(field: str) -> int | None:
    """An ``I`` field. Blank is 0."""
    text = field.strip()
    return int(text) if INTEGER.fullmatch(text) else None if text else 0


def read_real(field: str, decimals: int = 0, scale: int = 0) -> float | None:
    """An ``F``, ``E``, ``D`` or ``G`` field, with implied `decimals` and a ``P`` `scale`. Blank is 0."""
    text = field.strip()
    if not text:
        return 0.0
    found = REAL.fullmatch(text)
    if not found:
        return None
    sign, whole, fraction, lettered, bare = found.groups()
    if not whole and fraction in (None, "."):
        return None
    exponent = int(lettered or bare) if lettered or bare else -scale
    value = float(f"{sign}{whole}{fraction or ''}e{exponent - (0 if fraction else decimals)}")
    return value if abs(value) <= limits.MAGNITUDE else None
