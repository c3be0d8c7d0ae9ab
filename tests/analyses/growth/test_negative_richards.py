"""Richards's curve with a negative b."""

import pytest

import lifebatch

AGES = [age for age in range(1, 11) for _ in range(3)]
SIZES = [int(size) for size in (
    "47 47 48 126 128 129 220 222 222 305 306 307 379 383 384 "
    "433 439 442 486 489 490 507 508 520 537 539 549 548 558 568"
).split()]  # fmt: skip
FISH = {"age": AGES, "length": SIZES}


@pytest.mark.parametrize("start", [{}, {"start": (600, 0.35, 2.5, -3)}, {"start": (550, 0.5, 2, -2)}])
def test_negative_b_against_r_nlslm(start):
    # nlsLM(size ~ Y * (1 + exp(-k * (age - t0)) / b)^-b, start = list(Y = 600, k = .35, t0 = 2.5, b = -3))
    result = lifebatch.growth(FISH, model="richards", boot=0, **start)
    table = result.tables["parameters"]
    assert list(table["estimate"]) == pytest.approx([599.71916, 0.35414813, 2.5641787, -3.1383199], rel=1e-5)
    assert list(table["se"]) == pytest.approx([6.4332265, 0.018336289, 0.10949101, 0.69031494], rel=1e-4)
    (warning,) = [text for text in result.warnings if "Koenker" not in text]
    assert "vb4's curve" in warning


def test_replicates_keep_the_sign():
    b = lifebatch.growth(FISH, model="richards", boot=200, seed=1, replicates=True).tables["replicates"]["b"]
    assert sum(value < 0 for value in b) > 190 and not any(value > 0 for value in b)


def test_among_all_models_vb4_stands_for_the_curve():
    table = lifebatch.growth(FISH, model="all", boot=0).tables["fit"]
    converged = dict(zip(table["model"], table["converged"], strict=True))
    assert converged["vb4"] and not converged["richards"]
