import pytest

import lifebatch
from tests.support import SAMPLES, dbase, figures_of, file, refusal, warned

HEADER = "id,sex,birth_date,sire,dam,death_date,entry_date,exit_date,death_type,dam_gamete_date\n"
GOOD = HEADER + "A,F,2000-01-01,,,,,,,\nB,M,2000-01-01,,,2004-01-01,,,,\nC,F,2003-01-01,B,A,,,,,\n"


def counts(source, **options):
    table = lifebatch.studbook(source, **options).tables["counts"]
    return dict(zip(table["name"], table["value"], strict=True))


IMPOSSIBLE = {
    "death before birth": "X,F,2001-01-01,,,2000-01-01,,,,",
    "entry before birth": "X,F,2001-01-01,,,,2000-01-01,,,",
    "exit before entry": "X,F,2001-01-01,,,,2002-01-01,2001-06-01,,",
    "death before exit": "X,F,2001-01-01,,,2002-01-01,,2003-01-01,,",
    "a dam that is younger": "X,F,2001-01-01,,C,,,,,",
    "a sire that is younger": "X,F,2001-01-01,B|X,,,,,,",
    "a gamete collected": "X,F,2001-01-01,,A,,,,,1999-01-01",
    "not a date": "X,F,2001-02-30,,,,,,,",
    "not one of natural, management": "X,F,2001-01-01,,,2002-01-01,,,eaten,",
    "no id": ",F,2001-01-01,,,,,,,",
    "a duplicate id": "C,F,2003-01-01,B,A,,,,,",
}


@pytest.mark.parametrize("kind", IMPOSSIBLE)
def test_an_impossible_record_stops_the_run_or_is_counted(kind):
    dirty = file(GOOD + IMPOSSIBLE[kind] + "\n")
    message = refusal(lifebatch.studbook, dirty)
    assert kind in message and "line 5" in message and "--skip-invalid" in message
    result = lifebatch.studbook(dirty, skip_invalid=True)
    assert result.tables["daily"] == lifebatch.studbook(file(GOOD)).tables["daily"] and warned(result, kind)
    assert counts(dirty, skip_invalid=True)["Invalid"] == 1


def test_all_faults_of_both_files_are_listed_at_once():
    animals = GOOD + "".join(f"X{n},F,2001-01-01,,,2000-01-01,,,,\n" for n in range(8)) + ",F,2001-01-01,,,,,,,\n"
    events = "id,date,event,value\nZ,2001-01-01,lost,\nB,2005-01-01,lost,\nC,2001-01-01,lost,\n"
    events += "A,2001-01-01,fly,\nA,2001-01-01,move,\nA,,lost,\n"
    message = refusal(lifebatch.studbook, file(animals), events=file(events, "events"))
    for words in (
        "8 with death before",
        "and 3 more",
        "no id",
        "events: 6 impossible",
        "not among",
        "after the animal's death",
        "before the animal's birth",
        "fly",
        "no value",
        "no date",
    ):
        assert words in message


def test_rows_that_disagree_about_one_id_are_both_left_out_and_their_young_lose_a_parent():
    found = counts(file(GOOD + "A,M,2000-01-01,,,,,,,\n"), skip_invalid=True)
    assert (found["Invalid"], found["Population"], found["UnkDam"]) == (2, 2, 1.0)


@pytest.mark.parametrize(
    "dam, known",
    [("001", True), ("1", False), ("0", True), ("UNK", False), ("MULT3", False), ("001|UNK", False), ("001|0", True)],
)
def test_ids_are_text(dam, known):
    found = counts(file(f"id,sex,birth,dam\n001,F,2000-01-01,\n0,F,2000-01-01,\nC,F,2003-01-01,{dam}\n"))
    assert found["NParKnownAge"] == 0.5 * known


def test_sex_codes_are_refused_and_odd_words_are_named():
    assert "write M, F or U" in refusal(lifebatch.studbook, file(GOOD.replace(",F,", ",2,").replace(",M,", ",1,")))
    assert warned(lifebatch.studbook(file(GOOD.replace("C,F", "C,W"))), '"W"')


def test_an_undated_death_is_a_loss_not_a_long_life():
    source = file(GOOD.replace("A,F,2000-01-01,,,", "A,F,2000-01-01,,,Undetermined"))
    assert warned(lifebatch.studbook(source), "taken as lost") and (
        counts(source)["Lost"],
        counts(source)["Alive"],
    ) == (1, 1)


def test_a_lone_late_date_is_doubted():
    many = GOOD + "".join(f"Y{n},F,2002-{n % 12 + 1:02}-{n % 28 + 1:02},,,,,,,\n" for n in range(40))
    assert warned(lifebatch.studbook(file(many + "Z,F,2101-01-01,,,,,,,\n")), "long after")
    assert not warned(lifebatch.studbook(file(many)), "long after")


@pytest.mark.parametrize(
    "ids", [["A", "C"], file("A\nC\n"), file("id\r\nA\r\nC"), file("A, C\n"), file("name,id\nx,A\ny,C\n")]
)
def test_a_list_of_ids(ids):
    assert counts(file(GOOD), ids=ids)["Population"] == 2


def test_unknown_ids_and_locations():
    assert warned(lifebatch.studbook(file(GOOD), ids=["A", "Z"]), '"Z"')
    assert '"Z"' in refusal(lifebatch.studbook, file(GOOD), ids=["Z"])
    assert '"SOUTH"' in refusal(lifebatch.studbook, SAMPLES / "animals.csv", location="SOUHT")


@pytest.mark.parametrize("location", [None, "south"])
def test_a_sparks_export_equals_the_same_plain_tables(location):
    animals = (
        (SAMPLES / "animals.csv").read_text(encoding="utf-8").replace("001|005", "UNK").replace("management", "natural")
    )
    moves = "id,date,event,value\n003,2000-03-15,move,SOUTH\n005,2002-10-18,move,SOUTH\n"
    sparks = lifebatch.studbook(SAMPLES / "EXCHANGE.DBF", events=SAMPLES / "MOVES.DBF", location=location)
    assert figures_of(sparks) == figures_of(lifebatch.studbook(file(animals), events=file(moves), location=location))


def test_sparks_without_moves_warns_of_last_locations():
    assert warned(lifebatch.studbook(SAMPLES / "EXCHANGE.DBF", location="SOUTH"), "MOVES.DBF")


def test_a_sparks_egg_is_born_in_and_dead_without_a_date_is_no_death():
    found = counts(
        file(
            dbase(
                [
                    ["STUD_ID", "ID", "SEX", "BDATE", "DATEIN", "DATEOUT", "DEATHDATE", "DEAD"],
                    ["7", "1", "0", "20010301", "20010105", "20020101", "", "T"],
                ]
            )
        )
    )
    assert (found["Births"], found["Imports"], found["Deaths"], found["Exports"]) == (1, 0, 0, 1)


def test_numbers_as_pandas_writes_them():
    found = counts(file("id,sex,birth,dam,death\n1,F,20000101,,20050101.0\n2,F,20030101,1.0,\n"))
    assert (found["NParKnownAge"], found["Deaths"]) == (0.5, 1)


def test_dates_that_are_not_used_and_a_lack_of_deaths_are_named():
    assert warned(
        lifebatch.studbook(file("id,sex,birth,Death Dt\n1,F,2000-01-01,\n2,F,2000-01-01,2001-01-01\n")), '"Death Dt"'
    )
    assert warned(lifebatch.studbook(file("id,sex,birth\n1,F,2000-01-01\n")), "no column gives deaths")


@pytest.mark.parametrize("birth, death, age", [("2001-12-21", "2001", 5), ("2001", "2001-01-11", 5)])
def test_a_mid_point_does_not_make_an_infant_death_impossible(birth, death, age):
    result = lifebatch.studbook(file(f"id,sex,birth,death\n1,F,{birth},{death}\n"))
    assert result.tables["tally"]["day"] == [0, age] and warned(result, "narrowed")


def test_no_role_can_be_scaled():
    assert "--scale cannot apply to birth_date" in refusal(lifebatch.studbook, file(GOOD), scale="birth_date=2")
