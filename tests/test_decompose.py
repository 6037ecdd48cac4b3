import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation as SciPy

from rotaframe import AxisAngle, Convention, InvalidRotationError, Quaternion, Rotation, Vector
from rotaframe.decompose import from_davenport, swing_twist, to_davenport
from tests.support import AWKWARD, by_scipy, gap, random_quaternions


@pytest.mark.parametrize("axis", [(0, 0, 1), (1, 0, 0), (1, -2, 3)])
def test_swing_and_twist_rebuild_the_rotation(axis):
    unit = Vector(*axis).normalized()
    for q in AWKWARD + random_quaternions(30):
        swing, twist = swing_twist(q.to(Rotation), axis)
        assert gap(swing @ twist, q) < 2e-15
        assert (twist @ unit - unit).norm < 2e-15
        assert abs(np.dot(swing.xyzw[:3], unit)) < 1e-15


def test_at_the_singular_half_turn_the_twist_is_the_identity():
    for q in random_quaternions(30):
        flip = AxisAngle(q @ Vector(1, 0, 0), math.pi)
        swing, twist = swing_twist(flip, q @ Vector(0, 1, 0))
        assert twist == Quaternion.identity()
        assert gap(swing, flip) < 1e-15


def tilted_axes(seed, offset):
    return Quaternion.random(seed).apply(
        [(1, 0, 0), (0, 1, 0), (math.cos(offset), 0, math.sin(offset))]
    )


@pytest.mark.parametrize("offset", [0.3, -0.3, 1.5, -2.5, 3, -3])
def test_davenport_angles_agree_with_scipy(offset):
    for seed, q in enumerate(random_quaternions(30)):
        axes = tilted_axes(seed, offset)
        angles = to_davenport(q, axes * [[1], [2], [0.5]])
        assert_allclose(angles, by_scipy(q).as_davenport(axes, "intrinsic"), atol=1e-12, rtol=0)
        assert (
            gap(from_davenport(axes, angles), SciPy.from_davenport(axes, "intrinsic", angles))
            < 4e-15
        )


@pytest.mark.parametrize("offset", [0, 0.3, -2.5, math.pi])
def test_davenport_angles_rebuild_their_rotation_at_the_lock_too(offset):
    axes = tilted_axes(1, offset).round(7)
    locked = [from_davenport(axes, (1, offset + d, 2)) for d in (0, 1e-9, math.pi)]
    for q in AWKWARD + locked:
        assert gap(from_davenport(axes, to_davenport(q, axes)), q) < 4e-15


@pytest.mark.parametrize("convention", [c for c in Convention if c.rev])
def test_coordinate_axes_give_euler_angles(convention):
    axes = np.eye(3)[["xyz".index(axis) for axis in convention.axes]]
    for q in random_quaternions(20):
        assert_allclose(to_davenport(q, axes), q.to(convention).angles, atol=1e-13, rtol=0)


@pytest.mark.parametrize(
    ("axes", "words"),
    [
        ([(1, 0.01, 0), (0, 1, 0), (0, 0, 1)], "first axis is not perpendicular.*0.01"),
        ([(1, 0, 0), (0, 1, 0), (0, 1, 0)], "third axis is not perpendicular"),
        ([(1, 0, 0), (0, 0, 0), (0, 0, 1)], "second axis is a zero vector"),
    ],
)
def test_unsuitable_axes_are_refused(axes, words):
    with pytest.raises(InvalidRotationError, match=words):
        to_davenport(Quaternion.identity(), axes)
    with pytest.raises(InvalidRotationError, match=words):
        from_davenport(axes, (0, 0, 0))


@pytest.mark.parametrize("sign", [1, -1])
def test_outer_axes_along_one_line_give_the_same_solution_in_any_basis(sign):
    bases = [np.array([(1, 2, 3), (2, -1, 0)])]
    bases += [q.to(Rotation).matrix[:2] for q in random_quaternions(50)]
    for first, second in bases:
        for third in (sign * first, np.float32(sign * 0.1 * first)):
            axes, angles = [first, second, third], (0.1, sign * 0.5, 0.3)
            found = to_davenport(from_davenport(axes, angles), axes)
            assert_allclose(found, angles, atol=1e-14, rtol=0)


def test_rounding_in_the_axes_does_not_hide_the_singular_half_turn():
    for q in random_quaternions(2000):
        flip = AxisAngle(q @ Vector(1, 0, 0), math.pi)
        assert swing_twist(flip, q @ Vector(0, 1, 0))[1] == Quaternion.identity()
