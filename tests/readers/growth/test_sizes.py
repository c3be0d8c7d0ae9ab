"""What is offered when no header is a usual one for the size."""

import pytest

import lifebatch
from lifebatch.errors import InputError


@pytest.mark.parametrize(
    ("headers", "measure", "offers"),
    [
        ("age,STL,weight", "length", ["--column size=STL", '"weight", give --measure weight']),
        ("Age,year,Carapace (mm)", "length", ['--column "size=Carapace (mm)"', "add --measure weight"]),
        ("age,Wt (g),Laenge_cm", "length", ["--column size=Laenge_cm", "give --measure weight"]),
        ("age,year,mass", "length", ["--column size=HEADER", "give --measure weight"]),
        ("age,PCL,STL", "length", ["--column size=HEADER", "add --measure weight"]),
        ("age,TL,gutted_kg", "weight", ["--column size=gutted_kg", "give --measure length"]),
    ],
)
def test_both_remedies_are_offered(tmp_path, headers, measure, offers):
    (path := tmp_path / "fish.csv").write_text(f"{headers}\n1,180,58\n2,265,186\n3,330,350\n4,372,510\n")
    with pytest.raises(InputError) as caught:
        lifebatch.growth(path, measure=measure)
    for offer in offers:
        assert offer in str(caught.value)
