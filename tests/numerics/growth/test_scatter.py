import numpy as np
import pytest
from pytest import approx
from scipy import stats

from lifebatch.numerics.growth.fit import fit
from lifebatch.numerics.growth.models import MODELS
from lifebatch.numerics.growth.sample import summarise
from lifebatch.numerics.growth.scatter import koenker
from lifebatch.records import Fish

AGE = np.repeat(np.arange(1.0, 7), 2)
SIZE = np.array([178.0, 183, 259, 270, 335, 312, 352, 390, 431, 378, 392, 461])
ONES = np.ones(12)


# K <- function(m, w = 1) length(fitted(m)) * summary(lm(I(c(w * resid(m)^2)) ~ c(fitted(m))))$r.squared
# F <- y ~ L * (1 - exp(-k * (a - t0))); s <- list(L = 500, k = .3, t0 = -.5)
@pytest.mark.parametrize(
    ("weight", "frequency", "lognormal", "chi2"),
    [
        # K(nls(F, start = s))
        (ONES, ONES, False, 8.4569632),
        # K(nls(F, start = s, weights = w), w)
        (np.tile([1, 2, 0.5], 4), ONES, False, 6.1612295),
        # K(nls(F, data.frame(a = rep(a, f), y = rep(y, f)), start = s))
        (ONES, np.tile([1.0, 3], 6), False, 13.5981482),
        # K(nls(log(y) ~ log(L * (1 - exp(-k * (a - t0)))), start = s))
        (ONES, ONES, True, 8.0368416),
    ],
)
def test_koenker_against_r(weight, frequency, lognormal, chi2):
    test = koenker(fit(MODELS["vb3"], summarise(Fish(AGE, SIZE, weight, frequency), lognormal)))
    assert test.chi2 == approx(chi2, rel=1e-4)
    assert test.p == approx(stats.chi2.sf(test.chi2, 1))
    assert test.grows


def test_an_exact_curve_has_no_scatter():
    fish = Fish(AGE, 500 * (1 - np.exp(-0.3 * AGE)), ONES, ONES)
    assert koenker(fit(MODELS["vb3"], summarise(fish))).p == 1
