import re
import shlex

import pytest

import lifebatch
from lifebatch.analyses.studbook.inputs import LAYOUTS
from lifebatch.readers.choose import identify
from lifebatch.readers.document import Document
from lifebatch.readers.reading import Reading
from lifebatch.readers.studbook.wishes import StudbookWishes
from tests.support import figures_of, file, row, warned


def book(count=30, name=str):
    """Odd animals are male. From the seventh, each has the pair before last for parents. The first third are dead."""
    numbers = range(1, count + 1)
    return {
        "id": [name(n) for n in numbers],
        "sex": ["FM"[n % 2] for n in numbers],
        "birth_date": [f"{1960 + n}-03-15" for n in numbers],
        "death_date": [f"{1980 + n}-07-20" if n <= count // 3 else "" for n in numbers],
        "sire": [name(n - 5 + n % 2) if n > 6 else "" for n in numbers],
        "dam": [name(n - 4 + n % 2) if n > 6 else "" for n in numbers],
    }


def text(columns, **headers):
    """A header of None drops its column."""
    kept = {headers.get(role, role): cells for role, cells in columns.items() if headers.get(role, role)}
    return file("".join(",".join(cells) + "\n" for cells in [list(kept), *zip(*kept.values(), strict=True)]))


def run(source, **options):
    return lifebatch.studbook(source, boot=0, **options)


def doubts(source, header, **options):
    return [warning for warning in run(source, **options).warnings if f'"{header}"' in warning]


def options_in(message):
    words = shlex.split(re.split("give |try: ", message)[-1])
    pairs = list(zip(words[::2], words[1::2], strict=True))
    return {name: [value for flag, value in pairs if flag == f"--{name}"] for name in ("column", "recode")}


def followed(source, header):
    (warning,) = doubts(source, header)
    return run(source, **options_in(warning))


def test_a_book_with_no_sexes_is_one_whose_sexes_are_all_unknown():
    result = run(text(book(), sex=None))
    assert figures_of(result) == figures_of(run(text(book() | {"sex": ["U"] * 30})))
    assert warned(result, "no column gives sexes") and not warned(run(text(book())), "no column gives sexes")


def test_a_zims_report_needs_no_sexes():
    report = "Studbook ID,Birth Date,Event Type,Date\n1,2000-01-01,Birth,2000-01-01\n,,Death,2003-01-01\n"
    result = run(file(report))
    assert warned(result, "no column gives sexes") and row(result.tables["counts"], name="Deaths")["value"] == 1


@pytest.mark.parametrize(
    "table",
    [
        "id,name,dob\n1,Ann,1990-01-01\n2,Bo,1991-01-01\n",
        "id,born,died\n1,1990-01-01,1999-01-01\n",
        "id,dob,event,date\n1,1990-01-01,visit,1999-01-01\n1,1990-01-01,visit,1999-02-01\n",
        "id,event,date\n1,visit,1999-01-01\n1,visit,1999-02-01\n",
        "STUD_ID,BDATE\n1,19900101\n",
    ],
)
def test_no_table_without_sexes_is_taken_for_a_studbook_unasked(table):
    assert not identify(Document(file(table), Reading(), None), [(LAYOUTS, StudbookWishes())])


@pytest.mark.parametrize(
    ("header", "male", "female"), [("M/F", "M", "F"), ("kön", "hane", "hona"), ("s", "2", "1"), ("Sexo", "M", "H")]
)
def test_sexes_under_another_header_are_named_with_their_codes(header, male, female):
    coded = book() | {"sex": [male, female] * 15}
    assert figures_of(followed(text(coded, sex=header), header)) == figures_of(run(text(book())))


def test_too_few_parents_prove_no_codes_but_a_header_still_names_the_column():
    def coded(count, header):
        return text(book(count) | {"sex": ["2", "1"] * (count // 2)}, sex=header)

    assert doubts(coded(14, "s"), "s") and not doubts(coded(12, "s"), "s")
    assert "--column sex=sexF1M2, and say" in doubts(coded(12, "sexF1M2"), "sexF1M2")[0]


def test_the_sex_of_a_parent_is_not_that_of_the_animal():
    assert not doubts(text(book(), sex="parent sex"), "parent sex")


@pytest.mark.parametrize(
    ("role", "header", "name"),
    [("dam", "Mutter", str), ("sire", "padre", "K{}".format), ("dam", "out of", "{:04}".format), ("sire", "by", str)],
)
def test_parents_under_another_header_are_told_by_their_sex(role, header, name):
    columns = book(name=name)
    assert figures_of(followed(text(columns, **{role: header}), header)) == figures_of(run(text(columns)))


def test_without_sexes_either_parent_is_offered():
    (warning,) = doubts(text(book(), sex=None, sire=None, dam="p"), "p")
    assert "--column sire=p or --column dam=p" in warning


def test_a_few_small_numbers_are_parents_only_under_a_header_that_says_so():
    assert doubts(text(book(16), dam="p"), "p") and not doubts(text(book(14), dam="p"), "p")
    assert doubts(text(book(14), dam="mum"), "mum")
    assert doubts(text(book(14, lambda n: str(100 + n)), dam="p"), "p")


@pytest.mark.parametrize(
    "cells",
    [
        [str(n + 1 if n % 2 else n - 1) for n in range(1, 31)],  # Mates.
        [str(2 + 2 * (n % 5)) for n in range(30)],  # Pens, whose numbers are those of females.
        [""] * 6 + [str(n - 5) for n in range(6, 30)],  # Older animals of both sexes.
    ],
)
def test_other_ids_are_no_parents(cells):
    assert not doubts(text(book() | {"other": cells}, sire=None, dam=None), "other")


@pytest.mark.parametrize(
    ("header", "gone", "here"), [("In colony", "no", "yes"), ("da", "0", "1"), ("ici", "", "x"), ("Ort", "weg", "hier")]
)
def test_a_column_that_says_who_is_still_there(header, gone, here):
    source = text(book() | {header: [gone] * 14 + [here] * 16})
    result = followed(source, header)
    assert run(source).tables["census"]["total"][-1] == 20 and result.tables["census"]["total"][-1] == 16
    assert not warned(result, "said to be alive")


@pytest.mark.parametrize(
    "cells",
    [["no"] * 11 + ["yes"] * 19, ["yes"] + ["no"] * 13 + ["yes"] * 16, ["no"] * 30],
    ids=["one has no end", "a resident is dead", "all alike"],
)
def test_a_flag_that_does_not_part_the_gone_from_the_living(cells):
    assert not doubts(text(book() | {"resident": cells}), "resident")


def test_a_pattern_that_chance_could_give_needs_a_header():
    cells = ["no"] * 27 + ["yes", "no", "no"]
    assert doubts(text(book() | {"present": cells}), "present") and not doubts(text(book() | {"q": cells}), "q")


def test_animals_that_the_status_calls_alive_are_not_doubted():
    columns = book() | {"status": ["dead"] * 10 + ["alive"] * 20, "line": ["old"] * 14 + ["new"] * 16}
    assert not doubts(text(columns), "line")


@pytest.mark.parametrize(("first_year", "is_doubted"), [(1950, False), (1965, True), (2000, False)])
def test_only_dates_within_lives_could_be_entries_or_exits(first_year, is_doubted):
    columns = book() | {"when": [f"{first_year + n}-01-01" for n in range(30)]}
    assert bool(doubts(text(columns), "when")) == is_doubted


def test_ignore_silences_a_doubt():
    assert not doubts(text(book(), dam="p"), "p", ignore="p")
