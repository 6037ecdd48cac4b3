"""The velocity of a rigid body."""

import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, ClassVar, Generic

import numpy as np
from typing_extensions import NamedTuple, Self

from rotaframe._formulas.numbers import Triple
from rotaframe._input import arrays, faults, meanings, reals, results
from rotaframe._input.aliases import FloatArray, NumberRows, Numbers, Real
from rotaframe._publishing import published
from rotaframe._values.frame import A
from rotaframe._values.storable import ONE_FRAME, Storable
from rotaframe._vectors.vector import Vector, free_vector, new_vector


class _Parts(NamedTuple, Generic[A]):
    angular: Vector[A]
    linear: Vector[A]


class _FieldNames:
    """Pydantic takes any generic class with ``_fields`` for a plain named tuple.

    It would then skip the hook that checks frames, so it alone is told that there are none.
    """

    def __get__(self, instance: object, owner: type) -> tuple[str, ...]:
        if (
            instance is None
            and sys._getframe(1).f_globals.get("__package__") == "pydantic._internal"
        ):
            raise AttributeError("_fields")
        return _Parts._fields


@published
class Twist(_Parts[A], Storable):
    """The logarithm of a ``Transform``: the velocities that reach it in unit time.

    It is a named pair that adds and scales as a vector does. ``Transform[A, B] @`` takes it from
    frame B to frame A.

    Attributes
    ----------
    angular : Vector
        The angular velocity, in A coordinates.
    linear : Vector
        The velocity of the body's point that lies at A's origin.

    Examples
    --------
    >>> angular, linear = 2 * Transform(Quaternion.identity(), (1, 2, 3)).log()
    >>> linear
    Vector(x=2.0, y=4.0, z=6.0)
    """

    __slots__ = ()

    _FRAME_KEYS: ClassVar[tuple[str, ...]] = ONE_FRAME
    # Above a NumPy scalar's, which then leaves `scalar * twist` to this class.
    __array_priority__: ClassVar[float] = -1.0

    def __new__(cls, angular: Vector[A] | Numbers, linear: Vector[A] | Numbers) -> Self:
        turn, shift = (
            free_vector(angular, "angular", meanings.ANGULAR),
            free_vector(linear, "linear", meanings.LINEAR),
        )
        return tuple.__new__(cls, (new_vector(turn), new_vector(shift)))

    if not TYPE_CHECKING:
        _fields = _FieldNames()

    @classmethod
    def _make(cls, iterable: Iterable[Any]) -> Self:  # type: ignore[override]
        """``_replace`` comes this way, which would otherwise skip the checks."""
        return cls(*iterable)

    @classmethod
    def from_array(cls, v: Numbers | NumberRows) -> Self:
        """From six numbers, the angular part first.

        Examples
        --------
        >>> Twist.from_array([1, 2, 3, 4, 5, 6]).linear
        Vector(x=4.0, y=5.0, z=6.0)
        """
        numbers = reals.components(v, 6, "the twist", meanings.TWIST)
        return cls(numbers[:3], numbers[3:])

    def as_array(self) -> FloatArray:
        """Six numbers, the angular part first."""
        return np.array((*self.angular, *self.linear))

    # A tuple's own + and * would join and repeat the pair.
    def __add__(self, other: "Twist[A]") -> "Twist[A]":  # type: ignore[override]
        angular, linear = checked_twist(other, "the other operand")
        return Twist(self.angular + angular, self.linear + linear)

    def __sub__(self, other: "Twist[A]") -> "Twist[A]":
        return self + -checked_twist(other, "the other operand")

    def __neg__(self) -> "Twist[A]":
        return Twist(-self.angular, -self.linear)

    def __mul__(self, factor: Real) -> "Twist[A]":  # type: ignore[override]
        return Twist(self.angular * factor, self.linear * factor)

    def __rmul__(self, factor: Real) -> "Twist[A]":  # type: ignore[override]
        return self * factor

    if not TYPE_CHECKING:

        def __rmatmul__(self, other: object) -> object:
            remedy = "For a rotation r, write Transform(r) @ twist."
            raise faults.wrong_type("what moves a twist", "a single Transform", other, remedy)

    def __truediv__(self, divisor: Real) -> "Twist[A]":
        return Twist(self.angular / divisor, self.linear / divisor)


def checked_twist(value: object, name: str) -> Twist[Any]:
    if not isinstance(value, Twist):
        remedy = "Name its parts with Twist(angular=..., linear=...), or use Twist.from_array."
        raise faults.wrong_type(name, "a Twist", value, remedy)
    return value


def finite_twist(angular: Triple, linear: Triple) -> Twist[Any]:
    parts = (new_vector(results.finite_result(part, "the twist")) for part in (angular, linear))
    return tuple.__new__(Twist, parts)


def twist_matrix(diagonal: FloatArray, corner: FloatArray, name: str) -> FloatArray:
    """The 6x6 matrix [[diagonal, 0], [corner, diagonal]], the form of every map of twists here."""
    if not arrays.all_finite(corner):
        raise faults.overflowed(name)
    whole = np.zeros((6, 6))
    whole[:3, :3], whole[3:, :3], whole[3:, 3:] = diagonal, corner, diagonal
    return whole
