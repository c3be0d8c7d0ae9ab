"""The layouts of `life`, and the cases from whichever of them one file has, or from two files."""

from dataclasses import replace

from lifebatch.errors import InputError
from lifebatch.readers.choose import choose
from lifebatch.readers.document import Document
from lifebatch.readers.files.source import Source
from lifebatch.readers.layout import Layout
from lifebatch.readers.life.cases import cases_of
from lifebatch.readers.life.deck_evidence import DECK
from lifebatch.readers.life.records import LifeCases
from lifebatch.readers.life.table import AGES_AT_DEATH, TABLE
from lifebatch.readers.life.two_files import DEATHS_FILE, POPULATION_FILE, joined
from lifebatch.readers.life.wishes import LifeWishes
from lifebatch.readers.table.opening import refuse_table_options

LAYOUTS: tuple[Layout[LifeWishes, LifeCases], ...] = (DECK, TABLE, AGES_AT_DEATH)


def read_any_layout(document: Document, population: Source | None, wishes: LifeWishes) -> LifeCases:
    if population is None:
        cases = choose(document, LAYOUTS, wishes).read(wishes)
        if cases.from_deck:
            refuse_table_options(document.name, DECK.title, wishes, "scale", "cause")
        return cases
    if wishes.layout not in (None, TABLE.name):
        raise InputError(f"--population goes with a table of deaths, but --layout is {wishes.layout}")
    deaths = choose(document, [DEATHS_FILE], wishes).read(wishes)
    recode = tuple(text for text in wishes.recode if text.partition(":")[0] in TABLE.roles)
    own = replace(wishes, recode=recode, cause=())
    other = Document(population, document.reading, wishes.encoding)
    people = choose(other, [POPULATION_FILE], own.for_another_file()).read(wishes)
    return cases_of(joined(deaths, people, population.name), wishes)
