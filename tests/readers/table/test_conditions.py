"""--where. The witness is the rows picked by hand, or the same file without the other rows."""

from datetime import date

import numpy as np
import pandas as pd
import pytest

import lifebatch
from tests.support import SAMPLES, figures_of, file, refusal, warned

LENGTHS = [100, 162, 199, 231, 246, 262, 268, 277]


def fish(header, cells, delimiter=";"):
    """Eight fish for each cell: 1 set of them for the first cell, 2 for the second, 4 for the third."""
    rows = [
        delimiter.join([cell, str(age), str(length)])
        for place, cell in enumerate(cells)
        for age, length in list(enumerate(LENGTHS, 1)) * 2**place
    ]
    return file("\n".join([delimiter.join([header, "age", "length"]), *rows]) + "\n")


def rows_filtered(result):
    return sum(entry["count"] for entry in result.tables["reading"] if entry["use"] == "filtered")


@pytest.mark.parametrize(
    "header, cells, where, kept",
    [
        ("sex", "M|F|U", "sex=M", [0]),
        ("sex", "M|F|U", " Sex == f ", [1]),
        ("sex", "M|F|", "sex != M", [1, 2]),
        ("sex", "M|F|NA", "sex=", [2]),
        ("sex", "M|F|U", ["sex=M", "sex==U"], [0, 2]),
        ("sex", "M|F|U", ["sex!=M", "sex!=U"], [1]),
        ("sex", "M|F|U", {"sex": ["M", "F"]}, [0, 1]),
        ("depth", "2|10|9", "depth<10", [0, 2]),
        ("depth", "2|10|9", "depth <= 2", [0]),
        ("depth", "-2|NA|1e1", "depth>-3", [0, 2]),
        ("depth", "2|10|9", ["depth>=9", "depth<10"], [2]),
        ("depth", "2.0|2|3", {"depth": np.int64(2)}, [0, 1]),
        ("depth", "2|deep|9", ["depth>2", "depth!=deep"], [2]),
        ("depth", "1,25|1,5|2,75", "depth>1.3", [1, 2]),
        ("depth", "1,25|1,5|2,75", "depth<1,500", [0]),
        ("depth", "1,500|1500|2,5", "depth=1500", [1]),
        ("depth", "1,000|1|2.5", "depth=1", [1]),
        ("tag", "007|7|8", "tag=7", [1]),
        ("caught", "2019-12-31|2020-06-01|2021-01-01", "caught<=2020", [0, 1]),
        ("caught", "2019-12-31|2020-06-01|2021-01-01", "caught>2020", [2]),
        ("caught", "31/12/2019|01/06/2020|00/00/0000", "caught>=2020-05", [1]),
        ("caught", "20191231|20200601|20210101", "caught>=2020", [1, 2]),
        ("caught", "1 Jun 2020|2020-06-01 10:30|2020-06-02", {"caught": date(2020, 6, 1)}, [0, 1]),
        ("class", "<1|1-4|85+", "class>=1", [1, 2]),
        ("class", "<1|1-4|85+", "class=<1", [0]),
        ("class", "under 1|5 to 9 years|85+", "class<85+", [0, 1]),
        ("class", "0-5 months|6-11 months|12 months", "class>=6", [1, 2]),
        ("size>10", "y|n|u", "size>10=y", [0]),
        ("size>=10", "y|n|u", "Size >= 10 != y", [1, 2]),
        ("Fat %", "1|2|3", "fat %>1", [1, 2]),
    ],
)
def test_rows_kept_are_those_picked_by_hand(header, cells, where, kept):
    result = lifebatch.growth(fish(header, cells.split("|")), where=where, boot=0)
    assert rows_filtered(result) == sum(len(LENGTHS) * 2**place for place in range(3) if place not in kept)


@pytest.mark.parametrize("where", [*(f"sex{sign}M" for sign in "~= <> ^= /= ¬= #= -= === !== =~".split()), "!sex=M"])
def test_a_foreign_operator_is_refused(where):
    assert "operator that is not known" in refusal(lifebatch.growth, fish("sex", "MF"), where=where)


@pytest.mark.parametrize(
    "cells, where, message",
    [
        ("M|F", "x>F", "words take only = and !="),
        ("1|deep", "x>0", 'found "deep"'),
        ("1|2", "x=>1", "for order, write <= or >="),
        ("1|2", "x>5", "no row meets"),
        ("1|2", {"x": []}, "should be a condition"),
        ("1,5|2,5", "x<1.500", "could be 1.5 or 1500"),
        ("6 months|2 years", "x>=1", "one unit"),
        ("1|9", "x>=6 months", "one unit"),
        ("01/02/2020|03/04/2020", "x>2020-02-15", "either of two"),
        ("2020-01-01 09:00|2020-01-01 15:00", "x>=2020-01-01 12:00", "time of day"),
    ],
)
def test_a_condition_in_doubt_is_refused(cells, where, message):
    assert message in refusal(lifebatch.growth, fish("x", cells.split("|")), where=where)


def test_an_inequality_that_drops_nothing_warns():
    assert warned(lifebatch.growth(fish("sex", "MF"), where="sex!=male", boot=0), "drops nothing")


@pytest.mark.parametrize("where", ["depth>1.2", "depth=1.234", "caught>=2020-02", {"tagged": np.True_}])
def test_typed_cells(where, tmp_path):
    days = pd.to_datetime(["2020-01-31", "2020-02-01", "2020-02-01"] * 8)
    frame = pd.DataFrame({"age": np.repeat(range(1, 9), 3), "length": np.repeat(LENGTHS, 3), "caught": days})
    frame = frame.assign(depth=[np.nan, 1.234, 1.234] * 8, tagged=[False, True, True] * 8)
    frame.to_excel(tmp_path / "fish.xlsx", index=False)
    for source in (frame, tmp_path / "fish.xlsx"):
        assert rows_filtered(lifebatch.growth(source, where=where, boot=0)) == 8


@pytest.mark.parametrize("junk", ["oops", "-5", "1e99", ""])
@pytest.mark.parametrize(
    "analysis, name, options",
    [
        ("life", "areas.csv", {"by": "area"}),
        ("growth", "fish.csv", {"boot": 0}),
        ("fertility", "long.csv", {"boot": 0}),
        ("fertility", "two-sex.csv", {"boot": 0}),
        ("studbook", "animals.csv", {}),
    ],
)
def test_rows_that_are_dropped_need_not_be_valid(analysis, name, options, junk):
    header, *rows = (SAMPLES / name).read_text(encoding="utf-8").splitlines()
    lines = [f"batch,{header}", *(f"good,{row}" for row in rows)]
    lines.insert(3, "bad" + f",{junk}" * len(header.split(",")))
    analyse = getattr(lifebatch, analysis)
    found = analyse(file("\n".join(lines), name), where="batch!=bad", **options)
    tables, plain = figures_of(found), figures_of(analyse(file("\n".join([header, *rows]), name), **options))
    if analysis == "studbook":  # Its count of records includes those that are dropped, since they can be parents.
        for each in (tables, plain):
            each["counts"] = [entry for entry in each["counts"] if entry["name"] != "Records"]
    assert tables == plain


@pytest.mark.parametrize("births", [("19890501", "19910501"), ("32629", "33359"), ("1989", "1991")])
def test_a_year_sets_apart_dates_that_look_like_numbers(births):
    book = file("id,sex,birth,death\n1,F,{},2000-01-01\n2,F,{},2001-01-01\n".format(*births))
    assert rows_filtered(lifebatch.studbook(book, where="birth>=1990")) == 1
