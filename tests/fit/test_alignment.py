import numpy as np
import pytest
from numpy.testing import assert_allclose

from rotaframe import ConversionError, InvalidRotationError, Point, Quaternion, Vector, fit
from rotaframe.interpolate import Trajectory
from tests.support import random_poses

POSES, FOUND = random_poses(6), fit.Alignment(random_poses(1, 5)[0], 2.5, 0.0)


def test_it_takes_the_sources_to_their_targets():
    targets = 2.5 * np.asarray(POSES.origins) @ FOUND.transform.matrix[:3, :3].T + (4, 5, 6)
    found = fit.align_points(sources=POSES.origins, targets=targets, scale=True)
    assert_allclose(found @ POSES.origins, targets, atol=1e-13, rtol=0)
    assert_allclose(found @ POSES[2].origin, targets[2], atol=1e-13, rtol=0)


def test_a_pose_is_turned_and_its_origin_scaled():
    scaling = np.diag([2.5, 2.5, 2.5, 1])
    expected = FOUND.transform.matrix @ scaling @ POSES.as_matrices() @ np.linalg.inv(scaling)
    assert_allclose((FOUND @ POSES).as_matrices(), expected, atol=1e-13, rtol=0)
    assert_allclose((FOUND @ POSES[2]).matrix, expected[2], atol=1e-13, rtol=0)


@pytest.mark.parametrize("dtype", ["float64", "int64", "datetime64[ns]"])
def test_a_trajectory_keeps_its_times_and_rules(dtype):
    times = (1_700_000_000_000_000_001 + 10**9 * np.arange(6)).astype(dtype)
    moved = FOUND @ Trajectory(times, POSES, outside="hold", max_gap=3)
    assert moved == Trajectory(times, FOUND @ POSES, outside="hold", max_gap=3)
    assert moved.times.dtype == dtype


@pytest.mark.parametrize("other", [Vector(1, 2, 3), Quaternion.identity(), np.ones(3), (1, 2, 3)])
def test_what_has_no_position_is_refused(other):
    with pytest.raises(ConversionError, match="a point, a pose"):
        FOUND @ other


def test_overflow_is_refused():
    with pytest.raises(InvalidRotationError, match="overflows"):
        FOUND @ Point(1e308, 0, 0)
