"""The layout of text, with tabulate as the witness of the fast path."""

import math
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tabulate import tabulate

import lifebatch
from lifebatch import tables
from lifebatch.writers import aligned, plain
from lifebatch.writers.life import report
from tests.support import ENVIRONMENT, US_1960

SEEDED = settings(derandomize=True, max_examples=150, deadline=None, database=None)
LOOK_LIKE_VALUES = ["007", "1e5", "1.50", "1,000", "nan", "inf", "True", "None"]
WORDS = st.text("ab1 -%\n\t\x1b\xa0é東京\u0301\x01", max_size=9) | st.sampled_from(LOOK_LIKE_VALUES)
FLOATS = st.floats() | st.floats(-11, 11) | st.sampled_from([0.0, -0.0, -1e-9, 9.9996, 1e308])


def by_tabulate(table, shown, labels):
    cells = [
        [format(value, spec) if spec and value is not None else plain.figure(value) for value in table[name]]
        for name, (_, spec) in shown.items()
    ]
    headers, body = [caption for caption, _ in shown.values()], list(zip(*cells, strict=True))
    align = ["left"] * labels + ["right"] * (len(headers) - labels) if body else None
    text = tabulate(body, headers, disable_numparse=True, colalign=align) + "\n"
    assert plain.grid(headers, body, labels) == text
    return text


@SEEDED
@given(
    rows=st.lists(st.tuples(WORDS, WORDS | FLOATS | st.booleans() | st.none(), FLOATS, st.integers(-999, 10**6))),
    spec=st.sampled_from(["", "g", ".3g", ".0f", ".3f"]),
    labels=st.integers(0, 4),
    chunk=st.sampled_from([1, 3, 5000]),
    long_rows=st.sampled_from([0, aligned.LONG_ROWS]),
)
def test_columns_equal_tabulate(rows, spec, labels, chunk, long_rows):
    name, mixed, x, n = ([row[place] for row in rows] for place in range(4))
    table = tables.Table({"name": name, "x": np.array(x), "n": np.array(n), "mixed": mixed})
    shown = {"name": ("地域", ""), "x": ("x", spec), "n": ("n %", spec), "mixed": ("", "")}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tables, "CHUNK_ROWS", chunk)
        patch.setattr(plain, "CHUNK_ROWS", chunk)
        patch.setattr(aligned, "LONG_ROWS", long_rows)
        assert plain.columns(table, shown, labels) == by_tabulate(table, shown, labels)


@pytest.mark.parametrize("rows", [2, aligned.LONG_ROWS])
def test_text_that_looks_like_a_number_stays_text(rows):
    lines = plain.grid(["plot", "dose"], [["007", "1.50"], ["1e5", "2"]] * (rows // 2)).splitlines()
    assert lines[2:4] == ["007       1.50", "1e5          2"]


@pytest.mark.parametrize(
    ("rows", "rows_in_all", "is_ordinary"),
    [
        (aligned.LONG_ROWS - 1, 0, True),
        (aligned.LONG_ROWS, 0, False),
        (2, aligned.LONG_ROWS - 1, True),
        (2, aligned.LONG_ROWS, False),
    ],
)
def test_tabulate_lays_out_all_but_long_tables(rows, rows_in_all, is_ordinary, monkeypatch):
    monkeypatch.setattr("tabulate.tabulate", lambda *_, **__: "by tabulate")
    assert (aligned.table(["n"], [["1"] * rows], 0, rows_in_all=rows_in_all) == "by tabulate\n") is is_ordinary


def test_a_decks_printout_does_not_load_tabulate():
    code = "import sys, lifebatch.cli.main; lifebatch.life(sys.argv[1]).report(); assert 'tabulate' not in sys.modules"
    subprocess.run([sys.executable, "-c", code, US_1960], env=ENVIRONMENT, check=True)


def test_a_wide_character_takes_two_places():
    table = tables.Table({"area": ["東京都", "Oslo"], "n": [1, 22]})
    lines = plain.columns(table, {"area": ("area", ""), "n": ("n", "")}, 1).splitlines()
    assert lines == ["area      n", "------  ---", "東京都    1", "Oslo     22"]


@SEEDED
@given(st.lists(FLOATS))
def test_a_column_has_none_for_each_value_that_is_not_finite(values):
    expected = [value if math.isfinite(value) else None for value in values]
    assert tables.Table({"x": np.array(values)})["x"] == expected


@pytest.mark.parametrize("seed", range(5))
def test_many_life_tables_equal_tabulate_case_by_case(seed, tmp_path, monkeypatch):
    rng = np.random.default_rng(seed)
    lines = ["area,age,population,deaths"]
    for area in range(7):
        size = 10 ** rng.integers(3, 8)
        for age in [0, 1, *range(5, rng.integers(60, 95), 5)]:
            lines.append(f"区{area},{age},{size},{1 + rng.poisson(size * 1e-4 * math.exp(age / 13))}")
    path = tmp_path / "areas.csv"
    path.write_text("\n".join(lines), encoding="utf-8")
    monkeypatch.setattr(aligned, "LONG_ROWS", 0)
    result = lifebatch.life(path, by="area")
    cases = list(tables.split(result.tables["life_table"], "case"))
    expected = [f"\nLife table: {case}\n\n" + by_tabulate(rows, report.LIFE_TABLE, 0) for (case,), rows in cases]
    assert len(cases) == 7
    assert "".join(expected) in result.report()
