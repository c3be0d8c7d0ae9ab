import numpy as np
import pytest
from pytest import approx

from lifebatch.numerics.studbook.projection import Stock, project


@pytest.mark.parametrize("youngest", [0, 1, 45])
def test_projection_against_a_leslie_matrix_written_out(youngest):
    rng, size = np.random.default_rng(youngest), 200
    px, mx = rng.uniform(0.99, 1, size), rng.uniform(0, 0.03, size)
    mx[:youngest] = 0
    px[150] = 0  # Older animals are alive all the same.
    ages, numbers = np.array([0, 30, 150, 160, 199]), np.array([1, 2.5, 3, 4, 5])
    females = Stock(px, ages, numbers, 0.4)
    found = project([females], females, mx, 4)

    ageing = np.eye(size, k=-1)
    daughters = mx @ ageing / (1 - mx[0])
    leslie = px[:, None] * np.vstack([daughters, ageing[1:]])
    animals, born = np.bincount(ages, numbers, size), 0.0
    for _ in range(1461):
        born += daughters @ animals
        animals = leslie @ animals
    assert found.alive[0][[0, 4]] == approx([numbers.sum(), animals.sum()])
    assert found.births[1:].sum() == approx(born / 0.4)
