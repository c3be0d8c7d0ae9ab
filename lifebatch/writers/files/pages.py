"""The templates from which pages are made. They escape every value."""

from collections.abc import Iterator
from functools import cache
from typing import Any

import jinja2

from lifebatch.version import VERSION
from lifebatch.writers.files.html_tables import LONG_WORD
from lifebatch.writers.plain import figure


def _is_long_worded(text: str) -> bool:
    return len(text) > LONG_WORD and max(map(len, text.split()), default=0) > LONG_WORD


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("lifebatch.writers.files"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["figure"] = figure
    environment.filters["thousands"] = "{:,}".format
    environment.globals["zip"] = zip
    environment.tests["long_worded"] = _is_long_worded
    return environment


def page(template: str, **values: Any) -> Iterator[str]:
    stream = _environment().get_template(template).stream(version=VERSION, **values)
    stream.enable_buffering(1000)
    return stream
