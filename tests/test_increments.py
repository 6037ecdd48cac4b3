"""Small turns and twists, against matrix exponentials, mpmath and finite differences."""

import math

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import expm

from rotaframe import (
    EulerAngles,
    Point,
    Quaternion,
    RotaframeError,
    Rotation,
    RotationArray,
    RotationVector,
    Transform,
    Twist,
    Vector,
    VectorArray,
    kinematics,
)
from tests.support import CLASSES, data_file, random_poses

POSES = random_poses(6)
TWISTS = [Twist.from_array(row) for row in np.random.default_rng(0).normal(size=(6, 6))]
AXIS, LINEAR = np.array([2, -3, 6]) / 7, (0.3, 1.5, -0.7)


def cross_matrix(v):
    return np.cross(np.eye(3), np.asarray(v))


def hat(twist):
    return np.block([[cross_matrix(twist.angular), np.c_[[*twist.linear]]], [np.zeros(4)]])


def near(found, expected, tolerance=1e-14):
    assert_allclose(found, expected, atol=tolerance, rtol=0)


def test_plus_multiplies_on_the_right():
    rotations, turns = POSES.rotations, VectorArray(twist.angular for twist in TWISTS)
    expected = rotations.as_matrices() @ expm(np.array([*map(cross_matrix, turns)]))
    near(rotations.plus(turns).as_matrices(), expected)
    near([q.to(Rotation).plus(turn) for q, turn in zip(rotations, turns, strict=True)], expected)
    near(rotations.plus(turns).minus(rotations), turns)
    near(rotations.minus(rotations[0]), [q.minus(rotations[0]) for q in rotations])
    assert rotations.plus(turns[0]).is_close(rotations @ RotationVector(*turns[0]), 1e-15).all()


def test_a_rotation_vector_gives_its_vector_back():
    assert RotationVector.from_vector(Vector(1, 2, 30)).vector == Vector(1, 2, 30)
    assert np.array_equal(kinematics.skew((1, 2, 3)), cross_matrix((1, 2, 3)))


def test_stepping_through_a_real_recording():
    rows = np.loadtxt(data_file("broad_07_fast_rotation.csv"), delimiter=",", skiprows=1)
    rates, truth = VectorArray(rows[:, 1:4]), RotationArray.from_wxyz(rows[[0, -1], 4:8])
    attitude, unbiased = truth[0], rates[1:] - rates[:500].mean()
    for rate in unbiased:
        attitude = kinematics.step(attitude, rate, 0.0035)
    assert math.degrees(attitude.angle_to(truth[1])) == pytest.approx(0.90, abs=0.005)
    assert attitude.is_close(kinematics.integrate(truth[0], unbiased, 0.0035)[-1], 1e-13)


@pytest.mark.parametrize("cls", CLASSES)
def test_angles_in_degrees(cls):
    for about in (cls.about_x, cls.about_y, cls.about_z):
        assert about(90, degrees=True) == about(math.pi / 2)
    in_degrees = EulerAngles.from_rpy(roll=90, pitch=0, yaw=180, degrees=True)
    assert in_degrees == EulerAngles.from_rpy(roll=math.pi / 2, pitch=0, yaw=math.pi)


def test_twists_add_and_scale_as_their_six_numbers():
    a, b = TWISTS[:2]
    x, y = a.as_array(), b.as_array()
    assert x.tolist() == [*a.angular, *a.linear]
    for found, expected in [
        (a + b, x + y),
        (a - b, x - y),
        (-a, -x),
        (np.float64(2) * a / 8, x / 4),
    ]:
        assert found == Twist.from_array(expected)
        assert type(found) is Twist


@pytest.mark.parametrize(("pose", "twist"), list(zip(POSES, TWISTS, strict=True)))
def test_poses_against_matrix_exponentials(pose, twist):
    near(Transform.exp(twist).matrix, expm(hat(twist)))
    near(pose.plus(twist).matrix, pose.matrix @ expm(hat(twist)))
    near(pose.plus(twist).minus(pose).as_array(), twist.as_array())
    near(hat(pose @ twist), pose.matrix @ hat(twist) @ np.linalg.inv(pose.matrix))
    near(pose.adjoint @ twist.as_array(), (pose @ twist).as_array())
    near((pose**0.3).matrix, expm(0.3 * hat(pose.log())))
    assert (pose**-1).is_close(pose.inverse(), 1e-14)
    assert (pose**2).is_close(pose @ pose, 1e-14)


def test_minus_keeps_its_digits_in_map_coordinates():
    here, there = (Transform(POSES[0].rotation, (4e6 + x, 5e6, 0)) for x in (0, 0.25))
    near(there.minus(here).linear, here.rotation.inverse() @ Vector(0.25, 0, 0), 1e-16)


@pytest.mark.parametrize("twist", TWISTS)
def test_the_pose_jacobian_against_finite_differences(twist):
    steps, at = map(Twist.from_array, 1e-6 * np.eye(6)), Transform.exp(twist)
    changes = [
        Transform.exp(twist + d).minus(at) - Transform.exp(twist - d).minus(at) for d in steps
    ]
    near(kinematics.pose_jacobian(twist).T, [change.as_array() / 2e-6 for change in changes], 1e-9)


@pytest.mark.parametrize("angle", [0, 1e-300, 1e-150, 1e-8, 1e-3, 0.99, 1.01, 2, math.pi - 1e-9, 5])
def test_the_pose_jacobians_keep_their_digits(angle):
    twist = Twist(angle * AXIS, LINEAR)
    turn, shift = cross_matrix(twist.angular), cross_matrix(twist.linear)
    with mpmath.workdps(40):  # the series of (1 - exp(-ad)) / ad
        ad = mpmath.matrix(np.block([[turn, np.zeros((3, 3))], [shift, turn]]))
        exact = mpmath.eye(6)
        for n in range(50, 1, -1):
            exact = mpmath.eye(6) - ad * exact / n
        expected = [np.array(m.tolist(), float) for m in (exact, exact**-1)]
    found = kinematics.pose_jacobian(twist), kinematics.pose_jacobian_inverse(twist)
    for ours, truth in zip(found, expected, strict=True):
        near(ours, truth, 1e-14 * np.abs(truth).max())


Q, HUGE = Quaternion.identity(), (1.7e308, 1.7e308, 1.7e308)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: Q.plus(HUGE), "overflows"),
        (lambda: Q.plus(Point(1, 2, 3)), "Point"),
        (lambda: Q.plus(Q), "Quaternion"),
        (lambda: Q.minus(Vector(1, 2, 3)), "single rotation"),
        (lambda: POSES.rotations[:2].plus([(0, 0, 0), (0, math.nan, 0)]), "row 1.*not finite"),
        (lambda: POSES.rotations.plus(np.eye(3)), "length"),
        (lambda: kinematics.step(Q, (1e300, 0, 0), 1e300), "overflows"),
        (lambda: Quaternion.about_x(1, degrees=90), "True or False"),
        (lambda: POSES[0].plus(np.zeros(6)), "Twist.from_array"),
        (lambda: TWISTS[0] - (1, 2), "a Twist"),
        (lambda: Twist.from_array(np.eye(2, 3)), "shape"),
        (lambda: Transform.exp(TWISTS[0], linear=(1, 2, 3)), "Leave one out"),
        (lambda: Transform(translation=HUGE) @ Twist((9, 0, 0), (0, 0, 0)), "overflows"),
        (lambda: Transform(POSES[0].rotation, HUGE).adjoint, "overflows"),
        (lambda: Transform(translation=HUGE) ** 2, "overflows"),
        (lambda: kinematics.pose_jacobian(np.zeros(6)), "a Twist"),
        (lambda: kinematics.pose_jacobian_inverse(Twist((math.tau, 0, 0), LINEAR)), "singular"),
    ],
)
def test_bad_input(call, words):
    with pytest.raises(RotaframeError, match=words):
        call()
