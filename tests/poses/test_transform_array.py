import itertools
import math
import operator
import pickle
import tracemalloc

import numpy as np
import pytest
import scipy.spatial.transform
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation as SciPy

from rotaframe import (
    ConversionError,
    InvalidRotationError,
    Point,
    PointArray,
    Quaternion,
    Rotation,
    RotationArray,
    Transform,
    TransformArray,
)
from rotaframe.interpolate import Trajectory
from tests.support import AWKWARD, data_file, kitti, kitti_rotations, random_poses

POSES = TransformArray.from_parts(AWKWARD, random_poses(len(AWKWARD)).translations)
OTHERS = random_poses(len(POSES), 1)
POINTS, VECTORS = OTHERS.origins, OTHERS.translations
FAR = TransformArray([Transform(), Transform(Quaternion.about_z(0.8), (1.7e308, 1.7e308, 0))])


def same(found, expected, tolerance=1e-14):
    assert len(found) == len(expected)
    assert [type(item) for item in found] == [type(item) for item in expected]
    numbers = [[getattr(item, "matrix", item) for item in side] for side in (found, expected)]
    assert_allclose(*map(np.array, numbers), atol=tolerance, rtol=0)


def test_each_row_agrees_with_the_single_value(backend):
    fractions = np.linspace(-1, 2, len(POSES))
    same(POSES @ OTHERS, list(map(operator.matmul, POSES, OTHERS)), 0)
    same(POSES @ POINTS, list(map(operator.matmul, POSES, POINTS)), 0)
    same(POSES.inverse(), [pose.inverse() for pose in POSES], 0)
    same(POSES.as_matrices(), [pose.matrix for pose in POSES], 0)
    same(TransformArray.from_matrices(POSES.as_matrices()), list(POSES))
    between = POSES.interpolate(OTHERS, fractions)
    same(between, list(map(Transform.interpolate, POSES, OTHERS, fractions)))


def test_every_pairing_gives_what_single_values_give():
    def rows_of(value):
        return value if hasattr(value, "__len__") else [value] * len(POSES)

    factors = [POSES, OTHERS[0], OTHERS.rotations, Rotation.random(1)]
    pairs = [
        (a, b) for a in factors[:2] for b in [*factors, POINTS, POINTS[0], VECTORS, VECTORS[0]]
    ]
    for a, b in [*pairs, *itertools.product(factors[2:], factors[:2])]:
        product = a @ b
        assert hasattr(product, "__len__") == (hasattr(a, "__len__") or hasattr(b, "__len__"))
        same(rows_of(product), list(map(operator.matmul, rows_of(a), rows_of(b))))


def test_the_group_laws():
    third = random_poses(len(POSES), 2)
    assert ((POSES @ OTHERS) @ third).is_close(POSES @ (OTHERS @ third), 1e-14).all()
    assert (POSES @ POSES.inverse()).is_close(TransformArray.identity(len(POSES)), 1e-14).all()
    assert_allclose((POSES @ OTHERS) @ POINTS, POSES @ (OTHERS @ POINTS), atol=1e-14, rtol=0)
    stored = pickle.dumps(POSES.log())
    assert b"_poses" not in stored
    angular, linear = pickle.loads(stored)
    assert TransformArray.exp(angular=angular, linear=linear).is_close(POSES, 1e-14).all()
    same(POSES.log().linear, [pose.log().linear for pose in POSES])
    same(POSES.cumulative(), list(itertools.accumulate(POSES, operator.matmul)), 1e-13)


def test_either_part_may_be_single():
    q, shifts = Quaternion.about_x(1), [[1, 2, 3], [4, 5, 6]]
    assert list(TransformArray.from_parts(q, shifts)) == [Transform(q, s) for s in shifts]
    assert list(TransformArray.from_parts([q, -q], Point(1, 2, 3)))[1] == Transform(-q, (1, 2, 3))
    assert list(TransformArray.from_parts(q, shifts[0])) == [Transform(q, shifts[0])]
    assert TransformArray.from_parts(POSES.rotations, POSES.origins) == POSES
    screws = TransformArray.exp(angular=(0, 0, 1), linear=shifts)
    same(screws, [Transform.exp(angular=(0, 0, 1), linear=s) for s in shifts])


def test_an_empty_batch_works_throughout():
    none = TransformArray.from_matrices([])
    assert none == (none @ none).inverse().cumulative() == TransformArray.from_parts([], [])
    assert none.as_matrices().shape == (0, 4, 4)
    assert none.apply((1, 2, 3)).shape == np.shape(none.log().linear) == (0, 3)


def test_angle_and_distance_have_their_own_tolerances():
    moved = TransformArray([Transform(translation=(0, 3, 4)), Transform(Quaternion.about_x(0.2))])
    for tolerance, distance, expected in [(0.1, 5, [1, 0]), (0.3, 4.9, [0, 1]), (5, None, [1, 1])]:
        assert moved.is_close(Transform(), tolerance, distance=distance).tolist() == expected
        assert [p.is_close(Transform(), tolerance, distance=distance) for p in moved] == expected


@pytest.mark.parametrize(
    "mover",
    [Quaternion.about_z(1), Rotation.identity(), POSES[5], POSES[:3], POSES.rotations[:3]],
    ids=lambda mover: type(mover).__name__,
)
def test_missing_rows_are_kept_only_on_request(mover):
    cloud = np.array([[1, 2, 3], [0, math.inf, 0], [math.nan, 0, 0]])
    moved = mover.apply(cloud, missing="keep")
    assert np.array_equal(moved[0], mover.apply(np.ones((3, 1)) * cloud[0])[0])
    assert np.isnan(moved[1:]).all()
    assert np.isnan(mover.apply(cloud[2], missing="keep")).all()
    with pytest.raises(InvalidRotationError, match=r"row 1 \(2 of 3"):
        mover.apply(cloud)
    with pytest.raises(InvalidRotationError, match="keep"):
        mover.apply(np.eye(3), missing="drop")


def test_an_organised_cloud_keeps_its_shape_and_overflow_is_still_refused():
    cloud = np.ones((4, 5, 3))
    cloud[1, 2, 0] = math.nan
    assert np.argwhere(np.isnan(POSES[5].apply(cloud, missing="keep")).all(-1)).tolist() == [[1, 2]]
    with pytest.raises(InvalidRotationError, match="overflows"):
        FAR[1].apply(cloud * 1e308, missing="keep")


def recording(name):
    """Our reading of a file, and matrices made without us."""
    if name == "kitti":
        turns, shifts = kitti_rotations()[1], kitti()[:, 3::4]
        ours = TransformArray.from_matrices(kitti())
    elif name == "tum":
        rows = np.loadtxt(data_file("tum_fr1_xyz.txt"))
        turns, shifts = SciPy.from_quat(rows[:, 4:]), rows[:, 1:4]
        ours = TransformArray.from_parts(RotationArray.from_xyzw(rows[:, 4:]), shifts)
    else:
        rows = np.loadtxt(data_file("euroc_V1_02.csv"), delimiter=",", skiprows=1)
        turns, shifts = SciPy.from_quat(rows[:, [5, 6, 7, 4]]), rows[:, 1:4]
        ours = TransformArray.from_parts(RotationArray.from_wxyz(rows[:, 4:8]), shifts)
    return ours, scipy.spatial.transform.RigidTransform.from_components(shifts, turns)


@pytest.mark.skipif(not hasattr(scipy.spatial.transform, "RigidTransform"), reason="old SciPy")
@pytest.mark.parametrize("name", ["kitti", "tum", "euroc"])
def test_real_trajectories_agree_with_scipy(name):
    ours, theirs = recording(name)
    points, twists = theirs.translation[::-1].copy(), theirs.as_exp_coords()
    steps = ours[:-1].inverse() @ ours[1:]
    for found, expected in [
        (ours.as_matrices(), theirs.as_matrix()),
        (steps.as_matrices(), (theirs[:-1].inv() * theirs[1:]).as_matrix()),
        ((ours[0] @ steps.cumulative()).as_matrices(), theirs[1:].as_matrix()),
        (ours @ PointArray(points), theirs.apply(points)),
        (ours[9] @ PointArray(points), theirs[9].apply(points)),
        (ours.apply(points), theirs.apply(points)),
        (np.hstack([*ours.log()]), twists),
        (
            TransformArray.exp(angular=twists[:, :3], linear=twists[:, 3:]).as_matrices(),
            theirs.as_matrix(),
        ),
    ]:
        assert_allclose(found, expected, atol=1e-12 * np.abs(points).max(), rtol=0)


def with_row(matrix):
    return TransformArray.from_matrices([np.eye(4), matrix])


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: with_row(OTHERS[0].matrix.T), InvalidRotationError, "row 1.*transposed"),
        (lambda: with_row(np.diag([2, 2, 2, 1])), InvalidRotationError, "row 1.*scaled by 2"),
        (lambda: with_row(np.diag([1, 1, -1, 1])), InvalidRotationError, "row 1.*reflection"),
        (lambda: with_row(np.diag([1, 1, 1, math.nan])), InvalidRotationError, "row 1.*finite"),
        (lambda: TransformArray.from_matrices(np.eye(4)), InvalidRotationError, "Wrap a single"),
        (lambda: TransformArray.from_parts(AWKWARD, np.eye(3)), InvalidRotationError, "length"),
        (
            lambda: TransformArray.from_parts(AWKWARD[:2], [[0, 0, 0], [0, math.nan, 0]]),
            InvalidRotationError,
            "row 1.*not finite",
        ),
        (
            lambda: TransformArray.exp(angular=[[0, 0, 0], [0, math.inf, 0]], linear=(0, 0, 0)),
            InvalidRotationError,
            "row 1.*angular is not finite",
        ),
        (lambda: POSES @ OTHERS[:1], InvalidRotationError, "length"),
        (lambda: OTHERS.rotations[1:] @ POSES, InvalidRotationError, "length"),
        (lambda: POSES @ POINTS[1:], InvalidRotationError, "length"),
        (lambda: POSES @ np.ones(3), ConversionError, "a point or a vector"),
        (lambda: POSES[0].is_close(POSES), ConversionError, "Index the batch"),
        (lambda: POSES.is_close(POSES, distance=-1), InvalidRotationError, "distance is -1"),
        (lambda: FAR @ FAR, InvalidRotationError, "row 1.*overflows"),
        (lambda: FAR.inverse(), InvalidRotationError, "row 1.*overflows"),
        (lambda: FAR[[1, 1]].cumulative(), InvalidRotationError, "row 1.*overflows"),
    ],
)
def test_bad_input(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_picking_from_rows_that_share_their_memory_copies_only_those():
    still = TransformArray.identity(200_000)
    path = Trajectory(np.arange(200_000.0), still)
    path.sample([1])  # whatever it keeps for later
    tracemalloc.start()
    picked = still[[5, -1]], path.sample([1.5, 190_000])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert picked == (TransformArray.identity(2),) * 2
    assert peak < 1e5
    with pytest.raises(ValueError, match="WRITEABLE"):
        np.asarray(still.origins).flags.writeable = True
