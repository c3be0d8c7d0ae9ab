"""A spreadsheet's error, saved as text, is no id."""

import pytest

import lifebatch
from tests.support import saved

JARS = "jar,age,alive,eggs\na,0,5,0\na,1,5,3\na,2,4,9\nb,0,5,0\n{},1,5,4\nb,2,3,8\n"
FEMALES = "female,age,eggs\na,3,0\na,4,3\na,5,9\nb,3,0\n{},4,4\n"


@pytest.mark.parametrize("text", [JARS, FEMALES])
@pytest.mark.parametrize("error", ["#REF!", "#N/A", "#DIV/0!", "#NAME?", "Err:502", "#BEZUG!", "#¡VALOR!"])
def test_the_refusal_names_the_error_and_its_cell(text, error, tmp_path):
    with pytest.raises(lifebatch.InputError) as raised:
        lifebatch.fertility(saved(tmp_path / "a.csv", text.format(error)), boot=0)
    assert f"(cell A6): the cell holds the spreadsheet error {error};" in str(raised.value)


@pytest.mark.parametrize("name", ["#2", "#B", "#B2"])
def test_an_id_may_start_with_a_hash(name, tmp_path):
    text = JARS.format("b").replace("\nb,", f"\n{name},")
    assert lifebatch.fertility(saved(tmp_path / "a.csv", text), boot=0).ok
