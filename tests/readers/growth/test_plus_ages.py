"""Ages with a plus. The witness is the same table with its ages written as plain numbers."""

import re
import shlex

import pytest

import lifebatch
from lifebatch.errors import InputError

SIZES = (180, 265, 330, 372, 405, 431)


def fit(tmp_path, ages, **options):
    rows = [f"{age},{size + step}" for age, size in zip(ages, SIZES, strict=True) for step in (-4, 5)]
    (path := tmp_path / "fish.csv").write_text("\n".join(["age,length", *rows]), encoding="utf-8")
    return lifebatch.growth(path, boot=0, **options)


def ages_of(result):
    return [row["age"] for row in result.tables["ages"]]


@pytest.mark.parametrize("form", ["{}+", "{} +", " {}+ ", "0{}+", "{}\xa0+"])
def test_a_plus_on_every_age_is_dropped(tmp_path, form):
    result = fit(tmp_path, [form.format(age) for age in range(6)])
    assert list(result.tables["parameters"]) == list(fit(tmp_path, range(6)).tables["parameters"])
    assert "ages with a plus" in [row["name"] for row in result.tables["reading"]]
    assert not result.warnings


def test_missing_and_recoded_ages_need_no_plus(tmp_path):
    result = fit(tmp_path, ["YOY", "1+", "2+", "NA", "4+", "5+"], recode="age:YOY=0")
    assert ages_of(result) == [0, 1, 2, 4, 5]


@pytest.mark.parametrize("oldest", ["6+", "6 +", "5+", ">5", "\u22656", "6 and over", "6plus"])
def test_a_plus_group_is_refused_with_hints_that_work(tmp_path, oldest):
    ages = [1, 2, 3, 4, 5, oldest]
    with pytest.raises(InputError, match=r"fish.csv:12 .* plus-group") as caught:
        fit(tmp_path, ages)
    missing, recode = re.search(r"--missing (.*), or .* --recode (.*)", str(caught.value)).groups()
    assert ages_of(fit(tmp_path, ages, missing=shlex.split(missing))) == [1, 2, 3, 4, 5]
    assert ages_of(fit(tmp_path, ages, recode=shlex.split(recode.replace("NUMBER", "7.5"))))[-1] == 7.5


def test_a_mix_is_refused_until_each_plus_has_its_age(tmp_path):
    ages = ["0+", 1, "1+", 2, "2+", 3]
    with pytest.raises(InputError, match=r"age:0\+=NUMBER --recode age:1\+=NUMBER --recode age:2\+=NUMBER"):
        fit(tmp_path, ages)
    with pytest.raises(InputError, match=r'"2\+" has a plus, but "1" \(line 4\)'):
        fit(tmp_path, ages, recode=["age:0+=0.5", "age:1+=1.5"])
    result = fit(tmp_path, ages, recode=["age:0+=0.5", "age:1+=1.5", "age:2+=2.5"])
    assert ages_of(result) == [0.5, 1, 1.5, 2, 2.5, 3]


@pytest.mark.parametrize(("odd", "says"), [("-99", "--missing=-99"), ("?", "should be a number"), ("2.1+", "a number")])
def test_another_fault_among_pluses_is_named(tmp_path, odd, says):
    with pytest.raises(InputError, match=rf"(?s)fish.csv:6 .*{says}"):
        fit(tmp_path, ["1+", "2+", odd, "4+", "5+", "6+"])
