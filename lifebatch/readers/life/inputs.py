"""The cases of `life`, from one file or from two."""

from dataclasses import replace

from lifebatch.errors import InputError
from lifebatch.readers.choose import choose
from lifebatch.readers.document import Document
from lifebatch.readers.files.source import Source
from lifebatch.readers.layout import Layout
from lifebatch.readers.life.cases import cases_of
from lifebatch.readers.life.deck_evidence import DECK
from lifebatch.readers.life.table import AGES_AT_DEATH, TABLE
from lifebatch.readers.life.two_files import DEATHS_FILE, POPULATION_FILE, joined
from lifebatch.readers.life.wishes import LifeWishes
from lifebatch.readers.reading import Reading
from lifebatch.readers.table.opening import refuse_table_options
from lifebatch.records import LifeCases

LAYOUTS: tuple[Layout[LifeWishes, LifeCases], ...] = (DECK, TABLE, AGES_AT_DEATH)


def read_life(source: Source, population: Source | None, wishes: LifeWishes, reading: Reading) -> LifeCases:
    document = Document(source, reading, wishes.encoding, wishes.sheet)
    if population is None:
        cases = choose(document, LAYOUTS, wishes).read(wishes)
        if cases.from_deck:
            refuse_table_options(source.name, DECK.title, wishes, "scale", "cause")
        return cases
    if wishes.layout not in (None, TABLE.name):
        raise InputError(f"--population goes with a table of deaths, but --layout is {wishes.layout}")
    deaths = choose(document, [DEATHS_FILE], wishes).read(wishes)
    recode = tuple(text for text in wishes.recode if text.partition(":")[0] in TABLE.roles)
    own = replace(wishes, recode=recode, cause=())
    people = choose(Document(population, reading, wishes.encoding), [POPULATION_FILE], own.for_another_file()).read(
        wishes
    )
    return cases_of(joined(deaths, people, population.name), wishes)
