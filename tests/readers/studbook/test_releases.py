"""Every expected value is counted by hand from the histories beside it."""

import pytest

import lifebatch
from tests.support import warned

EXCHANGE = """STUD_ID,SEX,BDATE,SIRE_ID,DAM_ID,DATEIN,DATEOUT,DEATHDATE,LOCATION,DEAD
1,0,2000-01-01,UNK,UNK,2000-01-01,2006-01-01,2006-01-01,RIDGE,T
2,0,2000-01-01,UNK,UNK,2000-01-01,2001-01-01,,RIDGE,T
3,0,2000-01-01,UNK,UNK,2000-01-01,2010-01-01,2010-01-01,NORTH,T
4,0,2004-01-01,UNK,2,2004-01-01,2004-01-01,,RIDGE,T
5,0,2004-01-01,UNK,2,2004-01-01,,,NORTH,F
6,0,2005-01-01,UNK,2,2005-01-01,,,NORTH,F
7,0,2005-01-01,UNK,3,2005-01-01,,,NORTH,F
"""
MOVES = """STUD_ID,TRAN_CODE,LOCATION,TRAN_DATE
1,AA,NORTH,2000-01-01
1,BI,RIDGE,2001-01-01
1,BA,RIDGE,2006-01-01
2,AA,NORTH,2000-01-01
2,BI,RIDGE,2001-01-01
3,AA,NORTH,2000-01-01
3,BI,RIDGE,2001-01-01
3,AS,NORTH,2002-01-01
3,BA,NORTH,2010-01-01
4,AA,RIDGE,2004-01-01
5,AA,RIDGE,2004-01-01
5,AS,NORTH,2004-06-01
6,AA,RIDGE,2004-12-01
6,AS,NORTH,2004-12-10
7,AA,NORTH,2005-01-01
"""
"""3 is taken back in. 4 and 5 hatch in the wild, and 5 is taken in. 6 is taken in as an egg."""
NAMES = ("Births", "Imports", "Exports", "Deaths", "Alive", "NParKnownAge")
LEFT, FOLLOWED = (5, 2, 3, 1, 3, 0.5), (7, 0, 0, 2, 5, 2)


def run(tmp_path, moves=MOVES, **options):
    (tmp_path / "exchange.csv").write_text(EXCHANGE, encoding="utf-8")
    if moves:
        options["events"] = tmp_path / "moves.csv"
        options["events"].write_text(moves, encoding="utf-8")
    return lifebatch.studbook(tmp_path / "exchange.csv", boot=0, **options)


def counts(result):
    table = result.tables["counts"]
    return tuple(map(dict(zip(table["name"], table["value"], strict=True)).get, NAMES))


@pytest.mark.parametrize(
    "moves",
    [
        MOVES,
        MOVES.lower(),
        MOVES.replace("3,AS,NORTH", "3,AB,RIDGE,2002-01-01\n3,AS,NORTH"),
        "\n".join([MOVES.splitlines()[0], *reversed(MOVES.splitlines()[1:])]),
    ],
)
@pytest.mark.parametrize(
    ("options", "expected"),
    [({}, LEFT), ({"released": "follow"}, FOLLOWED), ({"location": ["NORTH", "ridge"]}, FOLLOWED)],
)
def test_releases_against_a_hand_count(tmp_path, moves, options, expected):
    assert counts(run(tmp_path, moves, **options)) == expected


def test_a_release_from_a_zoo_does_not_make_it_the_wild(tmp_path):
    assert counts(run(tmp_path, MOVES.replace("1,BI,RIDGE", "1,BI,NORTH"))) == LEFT


def test_the_account_names_the_sites(tmp_path):
    table = run(tmp_path).tables["reading"]
    assert dict(zip(table["name"], table["use"], strict=True))["release sites, out"] == "RIDGE"


def test_deaths_where_others_only_leave_ask_for_the_moves(tmp_path):
    assert warned(run(tmp_path, None), "where other animals only leave")
    assert not warned(run(tmp_path), "where other animals only leave")


@pytest.mark.parametrize("moves", [None, "id,date,event,value\n7,2006-01-01,move,SOUTH\n"])
def test_released_is_refused_without_moves(tmp_path, moves):
    with pytest.raises(lifebatch.InputError, match="--released follow needs"):
        run(tmp_path, moves, released="follow")
