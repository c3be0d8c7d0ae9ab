"""`inspect`, and the refusals that name the right command."""

import csv
import re
import shlex
import tomllib

import openpyxl
import pytest

from tests.support import HERRING, ONE_OF_EACH, SAMPLES, US_1960, saved

STACKED = "year,age,population,deaths\n" + "".join(
    f"{year},{age},{9000 - age * 90},{20 + age}\n" for year in (1990, 2000) for age in (0, 40, 80)
)


def command_in(text):
    return shlex.split(re.search(r"lifebatch (?:life|growth|fertility|studbook) \S.*", text)[0].replace("\\", "/"))[1:]


@pytest.mark.parametrize("analysis", ONE_OF_EACH)
def test_the_command_that_is_shown_runs(cli, analysis):
    words = command_in(cli("inspect", ONE_OF_EACH[analysis]).out)
    assert words[0] == analysis and cli(*words).status == 0


def test_rows_columns_and_guesses_of_a_file_that_nothing_reads(cli, tmp_path):
    text = "A shop\n\nitem;;price;sold\nnet;1;2,5;3/4/2001\njar;2;10;13/4/2001\ncup;3;;\n"
    said = cli("inspect", saved(tmp_path / "shop.csv", text))
    lines = [" ".join(line.split()) for line in said.out.splitlines()]
    assert said.status == 0 and "No analysis knows this file" in said.out
    assert {"line A B C D", "1 A shop", "4 net 1 2,5 3/4/2001", "B a serial number from 1 to 3"} <= set(lines)
    assert "C price numbers from 2.5 to 10; all different; 67% filled" in lines
    assert "D sold dates from 2001-04-03 to 2001-04-13; all different; 67% filled" in lines
    assert "semicolons (--delimiter)" in said.out and "the header is line 3 (--header-row)" in said.out
    assert "(--header-row)" not in cli("inspect", "shop.csv", "--header-row", 3).out


def test_every_sheet_is_shown_or_named(cli, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["note", "by"])
    for row in csv.reader((SAMPLES / "fish.csv").read_text(encoding="utf-8").splitlines()):
        (book["Fish"] if "Fish" in book else book.create_sheet("Fish")).append(row)
    book.create_sheet("Old").append(["x"])
    book["Old"].sheet_state = "hidden"
    book.save(tmp_path / "b.xlsx")
    out = cli("inspect", "b.xlsx").out
    assert "b.xlsx[Sheet]" in out and "b.xlsx[Fish]" in out and '"Old" is hidden' in out
    assert re.search(r"B +age +age ", out)


def test_a_remedy_is_followed_and_a_fault_is_shown(cli, tmp_path):
    assert "lifebatch life t.csv --by year" in cli("inspect", saved(tmp_path / "t.csv", STACKED).name).out
    said = cli("inspect", saved(tmp_path / "bad.csv", "age,length\n1,10\n2,2O\n3,30\n"))
    assert said.status == 0 and "refuses it" in said.out and "letter O" in said.out


def test_a_printout_is_named(cli):
    for words in (["inspect"], []):
        said = cli(*words, SAMPLES / "archive/census/TOWN.OUT")
        assert "a printout of LIFE" in said.out + said.err


@pytest.mark.parametrize("given", [[], ["life"], ["fertility"], ["studbook"]])
def test_a_file_of_fish_is_sent_to_growth_and_nothing_else_is_offered(cli, given):
    said = cli(*given, SAMPLES / "fish.csv")
    assert said.status == 2 and command_in(said.err)[0] == "growth" and "try:" not in said.err


def test_how_sure_the_hint_is(cli):
    assert "is a LIFE deck" in cli("growth", US_1960).err and "could be GROWBOOT data" in cli("studbook", HERRING).err
    assert "lifebatch life" not in cli("growth", US_1960, "--layout", "table").err
    assert "lifebatch run" in cli(SAMPLES).err


def test_a_run_gives_its_remedy_as_a_job_that_works(cli, tmp_path):
    saved(tmp_path / "in/t[1].csv", STACKED)
    assert cli("run", "in", "-o", "out").status == 1
    with open("out/summary.csv", encoding="utf-8-sig") as lines:
        message = next(csv.DictReader(lines))["message"]
    keys = message.rpartition("the keys ")[2]
    assert "try:" not in message and tomllib.loads(f"job = {{{keys}}}")["job"]["by"] == ["year"]
    saved(tmp_path / "jobs.toml", f"version = 1\njob = [{{{keys}}}]\n")
    assert cli("run", "in", "-o", "out", "--job-file", "jobs.toml").status == 0


@pytest.mark.parametrize(
    "text, line",
    [(",a,b,c\nx,1,2,3\n", 1), ("a,b,,\nx,1,2,3\n", 2), ("tier,jahr,los\nA,1999,dead\nB,2001,dead\n", 1)],
    ids=["a blank among the headers", "a title over half of the columns", "data that are a usual header"],
)
def test_the_header_of_a_table_with_no_known_words(cli, tmp_path, text, line):
    path = saved(tmp_path / "t.csv", text)
    assert cli("studbook", path).err.startswith(f"{path}:{line}:")
