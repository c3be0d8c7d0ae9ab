"""Options, declared once. The keyword, the flag, the job file's key and the provenance all come from here."""

import codecs
import math
import re
from collections.abc import Callable, Mapping
from dataclasses import Field, dataclass, field, fields
from datetime import date
from typing import Any, NamedTuple, Self, TypeVar

from lifebatch import limits
from lifebatch.errors import InputError, quoted, suggestion
from lifebatch.readers.extent import NAMED_DELIMITERS, delimiter_of, extent_of, header_rows_of
from lifebatch.readers.files.cells import as_cell, cell_text
from lifebatch.readers.files.source import Source, load
from lifebatch.readers.wishes import Wishes

T = TypeVar("T")
WishesT = TypeVar("WishesT", bound=Wishes)


class Kind(NamedTuple):
    """How to read an option from text or from a Python value. `parse` raises ValueError or TypeError."""

    parse: Callable[[Any], Any]
    expected: str
    metavar: str
    repeatable: bool = False
    is_file: bool = False
    """Whether the value names a further input, which a job file gives relative to itself."""


def option(default: T, kind: Kind, help: str) -> T:
    return field(default=default, metadata={"kind": kind, "help": help})


def _checked(value: T, good: bool) -> T:
    if not good:
        raise ValueError
    return value


def _number(value: Any) -> float:
    number = float(cell_text(value))
    return _checked(number, math.isfinite(number) and abs(number) <= limits.MAGNITUDE)


def _items(value: Any) -> list[Any]:
    if isinstance(value, str):
        return [item.strip() for item in value.split(",")]
    single = isinstance(value, Mapping | bytes) or not hasattr(value, "__iter__") or getattr(value, "shape", None) == ()
    return [value] if single else list(value)


def number(expected: str, good: Callable[[float], bool], metavar: str = "X") -> Kind:
    return Kind(lambda value: _checked(_number(value), good(_number(value))), expected, metavar)


def whole(least: int, most: int) -> Kind:
    def parse(value: Any) -> int:
        exact = int(value) if str(value).isdecimal() else _number(value)
        return _checked(int(exact), exact == int(exact) and least <= exact <= most)

    return Kind(parse, f"a whole number from {least:,} to the limit of {most:,}", "N")


def choice(*names: str) -> Kind:
    def parse(value: Any) -> str:
        name = str(value).strip().lower().replace("_", "-")
        return _checked(name, name in names)

    return Kind(parse, "one of " + ", ".join(names), "|".join(names))


def several(kind: Kind, metavar: str) -> Kind:
    """A list of one kind, written with commas."""

    def parse(value: Any) -> tuple[Any, ...]:
        items = tuple(kind.parse(item) for item in _items(value))
        return _checked(items, bool(items))

    return Kind(parse, f"a list with commas, each {kind.expected}", metavar)


def _texts(value: Any) -> tuple[str, ...]:
    return (str(value),) if isinstance(value, str) else tuple(_text(item) for item in _items(value))


def _some_texts(value: Any) -> tuple[str, ...]:
    """An empty list in a mapping would drop its condition, and so keep every row."""
    texts = _texts(value)
    return _checked(texts, bool(texts))


def _text(value: Any) -> str:
    cell = as_cell(value)
    is_single = isinstance(value, str | int | float | date) or getattr(value, "shape", None) == ()
    return cell_text(_checked(cell, is_single))


def repeatable(metavar: str) -> Kind:
    return Kind(_texts, "text, or a list of texts", metavar, repeatable=True)


def pairs(metavar: str, pattern: str = ".+=.*") -> Kind:
    """``NAME=VALUE``, repeatable. From Python or a job file, a mapping will do."""

    def parse(value: Any) -> tuple[str, ...]:
        if isinstance(value, Mapping):
            value = [f"{name}={item}" for name, given in value.items() for item in _some_texts(given)]
        return tuple(_checked(item, bool(re.fullmatch(pattern, item, re.DOTALL))) for item in _texts(value))

    return Kind(parse, metavar, metavar, repeatable=True)


def _recodings(value: Any) -> tuple[str, ...]:
    """From Python or a job file, ``{"age": {"YOY": 0}}`` will do."""
    if isinstance(value, Mapping) and all(isinstance(codes, Mapping) for codes in value.values()):
        value = [f"{role}:{_text(old)}={_text(new)}" for role, codes in value.items() for old, new in codes.items()]
    found: tuple[str, ...] = pairs("", "[^:]+:.*=.*").parse(value)
    return found


def layout_option(*names: str) -> str | None:
    return option(None, choice(*names), "how the input is set out (default: told from the file)")


def text(metavar: str) -> Kind:
    return Kind(_text, "text", metavar)


def _switch(value: Any) -> bool:
    cell = as_cell(value)
    return _checked(cell in ("True", 1), cell in ("True", "False", 0, 1))


def _encoding(value: Any) -> str:
    try:
        b"    ".decode(value, "ignore")
        return codecs.lookup(value).name
    except LookupError:
        raise ValueError from None


def _range(value: Any) -> str:
    return _checked(_text(value).strip(), bool(extent_of(_text(value))))


def _header_row(value: Any) -> str:
    given = _text(value).replace(" ", "").lower()
    header_rows_of(given)
    return given


def _delimiter(value: Any) -> str:
    """A tab or a blank goes by its name, which can be seen in a message and typed."""
    given = _text(value).replace("\\t", "\t")
    mark = delimiter_of(given if len(given) == 1 else given.lower())
    return next((name for name, named in NAMED_DELIMITERS.items() if named == mark), mark)


def _scales(value: Any) -> tuple[str, ...]:
    """A factor can be a fraction, since 1/12 has no short decimal."""
    found = []
    for item in pairs("").parse(value):
        role, given = item.split("=", 1)
        above, slash, below = given.partition("/")
        divisor = _number(below) if slash else 1
        factor = _number(_number(above) / _checked(divisor, divisor > 0))
        _checked(factor, factor >= 1 / limits.MAGNITUDE)
        found.append(f"{role}={factor!r}" if slash else item)
    return tuple(found)


SWITCH = Kind(_switch, "true or false", "")
FILE = Kind(load, "a file", "FILE", is_file=True)
ANY_NUMBER = number("a number", lambda _: True)


def key(declared: Field[Any]) -> str:
    """An option's name in provenance and job files. Only Python needs ``from_`` for ``from``."""
    return declared.name.rstrip("_")


def flag(declared: Field[Any]) -> str:
    return "--" + key(declared).replace("_", "-")


def meaning(declared: Field[Any]) -> str:
    """What an option does, for a user of Python."""
    kind, help = declared.metadata["kind"], declared.metadata["help"]
    help = help.replace("; repeatable", "; one, or a list")
    if kind.expected.startswith("one of") and "|" in kind.metavar:
        return f"{help} [{kind.metavar.replace('|', ', ')}]"
    return f"{help} [{kind.metavar}]" if "=" in kind.metavar else str(help)


@dataclass(frozen=True, kw_only=True)
class Options:
    """The options that every analysis has."""

    level: float = option(
        95.0, number("a percentage from 50 to 99.999", lambda v: 50 <= v <= 99.999), "confidence level, in percent"
    )
    column: tuple[str, ...] = option(
        (), pairs("ROLE=HEADER"), "say which column holds what, as in age=Years; repeatable"
    )
    ignore: tuple[str, ...] = option(
        (), repeatable("HEADER"), "leave this column out, and give no warning of it; repeatable"
    )
    where: tuple[str, ...] = option(
        (),
        pairs("HEADER=VALUE", ".+[=<>].*")._replace(expected="a condition such as sex=F, sex!=M or age>=65"),
        "keep only the rows that meet this; also !=, <, <=, > and >=; repeatable",
    )
    missing: tuple[str, ...] = option(
        (), repeatable("CODE"), "read this text or number as an empty cell, as for 999; repeatable"
    )
    recode: tuple[str, ...] = option(
        (),
        Kind(_recodings, "ROLE:OLD=NEW, such as age:YOY=0", "ROLE:OLD=NEW", repeatable=True),
        "replace a cell's content, as in age:YOY=0; repeatable",
    )
    scale: tuple[str, ...] = option(
        (),
        Kind(_scales, "a role and a factor over 0, such as mx=0.001 or age=1/12", "ROLE=FACTOR", repeatable=True),
        "multiply a column, as in age=1/12, in place of any unit in its header; repeatable",
    )
    sheet: str | None = option(None, text("NAME"), "the workbook's sheet to read, by name or number")
    range: str | None = option(
        None,
        Kind(_range, "cells from top left to bottom right, such as A5:K120, A5:K or 5:120", "CELLS"),
        "only these cells are the table, such as A5:K120, A5:K or 5:120",
    )
    header_row: str | None = option(
        None,
        Kind(_header_row, "a row's number from 1, a few rows such as 3-4, or none", "N"),
        "the header's row as the file counts it, or its rows such as 3-4, or none",
    )
    delimiter: str | None = option(
        None,
        Kind(_delimiter, "one character other than a quotation mark, or tab, or blank", "X"),
        "what separates the cells of a text file: a character, tab or blank",
    )
    encoding: str | None = option(
        None,
        Kind(_encoding, "an encoding such as utf-8, cp1252 or cp850", "NAME"),
        "the file's text encoding, such as utf-8 or cp1252",
    )
    decimal: str | None = option(None, choice("point", "comma"), "the decimal mark, where 1,234 is ambiguous")
    x_label: str | None = option(None, text("TEXT"), "the caption of the horizontal axis in the figure's first panel")
    y_label: str | None = option(None, text("TEXT"), "the caption of the vertical axis in the figure's first panel")
    panels: str = option("all", choice("all", "main"), "draw all the figure's panels, or only the main, first one")

    @classmethod
    def declared(cls, name: str) -> Field[Any] | None:
        """The option with this name, however its dashes are written."""
        wanted = name.replace("-", "_").rstrip("_")
        return cls.__dataclass_fields__.get(wanted) or cls.__dataclass_fields__.get(f"{wanted}_")

    @classmethod
    def by_keyword(cls, given: Mapping[str, Any]) -> dict[str, Any]:
        """The options that have a value, under their Python names."""
        values = {}
        for name, value in given.items():
            declared = cls.declared(name)
            if declared is None:
                raise InputError(f"unknown option {quoted(name)}; {suggestion(name, map(key, fields(cls)))}")
            if value is not None:
                values[declared.name] = value
        return values

    @classmethod
    def build(cls, given: Mapping[str, Any]) -> Self:
        declared = {one.name: one for one in fields(cls)}
        return cls(**{name: cls.parsed(declared[name], value) for name, value in cls.by_keyword(given).items()})

    @staticmethod
    def parsed(declared: Field[Any], value: Any) -> Any:
        kind = declared.metadata["kind"]
        try:
            return kind.parse(value)
        except InputError:
            raise
        except (ValueError, TypeError, OverflowError, AttributeError):
            raise InputError(f"{flag(declared)} should be {kind.expected}, found {quoted(value)}") from None

    def wishes(self) -> Wishes:
        """What the readers need to know. An analysis whose layouts need more gives its own kind."""
        return self._as(Wishes)

    def _as(self, kind: type[WishesT]) -> WishesT:
        return kind(**{f.name: getattr(self, f.name) for f in fields(kind) if hasattr(self, f.name)})

    def files(self) -> dict[str, Source]:
        """The further inputs that options name."""
        return {key(f): value for f in fields(self) if isinstance(value := getattr(self, f.name), Source)}

    def stored(self) -> dict[str, Any]:
        """Every option as a JSON value."""
        return {key(f): _stored(getattr(self, f.name)) for f in fields(self)}

    def words(self) -> list[str]:
        """The flags that give these options."""
        found = []
        for declared in fields(self):
            if getattr(self, declared.name) == declared.default:
                continue
            kind, value = declared.metadata["kind"], _stored(getattr(self, declared.name))
            items = [str(v).removesuffix(".0") if isinstance(v, float) else str(v) for v in _listed(value)]
            for item in items if kind.repeatable else [",".join(items)]:
                joined = [f"{flag(declared)}={item}"] if item.startswith("-") else [flag(declared), item]
                found += [flag(declared)] if kind is SWITCH else joined
        return found


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _stored(value: Any) -> Any:
    if isinstance(value, Source):
        return value.name
    return list(value) if isinstance(value, tuple) else value


@dataclass(frozen=True, kw_only=True)
class GroupedOptions(Options):
    by: tuple[str, ...] = option((), repeatable("HEADER"), "analyse each group in this column; repeatable")
    compare: bool = option(False, SWITCH, "test whether the groups differ")


@dataclass(frozen=True, kw_only=True)
class ResampledOptions(GroupedOptions):
    boot: int = option(
        1000, whole(0, limits.REPLICATES), "how many resamples give the confidence limits; 0 skips this bootstrap"
    )
    seed: int = option(1, whole(0, 2**64 - 1), "seed of the random draws; the same seed gives the same limits")
