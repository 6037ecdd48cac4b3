import ast
import inspect
import math

import attrs
import numpy as np
import pytest
from numpy.testing import assert_allclose

import rotaframe
from rotaframe import AxisAngle, InvalidRotationError, Quaternion, Rotation, extras
from rotaframe.extras import Gibbs, ModifiedRodrigues, SixD
from tests.support import by_scipy, gap, random_quaternions


def test_they_use_nothing_private():
    for node in ast.walk(ast.parse(inspect.getsource(extras))):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("rotaframe"):
            assert node.module == "rotaframe"
            assert {alias.name for alias in node.names} <= set(rotaframe.__all__)
        if isinstance(node, ast.Attribute):
            assert not node.attr.startswith("_") or node.attr.endswith("__")


def test_the_parameters_are_the_published_ones():
    for q in random_quaternions(30):
        assert_allclose(
            attrs.astuple(q.to(ModifiedRodrigues)), by_scipy(q).as_mrp(), atol=1e-15, rtol=0
        )
        turn = q.to(AxisAngle)
        assert_allclose(
            attrs.astuple(q.to(Gibbs)), turn.axis * math.tan(turn.angle / 2), rtol=1e-12
        )
        assert_allclose(
            attrs.astuple(q.to(SixD)), by_scipy(q).as_matrix().T[:2], atol=1e-15, rtol=0
        )


@pytest.mark.parametrize("size", [1e-300, 0.5, 3, 1e300])
def test_parameters_of_any_size(size):
    for cls, factor in ((Gibbs, 2), (ModifiedRodrigues, 4)):
        value = cls(0, size, 0)
        assert gap(value.to(Quaternion), Quaternion.about_y(factor * math.atan(size))) < 1e-15
        assert value.inverse().is_close(value.to(Quaternion).inverse(), 1e-15)


def test_parameters_whose_length_overflows():
    assert ModifiedRodrigues(1.7e308, 1.7e308, 0).magnitude < 1e-300


def test_gibbs_refuses_a_half_turn():
    for half_turn in (Quaternion(w=0, x=1, y=0, z=0), Rotation.about_z(math.pi)):
        with pytest.raises(InvalidRotationError, match=r"half turn.*ModifiedRodrigues"):
            half_turn.to(Gibbs)
    assert Quaternion.about_z(math.pi - 1e-12).to(Gibbs).z == pytest.approx(2e12, rel=1e-3)


@pytest.mark.parametrize("size", [1e-300, 1, 1e300])
def test_six_d_takes_any_independent_vectors(size):
    for first, second in np.random.default_rng(0).normal(size=(30, 2, 3)):
        q, r = np.linalg.qr(np.column_stack([first, second]))
        found = SixD(first * size, second / size).to(Rotation).matrix
        assert_allclose(found[:, :2], q * np.sign(np.diag(r)), atol=1e-14, rtol=0)
        nearly_parallel = SixD(first, first + 1e-13 * second).to(Rotation).matrix
        assert_allclose(nearly_parallel[:, 0], found[:, 0], atol=1e-15, rtol=0)


@pytest.mark.parametrize("second", [(0, 0, 0), (0.1, 0.2, 0.3), (-2, -4, -6)])
def test_six_d_refuses_dependent_vectors(second):
    with pytest.raises(InvalidRotationError, match="zero or parallel"):
        SixD((1, 2, 3), second)
