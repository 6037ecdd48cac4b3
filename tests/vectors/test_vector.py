import inspect
import pickle
import typing

import numpy as np
import pytest

from rotaframe import Frame, InvalidRotationError, Point, Vector

U, V, P = Vector(1, 2, 3), Vector(-4, 0.5, 2), Point(10, 20, 30)


def test_arithmetic_agrees_with_numpy():
    u, v = np.asarray(U), np.asarray(V)
    for ours, theirs in [
        (U + V, u + v),
        (U - V, u - v),
        (-U, -u),
        (U * 2, u * 2),
        (np.float64(2) * U, u * 2),
        (U / 4, u / 4),
        (U.cross(V), np.cross(u, v)),
        (V.normalized(), v / 4.5),
    ]:
        assert ours == Vector(*theirs)
    assert (U.dot(V), V.norm) == (u @ v, 4.5)


@pytest.mark.parametrize("size", [1e-300, 1e300])
def test_lengths_of_extreme_vectors(size):
    v = Vector(3 * size, 0, -4 * size)
    assert v.norm == pytest.approx(5 * size, rel=1e-15, abs=0)
    assert tuple(v.normalized()) == pytest.approx((0.6, 0, -0.8), rel=1e-15)


def test_zero_has_no_direction_and_divides_nothing():
    with pytest.raises(InvalidRotationError, match="zero vector"):
        Vector(0, 0, 0).normalized()
    with pytest.raises(ZeroDivisionError):
        U / 0


def test_points_differ_by_vectors():
    assert P + U == U + P == Point(11, 22, 33)
    assert Point(9, 18, 27) == P - U
    assert (P + U) - P == U


@pytest.mark.parametrize(
    "wrong",
    [
        lambda: P + P,
        lambda: U - P,
        lambda: 2 * P,
        lambda: U * V,
        lambda: U + 1,
        lambda: U.dot(P),
        lambda: np.ones(3) + U,
    ],
)
def test_meaningless_arithmetic_is_a_type_error(wrong):
    with pytest.raises(TypeError):
        wrong()


@pytest.mark.parametrize("value", [U, P])
def test_they_are_plain_values(value):
    assert eval(repr(value)) == pickle.loads(pickle.dumps(value)) == type(value)(*value) == value
    assert np.asarray(value, dtype=np.float32).dtype == np.float32
    with pytest.raises(AttributeError):
        value.x = 0


def test_a_subscripted_class_is_an_ordinary_alias():
    class World(Frame): ...

    class Own(Vector[World]): ...

    alias = Vector[World]
    assert (typing.get_origin(alias), typing.get_args(alias)) == (Vector, (World,))
    assert alias(1, y=2, z=3) == alias.from_array([1, 2, 3]) == Vector(1, 2, 3)
    assert Vector[typing.TypeVar("F")][World] == alias != Point[World]
    assert typing.get_args(alias | None) == (alias, type(None))
    assert pickle.loads(pickle.dumps(Vector[Frame])) == Vector[Frame]
    assert type(Own(1, 2, 3)) is Own
    assert Vector[typing.Annotated[World, {}]](1, 2, 3) == Vector(1, 2, 3)
    assert inspect.signature(alias).bind(1, 2, 3)
    with pytest.raises(TypeError):
        Vector[World, World]
