import math

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation as SciPy

from rotaframe import (
    Convention,
    EulerAngles,
    GimbalLockError,
    InvalidRotationError,
    Quaternion,
    Rotation,
    RotationVector,
    Vector,
)
from rotaframe.kinematics import (
    body_rate,
    body_rates,
    euler_rates,
    integrate,
    right_jacobian,
    right_jacobian_inverse,
)
from tests.support import data_file, locks_of


def test_integrating_a_gyroscope_follows_the_optical_reference(backend):
    rows = np.loadtxt(data_file("broad_07_fast_rotation.csv"), delimiter=",", skiprows=1)
    rates = rows[1:, 1:4] - rows[:500, 1:4].mean(axis=0)
    first, last = (Quaternion.from_wxyz(rows[row, 4:8]) for row in (0, -1))
    path = integrate(first, rates, 0.0035)
    assert (len(path), path[0]) == (len(rows), first)
    assert math.degrees(path[-1].angle_to(last)) == pytest.approx(0.90, abs=0.005)
    assert_allclose(body_rates(path, 0.0035 * np.arange(len(path))), rates, atol=1e-10, rtol=0)


def test_uneven_steps_and_no_steps():
    start, rates, steps = Rotation.random(1), [Vector(1, 0, 0), Vector(0, 0.2, 0)], [0.5, 3]
    path = integrate(start, rates, steps)
    assert path[2].is_close(start @ Rotation.about_x(0.5) @ Rotation.about_y(0.6), 1e-15)
    assert_allclose(body_rates(path, [1, 1.5, 4.5]), rates, atol=1e-15, rtol=0)
    assert body_rates(integrate(start, [], 0.1), [0]).shape == (0, 3)
    with pytest.raises(InvalidRotationError, match=r"row 2.*repeated"):
        body_rates(path, [0, 1, 1])


@pytest.mark.parametrize("convention", Convention)
def test_euler_rates_match_finite_differences(convention):
    for angles, rates in np.random.default_rng(0).uniform(-3, 3, (10, 2, 3)):
        before, after = (
            SciPy.from_euler(convention.scipy, angles + h * rates) for h in (-1e-6, 1e-6)
        )
        euler = EulerAngles(convention, *angles)
        found = body_rate(euler, rates)
        assert_allclose(found, (before.inv() * after).as_rotvec() / 2e-6, atol=1e-8, rtol=0)
        assert_allclose(euler_rates(euler, found), rates, atol=1e-14 / euler.lock_distance, rtol=0)


@pytest.mark.parametrize("convention", Convention)
def test_euler_rates_do_not_exist_at_the_lock(convention):
    for lock in locks_of(convention):
        with pytest.raises(GimbalLockError, match=convention.name):
            euler_rates(EulerAngles(convention, 1, lock, 2), (1, 2, 3))
        near = EulerAngles(convention, 1, lock + 1e-6, 2)
        assert_allclose(body_rate(near, euler_rates(near, (1, 2, 3))), (1, 2, 3), atol=1e-8, rtol=0)


@pytest.mark.parametrize("angle", [0, 1e-3, 0.9, 2.5, math.pi, 5, 9])
def test_the_jacobian_matches_finite_differences(angle):
    v = np.array([1, -2, 2]) / 3 * angle
    columns = [
        (SciPy.from_rotvec(v - d).inv() * SciPy.from_rotvec(v + d)).as_rotvec() / 2e-6
        for d in 1e-6 * np.eye(3)
    ]
    assert_allclose(right_jacobian(RotationVector(*v)), np.transpose(columns), atol=1e-9, rtol=0)
    assert_allclose(right_jacobian_inverse(v) @ right_jacobian(v), np.eye(3), atol=1e-14, rtol=0)


@pytest.mark.parametrize("angle", [1e-100, 1e-20, 1e-8, 1e-5, 1e-2, 0.5, 0.999, 1.001, 2.001])
def test_every_entry_of_the_jacobians_keeps_its_digits_near_zero(angle):
    x, y = 0.6 * angle, 0.8 * angle  # with z = 0, the xy entry is the second-order term alone
    with mpmath.workdps(250):
        k = mpmath.matrix([[0, 0, y], [0, 0, -x], [-y, x, 0]])
        t = mpmath.hypot(x, y)
        exact = mpmath.eye(3) - (1 - mpmath.cos(t)) / t**2 * k + (t - mpmath.sin(t)) / t**3 * k * k
        expected = [np.array(m.tolist(), dtype=float) for m in (exact, exact**-1)]
    assert_allclose(right_jacobian((x, y, 0)), expected[0], rtol=3e-15)
    assert_allclose(right_jacobian_inverse((x, y, 0)), expected[1], rtol=3e-15)


def test_the_inverse_jacobian_is_refused_at_a_whole_turn():
    with pytest.raises(InvalidRotationError, match="singular"):
        right_jacobian_inverse((0, 2 * math.pi, 0))
