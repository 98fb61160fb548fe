"""The multifrontal factor against dense linear algebra."""

import numpy as np
import pytest
from scipy.sparse import csr_array
from scipy.spatial.distance import cdist

from analysis.solver.cholesky import factorise
from analysis.solver.ordering import dissect


@pytest.mark.parametrize(("seed", "grounding"), [(0, 0.1), (1, 0.1), (2, 0.0), (3, 0.0)])
def test_it_solves_a_network_and_holds_one_unknown_of_each_floating_part(seed, grounding):
    rng = np.random.default_rng(seed)
    points = rng.uniform(0, (20, 8, 3), (700, 3))
    near = (cdist(points, points) < 1.2).astype(float)
    near[0, ::9] = near[::9, 0] = 1
    matrix = np.diag(near.sum(axis=1) + grounding) - near
    tree = dissect(csr_array(near), points, np.arange(len(points)))
    matrix = matrix[np.ix_(tree.order, tree.order)]
    factor = factorise(csr_array(matrix), tree, 1e-9)
    loads = matrix @ rng.normal(size=(len(points), 3))
    assert len(factor.fronts) > 7
    assert factor.fixed.sum() == len(points) - np.linalg.matrix_rank(matrix, hermitian=True)
    assert matrix @ factor.backward(factor.forward(loads.copy())) == pytest.approx(loads, abs=1e-8)
