"""The witness is the table itself: each expected number is read off the text by eye."""

import re

import pytest

from lifebatch.readers.document import Document
from lifebatch.readers.reading import Reading
from lifebatch.readers.table.blocks import named_roles, read_blocks
from lifebatch.readers.table.headers import Role
from lifebatch.readers.table.units import scale_of
from lifebatch.readers.wishes import Wishes
from tests.support import file, refusal

ROLES = (
    Role("age", "age x", required=True, shared=True),
    Role("population", "population pop"),
    Role("deaths", "deaths died numberofdeaths dx"),
    Role("alive", "alive numberalive lx", excluded="Lx nLx L(x)"),
    Role("mx", "mx rate deathsrate"),
    Role("a", "a ax", shared=True),
)
TITLES = {"deaths": re.compile("Deaths"), "population": re.compile("Exposure|Population")}
BODY = "\n0,100,1,200,2\n5,300,3,400,4\n"
SEXES = ",Males,,Females,\nage,pop,deaths,pop,deaths" + BODY
WITHIN = "age,Male pop,Male deaths,Female pop,Female deaths" + BODY
FIRST, SECOND = {"age": 0, "population": 100, "deaths": 1}, {"age": 0, "population": 200, "deaths": 2}


def part(content):
    return Document(file(content), Reading()).parts[0]


def blocks(content, roles=ROLES, **wishes):
    return read_blocks(part(content), roles, Wishes(**wishes), TITLES)


def first_rows(content, **wishes):
    found = blocks(content, **wishes)
    return {name: {role: frame.values(role)[0] for role in frame.roles} for name, frame in found.items()}


@pytest.mark.parametrize(
    "content, one, other",
    [
        (SEXES, "Males", "Females"),
        (WITHIN, "Male", "Female"),
        ("Table 1\nAge,2019,,2020,\n,pop,deaths,pop,deaths" + BODY, "2019", "2020"),
        (",North,North,South,South\nage,pop,deaths,pop,deaths" + BODY, "North", "South"),
        ("Table 1,,M,,F\nage,pop,deaths,pop,deaths" + BODY, "M", "F"),
        ("Men,,,,Women,,\nage,pop,deaths,,age,pop,deaths\n0,100,1,,0,200,2\n5,3,1,,5,4,1\n", "Men", "Women"),
        (",Men,,,,Women,\nage,pop,deaths,,age,pop,deaths\n0,100,1,,0,200,2\n5,3,1,,5,4,1\n", "Men", "Women"),
        (",Men,,Women,\nage,pop,Number,pop,Number\n,,of deaths,,of deaths" + BODY, "Men", "Women"),
        ("age,Population,,Deaths,\n,Men,Women,Men,Women\n0,100,200,1,2\n5,3,4,1,1\n", "Men", "Women"),
        (",Population,,Deaths,\nage,Men,Women,Men,Women\n0,100,200,1,2\n5,3,4,1,1\n", "Men", "Women"),
        ("age,Population,,Deaths,\n,2019,2020,2019,2020\n0,100,200,1,2\n5,3,4,1,1\n", "2019", "2020"),
        ("age,pop_male,deaths_male,pop_female,deaths_female" + BODY, "male", "female"),
        ("age,Pop (males),Deaths (males),Pop (females),Deaths (females)" + BODY, "males", "females"),
        ("age,pop.m,deaths.m,pop.f,deaths.f" + BODY, "m", "f"),
        ("age,pop_a,deaths_a,pop_b,deaths_b" + BODY, "a", "b"),
        ("age,pop2019,deaths2019,pop2020,deaths2020" + BODY, "2019", "2020"),
        ("age,MalePop,MaleDeaths,FemalePop,FemaleDeaths" + BODY, "Male", "Female"),
        ("age,New York pop,New York deaths,Ohio pop,Ohio deaths" + BODY, "New York", "Ohio"),
        ("age,Male,Male,Female,Female\n,pop,deaths,pop,deaths" + BODY, "Male", "Female"),
        (
            "         Males           Females\nage    pop  deaths    pop  deaths\n  0    100       1    200       2\n"
            "  5    300       3    400       4\n 10    300       3    400       4\n",
            "Males",
            "Females",
        ),
    ],
)
def test_shapes_of_blocks(content, one, other):
    assert first_rows(content) == {one: FIRST, other: SECOND}
    assert named_roles(part(content), ROLES, Wishes()) == {"age", "population", "deaths"}


@pytest.mark.parametrize(
    "content",
    [
        "age,Population (thousands),,Deaths,\n,Men,Women,Men,Women" + BODY,
        ",Men,,Women,\nage,pop,deaths,pop,deaths\n,'000s,,'000s," + BODY,
        "age,Men pop in thousands,Men deaths,Women pop in thousands,Women deaths" + BODY,
    ],
)
def test_a_unit_reaches_every_block(content):
    found = {
        name: [scale_of(f.chosen[r]).factor for r in ("population", "deaths")] for name, f in blocks(content).items()
    }
    assert found == {"Men": [1000, 1], "Women": [1000, 1]}


def test_a_shared_column_serves_all():
    found = first_rows(",Males,,Females,,\nage,pop,deaths,pop,deaths,a\n0,100,1,200,2,0.1\n")
    assert found == {"Males": FIRST | {"a": 0.1}, "Females": SECOND | {"a": 0.1}}


@pytest.mark.parametrize(
    "header", [",Males,,Females\nage,pop,deaths,deaths", "age,Males pop,Males deaths,Females deaths"]
)
def test_a_block_that_lacks_a_required_role_is_refused(header):
    roles = [role._replace(required=role.name in ("age", "population")) for role in ROLES]
    assert '"Females" has no column for the population' in refusal(blocks, header + "\n0,9,1,2\n", roles)


@pytest.mark.parametrize(
    "content, wishes, expected",
    [
        (WITHIN, {"column": ["deaths=Female deaths"]}, {None: SECOND}),
        (SEXES, {"column": ["deaths=Females deaths"]}, {None: SECOND}),
        (SEXES, {"ignore": ["Males"]}, {"Females": SECOND}),
        (WITHIN, {"ignore": ["Male pop", "Male deaths"]}, {"Female": SECOND}),
        (SEXES.replace("pop", "N"), {"column": ["population=N"]}, {"Males": FIRST, "Females": SECOND}),
        (WITHIN.replace("age", "band"), {"column": ["age=band"]}, {"Male": FIRST, "Female": SECOND}),
    ],
)
def test_flags(content, wishes, expected):
    assert first_rows(content, **wishes) == expected


def test_rivals_are_not_blocks():
    assert first_rows("age,pop,Deaths,Infant deaths\n0,100,1,7\n") == {None: FIRST}
    assert "could each be the deaths" in refusal(blocks, "age,pop,deaths,died\n0,100,1,7\n")
    assert "could each be the deaths" in refusal(blocks, "age,pop,Deaths (all),Deaths (infant)\n0,100,1,7\n")


@pytest.mark.parametrize(
    "title, role",
    [
        ("Northland, Deaths (period 5x1), \tLast modified: 01 Jan 2020;  Methods Protocol: v6 (2017)", "deaths"),
        ("Isle, North, Exposure to risk (period 1x1),\tLast modified: 01 Jan 2020", "population"),
        ("Deaths", "deaths"),
        ("Ur, Population size (abridged)\tLast modified: 01 Jan 2020", "population"),
    ],
)
def test_a_title_says_what_the_sexes_hold(title, role):
    rows = "".join(
        f"  2015   {age:>9}             28.00           36.00           64.00\n" for age in ("0", "1-4", "5+")
    )
    found = blocks(f"{title}\n\n  Year          Age           Female            Male           Total\n{rows}")
    assert {name: frame.values(role)[0] for name, frame in found.items()} == {"Female": 28, "Male": 36, "Total": 64}
    assert role in found["Male"].account.assumptions["title"]


@pytest.mark.parametrize(
    "header, population, deaths",
    [
        ("age,pop,Number\n,,of deaths", "pop", "Number of deaths"),
        (",,Number\nage,pop,of deaths", "pop", "Number of deaths"),
        ("Age,Population,Deaths\n,(thousands),", "Population (thousands)", "Deaths"),
        ("Age,Population,Deaths\nyears,'000s,number", "Population '000s", "Deaths number"),
        ("Title\nAge,Population,Those lost\nx,P,dx", "Population P", "Those lost dx"),
        ("x,P,dx\nAge,Population,Those lost", "P Population", "dx Those lost"),
        ("Age,,\n,pop,deaths", "pop", "deaths"),
        ("Age,Mid-year,All\nAge,population,deaths", "Mid-year population", "All deaths"),
        (",(thousands),\nage,pop,deaths", "(thousands) pop", "deaths"),
        ("Population\nage,pop,deaths", "pop", "deaths"),
        (",Males,\nage,pop,deaths", "pop", "deaths"),
    ],
)
def test_headers_over_two_rows(header, population, deaths):
    frame = blocks(header + "\n0,100,1\n5,300,3\n")[None]
    assert (frame.chosen["population"], frame.chosen["deaths"]) == (population, deaths)
    assert frame.values("age").tolist() == [0, 5]


@pytest.mark.parametrize("name", ["Home", "area", "Home area"])
def test_a_flag_takes_either_row(name):
    frame = blocks("Home,Age,Number\narea,,alive\nN,0,9\nS,0,7\n", where=[f"{name}=S"], by=[name])[None]
    assert frame.values("alive").tolist() == [7]


def test_the_whole_header_says_more_than_a_row():
    assert first_rows("age,Deaths,Deaths\n,,rate\n0,5,0.1\n") == {None: {"age": 0, "deaths": 5, "mx": 0.1}}


@pytest.mark.parametrize("row", [",NA,NA", "abc,def,ghi", ",,many"])
def test_a_faulty_first_row_stays_data(row):
    assert len(blocks(f"age,pop,deaths\n{row}\n5,300,3\n")[None]) == 2


def test_a_title_lends_no_role():
    frame = blocks("Population,Northland\nyear,age,deaths\n2020,0,1\n")[None]
    assert list(frame.roles) == ["age", "deaths"] and frame.title == "Population Northland"


@pytest.mark.parametrize("header", ["age,lx,Lx", "age,l(x),L(x)", "age,lx,Lx (years)", "age,Alive,Alive\nx,lx,Lx"])
def test_an_excluded_spelling_is_another_column(header):
    assert first_rows(header + "\n0,9,7\n") == {None: {"age": 0, "alive": 9}}


def test_a_flag_can_name_an_excluded_spelling():
    assert first_rows("age,lx,Lx\n0,9,7\n", column=["alive=Lx"])[None]["alive"] == 7


def test_a_flag_keeps_the_excluded_spelling_apart():
    content = "Age,Left,Lived\nx,lx,Lx\n0,9,7\n"
    assert first_rows(content, column=["alive=lx"]) == {None: {"age": 0, "alive": 9}}


@pytest.mark.parametrize("captions", ["Males,Females", "M,F", "urban,rural"])
def test_one_part_of_the_deaths_does_not_pass_for_all(captions):
    assert "could each be the deaths" in refusal(blocks, f"age,pop,Deaths,\n,,{captions}\n0,100,1,2\n")


def test_an_empty_row_may_follow_the_captions():
    assert first_rows(SEXES.replace("\n", "\n,,,,\n", 1)) == {"Males": FIRST, "Females": SECOND}


def test_an_unknown_role_is_refused():
    assert '--column names the role "foo"' in refusal(lambda: blocks(SEXES, column=["foo=pop"]))
