import pytest
from hypothesis import given
from hypothesis import strategies as st

from lifebatch.readers.files import storage
from lifebatch.readers.files.storage import BLANKS, JoinedRows

CELLS = st.text("ab1 \t\n\x1c\xa0\u2009\u3000", max_size=3) | st.sampled_from(["", "a", "a b"])


def test_the_blanks_are_all_that_python_strips():
    assert set(BLANKS) == {character for character in map(chr, range(0x110000)) if not character.strip()}


@given(st.lists(st.lists(CELLS, min_size=1, max_size=5), min_size=1, max_size=4), st.permutations(range(6)))
def test_a_large_table_gives_the_same_columns_in_any_order(rows, order):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(storage, "SMALL_TABLE", 0)
        patch.setattr(storage, "SINGLE_COLUMNS", 2)
        cells = JoinedRows.from_rows(rows)
        cells.expected = [index for index in order[1:3] if index < max(map(len, rows))]
        for index in order:
            assert cells.column(index) == [row[index] if index < len(row) else "" for row in rows]
