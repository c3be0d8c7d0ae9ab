"""--missing and --recode. The witness is the same file, written without the codes."""

import re
import shlex

import numpy as np
import pytest

import lifebatch
from lifebatch.analyses.options import ResampledOptions
from lifebatch.batch.job_file import read_job_file
from tests.support import SAMPLES, figures_of, file, refusal, saved, warned

FISH = "age;length\n1;100\n2;162\n3;199\n4;231\n5;246\n6;262\n7;268\n{}\n"
GRID = "age,1,2,3\n0,0,0,0\n1,4,{},2\n2,6,{},3\n"
TWO_SEX = "id,egg,larva,adult,sex,day 1,day 2\n1,2,4,2,{},3,14\n2,2,5,2,F,{},10\n3,2,4,2,M,,\n"
BOOK = "id,sex,birth,death\n1,{},1990-01-01,{}\n2,F,1991-01-01,2001-01-01\n"
GROWBOOT = "1 100\n2 162\n3 199\n4 231\n5 246\n6 262\n7 268\n{}\n"
COMMAS = "age;length;weight\n1;1,001;0,5\n2;1,620;1\n3;1,990;1\n4;2,310;1\n5;2,460;1\n6;{};1\n"


@pytest.mark.parametrize(
    "analysis, text, coded, plain, options",
    [
        ("growth", FISH, ["8;-9"], ["8;"], {"missing": -9}),
        ("growth", FISH, ["8;-9,0"], ["8;"], {"missing": np.float32(-9)}),
        ("growth", FISH, ["999;Lost"], [";"], {"missing": [999, "lost"]}),
        ("growth", FISH, ["8;275,125\n9;280,5"], ["8;275,125\n9;280,5"], {"missing": 275125}),
        ("growth", FISH, ["YOY;20"], ["0;20"], {"recode": "age:YOY=0"}),
        ("growth", FISH, ["yoy;20"], ["0.5;20"], {"recode": {"Age": {"YOY": np.float64(0.5)}}}),
        ("growth", FISH, [">=8;277"], ["8;277"], {"recode": "age:>=8=8"}),
        ("growth", COMMAS, ["big"], ["2,6"], {"recode": "length:big=2.6"}),
        ("growth", COMMAS, ["big"], ["2,625"], {"recode": "length:big=2.625"}),
        ("growth", GROWBOOT, ["99 277"], ["8 277"], {"recode": "age:99=8"}),
        ("growth", GROWBOOT, ["8 -9"], ["8 0"], {"missing": "-9"}),
        ("fertility", GRID, [5, -9], [5, ""], {"missing": -9}),
        ("fertility", GRID, ["nil", 1], [0, 1], {"recode": "eggs:nil=0"}),
        ("fertility", TWO_SEX, [2, "nil"], ["F", 0], {"recode": ["sex:2=F", "day 1:nil=0"]}),
        ("studbook", BOOK, [1, "9999-12-31"], ["M", ""], {"recode": "sex:1=M", "missing": "9999-12-31"}),
        ("studbook", BOOK, ["M", "alive"], ["M", ""], {"recode": "death-date:alive="}),
    ],
)
def test_codes_give_what_the_plain_file_gives(analysis, text, coded, plain, options):
    analyse, quick = getattr(lifebatch, analysis), {} if analysis == "studbook" else {"boot": 0}
    found = analyse(file(text.format(*coded)), **options, **quick)
    assert figures_of(found) == figures_of(analyse(file(text.format(*plain)), **quick))


def test_codes_reach_the_events():
    events = (SAMPLES / "events.csv").read_text(encoding="utf-8")
    book, coded = SAMPLES / "animals.csv", file(events.replace("move", "T"))
    found = lifebatch.studbook(book, events=coded, recode="event:T=move", location="NORTH")
    assert figures_of(found) == figures_of(lifebatch.studbook(book, events=file(events), location="NORTH"))


def test_a_recoding_that_changes_nothing_warns():
    assert warned(lifebatch.growth(file(FISH.format("")), recode="age:YOY=0", boot=0), "changes nothing")


@pytest.mark.parametrize("code", ["-9", "-99,0", "not seen", "?", "-x"])
def test_the_hint_can_be_typed_as_it_stands(code):
    source = file(FISH.format(f"8;{code}"))
    words = shlex.split(re.search("--missing.*", refusal(lifebatch.growth, source))[0])
    assert words == ([f"--missing={code}"] if code.startswith("-") else ["--missing", code])
    plain = lifebatch.growth(file(FISH.format("8;")), boot=0)
    assert figures_of(lifebatch.growth(source, missing=code, boot=0)) == figures_of(plain)


@pytest.mark.parametrize(
    "name, given, meant",
    [
        ("level", np.float32(95.1), 95.1),
        ("boot", np.uint8(7), 7),
        ("seed", np.uint64(2**64 - 1), 2**64 - 1),
        ("compare", np.True_, True),
        ("compare", "False", False),
        ("sheet", np.int64(2), "2"),
        ("missing", np.array([-9.0, 999]), ("-9", "999")),
    ],
)
def test_values_from_python(name, given, meant):
    assert getattr(ResampledOptions.build({name: given}), name) == meant


@pytest.mark.parametrize("options", [{"missing": b"NA"}, {"boot": np.True_}, {"recode": "YOY=0"}])
def test_a_wrong_kind_of_value_is_refused(options):
    assert "should be" in refusal(ResampledOptions.build, options)


def test_a_job_file_gives_codes_and_a_layout(tmp_path):
    text = 'version = 1\n[[job]]\nmatch = "*"\nlayout = "grid"\n'
    text += 'missing = [-9, "x"]\nwhere = "age>=1"\nrecode.age.YOY = 0\n'
    (job,) = read_job_file(saved(tmp_path / "jobs.toml", text))
    assert job.options == {"layout": "grid", "missing": ("-9", "x"), "where": ("age>=1",), "recode": ("age:YOY=0",)}
    message = refusal(read_job_file, saved(tmp_path / "jobs.toml", text.replace("grid", "gird")))
    assert all(name in message for name in ("deck", "growboot", "grid", "sparks"))
