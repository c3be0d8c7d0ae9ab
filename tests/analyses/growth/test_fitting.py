import numpy as np
import pytest

from lifebatch.analyses.growth.fitting import ages_needed, check_fixed, comparison_obstacle, fit_model, parameter_rows
from lifebatch.analyses.growth.options import GrowthOptions
from lifebatch.errors import InputError
from lifebatch.numerics.growth.sample import summarise
from lifebatch.records import Fish

AGES = np.repeat(np.arange(1.0, 9), 2)
SIZES = np.array([148.0, 171, 255, 236, 322, 301, 349, 378, 409, 381, 404, 433, 452, 421, 431, 462])


def options(model, fix, **more):
    return GrowthOptions(model=model, fix=tuple(fix.split()), **more)


def fitted(chosen, ages=AGES):
    sample = summarise(Fish(ages, SIZES, np.ones(16), np.ones(16)), chosen.errors == "lognormal")
    return fit_model(chosen.models[0], sample, chosen)


@pytest.mark.parametrize(
    ("model", "fix", "words"),
    [
        ("vb3", "b=3", "b belongs to vb4, richards, schnute1, schnute3"),
        ("vb3,gompertz", "c=1", "c belongs to kappenman"),
        ("vb3", "Y0=5 t0=0", "Y0 sets t0"),
        ("kappenman", "Y0=5 k=1", "Y0 sets k"),
        ("schnute2", "Y0=5 Y1=9", "Y0 sets Y1"),
        ("vb3", "Yinf=0", "Yinf should be over 0"),
        ("logistic", "k=-1", "k should be over 0"),
        ("vb4", "b=-3", "b should be over 0"),
        ("richards", "b=0", "should not be 0"),
        ("vb3", "Y0=-1", "should not be negative"),
        ("vb3", "Y0=50 Yinf=50", "below Yinf"),
        ("vb3,gompertz", "Y0=0", "over 0 in gompertz.*leave it out"),
        ("vb3", "Y0=5 Yinf=50 k=1", "nothing to estimate"),
    ],
)
def test_values_that_cannot_be_held_are_refused(model, fix, words):
    with pytest.raises(InputError, match=words):
        check_fixed(options(model, fix))


@pytest.mark.parametrize(("model", "fix"), [("vb4", "b=3"), ("all", "Y0=9"), ("vb3,vb4", "t0=0"), ("schnute1", "a=-1")])
def test_a_value_with_one_meaning_gets_no_warning(model, fix):
    assert check_fixed(options(model, fix)) == []


def test_a_warning_names_the_models_in_which_a_value_is_absent_or_different():
    absent, different = check_fixed(options("vb3,gompertz,schnute4", "t0=0"))
    assert absent.endswith("no t0: schnute4")
    assert "the age at size 0 in vb3; the age of fastest growth in gompertz" in different


def test_the_size_at_age_0_has_the_last_row():
    # nlsLM(y ~ Yinf-(Yinf-60)*exp(-k*t)), and car::deltaMethod(m, "log(1-60/Yinf)/k").
    rows = parameter_rows(fitted(options("vb3", "Y0=60")))
    assert rows["parameter"] == ["Yinf", "k", "t0", "Y0"]
    assert rows["estimate"] == pytest.approx([496.564644, 0.284475677, -0.45268269, 60])
    assert rows["se"] == pytest.approx([16.4838897, 0.0241874712, 0.02396043, np.nan], rel=1e-5, nan_ok=True)


@pytest.mark.parametrize("start", [(), (450, 0.4, 0.5, 7), (-1, -1, 50, 1)])
def test_richards_holds_a_negative_b_whatever_the_start(start):
    # nlsLM(y ~ Yinf*(1+exp(-k*(t-t0))/-2)^2)
    result = fitted(options("richards", "b=-2", start=start))
    assert result.model.negative_b
    assert result.theta == pytest.approx([468.189926, 0.411019131, 0.554648131, -2], rel=1e-5)


@pytest.mark.parametrize(("model", "fix"), [("vb3", "t0=0"), ("vb4", "Y0=0"), ("vb3", "t0=0.5")])
def test_a_size_of_0_at_an_observed_age_has_no_logarithm(model, fix):
    with pytest.raises(InputError, match="lognormal needs a size over 0"):
        fitted(options(model, fix, errors="lognormal"), AGES - 1)


def test_fixed_values_lower_the_ages_needed_to_two():
    assert [ages_needed(options("vb4", fix)) for fix in ("", "Y0=1", "Y0=1 b=3 k=1")] == [4, 3, 2]


def test_groups_with_other_youngest_ages_cannot_share_a_fixed_y1():
    chosen = options("schnute2", "Y1=150")
    assert comparison_obstacle([fitted(chosen), fitted(chosen)]) is None
    assert "youngest age" in comparison_obstacle([fitted(chosen), fitted(chosen, AGES + 1)])
