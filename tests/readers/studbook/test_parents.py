"""Parents that go by another column than the id."""

import pytest

import lifebatch
from tests.support import file


@pytest.mark.parametrize(("names", "hinted"), [(("Ada", "Bo", "Cy"), True), (("Ada", "Ada", "Cy"), False)])
def test_a_column_of_distinct_names_is_offered_as_the_id(names, hinted):
    text = "id,name,sex,born,mother,died\n1,{},F,1990-01-01,,\n2,{},F,1991-01-01,,\n3,{},M,1996-01-01,Ada,1999-01-01\n"
    warnings = lifebatch.studbook(file(text.format(*names)), boot=0).warnings
    assert any("--column id=name" in warning for warning in warnings) == hinted
