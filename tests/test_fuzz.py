"""Damaged samples give a result or an InputError, and nothing else. EXAMPLES=5000 makes a long run."""

import os
import random
import re
import tempfile
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import lifebatch
from lifebatch.analyses.growth.questions import saved_options
from lifebatch.analyses.result import findings_of
from lifebatch.batch.job_file import read_job_file
from lifebatch.batch.recognition import recognise
from lifebatch.batch.task import Task
from lifebatch.readers.table import dates
from lifebatch.regression.case import read_case
from lifebatch.regression.old_report import kind_of_printout
from lifebatch.regression.verdict import judge
from lifebatch.writers import formats
from tests.support import SAMPLES, file, saved, strict_json

ROUNDS = int(os.environ.get("EXAMPLES", 40))
TOKENS = [
    *b"0 1 -1 2 7 .5 1e9 1e30 1e-30 1e400 99999 0.0001 3* 2*7 / , ;".split(),
    *b' " ( ) [ ] = | * NA nan x F M N UNK T 9X I0 F0.0 P BZ'.split(),
    *b"0001-01-01 9999-12-31 2001-02-29 1995-01-01 03/04/01 Undetermined".split(),
    *b"3+ <1 1-4 Y_GE65 dead alive (lx) (qx) % Death Transfer Release WILD Female".split(),
    *b"001 003 move lost found sex stage true Total 85+".split(),
    *(b"", b" ", b"    ", b"\n", b"\t", b"\r", b"\0", b"\xff", b"\xc2\xb2", b"\xd9\xa3", b"\x0c", b"\x1a", b"9" * 400),
]


def damaged(data, rng):
    for _ in range(rng.choice([1, 1, 2, 3, 8])):
        parts = data.splitlines(True) if rng.random() < 0.3 else re.findall(rb"[\w.-]+|.", data, re.DOTALL)
        parts = parts or [b""]
        at, other = rng.randrange(len(parts)), rng.randrange(len(parts))
        match rng.randrange(7):
            case 0:
                del parts[at]
            case 1:
                parts.insert(at, parts[other])
            case 2:
                parts[at], parts[other] = parts[other], parts[at]
            case 3:
                parts = parts[:at] if rng.random() < 0.5 else parts[at:]
            case 4:
                token = rng.choice(TOKENS)
                parts = [token if part == parts[at] else part for part in parts]
            case _:
                parts[at] = rng.choice(TOKENS)
        data = b"".join(parts)
    return data


def analysis(name, choices=(), role=None, main=None, **fixed):
    def call(data, rng):
        options = fixed | (rng.choice([{}, *choices]) if rng else {})
        source = file(data)
        if role:
            options, source = (
                options | {role: data.decode("latin-1") if role == "record_format" else source},
                SAMPLES / main,
            )
        result = getattr(lifebatch, name)(source, **options)
        assert result.report()
        strict_json(b"".join(formats.render(findings_of(result), "json")))

    return call


def settings(read, name):
    def call(data, _):
        with tempfile.TemporaryDirectory() as folder:
            read(saved(Path(folder) / name, data))

    return call


def comparison(data, _):
    old = file((SAMPLES / "archive/fish/BAY.OUT").read_bytes())
    judge(file(data), old).describe("old", "new")


LIFE = [
    {"compare": True},
    {"last_interval": "silcocks"},
    {"open_age": "auto"},
    {"open_age": 45},
    {"compare": True, "decompose": True},
    {"fractions": "0.1,0.4", "radix": 1000},
]
life = analysis("life", LIFE)
GROWTH = [
    {"model": "richards"},
    {"model": "kappenman"},
    {"model": "schnute1"},
    {"resample": "cases", "interval": "bca"},
    {"errors": "lognormal"},
    {"fix": "t0=0", "predict": "0,2.5,40"},
    {"fix": "Y0=100", "interval": "bca"},
    {"resample": "wild"},
    {"allow_vague": True, "predict": "3"},
    {"model": "vb3,gompertz,logistic"},
]
growth = analysis("growth", GROWTH, boot=3)
FERTILITY = [
    {"gaps": "zero"},
    {"convention": "as-given"},
    {"preadult_days": 2.5},
    {"uneven": True},
    {"end": "alive"},
    {"preadult_survival": 0.8, "uneven": True, "end": "alive"},
]
fertility = analysis("fertility", FERTILITY, boot=5)
STUDBOOK = [
    {"skip_invalid": True} | more
    for more in (
        {},
        {"track": "imports,exports,lost"},
        {"unknown_sex": "separate", "smooth": True},
        {"location": "SOUTH", "to": "2004"},
        {"repro_risk": True, "distribute_mx": True},
        {"age_classes": "0,1,9999", "from_": "2003"},
        {"early_deaths": "stillborn", "wild_born": "births"},
        {"project": 5, "age_unit": "years"},
    )
]
RELEASES = [{"skip_invalid": True, "released": way} for way in ("leave", "follow")]
INVENTED = {
    "fish measured again": "fish,age,length\n"
    + "".join(f"{fish},{age}+,{(40 + fish) * (9 - 0.6**age * 7):.0f}\n" for fish in range(1, 5) for age in range(5)),
    "ages at death": "age,deaths\n0,40\n1,22\n2,17\n3,9\n4,2\n",
    "survivors": "x,lx,dx,Mortality rate (qx)\n0,50,30,0.6\n1,20,10,0.5\n2,10,7,0.7\n3,3,3,1\n",
    "schedules side by side": ",fed,,starved,\nx,l(x),b(x),l(x),b(x)\n0,1,0,1,0\n1,0.5,2,0.4,3\n2,0.2,3,0.1,1\n",
    "jars": "jar,date,day,alive,offspring\n"
    + "".join(f"{jar},2001-05-0{day + 1},{day},{9 - jar * day},{7 * day}\n" for jar in (1, 2) for day in range(4)),
    "dated grid": "date,A1,A2,A3\n2001-05-01,0,0,0\n2001-05-02,4,0,2\n2001-05-03,9,7,dead\n2001-05-04,dead,1,\n",
}
"""Shapes that no file among the samples has."""
TARGETS = {
    **dict.fromkeys(["eurostat.txt", "who.txt", "wonder.txt", "survivors"], life),
    "hmd-deaths.txt": analysis("life", LIFE, population=SAMPLES / "hmd-exposures.txt"),
    "hmd-exposures.txt": analysis("life", LIFE, role="population", main="hmd-deaths.txt"),
    "ages at death": analysis("life", LIFE, layout="ages-at-death"),
    "fish measured again": analysis("growth", GROWTH, cluster="fish", boot=3),
    **dict.fromkeys(["schedules side by side", "jars", "dated grid"], fertility),
    **dict.fromkeys(["deck-manual.dat", "deck-listing.dat", "deck-retyped.dat"], life),
    "areas.csv": analysis("life", [*LIFE, {"reference": "North Side"}], by="area"),
    **dict.fromkeys(["growboot-1.dat", "growboot-3.dat"], growth),
    "growboot-2.dat": analysis("growth", record_format="(I2,F4.1,2F5.0)", boot=3),
    "fish.csv": analysis("growth", [*GROWTH, {"compare": True}], by="sex", boot=3),
    "(I2,F4.1,1X,T9,2(F5.0))": analysis("growth", role="record_format", main="growboot-2.dat", boot=0),
    **dict.fromkeys(["grid.csv", "grid-turned.csv", "long.csv", "wide.csv", "schedule.csv"], fertility),
    **dict.fromkeys(["animals.csv", "EXCHANGE.DBF", "zims-report.txt"], analysis("studbook", STUDBOOK)),
    "two-sex.csv": analysis("fertility", [*FERTILITY, {"step": 0.5}], boot=5),
    "events.csv": analysis("studbook", STUDBOOK, role="events", main="animals.csv"),
    "MOVES.DBF": analysis("studbook", STUDBOOK + RELEASES, role="events", main="EXCHANGE.DBF"),
    "01/Jan/1986 +/- 6 month to 1987-02-03 10:00": lambda data, _: dates.readings(data.decode("latin-1")),
    "answers.txt": lambda data, _: saved_options("answers", data.decode("latin-1").split("\n")),
    "jobs.toml": settings(read_job_file, "jobs.toml"),
    "../../golden/life/drosophila/case.toml": settings(lambda path: read_case(path.parent), "case.toml"),
    "archive/fish/BAY.OUT": comparison,
}


@pytest.mark.parametrize("sample", TARGETS)
def test_damaged_samples(sample):
    path = SAMPLES / sample
    original = path.read_bytes() if path.is_file() else INVENTED.get(sample, sample).encode()
    TARGETS[sample](original, None)
    for seed in range(ROUNDS):
        rng = random.Random(f"{sample} {seed}")
        data = damaged(original, rng)
        try:
            recognise(Task(file(data), None, {}, (), ""))
            kind_of_printout(data)
            with suppress(lifebatch.InputError):
                TARGETS[sample](data, rng)
        except Exception as error:
            error.add_note(f"seed {seed}: {data[:1500]!r}")
            raise


@given(st.binary(max_size=200) | st.text("0123456789 ,.\n\t;*/-agex", max_size=80).map(str.encode))
def test_any_bytes(data):
    for call in (life, growth, fertility, analysis("studbook")):
        with suppress(lifebatch.InputError):
            call(data, random.Random(1))
