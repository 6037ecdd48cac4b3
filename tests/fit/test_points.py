import itertools
import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import least_squares
from scipy.spatial.transform import Rotation as SciPy

from rotaframe import PointArray, Quaternion, RotaframeError, Transform, VectorArray, fit
from tests.support import by_scipy, gap, random_poses, tum_trajectory

POSE = random_poses(1, 4)[0]
CLOUD = np.random.default_rng(0).normal(size=(30, 3))
MAP = np.array([4_500_000.0, 5_400_000, 300])


@pytest.mark.parametrize(
    ("name", "rows", "scale", "error"),
    [("rgbdslam", 788, 1, 0.0135040005567), ("orb_mono", 32, 1.1071406588444, 0.0100203006312)],
)
def test_evos_figures(name, rows, scale, error):
    truth, estimate = tum_trajectory(), tum_trajectory(f"tum_fr1_xyz_{name}.txt")
    inside = (estimate.times >= truth.times[0]) & (estimate.times <= truth.times[-1])
    found = fit.align_points(
        sources=estimate.poses[inside].origins,
        targets=truth.sample(estimate.times[inside]).origins,
        scale=scale != 1,
    )
    assert inside.sum() == rows
    assert (found.scale, found.rms_error) == pytest.approx((scale, error), abs=1e-13)


@pytest.mark.parametrize("size", [1, 1e-200, 1e200])
@pytest.mark.parametrize(
    "shape", [(1, 1, 1), (1, 1, 0), (1, 1e-6, 0)], ids=["solid", "flat", "thin"]
)
def test_clean_points_give_their_transform(shape, size):
    sources = CLOUD * shape
    found = fit.align_points(
        sources=sources * size, targets=POSE.apply(2.5 * sources) * size, scale=True
    )
    assert found.transform.rotation.is_close(POSE.rotation, 2e-15 / shape[1])
    assert (found.transform.translation / size - POSE.translation).norm < 1e-14
    assert found.scale == pytest.approx(2.5, abs=1e-14)
    assert found.rms_error < 1e-14 * size


def test_map_coordinates_lose_only_their_own_rounding():
    sources, targets = CLOUD + MAP, POSE.apply(CLOUD) - MAP
    found = fit.align_points(sources=PointArray(sources), targets=PointArray(targets))
    assert found.rms_error < 1e-9
    assert found.transform.rotation.is_close(POSE.rotation, 1e-9)
    assert_allclose(found.transform.apply(sources), targets, atol=1e-8, rtol=0)


@pytest.mark.parametrize("offset", [0, MAP], ids=["near", "map"])
@pytest.mark.parametrize("noise", [0, 0.01])
def test_collinear_points_give_the_smallest_turn(offset, noise):
    line = np.outer(CLOUD[:, 0], (1, 2, 3))
    targets = POSE.apply(line) + noise * CLOUD[::-1]
    found = fit.align_points(sources=line + offset, targets=targets + offset).transform.rotation
    assert found.is_close(fit.between(source=(1, 2, 3), target=found @ (1, 2, 3)), 1e-8)
    assert_allclose(found @ (1, 2, 3), POSE.rotation @ (1, 2, 3), atol=1e-8 + noise, rtol=0)


def test_coinciding_sources_are_only_shifted():
    found = fit.align_points(sources=[MAP / 3] * 3, targets=np.eye(3), scale=True)
    assert (found.transform.rotation, found.scale) == (Quaternion.identity(), 1)
    assert_allclose(found.transform.apply(MAP / 3), [1 / 3] * 3, atol=1e-9, rtol=0)


@pytest.mark.parametrize("mirror", [1, -1])
@pytest.mark.parametrize("about", [None, (1, -2, 2)])
def test_an_optimiser_finds_nothing_better(mirror, about):
    rng = np.random.default_rng(1)
    targets = POSE.apply(CLOUD * (2, 2, 2 * mirror)) + rng.normal(size=CLOUD.shape)
    weights = rng.uniform(size=len(CLOUD))
    axes = np.eye(3) if about is None else np.array([about])

    def errors(x):
        moved = SciPy.from_rotvec(x[4:] @ axes).apply(np.exp(x[3]) * CLOUD) + x[:3]
        return ((targets - moved) * np.sqrt(weights / weights.sum())[:, None]).ravel()

    best = min(least_squares(errors, rng.normal(size=4 + len(axes))).cost for _ in range(4))
    found = fit.align_points(
        sources=CLOUD, targets=targets, weights=weights, scale=True, about=about
    )
    left = np.linalg.norm(targets - found.transform.apply(found.scale * CLOUD), axis=1)
    assert found.rms_error == pytest.approx(np.average(left**2, weights=weights) ** 0.5, rel=1e-14)
    assert found.rms_error == pytest.approx((2 * best) ** 0.5, rel=1e-6)
    if about:
        assert_allclose(found.transform.rotation @ about, about, atol=1e-15, rtol=0)


@pytest.mark.parametrize("stretch", [1, 3])
def test_the_mirror_image_of_a_symmetric_set_gives_the_smallest_turn(stretch):
    tilt = Quaternion.random(5)
    corners = np.array([*itertools.product((-stretch, stretch), (-1, 1), (-1, 1))])
    found = fit.align_points(sources=tilt.apply(corners), targets=tilt.apply(corners * (1, 1, -1)))
    assert found.transform.is_close(Transform(), 1e-14)
    assert found.rms_error == pytest.approx(2, abs=1e-14)


def test_a_row_without_weight_counts_for_nothing():
    sources, targets = np.vstack([[1e300] * 3, CLOUD]), np.vstack([[0] * 3, POSE.apply(CLOUD)])
    found = fit.align_points(sources=sources, targets=targets, weights=[0] + [1] * 30)
    assert found.transform.is_close(POSE, 1e-14)


def test_the_mean_pose():
    poses, weights = random_poses(9), np.arange(9)
    mean = fit.mean_pose(list(poses), weights)
    assert gap(mean.rotation, by_scipy(poses.rotations).mean(weights)) < 1e-14
    assert_allclose(mean.origin, np.average(poses.origins, 0, weights), atol=1e-15, rtol=0)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"sources": [], "targets": []}, "no points"),
        ({"targets": CLOUD[1:]}, "length"),
        ({"targets": np.where(CLOUD[4, 1] == CLOUD, np.nan, CLOUD)}, "row 4.*not finite"),
        ({"targets": np.ones((30, 3)), "scale": True}, "no positive scale"),
        ({"sources": VectorArray(CLOUD)}, "VectorArray"),
        ({"weights": [math.inf] * 30}, "not finite"),
        ({"about": (0, 0, 0)}, "zero vector"),
        ({"scale": 2.0}, "True or False"),
    ],
)
def test_bad_input(arguments, words):
    with pytest.raises(RotaframeError, match=words):
        fit.align_points(**{"sources": CLOUD, "targets": CLOUD, **arguments})
