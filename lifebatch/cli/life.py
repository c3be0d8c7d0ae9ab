"""The drop-in ``life < DECK > PRINTOUT``."""

import sys
from collections.abc import Sequence

from lifebatch import progress
from lifebatch.cli import console


def main(arguments: Sequence[str] | None = None) -> int:
    return console.guarded(lambda: _print_deck(arguments))


def _deck_name(words: Sequence[str]) -> str:
    if not words:  # The usual call, which need not wait for a parser.
        return "-"
    from lifebatch.cli.parsing import new_parser

    parser = new_parser(
        "life",
        "Read a LIFE deck and print LIFE's printout, with carriage control in column 1.",
        ["life < us1960.dat > us1960.out"],
    )
    parser.add_argument("deck", nargs="?", default="-", metavar="DECK", help="default: standard input")
    return str(parser.parse_args(words).deck)


def _print_deck(arguments: Sequence[str] | None) -> int:
    name = _deck_name(sys.argv[1:] if arguments is None else arguments)
    if name == "-" and sys.stdin and sys.stdin.isatty():
        console.tell("life: reading cards from the keyboard until the end of input; the usual call is: life < DECK")

    from lifebatch.analyses.life.compute import compute
    from lifebatch.analyses.life.options import LifeOptions
    from lifebatch.readers.document import Document, Part
    from lifebatch.readers.files.source import load
    from lifebatch.readers.life.deck import read_life_deck
    from lifebatch.readers.life.records import LifeCases
    from lifebatch.readers.reading import Reading
    from lifebatch.writers.life.printout import printout

    reading = Reading()
    with progress.step("reading"):
        document = Document(load(name), reading)
        deck = read_life_deck(Part(document))
    console.warn(reading.warnings)
    if deck.cases:
        with progress.step("analysing"):
            found = compute(document.name, LifeCases(deck.cases, from_deck=True), LifeOptions())
        with progress.step("writing the printout"):
            console.show(printout(found.tables["life_table"], found.details, found.warn, carriage_control=True))
        console.warn(found.warnings)
    if deck.faults:
        raise deck.faults[0]
    return console.DONE
