"""A whole result as JSON, one table row a line."""

import json
from collections.abc import Iterator

from lifebatch.tables import counted_chunks
from lifebatch.writers.encoding import encoded
from lifebatch.writers.findings import AnyFindings

SCHEMA = 1


def write_json(findings: AnyFindings) -> Iterator[bytes]:
    return encoded(_pieces(findings))


def _pieces(findings: AnyFindings) -> Iterator[str]:
    dump = json.JSONEncoder(allow_nan=False).encode
    yield f'{{"schema": {SCHEMA}, "analysis": {dump(findings.analysis)},\n'
    yield f' "provenance": {dump(findings.provenance)},\n "warnings": {dump(findings.warnings)},\n "tables": {{'
    for number, (name, rows) in enumerate(findings.tables.items()):
        yield f"{',' if number else ''}\n  {dump(name)}: ["
        for index, chunk in enumerate(counted_chunks(rows, f"rows of {name}")):
            yield ("," if index else "") + ",".join(f"\n   {dump(row)}" for row in chunk)
        yield "]"
    yield "}}\n"
