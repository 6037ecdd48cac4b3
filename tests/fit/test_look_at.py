import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation as SciPy

from rotaframe import Point, PointArray, Quaternion, RotaframeError, Vector, VectorArray, fit
from tests.support import gap

UP = (0, 0, 1)


@pytest.mark.parametrize("seed", range(10))
def test_it_is_scipys_alignment_with_the_first_pair_exact(seed):
    direction, up, forward, top = np.random.default_rng(seed).normal(size=(4, 3))
    theirs, _ = SciPy.align_vectors([direction, up], [forward, top], weights=[math.inf, 1])
    assert gap(fit.look_at(direction, up, forward_axis=forward, up_axis=top), theirs) < 1e-14


def test_the_default_axes_give_a_heading_and_a_pitch_without_roll():
    expected = Quaternion.about_z(math.pi / 4) @ Quaternion.about_y(-math.atan(2**-0.5))
    for size in (1e-300, 1, 1e300):
        assert fit.look_at((size, size, size), (0, 0, size)).is_close(expected, 1e-15)
    assert fit.look_at((2, 0, 0), UP) == Quaternion.identity()
    assert fit.look_at((-2, 0, 0), UP).wxyz == (0, 0, 0, 1)


@pytest.mark.parametrize("factor", [3, -0.7])
@pytest.mark.parametrize("up", [UP, (1, 0, 0), (0.1, -0.2, 0.3)])
def test_along_up_the_turn_is_the_smallest(up, factor):
    direction = factor * np.array(up)
    assert fit.look_at(direction, up).is_close(fit.between(source=(1, 0, 0), target=direction))


@pytest.mark.parametrize("offset", [1e-3, 1e-8, 1e-12, 1e-14, 1e-15, 1e-17])
def test_nearly_along_up_the_aim_keeps_its_digits(offset):
    up = Vector(0.1, -0.2, 0.3).normalized()
    nudges = VectorArray(np.random.default_rng(0).normal(scale=offset, size=(50, 3)))
    directions = (up + nudges).normalized()
    assert_allclose(fit.look_at(directions, up).apply((1, 0, 0)), directions, atol=1e-15, rtol=0)


def test_a_batch_agrees_with_its_rows(backend):
    directions = VectorArray([(1, 2, 3), (0, 0, -2), (-1, 0, 0), (0, 0, 5), (0, 0, -1)])
    ups = VectorArray([(0, 1, 0), UP, (4, 0, 0), (1, 1, 0), UP])
    assert list(fit.look_at(directions, ups)) == list(map(fit.look_at, directions, ups))
    assert list(fit.look_at(directions, UP)) == [fit.look_at(d, UP) for d in directions]
    assert list(fit.look_at((0, 1, 0), ups)) == [fit.look_at((0, 1, 0), up) for up in ups]
    assert len(fit.look_at(directions[:0], UP)) == 0


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: fit.look_at((0, 0, 0), UP), "the direction is a zero vector"),
        (lambda: fit.look_at(UP, (0, 0, 0)), "up is a zero vector"),
        (lambda: fit.look_at(VectorArray([UP, (0, 0, 0)]), UP), "direction, row 1.*zero vector"),
        (lambda: fit.look_at(UP, UP, forward_axis=(0, 0, -1)), "leaves the roll open"),
        (lambda: fit.look_at(Point(1, 2, 3), UP), "Point"),
        (lambda: fit.look_at(PointArray([UP]), UP), "Point"),
        (lambda: fit.look_at(np.eye(3), UP), "shape"),
        (lambda: fit.look_at(VectorArray([UP]), VectorArray([UP, UP])), "length"),
    ],
)
def test_bad_input(call, words):
    with pytest.raises(RotaframeError, match=words):
        call()
