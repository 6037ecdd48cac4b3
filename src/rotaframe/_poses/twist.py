"""The velocity of a rigid body."""

from collections.abc import Iterable, Iterator
from typing import Any, ClassVar, Generic

import attrs
from typing_extensions import NamedTuple, Self

from rotaframe._input import faults, meanings
from rotaframe._input.aliases import Numbers, Real
from rotaframe._publishing import published
from rotaframe._values.frame import A
from rotaframe._vectors.vector import Vector, free_vector, new_vector
from rotaframe._vectors.vector_array import VectorArray


class _Parts(NamedTuple, Generic[A]):
    angular: Vector[A]
    linear: Vector[A]


@published
class Twist(_Parts[A]):
    """The logarithm of a ``Transform``: the velocities that reach it in unit time.

    It is a named pair that adds and scales as a vector does.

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

    # Above a NumPy scalar's, which then leaves `scalar * twist` to this class.
    __array_priority__: ClassVar[float] = -1.0

    def __new__(cls, angular: Vector[A] | Numbers, linear: Vector[A] | Numbers) -> Self:
        turn, shift = (
            free_vector(angular, "angular", meanings.ANGULAR),
            free_vector(linear, "linear", meanings.LINEAR),
        )
        return tuple.__new__(cls, (new_vector(turn), new_vector(shift)))

    @classmethod
    def _make(cls, iterable: Iterable[Any]) -> Self:  # type: ignore[override]
        """``_replace`` comes this way, which would otherwise skip the checks."""
        return cls(*iterable)

    # A tuple's own + and * would join and repeat the pair.
    def __add__(self, other: "Twist[A]") -> "Twist[A]":  # type: ignore[override]
        if not isinstance(other, Twist):
            raise faults.wrong_type("the other operand", "a Twist", other)
        return Twist(self.angular + other.angular, self.linear + other.linear)

    def __mul__(self, factor: Real) -> "Twist[A]":  # type: ignore[override]
        return Twist(self.angular * factor, self.linear * factor)

    def __rmul__(self, factor: Real) -> "Twist[A]":  # type: ignore[override]
        return self * factor


@attrs.frozen
class Twists(Generic[A]):
    """The logarithms of a batch. It unpacks, but is no tuple, whose ``*`` would repeat the pair."""

    angular: VectorArray[A]
    linear: VectorArray[A]

    def __iter__(self) -> Iterator[VectorArray[A]]:
        return iter((self.angular, self.linear))
