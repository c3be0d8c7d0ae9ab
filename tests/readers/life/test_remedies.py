"""What a refusal offers, and --scale. The witness is the same table under usual headers, or a sum worked by hand."""

import io

import pytest

import lifebatch
from lifebatch import InputError
from lifebatch.analyses.groups import failures
from lifebatch.errors import Remedied
from tests.readers.life.test_table import (
    ALIVE,
    DEATHS,
    DYING,
    LABELS,
    MEAN_AGE_AT_DEATH,
    PEOPLE,
    RATES,
    STARTS,
    by_hand,
    counts,
    e0,
    table,
)
from tests.support import US_1960, file, refusal, warned

AGE, POPULATION, DEAD = ["age", *LABELS], ["population", *PEOPLE], ["deaths", *DEATHS]


def stack(keys, tables, headers="age,population,deaths", by_age=False):
    rows = [
        (index, f"{key},{age},{people + 7 * number},{died + number}")
        for number, key in enumerate(tables)
        for index, (age, people, died) in enumerate(zip(STARTS, PEOPLE, DEATHS, strict=True))
    ]
    rows = sorted(rows, key=lambda entry: entry[0]) if by_age else rows
    return file("\n".join([f"{keys},{headers}", *(line for _, line in rows)]) + "\n")


def offer(source, **options):
    """The flags on the last line, or None."""
    with pytest.raises(InputError) as caught:
        lifebatch.life(source, **options)
    last = str(caught.value).splitlines()[-1]
    assert isinstance(caught.value, Remedied) == last.startswith("try: ")
    return last.removeprefix("try: ") if last.startswith("try: ") else None


@pytest.mark.parametrize("by_age", [False, True])
@pytest.mark.parametrize(
    "keys, tables, flags",
    [
        ("Year,Sex", ["2031,F", "2031,M", "2032,F", "2032,M"], "--by Year --by Sex"),
        ("land,code,Health board", ["X,1,Fife", "X,2,Tayside", "X,3,Borders"], '--by "Health board"'),
        ("region,ward", ["N,a", "N,b", "S,c"], "--by ward"),
        (
            "vuosi,tulo,alue",
            [f"{y},{q},{a}" for y in (1, 2) for q in (1, 2) for a in "ab"],
            "--by vuosi --by tulo --by alue",
        ),
        ("weight,site", ["0.25,a", "0.75,b"], "--by site"),
        ("note,site", ["revised,a", ",b"], "--by site"),
        ("note", ["same", "same"], None),
    ],
)
def test_the_columns_that_part_stacked_tables(keys, tables, flags, by_age):
    assert offer(stack(keys, tables, by_age=by_age)) == flags


def test_an_offer_adds_to_the_groups_that_were_given():
    source = stack("Year,Sex", ["2031,F", "2031,M", "2032,F", "2032,M"])
    assert offer(source, by="Sex") == offer(source, where="Sex=F") == "--by Year"


def test_one_groups_remedy_stays_last():
    with pytest.raises(Remedied) as caught:
        failures({"F": Remedied("twice", [("by", "Year")])}, 0)
    assert str(caught.value) == "twice\n(in the group F; no group can be analysed)\ntry: --by Year"


def test_a_slip_in_one_age_is_no_stack():
    source = table(["stage", *"jjjaaa"], ["age", 0, 1, 5, 5, 45, 65], POPULATION, DEAD)
    assert offer(source) is None


def test_a_serial_number_names_no_table():
    assert (
        offer(table(["row", *range(12)], ["age", *STARTS * 2], ["pop", *PEOPLE * 2], ["deaths", *DEATHS * 2])) is None
    )


def test_rival_groupings_are_named():
    source = table(["one", *"aaaaaabbbbbb"], ["two", *"aaabbbbbbaaa"], AGE + LABELS, POPULATION + PEOPLE, DEAD + DEATHS)
    assert offer(source) is None and "--by one or --by two" in refusal(lifebatch.life, source)


def test_causes_of_death_are_not_offered_as_tables():
    source = stack("Cause of death", ["cancer", "other"])
    assert offer(source) is None and "all causes" in refusal(lifebatch.life, source)


@pytest.mark.parametrize(
    "columns, flags",
    [
        ([["ikä", *LABELS], ["kuolleet", *DEATHS], ["väki", *PEOPLE]], "age=ikä population=väki deaths=kuolleet"),
        (
            [["Nr", *range(1, 7)], ["Alter", *STARTS], ["Bev", *PEOPLE], ["Tote", *DEATHS]],
            "age=Alter population=Bev deaths=Tote",
        ),
        ([AGE, ["habitantes", *PEOPLE], DEAD], "population=habitantes"),
        ([AGE, POPULATION, ["obitos", *DEATHS]], "deaths=obitos"),
        ([AGE, ["n", *PEOPLE], ["all_deaths", *DEATHS]], "population=n deaths=all_deaths"),
        (
            [["AgeFrom", *STARTS], ["n", 1, 4, 10, 30, 20, 35], ["ResPop", *PEOPLE], ["RegDths", *DEATHS]],
            "age=AgeFrom population=ResPop deaths=RegDths",
        ),
        ([AGE, ["obs_rate", *RATES], ["life_expect", 75, 74, 71, 62, 33, 18]], "mx=obs_rate ex=life_expect"),
        ([["dia", *range(5)], ["vivos", 60, 41, 30, 8, 0]], "age=dia alive=vivos"),
        ([["edad", *range(40, 100, 10)], POPULATION, DEAD], "age=edad"),
        ([["dia", *range(1, 6)], ["acum", 0, 19, 31, 52, 60], ["alive", 60, 41, 29, 8, 0]], "age=dia"),
        ([["edad", *LABELS], ["mx", *RATES]], "age=edad"),
    ],
)
def test_roles_under_unknown_headers(columns, flags):
    assert offer(table(*columns)) == " ".join(f"--column {flag}" for flag in flags.split())


@pytest.mark.parametrize(
    "columns",
    [
        [AGE, ["hommes", *PEOPLE], ["femmes", *(n + 90 for n in PEOPLE)]],
        [AGE, ["kvinnor", *PEOPLE], ["barn", 0, 0, 2, 2900, 40, 0]],
        [AGE, ["a1", *PEOPLE], ["a2", *DEATHS], ["a3", *(n + 1 for n in DEATHS)]],
        [AGE, ["taux", *RATES]],
        [AGE, ["Survival (px)", 1, 0.9, 0.8, 0.7, 0.5, 0]],
        [AGE, ["annual_surv", 0.99, 0.9, 0.8, 0.7, 0.5, 0]],
        [AGE, ["Lx", 900, 800, 700, 400, 100, 0]],
        [["idx", *range(6)], ["edad", *range(40, 100, 10)], POPULATION, DEAD],
        [AGE, ["einwohner", 900, 800, 700, 500, 300, 90]],
        [["age", *range(6)], ["pituus", 90, 160, 210, 250, 270, 280], ["paino", 1, 4, 9, 15, 19, 22]],
        [AGE, ["obs_rate", *(rate * 1e5 for rate in RATES)]],
    ],
    ids=[
        "two sexes",
        "births",
        "a rival",
        "a rate or a q",
        "px",
        "px unmarked",
        "Lx",
        "an index",
        "a population",
        "sizes",
        "an unknown unit",
    ],
)
def test_no_offer_where_it_could_be_wrong(columns):
    assert offer(table(*columns)) is None


def test_rivals_for_a_role_are_named():
    source = table(AGE, ["popjan", *PEOPLE], ["popjul", *(n + 5 for n in PEOPLE)], DEAD)
    assert offer(source) is None and 'could be "popjan", "popjul"' in refusal(lifebatch.life, source)


def test_roles_and_groups_in_one_offer():
    source = stack("rok,plec", ["2031,K", "2031,M", "2032,K", "2032,M"], "wiek,ludnosc,zgony")
    assert offer(source) == "--column age=wiek --column population=ludnosc --column deaths=zgony --by rok --by plec"


def test_the_one_column_of_figures_in_each_of_two_files():
    deaths, people = table(AGE, ["OBS_VALUE", *DEATHS]), table(AGE, ["OBS_VALUE", *PEOPLE])
    assert offer(deaths, population=people) == "--column deaths=OBS_VALUE"
    assert offer(deaths, population=people, column={"deaths": "OBS_VALUE"}) == "--column population=OBS_VALUE"


def test_a_code_for_an_unknown_age():
    assert offer(counts(STARTS, "999\t\t3\n")) == "--missing 999"
    clash = table(["age", *STARTS, 999], [*POPULATION, 0], ["deaths", *DEATHS[:-1], 999, 3])
    assert offer(clash) is None and warned(lifebatch.life(clash, recode="age:999=unknown"), "3 deaths")


@pytest.mark.parametrize(
    "columns, scale",
    [
        ([["mx", *(rate * 1e5 for rate in RATES)]], {"mx": 1e-5}),
        ([["Deaths per 1,000", *(rate * 100 for rate in RATES)]], {"mx": 0.01}),
        ([["Population (lakhs)", *(n / 1e5 for n in PEOPLE)], DEAD], {"population": 1e5}),
        (
            [["Population (thousands)", *PEOPLE], ["deaths", *(3 * n for n in DEATHS)]],
            {"population": 1, "deaths": 1 / 3},
        ),
        ([POPULATION, DEAD, ["a", *[50] * 6]], {"a": 0.01}),
    ],
)
def test_a_scale_stands_in_place_of_the_unit(columns, scale):
    result = lifebatch.life(table(AGE, *columns), scale=scale)
    assert e0(result) == pytest.approx(by_hand()) and not result.warnings


@pytest.mark.parametrize(
    "ages", ["0 12 60 180 540 780", "<12 12-59 60-179 180-539 540-779 780+", "0 12-59 60 180 540 780+"]
)
def test_ages_in_months(ages):
    assert e0(lifebatch.life(counts(ages.split()), scale={"age": 1 / 12})) == pytest.approx(by_hand())


def test_a_cohorts_last_label_is_scaled_to_its_true_end():
    weeks = [f"{7 * week}-{7 * week + 6}" for week in range(8)]
    result = lifebatch.life(table(["age", *weeks], ["alive", *ALIVE]), scale={"age": 1 / 7})
    assert e0(result) == pytest.approx(MEAN_AGE_AT_DEATH)


def test_a_scale_for_the_second_file():
    people = table(AGE, ["population", *(n / 1000 for n in PEOPLE)])
    assert e0(lifebatch.life(table(AGE, DEAD), population=people, scale={"population": 1000})) == pytest.approx(
        by_hand()
    )


def test_a_scale_that_would_do_nothing_is_refused():
    assert "--scale names the role mx" in refusal(lifebatch.life, counts(), scale={"mx": 2})
    assert "--scale" in refusal(lifebatch.life, US_1960, scale={"deaths": 2})


@pytest.mark.parametrize(
    "header, values, shown_as, others",
    [
        ("Population (thousands)", PEOPLE, "#,##0.00,", [DEAD]),
        ("Population in millions", PEOPLE, "0.000,,", [DEAD]),
        ("Population (thousands)", [n / 1000 for n in PEOPLE], "0.00", [DEAD]),
        ("Population", PEOPLE, "#,##0,", [DEAD]),
        ("Death rate (%)", RATES, "0.00%", []),
        ("Death rate (%)", [100 * rate for rate in RATES], '0.00"%"', []),
        ("Death rate", RATES, "0.00%", []),
    ],
)
def test_a_unit_describes_what_a_workbook_shows(header, values, shown_as, others):
    import openpyxl

    book, saved = openpyxl.Workbook(), io.BytesIO()
    for cells in zip(AGE, [header, *values], *others, strict=True):
        book.active.append(cells)
    for cell in book.active["B"][1:]:
        cell.number_format = shown_as
    book.save(saved)
    assert e0(lifebatch.life(file(saved.getvalue(), "book.xlsx"))) == pytest.approx(by_hand())


@pytest.mark.parametrize("lost, warns", [([10, 0, 5, 0, 0, 0, 0, 0], True), ([9, 0, 5, 0, 0, 0, 0, 0], False)])
def test_a_column_of_losses_is_known_by_its_sums(lost, warns):
    deaths = [DYING[0] - 10, DYING[1], DYING[2] - 5, *DYING[3:]]
    result = lifebatch.life(table(["age", *range(8)], ["alive", *ALIVE], ["deaths", *deaths], ["escaped", *lost]))
    assert warned(result, "--ignore escaped") == warns


@pytest.mark.parametrize(
    "ages, rates, warns",
    [
        (STARTS, [rate / 100 for rate in RATES], True),
        (STARTS, [rate / 10 for rate in RATES], True),
        (STARTS, [rate * 60 for rate in RATES], True),
        (STARTS, RATES, False),
        # With no deaths before the last age, the mean age at death is that age and 1 / m.
        ([0, 60], [0, 1 / 64], False),
        ([0, 60], [0, 1 / 66], True),
        ([0, 200], [0, 1 / 99], False),
        ([0, 200], [0, 1 / 101], True),
        (range(8), [0] * 7 + [1 / 13], False),
        (range(8), [0] * 7 + [1 / 15], True),
        (range(7), [0] * 6 + [1 / 15], False),
        # A q of 1 in the first interval leaves half of its width.
        ([0, 2, 3, 4, 5.1], [1.1, 1, 1, 1, 1], True),
        ([0, 2, 3, 4, 4.9], [1.1, 1, 1, 1, 1], False),
        ([0, 2, 3, 4, 9], [0.9, 0.1, 0.1, 0.1, 1], False),
    ],
)
def test_an_absurd_life_expectancy(ages, rates, warns):
    assert warned(lifebatch.life(table(["age", *ages], ["mx", *rates])), "--scale mx=") == warns


@pytest.mark.parametrize(
    "labels",
    [
        "0 Jahre|1 Jahr|5 Jahre|15 Jahre|45 Jahre|65 Jahre",
        "<1 an|1-4 ans|5-14 ans|15-44 ans|45-64 ans|65+ ans",
        "0歳|1歳|5歳|15歳|45歳|65+",
    ],
)
def test_ages_in_an_unknown_unit_stand_as_they_are(labels):
    source = counts(labels.split("|"))
    assert e0(lifebatch.life(source)) == pytest.approx(by_hand())
    assert e0(lifebatch.life(source, scale={"age": 1})) == pytest.approx(by_hand())


def test_ages_in_two_unknown_units_are_refused_even_so():
    source = counts("0 Monate|1 Monat|5 Jahre|15 Jahre|45 Jahre|65 Jahre".split("|"))
    assert "0 Monate" in refusal(lifebatch.life, source, scale={"age": 1})


def test_a_table_with_no_header_is_read_by_letters():
    source, letters = table(LABELS, DEATHS, PEOPLE), {"age": "col.A", "population": "col.C", "deaths": "col.B"}
    assert offer(source, header_row="none") == " ".join(f"--column {role}={name}" for role, name in letters.items())
    assert e0(lifebatch.life(source, header_row="none", column=letters)) == pytest.approx(by_hand())


def test_a_column_that_is_named_by_letter_keeps_its_unit():
    thousands = ["Population (thousands)", *(n / 1000 for n in PEOPLE)]
    source = table(AGE, ["Population (thousands)", *[1] * 6], thousands, DEAD)
    assert e0(lifebatch.life(source, column={"population": "col.C"})) == pytest.approx(by_hand())


def test_individuals_by_day_are_not_taken_for_ages_by_day():
    assert offer(table(["id", *"111222333"], ["day", *"123" * 3], ["alive", *"111110100"])) is None


def test_deaths_without_a_population_may_be_chances(tmp_path):
    path = tmp_path / "in.csv"
    path.write_text("age,deaths\n0,0.004\n1,0.0002\n", encoding="utf-8")
    assert "--column mx=HEADER or qx=HEADER" in refusal(lifebatch.life, path)
