"""--scale, against the same fish with the multiplication done by hand."""

import pytest

import lifebatch
from lifebatch.errors import InputError

FISH = [(1, 11), (2, 19), (3, 25), (5, 32), (8, 37), (10, 38)]


@pytest.mark.parametrize(("header", "row"), [("age,length", "{},{}"), ("age,length", "{}+,{}"), ("", "{} {}")])
def test_months_and_centimetres_become_years_and_millimetres(tmp_path, header, row):
    lines = [header, *(row.format(12 * age, size) for age, size in FISH)]
    (path := tmp_path / "fish.txt").write_text("\n".join(lines).lstrip(), encoding="utf-8")
    ages = lifebatch.growth(path, boot=0, scale=["age=1/12", "size=10"]).tables["ages"]
    assert [one["age"] for one in ages] == pytest.approx([1, 2, 3, 5, 8, 10])
    assert [one["mean"] for one in ages] == pytest.approx([110, 190, 250, 320, 370, 380])


@pytest.mark.parametrize("header", ["", "age length\n"])
def test_a_role_that_the_file_lacks_is_refused(tmp_path, header):
    (path := tmp_path / "fish.txt").write_text(header + "".join(f"{a} {s}\n" for a, s in FISH), encoding="utf-8")
    with pytest.raises(InputError, match=r"--scale.*frequency"):
        lifebatch.growth(path, boot=0, scale="frequency=2")
