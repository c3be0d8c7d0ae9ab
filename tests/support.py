"""What the tests share: the project's files, and ways to run its commands."""

import json
import os
import struct
import subprocess
import sys
from pathlib import Path

import pytest

from lifebatch import InputError
from lifebatch.readers.files.source import Source

ROOT = Path(__file__).parent.parent
SAMPLES, GOLDEN = ROOT / "formats/samples", ROOT / "golden"
US_1960, HERRING = GOLDEN / "life/us1960/us1960.dat", GOLDEN / "growth/herring/genf.r81"
TABLE_1 = GOLDEN / "fertility/table2/table1.csv"
ONE_OF_EACH = {"life": US_1960, "growth": HERRING, "fertility": TABLE_1, "studbook": SAMPLES / "animals.csv"}
# The installed commands run the checkout's code, as the tests do.
ENVIRONMENT = os.environ | {
    "PATH": os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]]),
    "PYTHONPATH": str(ROOT),
}
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals, pipes or a shell")


def command(program, *words):
    return [str(Path(sys.executable).with_name(program)), *map(str, words)]


def run(program, *words, stdin="", env=None, **how):
    """Run an installed command. The pipes carry bytes, since a text pipe on Windows turns each LF into CR LF."""
    done = subprocess.run(
        command(program, *words),
        input=stdin.encode(),
        capture_output=True,
        env=ENVIRONMENT | (env or {}),
        timeout=120,
        **how,
    )
    done.stdout, done.stderr = (said.decode().replace("\r\n", "\n") for said in (done.stdout, done.stderr))
    return done


def file(content, name="input"):
    return Source(name, content if isinstance(content, bytes) else content.encode())


def saved(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def refusal(call, *arguments, **options):
    with pytest.raises(InputError) as caught:
        call(*arguments, **options)
    return str(caught.value)


def row(table, **wanted):
    (found,) = [entry for entry in table if all(entry[name] == value for name, value in wanted.items())]
    return found


def by_parameter(table, column="estimate", **wanted):
    return {r["parameter"]: r[column] for r in table if all(r[name] == value for name, value in wanted.items())}


def figures_of(result):
    """The tables without the account, which differs with how the input was saved."""
    return {name: table for name, table in result.tables.items() if name != "reading"}


def warned(result, text):
    return any(text in warning for warning in result.warnings)


def strict_json(text):
    return json.loads(text, parse_constant=lambda word: pytest.fail(f"{word} is not JSON"))


def dbase(rows, deleted=()):
    """A dBase file whose first row is its header."""
    width = max(len(cell) for cells in rows[1:] for cell in cells)
    fields = b"".join(struct.pack("<11sc4xB15x", name.encode(), b"C", width) for name in rows[0])
    records = [
        (b"*" if number in deleted else b" ") + "".join(cell.ljust(width) for cell in cells).encode("cp437")
        for number, cells in enumerate(rows[1:], 1)
    ]
    header = struct.pack("<4BIHH20x", 3, 99, 1, 1, len(records), 33 + len(fields), len(records[0]))
    return header + fields + b"\r" + b"".join(records) + b"\x1a"


def contents(folder):
    """A run's outputs, without its state."""
    return {
        p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file() and ".lifebatch" not in p.parts
    }


def rows_of(sheet):
    return list(sheet.head(len(sheet)))
