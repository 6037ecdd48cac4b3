"""Each way to the nearest rotation, against an SVD at 40 digits."""

import math

import mpmath
import numpy as np
import pytest

from rotaframe import Quaternion, Rotation, RotationArray
from rotaframe._formulas import matrix, scalar


@mpmath.workdps(40)
def polar_factor(m):
    left, _, right = mpmath.svd_r(mpmath.matrix(m.tolist()))
    return np.array((left * right).tolist(), float)


# On either side of the errors at which more steps, or another method, take over.
@pytest.mark.parametrize("error", [1e-13, 1e-7, 0.99e-5, 1.01e-5, 1e-3, 0.0249, 0.0251, 0.3])
def test_the_projection_is_the_polar_factor(error):
    rng = np.random.default_rng(0)
    # Where every entry of the defect is as large as the error, the steps have most to do.
    for defect in (np.ones((3, 3)), -np.ones((3, 3)), *rng.uniform(-1, 1, (4, 3, 3))):
        sizes, axes = np.linalg.eigh(np.eye(3) + error * (defect + defect.T) / 2)
        m = Quaternion.random(rng).matrix @ (axes * np.sqrt(sizes)) @ axes.T
        found = Rotation.from_matrix(m, tolerance=math.inf)
        assert np.abs(found.matrix - polar_factor(m)).max() < 5e-16
        assert matrix.orthogonality_error(scalar, found.rows) <= matrix.ORTHOGONAL_SLACK
        assert RotationArray.from_matrices([m], tolerance=math.inf)[0] == found.to(Quaternion)
