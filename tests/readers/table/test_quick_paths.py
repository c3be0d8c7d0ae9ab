"""The quick readings of numbers equal the plain ones."""

from types import SimpleNamespace
from unittest.mock import patch

from hypothesis import given, seed
from hypothesis import strategies as st

from lifebatch.readers.reading import Account, Reading
from lifebatch.readers.table.numbers import NumberError, Numbers

NUMBERS = st.from_regex(r"-?[0-9]{1,4}(\.[0-9]{1,4})?", fullmatch=True) | st.text("019.,-\n", max_size=5)


def outcome(cells, delimiter, decimal):
    sheet = type("OneColumn", (SimpleNamespace,), {"__len__": lambda _: 0})
    numbers = Numbers(sheet(kind="text", delimiter=delimiter, head=lambda _: []), decimal, Account(Reading(), "input"))
    try:
        return repr(numbers.read(cells, "the value").tolist())
    except NumberError as error:
        return error.index, error.problem


@seed(1)
@given(st.lists(NUMBERS, max_size=3), st.sampled_from(",;\t"), st.sampled_from([None, "point", "comma"]))
def test_quick_numbers_equal_plain_ones(cells, delimiter, decimal):
    quick = outcome(cells, delimiter, decimal)
    with patch.object(Numbers, "_are_plain", return_value=False):
        assert quick == outcome(cells, delimiter, decimal)
