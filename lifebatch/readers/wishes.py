"""What a user has said about how to read an input."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Wishes:
    """Each field is filled from the option of the same name. An analysis's layouts can add fields."""

    layout: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    column: tuple[str, ...] = ()
    ignore: tuple[str, ...] = ()
    where: tuple[str, ...] = ()
    by: tuple[str, ...] = ()
    missing: tuple[str, ...] = ()
    recode: tuple[str, ...] = ()
    scale: tuple[str, ...] = ()
