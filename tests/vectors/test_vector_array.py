import math
import operator

import numpy as np
import pytest
from numpy.testing import assert_allclose

from rotaframe import (
    Convention,
    ConversionError,
    InvalidRotationError,
    Point,
    PointArray,
    Quaternion,
    RotationArray,
    Transform,
    Vector,
    VectorArray,
    fit,
    kinematics,
)
from tests.support import FIVE, by_scipy, name_of

ROWS = np.random.default_rng(0).normal(size=(2, 9, 3))
VECTORS, OTHERS = VectorArray(ROWS[0]), VectorArray(ROWS[1])
POINTS = PointArray(ROWS[1])
HUGE = VectorArray([[1, 1, 1], [1.7e308, 1.7e308, 0]])


def rows_of(value):
    return value if isinstance(value, VectorArray | PointArray) else [value] * 9


@pytest.mark.parametrize("operation", [operator.add, operator.sub])
def test_sums_follow_the_rules_of_single_values(operation):
    batches, singles = [VECTORS, POINTS], [Vector(1, 2, 3), Point(4, 5, 6)]
    pairs = [(a, b) for a in batches for b in [*batches, *singles]]
    for a, b in [*pairs, *((b, a) for a, b in pairs)]:
        try:
            expected = list(map(operation, rows_of(a), rows_of(b)))
        except TypeError:
            with pytest.raises(TypeError):
                operation(a, b)
        else:
            assert list(operation(a, b)) == expected


def test_the_rest_agrees_with_numpy(backend):
    a, b = ROWS
    factors, lengths = b[:, 0], np.linalg.norm(a, axis=1)
    for found, expected in [
        (-VECTORS, -a),
        (2 * VECTORS / 8, a / 4),
        (factors * VECTORS, a * factors[:, None]),
        (VECTORS / factors, a / factors[:, None]),
        (VECTORS.dot(OTHERS), (a * b).sum(1)),
        (VECTORS.cross(OTHERS), np.cross(a, b)),
        (VECTORS.norm, lengths),
        (VECTORS.normalized(), a / lengths[:, None]),
        (VECTORS.mean(), a.mean(0)),
    ]:
        assert_allclose(found, expected, atol=1e-15, rtol=0)


def test_one_vector_pairs_with_every_row():
    v = Vector(1, 2, 3)
    assert VECTORS.dot(v).tolist() == [row.dot(v) for row in VECTORS]
    assert list(VECTORS.cross(v)) == [row.cross(v) for row in VECTORS]


def test_extreme_sizes_neither_overflow_nor_underflow():
    extreme = VectorArray([[3e300, 4e300, 0], [3e-320, 0, 0]])
    assert extreme.norm.tolist() == [5e300, 3e-320]
    assert_allclose(extreme.normalized(), [[0.6, 0.8, 0], [1, 0, 0]], atol=2e-16, rtol=0)
    assert PointArray([[1.5e308, 0, 0]] * 4).mean() == Point(1.5e308, 0, 0)


def test_asarray_is_a_read_only_view_and_the_input_is_copied():
    given = ROWS[0].copy()
    cloud = PointArray(given)
    given.fill(7)
    view = np.asarray(cloud)
    assert np.array_equal(view, ROWS[0])
    assert np.shares_memory(view, np.asarray(cloud))
    with pytest.raises(ValueError, match="WRITEABLE"):
        view.flags.writeable = True
    assert np.asarray(cloud) is not view  # whose shape could be changed
    assert np.array(cloud).flags.writeable
    assert np.asarray(cloud, np.float32).dtype == np.float32


def test_missing_points_are_dropped_only_on_request():
    rows = [[1, 2, 3], [math.nan, 0, 0], [0, math.inf, 0], [4, 5, 6]]
    for given in (rows, np.float32(rows), iter(rows), [Point(1, 2, 3), *rows[1:]]):
        assert PointArray(given, missing="drop") == PointArray([[1, 2, 3], [4, 5, 6]])
    with pytest.raises(InvalidRotationError, match=r"row 1 \(2 of 4.*not finite"):
        PointArray(rows)


@pytest.mark.parametrize("form", [*FIVE, Convention.XZX_STATIC], ids=name_of)
def test_any_rotation_turns_vectors_but_not_points(form):
    rotation = Quaternion.random(3).to(form)
    turned = rotation @ VECTORS
    assert type(turned) is VectorArray
    assert_allclose(turned, by_scipy(rotation).apply(ROWS[0]), atol=2e-15, rtol=0)
    with pytest.raises(ConversionError, match="Use a Transform"):
        rotation @ POINTS


def test_a_batch_of_rotations_turns_vectors():
    batch = RotationArray.random(9, 1)
    assert list(batch @ VECTORS) == list(map(operator.matmul, batch, VECTORS))
    assert list(batch @ VECTORS[0]) == [q @ VECTORS[0] for q in batch]


def test_it_is_taken_for_a_sequence_without_making_single_values(monkeypatch):
    monkeypatch.delattr(VectorArray, "_single_of_row")
    monkeypatch.delattr(PointArray, "_single_of_row")
    q, a, b = Quaternion.random(1), *ROWS
    assert np.array_equal(q.apply(VECTORS), q.apply(np.asfortranarray(a)))
    assert_allclose(Transform(q).apply(POINTS), q.apply(b), atol=1e-15, rtol=0)
    assert kinematics.integrate(q, VECTORS, 0.1) == kinematics.integrate(q, a, 0.1)
    assert fit.align(sources=VECTORS, targets=q @ VECTORS).is_close(q, 1e-14)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: VECTORS + OTHERS[1:], InvalidRotationError, "length"),
        (lambda: VECTORS + OTHERS[:1], InvalidRotationError, "length"),
        (lambda: VECTORS * [1, 2, 3], InvalidRotationError, "length"),
        (lambda: VECTORS * OTHERS, ConversionError, "dot or cross"),
        (lambda: Vector(1, 2, 3) * OTHERS, ConversionError, "dot or cross"),
        (lambda: Vector(1, 2, 3).dot(OTHERS[:1]), ConversionError, "on a batch"),
        (lambda: VECTORS.dot(POINTS), ConversionError, "PointArray"),
        (lambda: VECTORS + ROWS[0], TypeError, "VectorArray"),
        (lambda: 2 * POINTS, TypeError, "PointArray"),
        (lambda: HUGE / [1, 0], ZeroDivisionError, "row 1"),
        (lambda: HUGE * [1, math.nan], InvalidRotationError, "row 1.*not finite"),
        (lambda: HUGE + HUGE, InvalidRotationError, "row 1.*overflows"),
        (lambda: HUGE.norm, InvalidRotationError, "row 1.*overflows"),
        (lambda: HUGE.dot(HUGE), InvalidRotationError, "row 1.*overflows"),
        (lambda: Quaternion.about_z(0.8) @ HUGE, InvalidRotationError, "row 1.*overflows"),
        (lambda: (HUGE * [1, 0]).normalized(), InvalidRotationError, "row 1.*zero vector"),
        (lambda: POINTS[:0].mean(), InvalidRotationError, "empty"),
        (lambda: PointArray([1, 2, 3]), InvalidRotationError, "Wrap a single row"),
        (lambda: PointArray(ROWS[0], missing="keep"), InvalidRotationError, "drop"),
        (lambda: RotationArray.identity(9) @ POINTS, ConversionError, "Use a Transform"),
        (lambda: Transform().apply(VECTORS), ConversionError, "Only points"),
    ],
)
def test_bad_input(call, error, words):
    with pytest.raises(error, match=words):
        call()
