"""What is offered when no header is a usual one. Each table is built, so the right columns are known."""

import shlex

import numpy as np
import pytest

import lifebatch
from lifebatch.errors import InputError

RNG = np.random.default_rng(3)
AGE = RNG.permutation(np.repeat(np.arange(1, 9), 5))
LENGTH = (420 * (1 - np.exp(-0.3 * (AGE + 0.4))) * RNG.normal(1, 0.04, 40)).round(1)
COLUMNS = {
    "a": AGE,
    "f": (AGE + RNG.uniform(0, 0.9, 40)).round(2),
    "l": LENGTH,
    "r": (LENGTH * 0.92).round(1),
    "c": (LENGTH / 10).round(),
    "w": (1e-5 * LENGTH**3).round(1),
    "s": np.arange(501, 541),
    "y": 2030 - AGE,
    "d": RNG.uniform(2, 40, 40).round(1),
    "m": np.minimum(AGE, 4),
    "n": np.where(np.arange(40) % 2, "ND", LENGTH.astype(str)),
    "e": (AGE - 1) * 7,
}
"""Age, fractional age, length, a rival, length in cm, weight, serial number, year class, depth, maturity, length
with words in it, and eggs."""


def saved(tmp_path, headers, kinds):
    rows = [",".join(map(str, row)) for row in zip(*(COLUMNS[kind] for kind in kinds), strict=True)]
    (path := tmp_path / "fish.csv").write_text("\n".join([headers, *rows] if headers else rows), encoding="utf-8")
    return path


def refusal(path, **options):
    with pytest.raises(InputError) as caught:
        lifebatch.growth(path, boot=0, **options)
    return str(caught.value)


@pytest.mark.parametrize(
    ("headers", "kinds", "options", "offer"),
    [
        ("FishTL,depth,est_age", "ldf", {}, "--column age=est_age --column size=FishTL"),
        ("Stage,AgeYears,len_obs,Wt", "malw", {}, "--column age=AgeYears --column size=len_obs"),
        ("age,STL,weight,depth", "alwd", {}, "--column size=STL"),
        ("Age,year,Carapace (mm)", "ayl", {}, '--column "size=Carapace (mm)"'),
        ("age,Wt (g),Laenge_cm", "awc", {}, "--column size=Laenge_cm"),
        ("age,TL,gutted_kg", "alw", {"measure": "weight"}, "--column size=gutted_kg"),
        ("age,year,mass", "ayw", {}, "--measure weight"),
        ("Length,Rings", "la", {}, "--column age=Rings"),
        ("nro,długość,wiek", "sla", {}, "--column age=wiek --column size=długość"),
        ("年齢,体長", "ac", {}, "--column age=年齢 --column size=体長"),
        ("tag,,age", "sla", {}, "--column size=col.B"),
        ("", "sla", {}, "--header-row none --column age=col.C --column size=col.B"),
        ("", "la", {}, "--header-row none --column age=col.B --column size=col.A"),
        ("", "sal", {"header_row": "none"}, "--column age=col.B --column size=col.C"),
    ],
)
def test_a_sole_reading_is_offered_and_runs(tmp_path, headers, kinds, options, offer):
    path = saved(tmp_path, headers, kinds)
    assert refusal(path, **options).splitlines()[-1] == f"try: {offer}"
    words = shlex.split(offer)
    pairs = [(flag[2:].replace("-", "_"), value) for flag, value in zip(words[::2], words[1::2], strict=True)]
    given = dict(pairs) | {"column": [value for name, value in pairs if name == "column"]}
    assert lifebatch.growth(path, boot=0, **options | given).tables["fit"][0]["n"] == 40


@pytest.mark.parametrize(
    ("headers", "kinds", "says"),
    [
        ("age,PCL,STL", "alr", '"PCL", "STL"'),
        ("age_otolith,age_scale,TL", "afl", '"age_otolith", "age_scale"'),
        ("ikä,pituus,paino", "alw", '"pituus", "paino"'),
        ("ikä,pituus,syvyys", "ald", "do not confirm"),
        ("pituus,paino", "cw", "--column age=HEADER"),
        ("age,paino", "aw", "add --measure weight"),
        ("Length,Stage", "lm", "do not confirm"),
        ("age,FishLength,HeadLength", "anr", '"FishLength", "HeadLength"'),
        ("age,eggs", "ae", "--column size=HEADER"),
        ("age,longitude", "ad", "--column size=HEADER"),
        ("age,a,b,weight", "alrw", '"weight", give --measure weight'),
    ],
)
def test_nothing_is_offered_in_doubt(tmp_path, headers, kinds, says):
    message = refusal(saved(tmp_path, headers, kinds))
    assert says in message
    assert "try:" not in message


def test_a_frequency_is_offered_with_the_rest(tmp_path):
    counts = (1, 4, 11, 22, 9, 2)
    rows = [f"{age},{8 + 3 * age + step},{n}" for age in range(1, 9) for step, n in enumerate(counts)]
    (path := tmp_path / "key.csv").write_text("\n".join(["AgeRings,LngtClass_len,NoAtLngt", *rows]), encoding="utf-8")
    assert refusal(path).endswith("--column size=LngtClass_len --column frequency=NoAtLngt")


@pytest.mark.parametrize(
    ("ages", "values", "offered"),
    [
        ([1, 2, 1, 1, 2, 1], [40, 60, 50, 40, 60, 50], False),
        ([1, 2, 3, 1, 2, 3], [40, 60, 70, 45, 62, 75], True),
        ([1, 2, 3, 1, 2, 3], [9, 14, 17, 11, 15, 18], False),
        ([1, 2, 3, 1, 2, 3], [10, 14, 17, 11, 15, 18], True),
        ([1, 2, 3, 1, 2, 3], [4.5, 6, 7, 4, 6.5, 7.5], True),
    ],
)
def test_small_counts_and_two_ages_are_no_growth_curve(ages, values, offered):
    assert ("try:" in refusal({"age": ages, "x": values})) == offered


@pytest.mark.parametrize("kinds", ["ldwa", "fl", "ac"])
def test_a_first_fish_is_not_lost_as_the_header(tmp_path, kinds):
    lines = saved(tmp_path, "", kinds).read_text(encoding="utf-8").splitlines()
    (path := tmp_path / "sexed.csv").write_text("".join(f"M,{line}\n" for line in lines), encoding="utf-8")
    assert "--header-row none" in refusal(path)
    first = dict(zip(kinds.replace("f", "a").replace("c", "l"), lines[0].split(","), strict=True))
    result = lifebatch.growth(path, boot=0, column=[f"age={first['a']}", f"size={first['l']}"])
    assert any("--header-row none" in warning for warning in result.warnings)


def test_numbered_columns_have_a_header(tmp_path):
    result = lifebatch.growth(saved(tmp_path, "tag,1,2", "sal"), boot=0, column=["age=1", "size=2"])
    assert not any("--header-row" in warning for warning in result.warnings)


def test_a_sheet_with_no_ages_does_not_hide_the_data(tmp_path):
    import openpyxl

    book = openpyxl.Workbook()
    for cells in [("age", "length"), (None, 310), (None, 280)]:
        book.active.append(cells)
    aged = book.create_sheet("aged")
    for cells in [("age", "STL"), *zip(AGE.tolist(), LENGTH.tolist(), strict=True)]:
        aged.append(cells)
    book.save(path := tmp_path / "fish.xlsx")
    assert refusal(path).endswith("try: --column size=STL")
