import copy
import math
import pickle

import attrs
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import expm
from scipy.spatial import transform as scipy

from rotaframe import (
    AxisAngle,
    ConversionError,
    EulerAngles,
    InvalidRotationError,
    Point,
    Quaternion,
    Transform,
    Vector,
)
from tests import support
from tests.support import FIVE, name_of

A = Transform(Quaternion.random(1), (1, -2, 3))
B = Transform(Quaternion.random(2), Vector(0.5, 4, -1))
ORIGIN = (0, 0, 0)


def close(found, expected, tolerance=1e-14):
    assert_allclose(found, expected, atol=tolerance, rtol=0)


@pytest.mark.skipif(not hasattr(scipy, "RigidTransform"), reason="needs SciPy 1.16")
@pytest.mark.parametrize(("name", "tip", "moving"), support.ROBOTS)
def test_forward_kinematics_agree_with_scipy(name, tip, moving):
    rigid, rng = scipy.RigidTransform, np.random.default_rng(moving)
    for _ in range(20):
        ours, theirs = Transform.identity(), rigid.identity()
        for xyz, (roll, pitch, yaw), axis in support.urdf_chain(name, tip):
            ours @= Transform(EulerAngles.from_rpy(roll=roll, pitch=pitch, yaw=yaw), xyz)
            theirs *= rigid.from_components(
                xyz, scipy.Rotation.from_euler("xyz", (roll, pitch, yaw))
            )
            if axis is not None:
                angle = rng.uniform(-3, 3)
                ours @= AxisAngle(axis, angle)
                theirs *= rigid.from_rotation(scipy.Rotation.from_rotvec(axis * angle))
        close(ours.matrix, theirs.as_matrix(), 1e-13)


def test_kitti_rows_load_as_they_are():
    for row in support.kitti()[::7]:
        pose = Transform.from_matrix(row.reshape(3, 4))
        assert pose == Transform.from_matrix(row)
        assert tuple(pose.translation) == tuple(row[3::4])
        close(pose.matrix[:3].ravel(), row, 1e-6)


def test_operations_are_those_of_homogeneous_matrices():
    close((A @ B).matrix, A.matrix @ B.matrix)
    close(A.inverse().matrix, np.linalg.inv(A.matrix))
    close(A @ Point(4, 5, 6), (A.matrix @ (4, 5, 6, 1))[:3])
    close(A @ Vector(4, 5, 6), (A.matrix @ (4, 5, 6, 0))[:3])
    assert (type(A @ Point(4, 5, 6)), type(A @ Vector(4, 5, 6))) == (Point, Vector)
    points = np.arange(12.0).reshape(2, 2, 3)
    close(A.apply(points), points @ A.matrix[:3, :3].T + A.matrix[:3, 3])
    assert Transform.from_matrix(np.linalg.inv(A.matrix)).is_close(A.inverse(), 1e-14)


@pytest.mark.parametrize("form", FIVE, ids=name_of)
def test_a_rotation_on_either_side_is_a_transform_without_translation(form):
    r = B.rotation.to(form)
    turn = Transform(r, ORIGIN)
    assert type(turn.rotation) is Quaternion
    close((A @ r).matrix, A.matrix @ turn.matrix)
    close((r @ A).matrix, turn.matrix @ A.matrix)


@pytest.mark.parametrize("angle", [0, 1e-200, 1e-9, 1e-4, 0.99, 1.01, 2, math.pi - 1e-9, math.pi])
def test_log_and_exp_invert_each_other(angle):
    pose = Transform(AxisAngle((1, -2, 2), angle), (3, 1, -2))
    twist = pose.log()
    assert Transform.exp(**twist._asdict()).is_close(pose, 4e-15)
    assert twist.angular.norm == pytest.approx(angle, rel=1e-15, abs=0)
    generator = np.zeros((4, 4))
    generator[:3, :3], generator[:3, 3] = np.cross(np.eye(3), twist.angular), twist.linear
    close(expm(generator), pose.matrix)


@pytest.mark.parametrize("last_row", [(1, -2, 3, 1), (0, 0, 0, 2), (0, 0, 1e-6, 1)])
def test_a_wrong_last_row_is_refused(last_row):
    m = A.matrix.T
    m[3] = last_row
    with pytest.raises(InvalidRotationError, match=r"last row.*transposed"):
        Transform.from_matrix(m)


def test_interpolate():
    assert A.interpolate(B, 0).is_close(A, 1e-15)
    assert A.interpolate(B, 1).is_close(B, 1e-15)
    quarter = A.interpolate(B, 0.25)
    assert quarter.translation == Vector(0.875, -0.5, 2)
    assert quarter.rotation == A.rotation.slerp(B.rotation, 0.25)


def test_is_close_looks_at_both_parts():
    for nudge in (Transform(Quaternion.identity(), (0, 2e-9, 0)), Quaternion.about_x(2e-9)):
        assert not A.is_close(A @ nudge)
        assert A.is_close(A @ nudge, 3e-9)


def test_what_could_be_a_point_or_a_vector_is_refused():
    for call in (
        lambda: A @ np.ones(3),
        lambda: A.apply(Vector(1, 2, 3)),
        lambda: A.apply([Point(1, 2, 3), Vector(1, 2, 3)]),
        lambda: A.rotation.apply([Point(1, 2, 3)]),
        lambda: A.is_close(A.rotation),
        lambda: Transform(np.eye(3), ORIGIN),
    ):
        with pytest.raises(ConversionError):
            call()
    with pytest.raises(TypeError):
        np.eye(4) @ A


def test_a_transform_is_a_plain_value():
    for twin in (eval(repr(A)), pickle.loads(pickle.dumps(A)), copy.copy(A), attrs.evolve(A)):
        assert (twin, hash(twin)) == (A, hash(A))
