"""The words for each table of a result, and for each of its columns."""

from lifebatch.writers.captions import COMMON, READING, Captions
from lifebatch.writers.fertility.captions import FERTILITY
from lifebatch.writers.growth.captions import GROWTH
from lifebatch.writers.life.captions import LIFE
from lifebatch.writers.studbook.captions import STUDBOOK

ANALYSES = {"life": LIFE, "growth": GROWTH, "fertility": FERTILITY, "studbook": STUDBOOK}


def captions_of(analysis: str, table: str) -> Captions:
    """A table that has no captions goes by its name."""
    own = READING if table == "reading" else ANALYSES[analysis].get(table, Captions(table, 1, {}))
    return own._replace(columns={**COMMON, **own.columns})
