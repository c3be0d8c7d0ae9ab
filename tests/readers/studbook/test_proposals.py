import pytest

from lifebatch.readers.table.profile import SAMPLE_ROWS
from tests.readers.studbook.test_doubts import book, options_in, run, text
from tests.support import figures_of, file, refusal

ROLES = ("id", "sex", "birth_date", "death_date", "sire", "dam")
FOREIGN = dict(zip(ROLES, ["Tier", "Geschl", "geboren", "gestorben", "Vater", "Mutter"], strict=True))


def offer(source):
    last = refusal(run, source).splitlines()[-1]
    return options_in(last) if last.startswith("try: ") else None


@pytest.mark.parametrize(
    "headers",
    [
        FOREIGN.values(),
        ["Ape ID", "M or F", "DateBirth", "Found dead", "Dad", "Mom"],
        ["個体", "性", "誕生", "死亡", "父", "母"],
        ["v1", "v2", "v3", "v4", "v5", "v6"],
    ],
)
@pytest.mark.parametrize("order", [1, -1])
def test_one_offer_names_every_role(headers, order):
    columns = book(name="A{}".format) | {"row": [str(n) for n in range(30)], "mass": [f"{n}.5" for n in range(30)]}
    source = text(dict(list(columns.items())[::order]), **dict(zip(ROLES, headers, strict=True)))
    assert figures_of(run(source, **offer(source))) == figures_of(run(text(columns)))


def test_years_are_dates_under_a_header_that_says_so():
    columns = book() | {"birth_date": [str(1961 + n) for n in range(30)]}
    assert offer(text(columns, birth_date="YearBorn"))["column"] == ["birth_date=YearBorn"]
    assert offer(text(columns, birth_date="Jahr")) is None


def test_three_columns_of_dates_are_rivals():
    source = text(book() | {"Zugang": book()["birth_date"]}, **FOREIGN)
    assert offer(source) is None and 'could be "geboren", "gestorben", "Zugang"' in refusal(run, source)


def test_two_unique_columns_are_rivals_unless_parents_go_by_one():
    columns = book() | {"Ruf": [f"R{n}" for n in range(30)]}
    assert offer(text(columns, id="Tier"))["column"] == ["id=Tier"]
    source = text(columns, id="Tier", sire=None, dam=None)
    assert offer(source) is None and 'the id could be "Tier", "Ruf"' in refusal(run, source)


def test_a_lone_date_is_the_birth_only_in_a_pedigree():
    lone = FOREIGN | {"death_date": None}
    assert "birth_date=geboren" in offer(text(book(), **lone))["column"]
    assert offer(text(book(), **lone | {"sire": None, "dam": None})) is None


def test_dates_after_which_parents_bred_are_no_deaths():
    columns = book() | {"death_date": [f"{1961 + n}-09-15" for n in range(30)]}
    assert not any("death_date" in flag for flag in offer(text(columns, **FOREIGN))["column"])


@pytest.mark.parametrize("headers", [("Released", "Recaptured"), ("First seen", "Last seen"), ("Arrived", "Ende")])
def test_dates_of_something_else_are_not_offered(headers):
    assert offer(text(book(), birth_date=headers[0], death_date=headers[1])) is None


def test_the_birth_of_a_parent_is_no_rival():
    columns = book() | {"DamBorn": ["1950-01-01"] * 30}
    assert offer(text(columns, birth_date="WhenBorn"))["column"] == ["birth_date=WhenBorn"]


def test_parents_outside_the_sample_are_found():
    rows = (f"A{n},{'FM'[n % 2]},{1900 + n // 100}-01-15,A{n // 2 * 2 - 300}\n" for n in range(3 * SAMPLE_ROWS))
    assert offer(file("Tier,sex,born,Mutter\n" + "".join(rows)))["column"] == ["id=Tier", "dam=Mutter"]


@pytest.mark.parametrize(("male", "female"), ["12", "21", "10"])
def test_parents_show_what_the_codes_of_the_sexes_mean(male, female):
    source = text(book() | {"sex": [male, female] * 15})
    assert figures_of(run(source, **offer(source))) == figures_of(run(text(book())))


def test_codes_that_parents_do_not_explain_get_no_offer():
    assert offer(text(book() | {"sex": ["1", "2"] * 14 + ["3", "2"]})) is None
    assert offer(text(book() | {"sex": ["1", "2"] * 15}, sire=None)) is None
    assert "sex:0=U" in offer(text(book() | {"sex": ["1", "2"] * 14 + ["0", "2"]}))["recode"]


def test_the_later_date_is_an_exit_if_some_of_its_animals_were_shipped():
    columns = book() | {"was": ["dead", "shipped"] * 5 + ["alive"] * 20}
    offered = offer(text(columns, **FOREIGN))["column"]
    assert {"exit_date=gestorben", "status=was"} <= set(offered) and "death_date=gestorben" not in offered


def test_a_date_is_preferred_to_its_year():
    columns = book() | {"BirthYear": [str(1961 + n) for n in range(30)]}
    assert offer(text(columns, birth_date="DateBirth"))["column"] == ["birth_date=DateBirth"]
