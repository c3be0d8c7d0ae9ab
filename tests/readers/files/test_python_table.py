"""Every expected cell is written out by hand, beside the object that holds it."""

import io
from collections import namedtuple
from datetime import datetime

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from lifebatch.readers.files.python_table import sheet_of
from lifebatch.readers.files.source import is_table, load
from tests.support import refusal

FISH = {"age": [1, 2], "length": [0.1, None], "sex": ["F", "M"]}
Fish = namedtuple("Fish", FISH)
MORNING, EVENING = datetime(2020, 1, 2, 8), datetime(2020, 1, 2, 20)


def cells(table):
    return [list(column) for column in sheet_of(load(table)).cells.columns]


@pytest.mark.parametrize(
    "table",
    [
        FISH,
        pd.DataFrame(FISH),
        pd.DataFrame(FISH).set_index("age"),
        pd.DataFrame(FISH).set_index(["age", "length"]),
        pd.DataFrame(FISH).astype({"age": "Int64", "length": "Float32", "sex": "category"}),
        pd.DataFrame(FISH).astype({"age": "category", "length": "float32[pyarrow]", "sex": "string"}),
        pd.DataFrame(FISH).astype({"length": "float32"}).to_records(index=False),
        pd.DataFrame(FISH).to_dict(),
        pl.DataFrame(FISH),
        pl.DataFrame(FISH).cast({"length": pl.Float32, "sex": pl.Categorical}),
        pl.DataFrame(FISH).to_dict(),
        pa.table(FISH),
        pa.record_batch(FISH | {"length": pa.array([0.1, None], pa.float32())}),
        pa.table(FISH | {"sex": pa.array(["F", "M"]).dictionary_encode()}),
        np.array([(1, 0.1, "F"), (2, np.nan, "M")], dtype=[("age", "i2"), ("length", "f4"), ("sex", "S1")]),
        np.genfromtxt(["age,length,sex", "1,0.1,F", "2,,M"], delimiter=",", names=True, dtype=None, usemask=True),
        FISH | {"length": np.ma.masked_equal([0.1, -9], -9)},
        FISH | {"length": list(np.ma.masked_equal([0.1, -9], -9)), "age": range(1, 3)},
        [{"age": 1, "length": 0.1, "sex": "F"}, {"sex": "M", "age": np.int64(2)}],
        (Fish(1, 0.1, "F"), Fish(2, None, "M")),
    ],
)
def test_every_kind_of_table_gives_the_same_cells(table):
    assert is_table(table) and not load(table).warnings
    assert cells(table) == [["age", 1, 2], ["length", 0.1, ""], ["sex", "F", "M"]]


@pytest.mark.parametrize("value", ["a.csv", ["a.csv"], [FISH, FISH], [pd.DataFrame(FISH)], [], io.StringIO(), None])
def test_files_and_lists_of_inputs_are_not_tables(value):
    assert not is_table(value)


@pytest.mark.parametrize("make", [dict, pd.DataFrame, pl.DataFrame, pa.table])
def test_times_of_day_stay_distinct(make):
    sheet = sheet_of(load(make({"when": np.array([MORNING, EVENING, None], "datetime64[ns]")})))
    assert [sheet.row(row) for row in (1, 2, 3)] == [["2020-01-02 08:00:00"], ["2020-01-02 20:00:00"], [""]]


def test_a_duration_does_not_pass_for_a_number():
    assert isinstance(cells({"age": np.array([5], "timedelta64[ns]")})[0][1], str)


def test_the_levels_of_a_header_are_joined():
    frame = pd.DataFrame([[1, 20]], columns=pd.MultiIndex.from_tuples([("age", ""), ("length", "mm")]))
    assert cells(frame) == [["age", 1], ["length mm", 20]]


@pytest.mark.parametrize("first", [dict, pd.Series])
@pytest.mark.parametrize("second", [dict, pd.Series])
def test_the_same_labels_in_another_order_are_aligned(first, second):
    table = {"age": first({"a": 1, "b": 2, "c": 3}), "length": second({"c": 30, "a": 10, "b": 20})}
    assert cells(table)[1] == ["length", 10, 20, 30] and not load(table).warnings


@pytest.mark.parametrize("labels, others", [("abc", "abd"), ("abc", [0, 1, 2]), ("aab", "aba"), ("abc", "aab")])
def test_other_labels_are_paired_by_position_with_a_warning(labels, others):
    table = {"age": pd.Series([1, 2, 3], list(labels)), "length": pd.Series([30, 10, 20], list(others))}
    (warning,) = sheet_of(load(table)).warnings
    assert cells(table)[1] == ["length", 30, 10, 20] and '"age", "length"' in warning and "by position" in warning


@pytest.mark.parametrize("labels", [["a", "a"], [np.nan, 1.0], pd.array([None, 1], "Int64")])
def test_columns_of_one_frame_get_no_warning(labels):
    frame = pd.DataFrame(FISH, index=labels)
    assert not load({"age": frame["age"], "length": frame["length"]}).warnings


def test_a_plain_list_beside_columns_in_two_orders_gets_a_warning():
    (warning,) = load({"age": {"a": 1, "b": 2}, "length": {"b": 20, "a": 10}, "sex": ["F", "M"]}).warnings
    assert '"sex"' in warning


def closed():
    file = io.StringIO("age\n1\n")
    file.close()
    return file


@pytest.mark.parametrize(
    "value, words",
    [
        (b"age,length", "io.BytesIO"),
        (3.5, "expected a path, an open file or a table"),
        (np.float64(3), "found float64"),
        (None, "found None"),
        (pd.DataFrame, "found type"),
        (np.ones((2, 2)), "each column with its name"),
        (pd.Series([1, 2]), "found Series"),
        (pl.Series([1, 2]), "found Series"),
        (pa.array([1, 2]), "found Int64Array"),
        (pl.LazyFrame(FISH), "collect()"),
        (closed(), "expected an open file"),
        ([], "an empty list"),
        ([[1, 2]], "a list of list"),
        ([{"age": 1}, 2], "row 2: expected a dict or a named tuple, found int"),
        ({"age": {1, 2}}, "set, which has no order"),
        ({"age": 1}, 'column "age" should be a sequence'),
        ({"age": np.array(1)}, 'column "age" should be a sequence'),
        ({"age": np.ones((2, 2))}, "2 dimensions"),
        ({"age": [1], "length": [1, 2]}, '"age" has 1, "length" has 2'),
        ({"age": {"a": 1}, "length": {"a": 1, "b": 2}}, "one length"),
        ({1: [1], "1": [2]}, "the same name"),
        (pd.DataFrame([[1, 2]], columns=["age", "age"]), "the same name"),
    ],
    ids=lambda value: type(value).__name__,
)
def test_a_wrong_kind_of_argument_is_refused(value, words):
    assert words in refusal(cells, value)


def test_an_open_text_file_is_already_decoded():
    source = load(io.TextIOWrapper(io.BytesIO("Río".encode("cp437")), encoding="cp437"))
    assert source.data.decode(source.encoding) == "Río" and load(io.BytesIO(b"a")).encoding is None
