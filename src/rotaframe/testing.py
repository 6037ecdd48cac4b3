"""Help for your own tests. It works with any test runner."""

from typing import Any, NamedTuple, TypeAlias, overload

import numpy as np

from rotaframe._engines.backend import computed
from rotaframe._formulas import kernels
from rotaframe._input import faults, meanings, reals
from rotaframe._input.aliases import FloatArray, Real
from rotaframe._poses.transform import Transform
from rotaframe._poses.transform_array import TransformArray
from rotaframe._poses.twist import Twist
from rotaframe._poses.twist_array import TwistArray
from rotaframe._poses.wrench import Wrench
from rotaframe._poses.wrench_array import WrenchArray
from rotaframe._rotations.base import AnyRotation
from rotaframe._rotations.quaternion import Quaternion
from rotaframe._rotations.rotation_array import RotationArray
from rotaframe._uncertain.uncertain import Uncertain
from rotaframe._values.batch import Batch
from rotaframe._values.frame import A, B
from rotaframe._vectors.vector import Point, Vector
from rotaframe._vectors.vector_array import PointArray, VectorArray

__all__ = ["assert_close"]

_Rotations: TypeAlias = AnyRotation[A, B] | RotationArray[A, B] | Uncertain[Quaternion[A, B]]
_Poses: TypeAlias = Transform[A, B] | TransformArray[A, B] | Uncertain[Transform[A, B]]
_Vectors: TypeAlias = Vector[A] | VectorArray[A] | Uncertain[Vector[A]]
_Points: TypeAlias = Point[A] | PointArray[A] | Uncertain[Point[A]]
_Twists: TypeAlias = Twist[A] | TwistArray[A] | Uncertain[Twist[A]]
_Wrenches: TypeAlias = Wrench[A] | WrenchArray[A] | Uncertain[Wrench[A]]


class _Part(NamedTuple):
    """One thing that is measured between two values."""

    name: str
    attribute: str  # of their batch, or empty for the batch itself
    takes_distance: bool
    unit: str = ""


_ANGLE = _Part("the angle", "", False, " rad")
_DISTANCE = _Part("the distance", "", True)
_KINDS: dict[tuple[type, type], list[_Part]] = {
    (AnyRotation, RotationArray): [_ANGLE],
    (Transform, TransformArray): [
        _ANGLE._replace(attribute="rotations"),
        _DISTANCE._replace(attribute="origins"),
    ],
    (Vector, VectorArray): [_DISTANCE],
    (Point, PointArray): [_DISTANCE],
    (Twist, TwistArray): [
        _Part("the distance of the angular parts", "angular", False),
        _Part("the distance of the linear parts", "linear", True),
    ],
    (Wrench, WrenchArray): [
        _Part("the distance of the torques", "torque", False),
        _Part("the distance of the forces", "force", True),
    ],
}


@overload
def assert_close(
    actual: _Rotations[A, B],
    expected: _Rotations[A, B],
    tolerance: Real = ...,
    *,
    distance: Real | None = ...,
) -> None: ...
@overload
def assert_close(
    actual: _Poses[A, B],
    expected: _Poses[A, B],
    tolerance: Real = ...,
    *,
    distance: Real | None = ...,
) -> None: ...
@overload
def assert_close(
    actual: _Vectors[A],
    expected: _Vectors[A],
    tolerance: Real = ...,
    *,
    distance: Real | None = ...,
) -> None: ...
@overload
def assert_close(
    actual: _Points[A], expected: _Points[A], tolerance: Real = ..., *, distance: Real | None = ...
) -> None: ...
@overload
def assert_close(
    actual: _Twists[A], expected: _Twists[A], tolerance: Real = ..., *, distance: Real | None = ...
) -> None: ...
@overload
def assert_close(
    actual: _Wrenches[A],
    expected: _Wrenches[A],
    tolerance: Real = ...,
    *,
    distance: Real | None = ...,
) -> None: ...
def assert_close(
    actual: object, expected: object, tolerance: Real = 1e-9, *, distance: Real | None = None
) -> None:
    """Raise an ``AssertionError`` unless two values or batches are close, as for ``is_close``.

    Either may be one value beside a batch. The message gives the angle, the distance and the worst
    row. Of two uncertain values, the covariances must agree too, relative to each axis's scale.

    Parameters
    ----------
    tolerance
        The limit for an angle in radians, for a twist's angular part and for a torque. Without a
        ``distance``, it is the limit for all.
    distance
        The limit for origins, points and vectors, for a twist's linear part and for a force.

    Examples
    --------
    >>> from rotaframe.testing import assert_close
    >>> assert_close(Quaternion.about_z(math.pi), Rotation.about_z(-math.pi))
    >>> assert_close(Transform(translation=(0, 0, 0.25)), Transform(), distance=0.1)
    Traceback (most recent call last):
    AssertionError: not close: the angle is 0 rad (limit 1e-09) and the distance is 0.25 (limit ...
      actual:   Transform(...)
      expected: Transform(...)
    """
    __tracebackhide__ = True  # pytest then shows the caller's line
    limit = reals.tolerance(tolerance, meanings.FACTOR)
    reach = limit if distance is None else reals.tolerance(distance, meanings.FACTOR, "distance")
    if not (isinstance(actual, Uncertain) and isinstance(expected, Uncertain)):
        _compare(actual, expected, limit, reach)
        return
    _compare(actual.mean, expected.mean, limit, reach)
    if (gap := actual._covariance_gap(expected)) > limit:
        raise AssertionError(
            f"not close: the covariances differ by {gap:.3g} of their axes' own scale (limit "
            f"{limit:.3g}).\n  actual:   {actual!r}\n  expected: {expected!r}"
        )


def _compare(actual: object, expected: object, limit: float, reach: float) -> None:
    __tracebackhide__ = True
    single, batch = _kind_of(actual, expected)
    lengths = [len(value) for value in (actual, expected) if isinstance(value, Batch)]
    if len(set(lengths)) > 1:
        raise AssertionError("not close: actual has {} rows, but expected has {}.".format(*lengths))
    ours, theirs = (
        batch([value])[np.zeros(lengths[0] if lengths else 1, np.intp)]
        if isinstance(value, single)
        else value
        for value in (actual, expected)
    )
    parts = _KINDS[single, batch]
    gaps = np.array([_gaps(ours, theirs, part.attribute) for part in parts])
    limits = np.array([reach if part.takes_distance else limit for part in parts])
    beyond = gaps > limits[:, None]
    if not (failing := beyond.any(axis=0)).any():
        return
    with np.errstate(all="ignore"):  # the worst row is the one that is most times its limit
        row = int(np.argmax(np.where(beyond, gaps / (limits[:, None] + 1e-300), 0.0).max(axis=0)))
    place = f" in {failing.sum()} of {lengths[0]} rows. The worst is row {row}" if lengths else ""
    found = " and ".join(
        f"{part.name} is {gap:.3g}{part.unit} (limit {allowed:.3g})"
        for part, gap, allowed in zip(parts, gaps[:, row], limits, strict=True)
    )
    shown = [value[row] if isinstance(value, Batch) else value for value in (actual, expected)]
    raise AssertionError(
        f"not close{place}: {found}.\n  actual:   {shown[0]!r}\n  expected: {shown[1]!r}"
    )


def _kind_of(actual: object, expected: object) -> tuple[Any, Any]:
    """The single class and the batch class of both."""
    for name, value in (("actual", actual), ("expected", expected)):
        if isinstance(value, Uncertain):
            raise faults.wrong_type(name, "exact, as the other is", value)
    kind = next((classes for classes in _KINDS if isinstance(actual, classes)), None)
    if kind is None:
        remedy = "For plain numbers, use numpy.testing.assert_allclose."
        raise faults.wrong_type("actual", "one of rotaframe's values or batches", actual, remedy)
    if not isinstance(expected, kind):
        wanted = " or ".join(cls.__name__ for cls in kind)
        raise faults.wrong_type("expected", f"{wanted}, as actual is", expected)
    return kind


def _gaps(ours: Any, theirs: Any, attribute: str) -> FloatArray:
    if attribute:
        ours, theirs = getattr(ours, attribute), getattr(theirs, attribute)
    if isinstance(ours, RotationArray):
        return ours.angle_to(theirs)
    return computed((len(ours),), kernels.distance, ours._rows, theirs._rows)
