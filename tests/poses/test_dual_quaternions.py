import math

import numpy as np
import pytest
import scipy.spatial.transform
from numpy.testing import assert_allclose

from rotaframe import InvalidRotationError, Quaternion, Transform, TransformArray
from tests.support import AWKWARD, random_poses

POSES = TransformArray.from_parts(AWKWARD, random_poses(len(AWKWARD)).translations)
RIGID = getattr(scipy.spatial.transform, "RigidTransform", None)

needs_rigid_transform = pytest.mark.skipif(RIGID is None, reason="needs SciPy 1.16")


def both_ways(rows, **options):
    batch = TransformArray.from_dual_wxyz(rows, **options)
    singles = TransformArray(Transform.from_dual_wxyz(row, **options) for row in rows)
    assert batch.is_close(singles, 1e-14).all()
    return batch


def test_there_and_back_with_the_sign_kept():
    rows = POSES.as_dual_wxyz()
    assert [pose.dual_wxyz for pose in POSES] == list(map(tuple, rows.tolist()))
    assert both_ways(rows, tolerance=0).rotations == POSES.rotations
    assert both_ways(-rows).is_close(POSES, 4e-15).all()
    assert TransformArray.from_dual_wxyz([]).as_dual_wxyz().shape == (0, 8)


@needs_rigid_transform
def test_they_are_scipys():
    theirs = RIGID.from_matrix(POSES.as_matrices()).as_dual_quat(scalar_first=True)
    ours = POSES.as_dual_wxyz()
    signs = np.sign((ours[:, :4] * theirs[:, :4]).sum(axis=1, keepdims=True))
    assert_allclose(ours, signs * theirs, atol=2e-15, rtol=0)


@needs_rigid_transform
def test_one_that_is_no_unit_is_repaired_as_scipy_does():
    rough = np.random.default_rng(0).normal(size=(30, 8))
    for rows, tolerance in ((POSES.as_dual_wxyz().round(2), 0.02), (rough, math.inf)):
        expected = RIGID.from_dual_quat(rows, scalar_first=True).as_matrix()
        assert_allclose(
            both_ways(rows, tolerance=tolerance).as_matrices(), expected, atol=1e-14, rtol=0
        )


def test_rounding_in_map_coordinates_is_admitted():
    far = Transform(Quaternion.random(1), (4e6, 5e6, 0))
    assert Transform.from_dual_wxyz(np.float32(far.dual_wxyz)).is_close(far, 1e-6, distance=2)


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ([2, 0, 0, 0, 0, 0, 0, 0], "length 2.*from_dual_wxyz"),
        ([0, 0, 0, 0, 1, 0, 0, 0], "zero quaternion"),
        ([1, 0, 0, 0, 0.5, 1, 0, 0], "0.5 from perpendicular"),
        ([1, 0, 0, 0, math.nan, 0, 0, 0], "not finite"),
        ([1, 0, 0, 0, 0, 1e308, 0, 0], "overflows"),
    ],
)
def test_bad_input(row, words):
    with pytest.raises(InvalidRotationError, match=words):
        Transform.from_dual_wxyz(row)
    with pytest.raises(InvalidRotationError, match=f"row 1 .*{words}"):
        TransformArray.from_dual_wxyz([Transform().dual_wxyz, row])
