import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from lifebatch.errors import MissingRoles, Remedied
from lifebatch.readers.table import ranks
from lifebatch.readers.table.profile import SAMPLE_ROWS, Kind, Profile, sample
from lifebatch.readers.table.proposals import has_fragment, with_proposals


def column(texts, place=0, name="x"):
    return Profile(place, name, name, [text.strip("_") for text in texts.split()])


@pytest.mark.parametrize(
    "texts, kind",
    [("1 2 3 4 5 6 7 8 9 n.d.", Kind.NUMBERS), ("1 2 3 4 5 6 7 8 n.d.", Kind.WORDS), ("3/4/2001 1999 _", Kind.DATES),
     ("_ _", Kind.EMPTY)],
)  # fmt: skip
def test_a_column_is_of_the_kind_of_nine_cells_in_ten(texts, kind):
    assert column(texts).kind is kind


def test_a_column_settles_its_own_decimal_mark():
    assert column("1,500 2,25").numbers.tolist() == [1.5, 2.25] and column("1,500 2.25").numbers[0] == 1500


def test_a_serial_number_has_half_its_steps_plus_one():
    assert column("1 2 7 8 1").is_serial and not column("1 2 7 8 1 5").is_serial


def test_flags_and_constancy():
    assert column("Yes no _").yes.tolist() == [True, False, False] and column("F M").yes is None
    assert column("a a _ b c").constant_share(np.array([0, 0, 0, 1, 1])) == 0.5


@pytest.mark.parametrize("count", [SAMPLE_ROWS, SAMPLE_ROWS + 1, 300_000])
def test_the_sample_is_bounded_and_reaches_both_ends(count):
    rows = sample(count)
    assert len(set(rows)) == SAMPLE_ROWS and (rows[0], rows[-1]) == (0, count - 1)


@given(st.lists(st.tuples(st.integers(0, 6), st.integers(0, 2)), min_size=6, max_size=30))
def test_rank_statistics_against_scipy(pairs):
    values, groups = np.array([*pairs, (0, 0), (7, 1)]).T
    values = values.astype(float)
    parts = [values[groups == group] for group in set(groups)]
    assert ranks.rank_correlation(values, groups * 1.0) == pytest.approx(stats.spearmanr(values, groups)[0], abs=1e-12)
    assert ranks.p_of_difference(values, groups) == pytest.approx(stats.kruskal(*parts)[1], rel=1e-5)
    lower = stats.mannwhitneyu(values[groups == 0], values[groups > 0], alternative="less", method="asymptotic")
    assert ranks.p_of_lower(values, groups == 0) == pytest.approx(lower[1])


def test_a_short_fragment_must_start_or_end_a_word():
    found = [has_fragment(header, ["len", "id", "birth"]) for header in ("ForkLengthMM", "otterID", "width", "xbirthx")]
    assert found == [True, True, False, True]


def test_a_remedy_is_offered_only_if_one_reading_fits():
    error, a, b = MissingRoles("no size", ["size"]), column("1", 0, "Mitta A"), column("1", 1, "b")
    offer = pickle.loads(pickle.dumps(with_proposals(error, {"size": [a], "dam": [b], "sire": []})))
    assert isinstance(offer, Remedied) and str(offer) == 'no size\ntry: --column "size=Mitta A" --column dam=b'
    for rivals in ({"size": [a, b]}, {"size": [a], "age": [a]}):
        said = str(with_proposals(error, rivals))
        assert "try:" not in said and '"Mitta A"' in said
