"""A run's summary, its table of old printouts, and the rows of its index page."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from lifebatch.batch.against import NO_INPUT, NO_PRINTOUT, NOT_COMPARED
from lifebatch.batch.state import FAILED, OK, SKIPPED, Entry, suffix_of
from lifebatch.batch.task import Place
from lifebatch.regression.verdict import DIFFERS
from lifebatch.tables import Table, from_rows

SUMMARY, PRINTOUTS, INDEX = OWN_FILES = ("summary.csv", "printouts.csv", "index.html")
COLUMNS = ("input", "analysis", "status", "message")
AGAINST = ("verdict", "printout", "differences", "difference", "left_out")
HEADLINE = ("groups", "n", "e0", "R0", "r", "T", "model")
PRINTOUT_COLUMNS = ("printout", "input", "verdict", "differences", "explanation", "line", "sha256")


@dataclass(frozen=True)
class Summary:
    inputs: Table
    printouts: Table | None
    """None without --against."""
    guessed: int
    packed: int


def summarise(entries: Iterable[Entry], printouts: Sequence[Place] | None) -> Summary:
    """The parameters of the growth models that were fitted follow the fixed columns. Then come the newest."""
    against = () if printouts is None else (*AGAINST, "explanation")
    columns: dict[str, list[Any]] = {name: [] for name in (*COLUMNS, *against, *HEADLINE, "sha256")}
    verdicts: list[dict[str, Any]] = []
    guessed = packed = 0
    for count, entry in enumerate(entries):
        row = entry.headline | {name: getattr(entry, name) for name in COLUMNS} | {"sha256": entry.sha256 or None}
        if printouts is not None:
            row |= {name: entry.against.get(name) for name in against} | {"verdict": verdict_of(entry)}
            verdicts += [one | {"input": entry.input} for one in entry.against.get("printouts", [])]
        for name in [name for name in row if name not in columns]:
            columns[name] = [None] * count
        for name, values in columns.items():
            values.append(legible(row.get(name)))
        guessed, packed = guessed + entry.guessed, packed + entry.packed
    for name in (*against[-1:], "sha256"):
        columns[name] = columns.pop(name)
    return Summary(Table(columns), None if printouts is None else _printout_table(verdicts, printouts), guessed, packed)


def _printout_table(verdicts: list[dict[str, Any]], printouts: Sequence[Place]) -> Table:
    compared = {(row["printout"], row.get("line")) for row in verdicts}
    unused = {"verdict": NO_INPUT, "explanation": "no input that was analysed goes with it"}
    rows = verdicts + [place._asdict() | unused for place in printouts if (place.printout, place.line) not in compared]
    for row in rows:
        # How a printout was paired says nothing of why it differs.
        if row.get("explanation") in (None, row.get("by_content")):
            row["explanation"] = " ".join(filter(None, [row.get("explanation"), row.get("difference")])) or None
    ordered = sorted(rows, key=lambda row: (row["printout"], row.get("line") or 0))
    return from_rows(PRINTOUT_COLUMNS, ({name: legible(value) for name, value in row.items()} for row in ordered))


def verdict_of(entry: Entry) -> str | None:
    return None if entry.status == SKIPPED else entry.against.get("verdict", NO_PRINTOUT)


def legible(value: Any) -> Any:
    """Bytes of a file's name that are not UTF-8 show as ``\\xe9``, so that two such names stay distinct."""
    if not isinstance(value, str) or value.isascii():
        return value
    try:
        return value.encode("utf-8", "surrogateescape").decode("utf-8", "backslashreplace")
    except UnicodeEncodeError:  # Windows allows other halves of characters in a name.
        return value.encode("utf-8", "backslashreplace").decode()


def index_rows(entries: Iterable[Entry], *, compared: bool) -> Iterator[dict[str, Any]]:
    """Each entry for the index page. A lower rank needs attention sooner."""
    for entry in entries:
        verdict = verdict_of(entry) if compared else None
        needs = [entry.status == FAILED, verdict in (DIFFERS, NOT_COMPARED), entry.status == OK, True]
        yield {
            "rank": needs.index(True),
            **{name: getattr(entry, name) for name in COLUMNS},
            "verdict": verdict,
            "printouts": entry.against.get("printouts", []) if compared else [],
            "headline": entry.headline,
            "suffixes": sorted(map(suffix_of, entry.outputs)),
        }
