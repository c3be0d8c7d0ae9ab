"""--compare with --cluster. The witness is R 4, with whole matrices of records by records."""

import numpy as np
import pytest

import lifebatch
from tests.support import row, warned

INDEX = np.arange(90)
GROUP, HAUL, AGE = INDEX % 3 + 1, np.sqrt(INDEX).astype(int), INDEX * 7 % 10 + 1
ASYMPTOTE = 400 + 8 * GROUP + 25 * np.sin(3 * HAUL + GROUP * (HAUL % 2))
LENGTH = ASYMPTOTE * (1 - np.exp(-0.3 * (AGE + 0.5))) + 9 * np.sin(INDEX**2)
HAULS = {"g": GROUP, "haul": HAUL, "age": AGE, "length": LENGTH}
"""Ten hauls of 1 to 17 fish. All but the first have fish of each group."""


def compared(table=HAULS, **options):
    return lifebatch.growth(table, **{"by": "g", "cluster": "haul", "compare": True, "boot": 0} | options)


def test_hauls_that_span_groups_against_r():
    # m and n are the free and the constrained nls, X is m's gradient, and C the contrasts.
    # P <- diag(90) - X %*% solve(crossprod(X), t(X)); Z <- qr.Q(qr(X %*% solve(crossprod(X), t(C))))
    # For each haul's rows r: L <- P[, r] %*% P[r, r]^(-1/2) %*% Z[r, ], by eigen
    #   V <- V + tcrossprod(crossprod(L, resid(m))); M <- M + tcrossprod(L)
    # f <- (deviance(n) - deviance(m)) / tr(V); a <- tr(V)^2 / sum(V^2); b <- tr(M)^2 / sum(M^2) * a / nrow(C)
    table = compared().tables["comparison"]
    wanted = {"Yinf": [7.422048, 1.958956, 10.59738, 0.009894106], "all": [5.372784, 2.610932, 10.04071, 0.02063276]}
    for same, figures in wanted.items():
        found = row(table, same=same)
        assert [found[name] for name in ("f", "f_df1", "f_df2", "p")] == pytest.approx(figures, rel=1e-4)
    assert table["df"] == [2, 2, 2, 6]


@pytest.mark.parametrize("options", [{}, {"errors": "lognormal"}, {"model": "schnute2"}, {"fix": "Y0=55"}])
def test_copies_within_a_cluster_add_no_evidence(options):
    twice = {name: np.tile(values, 2) for name, values in HAULS.items()}
    once = compared(**options).tables["comparison"]["p"]
    assert None not in once
    assert compared(twice, **options).tables["comparison"]["p"] == pytest.approx(once, rel=1e-3)


def test_a_frequency_is_so_many_fish_of_the_cluster():
    times = INDEX % 4 + 1
    spelt_out = compared({name: values.repeat(times) for name, values in HAULS.items()})
    counted = compared(HAULS | {"n": times}, column="frequency=n")
    assert counted.tables["comparison"]["p"] == pytest.approx(spelt_out.tables["comparison"]["p"], rel=1e-3)


def test_the_tests_do_not_depend_on_the_bootstrap():
    assert list(compared(boot=40, seed=3).tables["comparison"]) == list(compared().tables["comparison"])


@pytest.mark.parametrize("resample", ["cases", "wild"])
def test_a_groups_draws_do_not_depend_on_where_its_clusters_were_first_named(resample):
    order = np.concatenate([INDEX[GROUP == 1], INDEX[GROUP != 1][::-1]])
    table, options = {name: values[order] for name, values in HAULS.items()}, {"boot": 40, "resample": resample}
    together = compared(table, **options).tables["parameters"]
    alone = compared(table, where="g=2", compare=False, **options).tables["parameters"]
    assert list(alone) == [one for one in together if one["group"] == "2"]


def test_a_curve_that_rests_on_one_cluster_is_not_tested():
    result = compared(HAULS | {"haul": (AGE > 2) + 2 * GROUP})
    assert not len(result.tables["comparison"])
    assert warned(result, "cannot be tested by whole clusters")


def test_the_report_says_how_the_groups_were_compared():
    by_clusters, by_fish = (" ".join(compared(cluster=name).report().split()) for name in ("haul", None))
    assert "F = 5.37 on 2.6 and 10.0 df" in by_clusters
    assert 'F tests on whole clusters of "haul"' in by_clusters
    assert "Kimura" in by_fish and "Kimura" not in by_clusters
