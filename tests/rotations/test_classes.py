"""What each class stores, and its own ways in and out."""

import inspect
import math
from typing import Any

import attrs
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from scipy.spatial.transform import Rotation as SciPy

from rotaframe import (
    AnyRotation,
    AxisAngle,
    Convention,
    ConversionError,
    EulerAngles,
    Frame,
    InvalidRotationError,
    Point,
    Quaternion,
    Rotation,
    RotationVector,
    Vector,
)
from tests.support import AWKWARD, CLASSES, FIVE, by_scipy, gap, name_of, random_quaternions

every_form = pytest.mark.parametrize("form", FIVE, ids=name_of)


class World(Frame): ...


class Body(Frame): ...


def test_frames_leave_no_trace_at_run_time():
    framed = Quaternion[World, Body](w=1, x=0, y=0, z=0)
    assert framed == Quaternion.identity() == Quaternion[Body, World].identity()
    assert framed.to(Rotation[World, Body]) == Rotation.identity()
    assert isinstance(framed, AnyRotation)


def test_valid_input_is_stored_bit_for_bit():
    for theirs in SciPy.random(200, 1):
        assert Quaternion.from_xyzw(-theirs.as_quat()).xyzw == tuple(-theirs.as_quat())
        assert (
            Rotation.from_matrix(theirs.as_matrix(), tolerance=0).matrix == theirs.as_matrix()
        ).all()
        axis = theirs.as_rotvec() / theirs.magnitude()
        assert attrs.astuple(AxisAngle(axis, 20)) == (tuple(axis), 20)
    assert EulerAngles(Convention.XYX_STATIC, 7, -8, 9).angles == (7, -8, 9)
    assert np.asarray(RotationVector(7, -8, 9)).tolist() == [7, -8, 9]


def test_a_quaternion_never_hides_its_order():
    q = Quaternion(w=0.1, x=0.7, y=0.5, z=-0.5)
    assert (q.wxyz, q.xyzw) == ((0.1, 0.7, 0.5, -0.5), (0.7, 0.5, -0.5, 0.1))
    assert Quaternion.from_wxyz(q.wxyz) == Quaternion.from_xyzw(q.xyzw) == q
    for hidden in (lambda: Quaternion(1, 0, 0, 0), lambda: list(q), lambda: np.asarray(q, float)):
        with pytest.raises(TypeError):
            hidden()
    assert Quaternion.__match_args__ == ()


def test_equality_is_by_class_and_stored_numbers():
    q = Quaternion.about_x(1)
    assert q != -q
    assert q.is_close(-q, 0)
    assert RotationVector(1, 2, 3) != Vector(1, 2, 3) != Point(1, 2, 3)
    assert len({RotationVector(0.0, 0, 1), RotationVector(-0.0, 0, 1)}) == 1


def test_a_quaternion_product_keeps_its_sign():
    half = Quaternion(w=0, x=1, y=0, z=0)
    assert (half @ half).wxyz == (-1, 0, 0, 0)


def test_match_and_asdict():
    match AxisAngle((0, 0, 2), 0.5):
        case AxisAngle(Vector(x, y, z), angle):
            found = x, y, z, angle
    assert found == (0, 0, 1, 0.5)
    assert attrs.asdict(Quaternion.identity()) == {"w": 1, "x": 0, "y": 0, "z": 0}


@pytest.mark.parametrize("cls", CLASSES)
def test_elementary_turns(cls):
    assert cls.identity().magnitude == 0
    for axis, about in zip("xyz", (cls.about_x, cls.about_y, cls.about_z), strict=True):
        assert type(about(4)) is cls
        assert gap(about(4), SciPy.from_euler(axis, 4)) < 1e-15
    q = Quaternion.random(1)
    assert cls.of(q) == q.to(cls)


@pytest.mark.parametrize("cls", CLASSES)
def test_random_is_uniform(cls):
    rng = np.random.default_rng(0)
    drawn = by_scipy([cls.random(rng) for _ in range(2000)])
    assert stats.kstest(drawn.magnitude(), lambda t: (t - np.sin(t)) / np.pi).pvalue > 0.01
    assert stats.kstest(drawn.apply([0, 1, 0])[:, 2], "uniform", (-1, 2)).pvalue > 0.01
    assert cls.random(5) == cls.random(5) != cls.random()


@every_form
def test_conversions_and_canonical_give_standard_forms(form):
    turns = [AxisAngle((-1, 2, 0), a) for a in (0, -0.0, -1, 4, 7, -math.pi)]
    turns += [RotationVector(-0.0, 0, -5), RotationVector(-0.0, 0, 0)]
    for value in [q.to(form) for q in AWKWARD + random_quaternions(20)] + turns:
        q, turn, v = (
            value.canonical() if type(value) is cls else value.to(cls)
            for cls in (Quaternion, AxisAngle, RotationVector)
        )
        assert next(c for c in q.wxyz if c) > 0
        assert 0 <= turn.angle <= math.pi
        assert turn.angle or turn.axis == Vector(1, 0, 0)
        assert math.hypot(v.x, v.y, v.z) <= math.pi
        assert "-0.0" not in map(repr, (turn.angle, v.x, v.y, v.z))
        assert max(gap(x, value) for x in (q, turn, v)) < 4e-15


def test_axis_angle_in_degrees_and_wrapped():
    turn = AxisAngle.from_degrees((0, -3, 0), 270)
    assert turn.degrees == 270
    assert (turn.wrapped().axis, turn.wrapped().degrees) == (turn.axis, pytest.approx(-90))
    assert AxisAngle.about_x(-math.pi).wrapped().angle == math.pi
    assert AxisAngle((0, 0, 0), 0) == AxisAngle.identity()


@every_form
def test_matmul_takes_one_vector_and_nothing_ambiguous(form):
    r = Quaternion.about_z(math.pi / 2).to(form)
    for v in ([1, 0, 0], (1, 0, 0), np.array([1, 0, 0])):
        assert isinstance(r @ v, np.ndarray)
        assert_allclose(r @ v, (0, 1, 0), atol=1e-15, rtol=0)
    for shape in [(3, 3), (5, 3), (4,), ()]:
        with pytest.raises(InvalidRotationError, match=r"shape.*apply"):
            r @ np.ones(shape)
    with pytest.raises(ConversionError, match="Transform"):
        r @ Point(1, 2, 3)
    for wrong in (
        lambda: np.ones(3) @ r,
        lambda: np.eye(3) @ r,
        lambda: np.ones(3) * r,
        lambda: Vector(1, 2, 3) @ r,
        lambda: r * r,
        lambda: r @ 2,
        lambda: r.apply(r),
        lambda: r.apply(Point(1, 2, 3)),
        lambda: r.angle_to(np.eye(3)),
    ):
        with pytest.raises(TypeError):
            wrong()


@every_form
def test_apply_leaves_read_only_arrays_and_views_alone(form):
    r, whole = Quaternion.random(1).to(form), np.arange(30.0).reshape(5, 6)
    whole.flags.writeable = False
    assert_allclose(
        r.apply(whole[:, ::2]), by_scipy(r).apply(whole[:, ::2].copy()), atol=1e-13, rtol=0
    )
    assert (whole.ravel() == np.arange(30)).all()
    assert r.apply(np.empty((0, 3))).shape == (0, 3)
    assert r.apply([[1], [2], [3]]).tolist() == r.apply([1, 2, 3]).tolist()


def test_to_euler_angles_asks_for_a_convention():
    with pytest.raises(ConversionError, match=r"to\(Convention\."):
        Quaternion.identity().to(EulerAngles)


@pytest.mark.parametrize("cls", CLASSES)
def test_a_subclass_borrows_its_parents_converters(cls):
    mine = type("Mine", (cls,), {}).about_x(0.5)
    assert type(mine).__name__ == "Mine"
    assert mine.to(cls) is mine
    assert (mine @ mine).to(Convention.XYZ_STATIC).roll == pytest.approx(1)
    assert (mine**-1).is_close(mine.inverse())


@pytest.mark.parametrize("cls", [Quaternion, Quaternion[Any, Any]])
@pytest.mark.parametrize("unnamed", [(1, 0, 0, 0), ([1, 0, 0, 0],)])
def test_a_quaternion_without_an_order_names_the_two_that_there_are(cls, unnamed):
    with pytest.raises(TypeError, match=r"from_wxyz.*from_xyzw"):
        cls(*unnamed)
    assert [p.kind.name for p in inspect.signature(Quaternion).parameters.values()] == [
        "KEYWORD_ONLY"
    ] * 4
