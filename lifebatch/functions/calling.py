"""What the four functions share: the types of their keywords, and the way in to an analysis."""

from collections.abc import Callable, Iterable, Mapping
from datetime import date
from functools import wraps
from typing import Any, TypeAlias, TypeVar, cast

from lifebatch.analyses import registry
from lifebatch.analyses.result import Result

Input: TypeAlias = Any
"""A path, an open file or a table. Tables have no common type, since they come from several libraries."""
Texts: TypeAlias = str | float | Iterable[str | float]
Numbers: TypeAlias = str | float | Iterable[float]
Pairs: TypeAlias = str | Iterable[str] | Mapping[str, Any]
Day: TypeAlias = str | int | date
FunctionT = TypeVar("FunctionT", bound=Callable[..., Result])


def with_any_spelling(function: FunctionT) -> FunctionT:
    """Accept ``**{"sex-ratio": 0.5}`` and ``**{"from": 1990}``, and make an unknown keyword an InputError."""

    @wraps(function)
    def call(source: Input, **options: Any) -> Result:
        return function(source, **registry.load(function.__name__).options.by_keyword(options))

    return cast(FunctionT, call)


def analyse(name: str, arguments: dict[str, Any]) -> Result:
    options = {keyword: value for keyword, value in arguments.items() if keyword != "source"}
    return registry.load(name).analyse(arguments["source"], options)
