import itertools
import math

import numpy as np
import pytest
from scipy.spatial.transform import Rotation as SciPy

from rotaframe import Convention, EulerAngles, Quaternion, identify


def readings(matches):
    return [(m.convention, m.degrees, m.passive) for m in matches]


@pytest.mark.parametrize("convention", Convention)
def test_every_reading_is_found_however_it_was_rounded(convention):
    for degrees, passive, decimals in itertools.product(
        [False, True], [False, True], [1, 2, 4, 15]
    ):
        angles = np.array([37.123456, 58.654321, -104.54321]) / (1 if degrees else 57)
        known = SciPy.from_euler(convention.scipy, angles, degrees=degrees)
        rotation = Quaternion.from_xyzw((known.inv() if passive else known).as_quat().round(4))
        matches = identify(angles.round(decimals), rotation)
        assert (convention, degrees, passive) in readings(matches)
        assert [m.error for m in matches] == pytest.approx(sorted(m.error for m in matches))
        if decimals > 1:
            assert len(matches) == 1


def test_twins_are_both_reported():
    angles = EulerAngles(Convention.ZYX_ROTATING, 0.312, 0.745, 0.312)
    found = {m.convention for m in identify(angles.angles, angles)}
    assert found == {Convention.ZYX_ROTATING, Convention.XYZ_STATIC}


def test_a_turn_about_one_axis_fits_every_convention_that_starts_with_it():
    found = readings(identify((30, 0, 0), Quaternion.about_z(math.pi / 6)))
    assert found == [(c, True, False) for c in Convention if c.axes[0] == "z"]


def test_short_numbers_that_fit_exactly_are_not_taken_for_rounded_ones():
    angles = EulerAngles(Convention.ZYX_ROTATING, 0.1, 0.2, 0.3)
    assert readings(identify(angles.angles, angles)) == [(angles.convention, False, False)]


def test_nothing_fits():
    assert identify((10, 20, 30), Quaternion.about_x(2)) == []


def test_an_explicit_tolerance():
    off = EulerAngles.from_degrees(Convention.YXZ_STATIC, 50, 20, 73)
    assert identify((50, 20, 70), off) == []
    [match] = identify((50, 20, 70), off, tolerance=0.06)
    assert match.error == pytest.approx(math.radians(3))
