"""The table `reading`. The witness is the test's own count of what it wrote into each file."""

import random
from collections import Counter
from typing import NamedTuple

import openpyxl
import pytest

import lifebatch
from tests.support import dbase, figures_of, refusal, saved, warned

FISH = "age,length\n1,10\n2,18\n3,24\n4,28\n5,30\n"


class Sample(NamedTuple):
    analysis: str
    text: str
    options: dict
    skipped: str = ""
    """A row that the reader leaves out."""


TABLES = {
    "life": Sample("life", "age,population,deaths\n0,900,9\n1,800,4\n5,700,70", {}, "All ages,2400,83"),
    "cohort": Sample("life", "age,alive\n0,20\n1,12\n2,5", {}),
    "growth": Sample("growth", FISH, {"boot": 0}, "3,NA"),
    "long": Sample("fertility", "female,age,eggs\n1,0,0\n1,1,4\n1,2,6\n2,0,0\n2,1,5", {"boot": 0}),
    "two-sex": Sample(
        "fertility", "id,egg,adult,sex,d1,d2\n1,2,2,F,3,9\n2,3,2,F,1,4\n3,2,2,M,,\n4,2,,N,,", {"boot": 0}
    ),
    "studbook": Sample(
        "studbook", "id,sex,birth date,death date\n1,F,2000-01-01,2005-01-01\n2,M,2000-03-01,2006-01-01", {}
    ),
}
GRID = Sample("fertility", "age,1,2,3\n0,0,0,0\n1,4,0,3\n2,9,7,\n3,2,,", {"boot": 0})


def cells(text):
    return [line.split(",") for line in text.splitlines()]


def write(path, rows):
    if path.suffix != ".xlsx":
        return saved(path, "".join(",".join(row) + "\n" for row in rows))
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append([int(cell) if cell.isdigit() else cell or None for cell in row])
    book.save(path)
    return path


def analyse(sample, path, **options):
    return getattr(lifebatch, sample.analysis)(path, **sample.options, **options)


def entries(result, part):
    return [entry for entry in result.tables["reading"] if entry["part"] == part]


def fates(result):
    counts = Counter()
    for entry in entries(result, "rows"):
        counts[entry["use"]] += entry["count"]
    return counts


def figures(result):
    return repr({name: list(table) for name, table in figures_of(result).items()})


def scatter(chance, rows, extras):
    for extra in extras:
        for _ in range(chance.randrange(3)):
            rows.insert(chance.randint(1, len(rows)), extra)


def surround(chance, rows):
    titles = [["Survey of the north shore"], [], ["Kept by the field station"]][: chance.randrange(4)]
    notes = [[], ["Note: copied from the ledger"], ["Source: the station"]][: chance.randrange(4)]
    return titles + rows + notes


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize("name", TABLES)
def test_a_table_adds_up(name, suffix, tmp_path):
    sample = TABLES[name]
    clean = figures(analyse(sample, saved(tmp_path / "a.csv", sample.text)))
    for seed in range(8):
        chance = random.Random(seed)
        header, *data = cells(sample.text)
        extra = ["observer", "boat"][: chance.randrange(3)]
        body = [["north", *extra, *row] for row in data + cells(sample.skipped) * chance.randrange(2)]
        dropped = [["south", *extra, *chance.choice(data)] for _ in range(chance.randrange(3))]
        rows = [["site", *(word.title() for word in extra), *header], *body, *dropped]
        headers = rows[0]
        scatter(chance, rows, [[], ["# checked twice"]])
        rows = surround(chance, rows)
        result = analyse(sample, write(tmp_path / f"a.{suffix}", rows), where=["site=north"])
        counts = fates(result)
        assert sum(counts.values()) == sum(map(any, rows)), rows
        assert (counts["used"], counts["filtered"]) == (len(data), len(dropped)), rows
        assert figures(result) == clean, rows
        columns = entries(result, "column")
        assert [column["name"] for column in columns] == headers
        assert [column["use"] for column in columns][: len(extra) + 1] == ["filter"] + ["unused"] * len(extra)
        assert list(result.tables)[-1] == "reading"


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize("turned", [False, True])
def test_a_grid_adds_up(turned, suffix, tmp_path):
    clean = figures(analyse(GRID, saved(tmp_path / "a.csv", GRID.text)))
    for seed in range(8):
        chance, rows = random.Random(seed), cells(GRID.text)
        if turned:
            rows = [list(row) for row in zip(*rows, strict=True)]
            rows[0][0] = "female"
        used = len(rows) - 1
        if chance.randrange(2):
            rows = [[*row, "7" if index else "Total"] for index, row in enumerate(rows)]
        headers = rows[0]
        scatter(chance, rows, [[], ["# checked twice"]])
        rows = surround(chance, rows)
        result = analyse(GRID, write(tmp_path / f"a.{suffix}", rows))
        assert (sum(fates(result).values()), fates(result)["used"]) == (sum(map(any, rows)), used), rows
        assert [column["name"] for column in entries(result, "column")] == headers
        assert figures(result) == clean, rows


@pytest.mark.parametrize("suffix", ["dat", "xlsx"])
def test_growboot_data_add_up(suffix, tmp_path):
    clean = figures(lifebatch.growth(write(tmp_path / "a.dat", cells(FISH)[1:]), boot=0))
    for seed in range(8):
        rows = cells(FISH)[1:]
        scatter(random.Random(seed), rows, [[], ["0", "5"], ["3", "0"]])
        result = lifebatch.growth(write(tmp_path / f"a.{suffix}", rows), boot=0)
        assert (sum(fates(result).values()), fates(result)["used"]) == (sum(map(any, rows)), 5)
        assert figures(result) == clean


def test_a_deck_adds_up(tmp_path):
    cards = ["    1    3    0", "    0             20", "    1             12", "    2              5"]
    for seed in range(8):
        lines = cards * 2
        scatter(random.Random(seed), lines, ["", " " * 72 + "00000010"])
        counts = fates(lifebatch.life(saved(tmp_path / "a.dat", "\n".join(lines))))
        assert (sum(counts.values()), counts["used"]) == (sum(bool(line.strip()) for line in lines), 8)


def test_sparks_adds_up_with_its_deleted_records(tmp_path):
    rows = [["STUD_ID", "SEX", "BDATE", "DATEIN", "DATEOUT", "DEATHDATE"]]
    rows += [[str(number), "0", "19880429", "19880429", "19950101", "19950101"] for number in range(1, 5)]
    result = lifebatch.studbook(saved(tmp_path / "EXCHANGE.DBF", dbase(rows, deleted=[2])))
    assert entries(result, "layout")[0]["name"] == "sparks"
    assert fates(result) == {"used": 3, "left out": 2}
    assert [column["name"] for column in entries(result, "column")] == rows[0]


def test_a_column_beyond_the_header_is_listed(tmp_path):
    text = "site,age,alive\nn,0,20\nn,1,9\ns,0,5,lost\n"
    result = lifebatch.life(saved(tmp_path / "a.csv", text), where=["site=n"])
    assert [column["name"] for column in entries(result, "column")] == ["site", "age", "alive", "col.D"]


@pytest.mark.parametrize("form", ["report", "html"])
def test_the_report_and_the_page_give_the_account(form, cli, tmp_path):
    text = "site,boat,tag,age,alive\nn,a,x,0,20\nn,a,y,1,9\ns,b,z,0,5\n"
    write(tmp_path / "a.xlsx", cells(text))
    said = cli("life", "a.xlsx", "--where", "site=n", "--ignore", "tag", "--format", form, "-o", "out")
    shown = (tmp_path / "out").read_text(encoding="utf-8").replace("&quot;", '"').replace("&#34;", '"')
    assert said.status == 0
    for words in ('sheet "Sheet"', 'layout is "table"', "2 of the 3 rows were used.", '"boat" is not used'):
        assert words in shown
    assert '"tag" is ignored' in shown and "1 row is left out, because it fails the condition site=n." in shown


def with_column(tmp_path, header, values):
    rows = [[*row, str(value)] for row, value in zip(cells(FISH), [header, *values], strict=True)]
    return write(tmp_path / "a.csv", rows)


@pytest.mark.parametrize(
    ("header", "values"),
    [
        ("frequency", [3, 5, 4, 2, 1]),
        ("Number of fish", [1, 2, 3, 4, 5]),
        ("N", [12, 40, 7, 7, 1]),
        ("No. of individuals", [2, 2, 2, 9, 2]),
        ("# fish", [8, 3, 2, 9, 2]),
    ],
)
def test_an_unused_count_of_fish_is_warned_of(header, values, tmp_path):
    path = with_column(tmp_path, header, values)
    assert warned(lifebatch.growth(path, boot=0), f"frequency={header}")
    assert not warned(lifebatch.growth(path, boot=0, ignore=[header]), "is not used")
    assert not warned(lifebatch.growth(path, boot=0, column=[f"frequency={header}"]), "is not used")


@pytest.mark.parametrize(("header", "values"), [("No.", [1, 2, 3, 5, 4]), ("count", [1] * 5), ("year", [7] * 5)])
def test_a_column_that_changes_nothing_is_not_warned_of(header, values, tmp_path):
    assert not warned(lifebatch.growth(with_column(tmp_path, header, values), boot=0), "is not used")


@pytest.mark.parametrize(
    ("analysis", "options", "roles"),
    [
        ("growth", {}, ["age", "size"]),
        ("life", {}, ["age", "population", "deaths"]),
        ("fertility", {"layout": "long"}, ["female", "age", "eggs"]),
        ("fertility", {"layout": "two-sex"}, ["id"]),
    ],
)
def test_all_missing_roles_are_named_at_once(analysis, options, roles, tmp_path):
    message = refusal(getattr(lifebatch, analysis), saved(tmp_path / "a.csv", "p,q,r\n1,2,3\n2,3,4\n"), **options)
    assert all(f"--column {role}=HEADER" in message for role in roles)
