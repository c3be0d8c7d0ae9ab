"""--cluster, and the warning that names it. The expected lines and clusters are counted by hand."""

import pytest

import lifebatch
from lifebatch.errors import InputError

SIZES = {1: 180, 2: 265, 3: 330, 4: 372}


def fit(tmp_path, header, name, fish=12, **options):
    """Each fish is measured at four ages, and `name` gives the id from the fish's number and the age."""
    rows = [
        f"{name(one, age)},{'FM'[one % 2]},{age},{size + (one * 7 + age * 3) % 11}"
        for one in range(fish)
        for age, size in SIZES.items()
    ]
    (path := tmp_path / "fish.csv").write_text("\n".join([f"{header},sex,age,length", *rows]), encoding="utf-8")
    return lifebatch.growth(path, boot=0, **options)


def repeated(one, age):
    return f"A{one}"


def about_clusters(result):
    return [warning for warning in result.warnings if "cluster" in warning]


@pytest.mark.parametrize(
    "header",
    "fish_id,ID,Fish #,PIT tag no.,Individual,specimen_number,AnimalID,id_fish,Tag,Tree,Chick,plant no".split(","),
)
def test_repeated_ids_get_a_warning_that_either_flag_ends(tmp_path, header):
    (warning,) = about_clusters(fit(tmp_path, header, repeated))
    assert f'"{header}" repeat, such as "A0" (lines 2, 3, 4, 5)' in warning
    assert "--ignore" in warning
    assert not about_clusters(fit(tmp_path, header, repeated, ignore=header))
    assert not about_clusters(fit(tmp_path, header, repeated, cluster=header))


@pytest.mark.parametrize(
    ("header", "name", "options"),
    [
        ("id", lambda one, age: f"{one}-{age}", {}),
        ("id", lambda one, age: f"{one // 2}-{age}", {"by": "sex"}),
        ("tag", lambda one, age: f"T{one}" if age == 1 else "", {}),
        ("tag", lambda one, age: f"T{one}" if age == 1 else ("NA", "untagged", "0")[age - 2], {}),
        ("tag", lambda one, age: ("yes", "old")[one % 2], {}),
        ("species_id", repeated, {}),
        ("year", repeated, {}),
    ],
)
def test_what_is_no_repeat_gets_no_warning(tmp_path, header, name, options):
    assert not about_clusters(fit(tmp_path, header, name, **options))


def test_the_column_is_accounted_for(tmp_path):
    result = fit(tmp_path, "Haul", repeated, cluster="haul")
    assert [row["use"] for row in result.tables["reading"] if row["name"] == "Haul"] == ["cluster"]


def test_few_clusters_get_a_warning(tmp_path):
    warnings = about_clusters(fit(tmp_path, "tank", repeated, fish=19, cluster="tank", by="sex"))
    assert len(warnings) == 1
    assert "only 9 clusters" in warnings[0]


@pytest.mark.parametrize(
    ("name", "options", "says"),
    [
        (lambda one, age: "" if (one, age) == (1, 2) else one, {"cluster": "id"}, r"fish.csv:7 .*a blank"),
        (lambda one, age: "NA" if one == 2 else one, {"cluster": "id"}, r'fish.csv:10 .*"NA"'),
        (lambda one, age: one if one % 2 else "T", {"cluster": "id", "by": "sex"}, 'F.*found only "T"'),
        (repeated, {"cluster": "age"}, "which is the age"),
        (repeated, {"cluster": "id", "ignore": "id"}, "which is ignored"),
        (repeated, {"cluster": "haul"}, "which is not there"),
    ],
)
def test_clusters_that_cannot_be_resampled_are_refused(tmp_path, name, options, says):
    with pytest.raises(InputError, match=says):
        fit(tmp_path, "id", name, **options)


def test_growboot_data_have_no_clusters(tmp_path):
    (path := tmp_path / "FISH.DAT").write_text("1 100\n2 190\n3 250\n4 290\n", encoding="utf-8")
    with pytest.raises(InputError, match="--cluster needs a table with named columns"):
        lifebatch.growth(path, cluster="id")
