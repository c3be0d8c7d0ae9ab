"""The templates from which pages are made. They escape every value."""

from collections.abc import Iterator
from functools import cache
from typing import Any

import jinja2

from lifebatch.version import VERSION
from lifebatch.writers.plain import figure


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
    return environment


def page(template: str, **values: Any) -> Iterator[str]:
    stream = _environment().get_template(template).stream(version=VERSION, **values)
    stream.enable_buffering(1000)
    return stream
