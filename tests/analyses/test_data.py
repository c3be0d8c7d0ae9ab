"""The format `data` reads back, with the flags that the manual gives, to the figures of the input itself."""

import csv
import io
import math
import pickle

import pytest

import lifebatch
from lifebatch.analyses.data import first_difference
from lifebatch.batch.own_output import is_own_output
from lifebatch.cli.main import main
from lifebatch.tables import Table
from tests.support import GOLDEN, HERRING, ONE_OF_EACH, SAMPLES, TABLE_1, US_1960, refusal, saved

BY_CASE, BY_GROUP = {"by": "case"}, {"by": "group"}
WEIGHED = {"column": {"weight": "regression_weight", "frequency": "frequency"}}
FISH = "tank,sex,age,mass\n" + "".join(
    f"T{n * 7 % 5},{'FM'[n % 2]},{1 + n % 7},{round(900 * (1 - 0.7 ** (1 + n % 7)) + n * 37 % 41, 3)}\n"
    for n in range(70)
)
WEIGHTS = "".join(
    f"{1 + n % 5} {300 * (1 - 0.6 ** (1 + n % 5)) + n % 7:.1f} {1 + n % 2} {1 + n % 3}\n" for n in range(20)
)
RADIXES = "0 2 1 1000\n100\n0 900 9\n1 4000 80\n0 2 0 5000\n0 800 7\n1 3000 70\n0 2\n0 700 6\n1 2000 60\n"
BOOK = """id,sex,birth_date,sire,dam,death_date,death_type,exit_date,status,conception,sire_gamete_date,kind
=1,M,1990-01-01,,,2001-01-01,management,,dead,,,a
-2,F,1990-06-01,WILD,WILD,,,,alive,,,b
3,F,1995-01-01,=1,-2,,,,dead,,,a
4,M,1996-01-01,=1,-2,,,1999-01-01,lost,natural,1994-01-01,a
5,F,2000-01-01,4|=1,-2,2004-05-05,,,dead,in-vitro,,a
6,U,2003-01-01,=1,5,,,,alive,,Undetermined,a
7,F,,,,,,,,,,a
8,F,2006-01-01,,,,,,alive,,,b
9,F,1997-01-01,,,,,,alive,,,b
10,F,1999-01-01,,,1998-01-01,,,dead,,,a
"""
EVENTS = """id,date,event,value
4,1997-01-01,stage,adult
4,2000-02-02,found,
5,2002-01-01,repro-in,
5,2002-06-01,stage,adult
6,2004-01-01,sex,F
6,2005-01-01,move,@home
"""


def opened(source):
    if isinstance(source, list):
        return [opened(one) for one in source]
    return io.StringIO(source) if isinstance(source, str) else source


def data_of(result):
    file = io.BytesIO()
    result.write(file, format="data")
    return file.getvalue().decode("utf-8-sig")


def numbers(result):
    """Every cell that is no name, and no count of the file's own rows."""
    return [
        math.nan if value is None else value
        for name, table in result.tables.items()
        for row in table
        if name != "reading" and row.get("name") not in ("Records", "Invalid")
        for column, value in row.items()
        if not isinstance(value, str) and not column.startswith("case")
    ]


# The analysis, the input, the flags of the first run alone, of both runs, and of the second alone.
ROUND_TRIPS = [
    ("life", US_1960, {}, {}, BY_CASE),
    ("life", GOLDEN / "life/drosophila/drosophila.dat", {}, {}, BY_CASE),
    ("life", SAMPLES / "deck-manual.dat", {"radix": 1000}, {}, BY_CASE),
    ("life", RADIXES, {}, {"compare": True}, BY_CASE),
    ("life", SAMPLES / "areas.csv", {"by": "area", "fractions": [0.1], "open_age": 45}, {}, BY_CASE),
    ("life", SAMPLES / "hmd-deaths.txt", {"population": SAMPLES / "hmd-exposures.txt"}, {}, BY_CASE),
    ("life", "age,mx\n0,0.013\n1,0.00008\n5,0.0265\n", {}, {}, {}),
    ("life", "age,qx\n0,0.1\n1,0.3\n2,1\n", {}, {}, {}),
    ("life", "age,alive\n0-4,50\n5-9,30\n10-29,9\n", {}, {}, {}),
    ("life", "age,alive,ax\n0,50,0.5\n1,30,0.5\n2+,9,3.5\n", {}, {}, {}),
    ("life", "age,deaths\n0,12\n10,57\n20,31\n", {"layout": "ages-at-death"}, {}, {}),
    ("growth", HERRING, {}, {"residuals": True}, {}),
    ("growth", WEIGHTS, {}, {"resample": "cases"}, WEIGHED),
    ("growth", SAMPLES / "fish.csv", {"by": "sex"}, {"compare": True, "seed": 7}, BY_GROUP),
    ("growth", FISH, {"by": "sex", "cluster": "tank"}, {"measure": "weight"}, BY_GROUP | {"cluster": "cluster"}),
    ("growth", FISH + "T1,U,1,5\n", {"by": "sex", "where": "age<7"}, {"measure": "weight"}, BY_GROUP),
    ("fertility", TABLE_1, {}, {}, {}),
    *(
        ("fertility", SAMPLES / f"{name}.csv", {}, {}, {})
        for name in ("grid", "grid-turned", "long", "wide", "two-sex", "schedule")
    ),
    ("fertility", [SAMPLES / "grid.csv", TABLE_1], {}, {"compare": True, "sex_ratio": 0.6}, BY_GROUP),
    ("fertility", "age,1,2,3\n0,0,0,0\n1,4,dead,2\n2,9,,escaped\n3,1,,\n", {}, {"end": "alive"}, {}),
    ("fertility", "age,1,2,3\n0,0,0,0\n2,4,1,2\n5,9,,3\n7,1,,\n", {}, {"uneven": True}, {}),
    ("fertility", "age,1,2,sex ratio\n0,0,0,0.6\n1,4,1,0.6\n2,9,,0.3\n3,,,0.3\n", {}, {}, {}),
    ("fertility", "jar,day,alive,eggs,preadult\nb,0,5,0,9\nb,1,4,8,9\nb,2,0,0,9\na,0,6,0,9\na,1,2,7,9\n", {}, {}, {}),
    ("fertility", "age,1,2,sex ratio\n0,0,0,0.9\n1,4,1,0.6\n2,0,0,0.5\n3,9,,0.3\n", {}, {}, {}),
    ("fertility", "age,alive,eggs\n0,20,0\n1,18,32\n2,5,40\n", {}, {}, {}),
    ("fertility", 'id,"egg, old",larva,adult,sex,d1,d2\n1,1,1.5,1,F,3,4\n2,1,2,0.5,M,,\n', {}, {"step": 0.5}, {}),
    ("studbook", SAMPLES / "animals.csv", {}, {}, {}),
    ("studbook", SAMPLES / "animals.csv", {"events": SAMPLES / "events.csv"}, {"location": "SOUTH"}, {}),
    ("studbook", SAMPLES / "animals.csv", {"ids": ["003", "005", "008"]}, {}, {}),
    ("studbook", SAMPLES / "EXCHANGE.DBF", {"events": SAMPLES / "MOVES.DBF"}, {}, {}),
    ("studbook", SAMPLES / "zims-report.txt", {}, {}, {}),
    ("studbook", BOOK, {"skip_invalid": True}, {"offspring": "natural"}, {}),
    ("studbook", BOOK, {"skip_invalid": True, "where": "kind=a"}, {}, {}),
    ("studbook", BOOK, {"skip_invalid": True, "events": EVENTS}, {"repro_risk": True, "age_classes": "stages"}, {}),
]


@pytest.mark.parametrize(("name", "source", "first", "both", "second"), ROUND_TRIPS)
def test_the_data_give_the_same_figures(name, source, first, both, second, tmp_path):
    analyse, both = getattr(lifebatch, name), both | ({} if name == "life" else {"boot": 20})
    first = first | ({"events": opened(first["events"])} if "events" in first else {})
    result, path = analyse(opened(source), **first, **both), tmp_path / "input.tidy.csv"
    result.write(path, format="data")
    assert numbers(analyse(path, **both, **second)) == pytest.approx(numbers(result), rel=1e-9, nan_ok=True)
    assert is_own_output(path, "folder/input")


def test_a_deck_is_set_out_card_by_card():
    assert data_of(lifebatch.life(opened(RADIXES))).splitlines()[:4] == [
        "age,population,deaths,a,radix,case",
        "0,900,9,0.1,1000,1",
        "1,4000,80,,1000,1",
        "0,800,7,0.5,5000,2",
    ]


def test_only_the_animals_that_bear_on_the_figures_are_listed():
    result = lifebatch.studbook(opened(BOOK), skip_invalid=True, where="kind=a", boot=0)
    rows = list(csv.DictReader(io.StringIO(data_of(result))))
    # -2 is a dam, and the birth of 8 ends the window. 9 is neither, and 10 is impossible.
    assert [row["id"] for row in rows if row["counted"] == "no"] == ["'-2", "8"]
    assert not {"9", "10"} & {row["id"] for row in rows}
    assert [row["sire"] for row in rows if row["id"] == "5"] == ["4|'=1"]


def test_names_stay_text_and_none_is_taken_for_a_note():
    names = ["=SUM(A1)", "# 2", "Zürich, old", "Total"]
    table = {"age": [0, 1] * 4, "alive": [9, 4] * 4, "site": [name for name in names for _ in range(2)]}
    text = data_of(lifebatch.life(table, by="site", reference="=SUM(A1)"))
    assert [row["case"] for row in csv.DictReader(io.StringIO(text))][::2] == ["'=SUM(A1)", *names[1:]]


@pytest.mark.parametrize(
    ("name", "source", "reason"),
    [
        ("life", "0 3\n0 100 10\n1 90 30\n2 60 60\n", "read back to other figures: mx in the table life_table"),
        ("life", "0 3\n0 900 9\n1 4000 80\n999 50 9\n", "it would be refused"),
        ("fertility", [SAMPLES / "grid.csv", SAMPLES / "schedule.csv"], "different kinds (females, a schedule)"),
    ],
)
def test_what_would_not_read_back_is_not_written(name, source, reason, tmp_path):
    result = getattr(lifebatch, name)(opened(source))
    assert reason in refusal(result.write, tmp_path / "tidy.csv", format="data")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("value", "differs"), [(1 + 5e-9, False), (1 + 2e-8, True), (None, True)])
def test_only_rounding_errors_are_let_pass(value, differs):
    assert bool(first_difference({"t": Table({"x": [1.0]})}, {"t": Table({"x": [value]})})) == differs


def test_the_command_says_how_to_read_it_back(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["life", str(US_1960), "--level", "90", "--format", "data", "-o", "tidy.csv"]) == 0
    assert "lifebatch life tidy.csv --level 90 --by case" in capsys.readouterr().err


def test_a_pickled_result_keeps_its_data():
    result = lifebatch.life(US_1960)
    assert data_of(pickle.loads(pickle.dumps(result))) == data_of(result)


def test_a_run_writes_data_beside_csv(tmp_path):
    for name, path in ONE_OF_EACH.items():
        saved(tmp_path / "in" / name, path.read_bytes())
    saved(tmp_path / "in/life.data", US_1960.read_bytes())
    assert main(["run", str(tmp_path / "in"), "-o", str(tmp_path / "out"), "--format", "csv,data", "--jobs", "1"]) == 0
    for name in [*ONE_OF_EACH, "life.data"]:
        assert is_own_output(tmp_path / f"out/{name}.csv", name)
        assert is_own_output(tmp_path / f"out/{name}.tidy.csv", name)


def test_a_table_of_a_user_is_not_taken_for_ours(tmp_path):
    assert not is_own_output(saved(tmp_path / "fish.csv", "age,length\n1,20\n"), "fish")
    assert not is_own_output(saved(tmp_path / "fish.tidy.csv", "age,length,notes\n1,20,\n"), "fish")


HISTORIES = "id,sex,birth_date,death_date,counted,change_date,change,change_to\n1,F,2000-01-01,2005-01-01,yes,,,\n"


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("2,,,,,2001-01-01,sex,M", "one of the animals"),
        ("1,,,,,soon,sex,M", "should have a date"),
        ("1,,,,,2005-01-02,sex,M", "after the animal's death"),
        ("1,,,,,2001-01-01,colour,red", "change should be one of presence"),
        ("1,,,,,2001-01-01,presence,away", "here, exported, lost"),
        ("2,M,2000-01-01,,maybe,,,", "counted should be one of no, yes"),
    ],
)
def test_a_faulty_history_is_refused(row, message):
    assert message in refusal(lifebatch.studbook, opened(f"{HISTORIES}{row}\n"))


@pytest.mark.parametrize("radixes", [[1000, 2000], [0.5, 0.5]])
def test_a_case_has_one_radix_of_1_or_more(radixes):
    table = {"age": [0, 1], "population": [900, 4000], "deaths": [9, 80]}
    assert lifebatch.life(table | {"radix": [1, None]}).tables["life_table"][0]["lx"] == 1
    assert "the radix should be" in refusal(lifebatch.life, table | {"radix": radixes})


@pytest.mark.parametrize(("share", "message"), [(0.4, "the same in an age's rows"), (1.1, "from 0 to 1")])
def test_an_age_has_one_share_of_daughters(share, message):
    table = {"female": [1, 1, 2, 2], "age": [0, 1, 0, 1], "eggs": [0, 4, 0, 6]}
    assert message in refusal(lifebatch.fertility, table | {"daughter_share_at_age": [1, 0.5, 1, share]})


def test_the_headers_of_histories_can_be_written_as_words():
    text = HISTORIES.replace("change_date", "Change Date") + "1,,,,,2001-01-01,presence,lost\n"
    counts = lifebatch.studbook(opened(text), boot=0).tables["counts"]
    assert {row["name"]: row["value"] for row in counts}["Lost"] == 1
