"""A table that is summed up by age is not taken for a grid of females with names."""

import pytest

import lifebatch
from tests.support import by_parameter, file, refusal, warned

TOTALS = "0,20,0\n1,19,0\n2,17,40\n3,12,85\n4,6,30\n5,2,4\n"
DOUBT = "are read as females, but"


def read(text, **options):
    return lifebatch.fertility(file(text), boot=0, **options)


@pytest.mark.parametrize(
    "text",
    [
        "age,left,EggSum\n" + TOTALS,
        "x,lx,a,c\n0,100,0,0\n1,80,0,1\n2,60,3,4\n3,30,5,2\n4,10,1,1\n",
        "x,a,c,lx\n0,0,0,1\n1,0,1,0.8\n2,3,4,0.6\n",
        "age,0,1,2,3,4,5\nleft,20,19,17,12,6,2\nEggSum,0,0,40,85,30,4\n",
        "week;Nx;u;v;w\n0;50;0;0;0\n1;41;0;1;2\n2;30;3;4;1\n3;12;5;2;0\n4;0;;;\n",
        "day,nLiving,out,other\n1,20,0,0\n2,19,9,2\n3,17,40,2\n4,12,85,1\n",
    ],
)
def test_two_signs_are_refused_unless_the_layout_is_named(text):
    assert "--column" in refusal(read, text)
    assert not warned(read(text, layout="grid"), DOUBT)


def test_the_refusal_offers_the_flags_that_read_it():
    text = "age,left,EggSum\n" + TOTALS
    assert "try: --column alive=left --column eggs=EggSum" in refusal(read, text)
    result = read(text, column=["alive=left", "eggs=EggSum"], convention="birch")
    assert by_parameter(result.tables["parameters"])["R0"] == pytest.approx((40 + 85 + 30 + 4) / 20 / 2)


@pytest.mark.parametrize(
    "text, cause",
    [
        ("day,remaining,laid\n" + TOTALS + "6,0,\n", '"remaining" only falls'),
        ("age,N1,B1\n" + TOTALS, '"N1" only falls'),
        ("Tag,nDead,nEggs\n0,0,0\n1,1,0\n2,2,40\n3,5,85\n", '"nEggs" is headed as a count'),
    ],
)
def test_one_sign_is_a_warning_with_the_cause(text, cause):
    assert warned(read(text), f"{DOUBT} {cause}")


@pytest.mark.parametrize(
    "text, eggs, females",
    [
        ("age,Peggy,Anna\n0,0,0\n1,4,2\n2,1,\n", 7, 2),
        ("age,EggsAnna,EggsBerta\n0,0,0\n1,4,2\n2,1,\n", 7, 2),
        ("age,F1,F2\n0,9,0\n1,4,2\n2,1,\n", 16, 2),
        ("age,Anna,Berta\n0,9,0\n1,9,2\n2,1,\n", 21, 2),  # She falls once.
        ("age,Anna,Berta\n0,9,3\n1,4,5\n2,1,\n", 22, 2),  # Both lay at once.
        ("age,Anna,Berta\n0,9,0\n1,4,2\n2,1,2\n3,,1\n4,,1\n", 20, 2),  # Berta lays long after her.
        ("age,A,B,C,lx\n0,0,0,0,1\n1,4,2,1,1\n2,1,3,,0.67\n3,1,,,0.33\n", 12, 3),
        ("age,A,B,C,Lx\n0,0,0,0,1\n1,4,2,1,0.83\n2,1,3,,0.5\n3,1,,,0.17\n", 12, 3),
        ("age,A,B,C,EggSum\n0,9,5,0,14\n1,4,6,1,11\n2,1,3,,4\n3,1,,,1\n", 30, 3),
    ],
)
def test_females_with_names_are_read_without_doubt(text, eggs, females):
    result = read(text, convention="birch", sex_ratio=1)
    assert by_parameter(result.tables["parameters"])["R0"] == pytest.approx(eggs / females)
    assert not warned(result, DOUBT)


def test_an_lx_may_follow_deaths_that_are_coded():
    text = "age,A,B,C,lx\n0,0,0,0,1\n1,4,2,1,1\n2,1,3,99,0.67\n3,1,99,99,0.33\n"
    assert read(text, recode="eggs:99=dead").tables["schedule"]["Nx"] == [3, 3, 2, 1]
