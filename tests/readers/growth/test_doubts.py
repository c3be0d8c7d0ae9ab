"""Warnings of unused columns. Each table is built with or without the fault, so the right warning is known."""

import numpy as np
import pytest
from scipy import stats

import lifebatch
from lifebatch.readers.growth.pooling import Pooled


def doubts(tmp_path, table, **options):
    rows = [list(table), *zip(*table.values(), strict=True)]
    (path := tmp_path / "fish.csv").write_text("\n".join(",".join(map(str, row)) for row in rows), encoding="utf-8")
    return [text for text in lifebatch.growth(path, boot=0, **options).warnings if "--ignore" in text]


def sizes(age, asymptote=400, scatter=0.04):
    noise = np.random.default_rng(1).normal(1, scatter, len(age))
    return (asymptote * (1 - np.exp(-0.3 * (age + 0.5))) * noise).round(1)


AGE = np.random.default_rng(2).integers(1, 10, 80)
KIND = np.arange(80) % 2
FISH, RING = np.repeat(np.arange(20), 6), np.tile(np.arange(1, 7), 20)
OWN_ASYMPTOTE = np.random.default_rng(4).normal(400, 40, 20)[FISH]


@pytest.mark.parametrize(
    ("header", "names", "factor"),
    [("laji", ("ahven", "kuha"), 1.3), ("code", (126, 437), 3), ("unit", ("cm", "mm"), 10), ("", ("a", "b"), 0.7)],
)
def test_groups_that_differ_are_named_until_a_flag_settles_it(tmp_path, header, names, factor):
    table = {"age": AGE, header: np.array(names)[KIND], "length": sizes(AGE, 400 * factor**KIND)}
    name = header or "col.B"
    (warning,) = doubts(tmp_path, table)
    assert f"--by {name} " in warning
    assert not doubts(tmp_path, table, by=name)
    assert not doubts(tmp_path, table, ignore=name)


@pytest.mark.parametrize(("factor", "warned"), [(1, False), (1.04, False), (1.12, True)])
def test_a_small_difference_is_let_pass(tmp_path, factor, warned):
    assert bool(doubts(tmp_path, {"age": AGE, "sex": KIND, "length": sizes(AGE, 400 * factor**KIND)})) == warned


def test_groups_are_found_within_those_of_by(tmp_path):
    lake = np.arange(80) // 40
    table = {"age": AGE, "lake": lake, "basin": lake, "form": KIND, "length": sizes(AGE, 400 * 1.3**KIND * 2**lake)}
    (warning,) = doubts(tmp_path, table, by="lake")
    assert "--by form" in warning
    assert "basin" not in warning


def test_a_name_goes_before_a_measurement_that_does_as_well(tmp_path):
    table = {"age": AGE, "lon": 4.5 + KIND, "stock": KIND, "length": sizes(AGE, 400 * 1.3**KIND)}
    (warning,) = doubts(tmp_path, table)
    assert warning.index("--by stock") < warning.index("--by lon")


def test_means_of_species_one_under_another_are_no_three_fish(tmp_path):
    age, kind = np.tile(np.arange(1, 11), 3), np.repeat(np.arange(3), 10)
    (warning,) = doubts(tmp_path, {"taxon": kind, "age": age, "length": sizes(age, 400 * 1.3**kind)})
    assert "--by taxon" in warning


def test_classes_of_size_and_a_slip_make_no_groups(tmp_path):
    length = sizes(AGE, scatter=0.15)
    classes = np.array(list("abcdefghijklmnop"))[(length // 100).astype(int)]
    assert not doubts(tmp_path, {"age": AGE, "length": length, "class": classes, "kg": (length**3 / 1e8).round(1)})
    length[0] = 9999
    assert not doubts(tmp_path, {"age": AGE, "length": length, "net": np.arange(80) // 4})


def test_repeated_measures_with_no_id_count_as_their_fish(tmp_path):
    table = {"age": RING, "length": sizes(RING, OWN_ASYMPTOTE, 0.01), "tank": FISH // 4, "depth": FISH + 0.5}
    assert not doubts(tmp_path, table)


@pytest.mark.parametrize("order", [np.arange(120), np.argsort(RING, kind="stable")])
@pytest.mark.parametrize("header", ["yksilö", "Fish no"])
def test_recaptures_are_found_under_any_header_and_in_either_order(tmp_path, header, order):
    table = {header: FISH[order] + 1, "age": RING[order], "length": sizes(RING, OWN_ASYMPTOTE, 0.01)[order]}
    (warning,) = doubts(tmp_path, table)
    assert "--cluster" in warning
    assert not doubts(tmp_path, table, cluster=header)


@pytest.mark.parametrize("header", ["No", "Nr", "#", "Fish no", "ID", "n"])
def test_a_number_that_starts_again_is_no_count_and_no_recapture(tmp_path, header):
    number = np.concatenate([np.arange(1, last + 1) for last in (17, 30, 8, 25)])
    assert not doubts(tmp_path, {header: number, "age": AGE, "length": sizes(AGE)})


@pytest.mark.parametrize(("header", "twice"), [("CANoAtLngt", False), ("Anzahl", False), ("n_caught", True)])
def test_counts_are_known_by_a_tally_or_by_a_word(tmp_path, header, twice):
    age, step = np.repeat(np.arange(1, 9), 6), np.tile(np.arange(6), 8)
    table = {"age": age, "length": 8 + 3 * age + step, header: np.array([1, 4, 11, 22, 9, 2])[step]}
    table = {name: np.tile(values, 1 + twice) for name, values in table.items()}
    (warning,) = doubts(tmp_path, table)
    assert f"frequency={header}" in warning
    assert not doubts(tmp_path, table, column=f"frequency={header}")


def test_counts_of_something_else_on_single_fish_are_let_pass(tmp_path):
    lice = np.random.default_rng(5).poisson(3, 80)
    assert not doubts(tmp_path, {"age": AGE, "length": (sizes(AGE) / 10).round(), "lice": lice, "net no": lice})


@pytest.mark.parametrize(("id_header", "options"), [("tag", {"cluster": "tag"}), ("tag", {}), (None, {})])
def test_a_size_at_capture_beside_earlier_sizes(tmp_path, id_header, options):
    earlier = sizes(RING, OWN_ASYMPTOTE, 0.01)
    table = {"age": RING, "TL": earlier[RING == 6][FISH], "Li": earlier, "radius": earlier / 90}
    found = doubts(tmp_path, table | ({id_header: FISH} if id_header else {}), **options)
    (warning,) = [text for text in found if "size=" in text]
    assert "size=Li " in warning


@pytest.mark.parametrize(("blanks", "warned"), [(7, False), (8, True), (60, True)])
def test_a_rival_size_needs_a_tenth_more_rows(tmp_path, blanks, warned):
    length = sizes(AGE)
    table = {"age": AGE, "TL": [""] * blanks + list(length[blanks:]), "fork": length * 0.9, "grams": length**3 / 1e4}
    assert ["size=fork" in text for text in doubts(tmp_path, table)] == [True] * warned


def test_the_split_against_least_squares_and_scipys_f():
    size = sizes(AGE, 400 * 1.15**KIND)
    pooled = Pooled(AGE.astype(float), size, np.zeros(80, dtype=int))
    x = np.log(AGE + AGE.mean() / 4)
    curve = np.polyval(np.polyfit(x, size, 3), x)
    together = ((size - curve) ** 2).sum()
    apart = sum(np.polyfit(curve[kind == KIND], size[kind == KIND], 1, full=True)[1][0] for kind in (0, 1))
    split = pooled.split_by(KIND, 30)
    assert split.fall == pytest.approx(1 - (apart / 76) / (together / 78))
    assert split.p == pytest.approx(stats.f.sf((together - apart) / 2 / (apart / 26), 2, 26), rel=1e-6, abs=0)


@pytest.mark.parametrize(
    ("header", "names"),
    [("Species", ("A", "B")), ("taxon", (126, 437)), ("Scientific name", ("S. trutta", "S. salar"))],
)
def test_species_that_grow_alike_are_named(tmp_path, header, names):
    table = {"age": AGE, "length": sizes(AGE), header: np.array(names)[KIND]}
    (warning,) = doubts(tmp_path, table)
    assert "several species" in warning
    assert not doubts(tmp_path, table, by=header)


@pytest.mark.parametrize("names", [("Perch", "perch"), ("perch", ""), ("perch", "NA")])
def test_one_species_is_not_several(tmp_path, names):
    assert not doubts(tmp_path, {"age": AGE, "length": sizes(AGE), "species": np.array(names)[KIND]})
