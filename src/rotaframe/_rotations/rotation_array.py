"""A batch of rotations."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, ClassVar, Generic, Literal, SupportsIndex, overload

import attrs
import numpy as np
from numpy.typing import NDArray
from typing_extensions import Self

from rotaframe._engines import scans
from rotaframe._engines.backend import computed, map_rows
from rotaframe._engines.numpy_blocks import BLOCK_ROWS
from rotaframe._engines.trees import Kernel, Tree, columns, select
from rotaframe._errors import ConversionError
from rotaframe._formulas import axis_angle, euler, kernels, quaternion
from rotaframe._input import arrays, faults, meanings, options, reals, results, units
from rotaframe._input.aliases import FloatArray, NumberRows, Numbers, NumberStack, Real, Seed
from rotaframe._input.foreign import is_from_scipy
from rotaframe._input.meanings import Kind, Meaning, Typed
from rotaframe._input.unwrapping import holds_numbers
from rotaframe._input.validity import DEFAULT_TOLERANCE
from rotaframe._publishing import published
from rotaframe._registry.convention import Convention, checked_convention
from rotaframe._rotations.axis_angle import AxisAngle
from rotaframe._rotations.base import AnyRotation, wxyz_of
from rotaframe._rotations.euler_angles import EulerAngles
from rotaframe._rotations.quaternion import Quaternion, new_quaternion
from rotaframe._rotations.rotation import Rotation
from rotaframe._rotations.rotation_vector import RotationVector
from rotaframe._rotations.storage import (
    Components,
    accepted,
    picked,
    produce,
    read_selection,
    sealed,
)
from rotaframe._values.building import unchecked
from rotaframe._values.frame import A, B, C, Child, Parent
from rotaframe._vectors.vector import Coordinates, Vector, free_vector

_ROWS_IN_REPR = 1000


# Encoders such as msgspec drop the private fields of an attrs class without a word, but hand a
# subclass of one to their hook.
@attrs.frozen(init=False, repr=False, eq=False, match_args=False, getstate_setstate=False)
class _Fields(Typed):
    _q: Components = attrs.field(alias="rotations")


@published
class RotationArray(_Fields, Sequence[Quaternion[A, B]], Generic[A, B]):
    """An immutable, one-dimensional sequence of rotations, stored as quaternions.

    An integer index gives a ``Quaternion``; a slice, mask or index array gives a batch. Each
    operation agrees, row by row and to rounding, with that of a single value.

    Examples
    --------
    >>> batch = RotationArray([Quaternion.about_z(0.5), Rotation.about_x(0.25)])
    >>> batch.magnitude.round(12).tolist()
    [0.5, 0.25]
    """

    __slots__ = ()

    _kind: ClassVar[Kind] = Kind.ROTATION

    def __init__(self, rotations: Iterable[AnyRotation[A, B]]) -> None:
        given: object = rotations
        if isinstance(given, RotationArray):
            q = given._q
        elif isinstance(given, Components):  # from attrs.evolve
            q = given
        elif isinstance(given, Iterable) and not is_from_scipy(given):
            remedy = "For numbers, use from_wxyz, from_xyzw, from_matrices or from_euler."
            rows = (wxyz_of(item, f"row {row}", remedy) for row, item in enumerate(given))
            q = sealed(np.fromiter(rows, dtype=(np.float64, 4)).T.copy())
        else:
            raise faults.wrong_type("rotations", "an iterable", given, "Wrap one in a list.")
        new_batch((q,), self)

    @classmethod
    def _holding(cls, q: Components) -> Self:
        return new_batch((q,), object.__new__(cls))

    @classmethod
    def _from_quaternions(cls, v: object, meaning: Meaning, tolerance: Real) -> Self:
        rows = arrays.row_array(v, (4,), "the quaternion array", meaning)
        limit = reals.tolerance(tolerance, meanings.NUMBER)
        order = [meaning.order.index(component) for component in "wxyz"]
        wxyz = tuple(rows[:, index] for index in order)
        q = produce(len(rows), quaternion.normalize_within, wxyz, limit)
        return cls._holding(
            accepted(q, lambda row: Quaternion.from_wxyz(rows[row, order], tolerance=limit))
        )

    @classmethod
    def from_wxyz(cls, v: NumberRows, *, tolerance: Real = DEFAULT_TOLERANCE) -> Self:
        """From shape (n, 4), scalar first. Lengths within ``tolerance`` of 1 are normalised.

        Examples
        --------
        >>> RotationArray.from_wxyz([[0.6, 0, 0, 0.8]])[0]
        Quaternion(w=0.6, x=0.0, y=0.0, z=0.8)
        """
        return cls._from_quaternions(v, meanings.WXYZ, tolerance)

    @classmethod
    def from_xyzw(cls, v: NumberRows, *, tolerance: Real = DEFAULT_TOLERANCE) -> Self:
        """From shape (n, 4), scalar last.

        Examples
        --------
        >>> RotationArray.from_xyzw([[0, 0, 0.8, 0.6]])[0]
        Quaternion(w=0.6, x=0.0, y=0.0, z=0.8)
        """
        return cls._from_quaternions(v, meanings.XYZW, tolerance)

    @classmethod
    def from_matrices(cls, m: NumberStack, *, tolerance: Real = DEFAULT_TOLERANCE) -> Self:
        """From shape (n, 3, 3). Matrices within ``tolerance`` of orthogonal are projected.

        Examples
        --------
        >>> RotationArray.from_matrices([np.eye(3)])
        RotationArray.from_wxyz([[1.0, 0.0, 0.0, 0.0]])
        """
        rows = arrays.row_array(m, (3, 3), "the matrix array", meanings.MATRIX)
        limit = reals.tolerance(tolerance, meanings.NUMBER)
        q = produce(len(rows), kernels.from_matrix, columns(rows), limit)
        return cls._holding(
            accepted(q, lambda row: Rotation.from_matrix(rows[row], tolerance=limit))
        )

    @classmethod
    def from_euler(
        cls, convention: Convention, angles: NumberRows, *, degrees: bool = False
    ) -> Self:
        """From shape (n, 3), in the order of the convention's letters.

        Examples
        --------
        >>> batch = RotationArray.from_euler(Convention.ZYX_ROTATING, [[90, 0, 0]], degrees=True)
        >>> batch[0].is_close(Quaternion.about_z(math.pi / 2))
        True
        """
        layout, in_degrees = (
            checked_convention(convention)._layout,
            options.flag(degrees, "degrees"),
        )
        meaning = meanings.euler_angles(
            convention.axes, units.DEGREES if degrees else units.RADIANS
        )
        rows = arrays.row_array(angles, (3,), "the angle array", meaning)
        q = produce(len(rows), kernels.from_euler, columns(rows), layout, in_degrees)
        return cls._holding(accepted(q, lambda row: EulerAngles(convention, *rows[row])))

    @classmethod
    def from_rotation_vectors(cls, v: NumberRows) -> Self:
        """From shape (n, 3).

        Examples
        --------
        >>> RotationArray.from_rotation_vectors([[0, 0.3, 0.4]]).magnitude.round(12).tolist()
        [0.5]
        """
        rows = arrays.row_array(v, (3,), "the rotation vector array", meanings.TURN)
        q = produce(len(rows), kernels.from_rotation_vector, columns(rows))
        return cls._holding(accepted(q, lambda row: RotationVector.from_array(rows[row])))

    @classmethod
    def from_axis_angles(
        cls, axes: Vector[A] | Vector[B] | NumberRows | Numbers, angles: Numbers
    ) -> Self:
        """From n angles in radians, and axes of shape (n, 3) or one axis for all.

        Examples
        --------
        >>> len(RotationArray.from_axis_angles((0, 0, 1), np.linspace(0, 1, 5)))
        5
        """
        turns = arrays.row_array(angles, (), "the angle array", meanings.ANGLE)
        given = arrays.real_array(axes, "the axis array", meanings.DIRECTION)
        if given.shape in ((3,), (3, 1)):
            given = np.broadcast_to(free_vector(given, "the axis"), (len(turns), 3))
        rows = arrays.as_rows(given, (3,), "the axis array")
        arrays.same_length("axes", len(rows), "angles", len(turns))
        q = produce(len(rows), kernels.from_axis_angle, columns(rows), turns)
        return cls._holding(accepted(q, lambda row: AxisAngle(rows[row], turns[row])))

    @classmethod
    def identity(cls, n: int) -> Self:
        """n rows that do not turn."""
        table = np.zeros((4, options.count(n, "n")))
        table[0] = 1.0
        return cls._holding(sealed(table))

    @classmethod
    def random(cls, n: int, rng: Seed = None) -> Self:
        """n uniformly distributed rotations, from a NumPy generator or a seed."""
        table = options.generator(rng).standard_normal((4, options.count(n, "n")))
        map_rows(kernels.from_normal_variates, tuple(table), out=tuple(table))
        return cls._holding(sealed(table))

    @staticmethod
    def concatenate(
        batches: Iterable[RotationArray[Parent, Child]],
    ) -> RotationArray[Parent, Child]:
        """Join batches end to end.

        Examples
        --------
        >>> len(RotationArray.concatenate([RotationArray.identity(2), RotationArray.random(3)]))
        5
        """
        parts = []
        for batch in batches:
            if not isinstance(batch, RotationArray):
                remedy = "RotationArray([rotation]) is a batch of one."
                raise faults.wrong_type("each item", "a RotationArray", batch, remedy)
            parts.append(batch._q)
        table = np.empty((4, sum(len(part.w) for part in parts)))
        for row, pieces in zip(table, zip(*parts, strict=True), strict=False):
            np.concatenate(pieces, out=row)
        return new_batch((sealed(table),))

    def as_wxyz(self) -> FloatArray:
        """Shape (n, 4), scalar first, with the stored signs."""
        return computed((len(self), 4), kernels.copy, self._q)

    def as_xyzw(self) -> FloatArray:
        """Shape (n, 4), scalar last, with the stored signs."""
        return computed((len(self), 4), kernels.copy, (*self._q[1:], self._q.w))

    def as_matrices(self) -> FloatArray:
        """Shape (n, 3, 3)."""
        return computed((len(self), 3, 3), kernels.to_matrix, self._q)

    def as_rotation_vectors(self) -> FloatArray:
        """Shape (n, 3), each no longer than pi."""
        return computed((len(self), 3), axis_angle.log, self._q)

    def as_axis_angles(self) -> tuple[FloatArray, FloatArray]:
        """Unit axes of shape (n, 3), and n angles in [0, pi]."""
        axes, angles = np.empty((len(self), 3)), np.empty(len(self))
        map_rows(axis_angle.from_quaternion, self._q, out=(columns(axes), angles))
        return axes, angles

    def as_euler(
        self, convention: Convention, *, degrees: bool = False, continuous: bool = False
    ) -> FloatArray:
        """Shape (n, 3), in the standard ranges.

        With ``continuous``, each row after the first is instead the triple nearest to the row
        before, as ``EulerAngles.nearest_to`` finds it.

        Examples
        --------
        >>> turning = RotationArray.from_axis_angles((0, 0, 1), [2, 3, 4])
        >>> turning.as_euler(Convention.ZYX_ROTATING, continuous=True)[:, 0].round(12).tolist()
        [2.0, 3.0, 4.0]
        """
        layout = checked_convention(convention)._layout
        angles = computed((len(self), 3), euler.from_quaternion, self._q, layout)
        if options.flag(continuous, "continuous"):
            scans.unwrap_euler_path(angles, layout)
        return np.degrees(angles, out=angles) if options.flag(degrees, "degrees") else angles

    def __len__(self) -> int:
        return len(self._q.w)

    @overload
    def __getitem__(self, index: int | np.integer[Any]) -> Quaternion[A, B]: ...
    @overload
    def __getitem__(
        self, index: slice | Sequence[int] | NDArray[np.integer[Any] | np.bool_]
    ) -> RotationArray[A, B]: ...
    def __getitem__(self, index: Any) -> Quaternion[A, B] | RotationArray[A, B]:
        if isinstance(index, slice):  # copied, so a short slice does not keep a long log alive
            return new_batch((sealed(np.array([row[index] for row in self._q])),))
        if isinstance(index, SupportsIndex) and getattr(index, "ndim", 0) == 0:
            at = operator.index(index)
            if not -len(self) <= at < len(self):
                raise IndexError(f"index {at} is out of range for a batch of {len(self)} rows.")
            return new_quaternion(tuple([row.item(at) for row in self._q]))
        return new_batch((picked(self._q, read_selection(index)),))

    def __iter__(self) -> Iterator[Quaternion[A, B]]:
        for start in range(0, len(self), BLOCK_ROWS):
            block = (row[start : start + BLOCK_ROWS].tolist() for row in self._q)
            yield from map(new_quaternion, zip(*block, strict=True))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, RotationArray) or type(other) is not type(self):
            return NotImplemented
        return all(map(np.array_equal, self._q, other._q))

    def __hash__(self) -> int:
        return hash((len(self), *self[:: 1 + len(self) // 64]))  # a sample keeps it cheap

    def __repr__(self) -> str:
        if len(self) > _ROWS_IN_REPR:
            return f"<RotationArray of {len(self)} rotations, from {self[0]} to {self[-1]}>"
        return f"{type(self).__name__}.from_wxyz({self.as_wxyz().tolist()})"

    def __getstate__(self) -> dict[str, bytes]:
        # Plain bytes, because a pickled array names NumPy's private modules.
        return {
            name: row.astype("<f8", copy=False).tobytes()
            for name, row in zip("wxyz", self._q, strict=True)
        }

    def __setstate__(self, state: dict[str, bytes]) -> None:
        table = np.array([np.frombuffer(state[name], "<f8") for name in "wxyz"], dtype=np.float64)
        new_batch((sealed(table),), self)

    def _paired(self, other: object) -> Tree:
        """A batch of the same length, or one rotation to use in every row."""
        if isinstance(other, RotationArray):
            arrays.same_length("the other batch", len(other), "this one", len(self))
            return other._q
        return wxyz_of(other, "the other operand")

    def _mapped(self, kernel: Kernel, *arguments: Tree) -> RotationArray[Any, Any]:
        return new_batch((produce(len(self), kernel, *arguments),))

    def _turns(self) -> FloatArray:
        """The rotation vector from each row to the next, in frame B."""
        earlier, later = select(self._q, slice(None, -1)), select(self._q, slice(1, None))
        return computed((len(later[0]), 3), kernels.turn_between, earlier, later)

    def __matmul__(self, other: RotationArray[B, C] | AnyRotation[B, C]) -> RotationArray[A, C]:
        """Row by row with a batch of the same length, or each row with one rotation."""
        operand: object = other
        if isinstance(operand, Coordinates) or (
            holds_numbers(operand) and not is_from_scipy(operand)
        ):
            raise ConversionError(
                "@ on a batch composes rotations. Use apply(vectors) for vectors."
            )
        if not (isinstance(operand, (RotationArray, AnyRotation)) or is_from_scipy(operand)):
            return NotImplemented
        return self._mapped(kernels.multiply, self._q, self._paired(other))

    def __rmatmul__(self, other: AnyRotation[C, A]) -> RotationArray[C, B]:
        if not isinstance(other, AnyRotation):
            return NotImplemented
        return self._mapped(kernels.multiply, other._wxyz(), self._q)

    def apply(self, vectors: Vector[B] | Sequence[Vector[B]] | Numbers | NumberRows) -> FloatArray:
        """Rotate n vectors row by row, or one vector by every row. The result has shape (n, 3).

        Examples
        --------
        >>> RotationArray.from_wxyz([[1, 0, 0, 0], [0, 0, 0, 1]]).apply([1, 2, 3]).tolist()
        [[1.0, 2.0, 3.0], [-1.0, -2.0, 3.0]]
        """
        array = arrays.vector_array(vectors, "the vector array", meanings.VECTOR)
        if array.ndim == 1:
            operand = free_vector(array, "the vector")
        else:
            array = arrays.as_rows(array, (3,), "the vector array")
            operand = columns(array)
            arrays.same_length("the vector array", len(array), "the batch", len(self))
        rotated = computed((len(self), 3), kernels.rotate, self._q, operand)
        return results.finite_vectors(rotated, array, "a vector")

    def inverse(self) -> RotationArray[B, A]:
        """The inverse of each row."""
        return self._mapped(kernels.conjugate, self._q)

    @overload
    def __pow__(self, exponent: Literal[-1]) -> RotationArray[B, A]: ...
    @overload
    def __pow__(self, exponent: Real | Numbers) -> RotationArray[A, B]: ...
    def __pow__(self, exponent: Real | Numbers) -> RotationArray[Any, Any]:
        """Each angle times one exponent, or times its own."""
        factors = reals.exponents(exponent, len(self), "the exponent")
        return self._mapped(axis_angle.power, self._q, factors)

    def slerp(
        self, other: RotationArray[A, B] | AnyRotation[A, B], t: Real | Numbers
    ) -> RotationArray[A, B]:
        """The short way from each row (t = 0) to ``other`` (t = 1), for one t or one per row.

        Examples
        --------
        >>> arc = RotationArray.identity(3).slerp(Quaternion.about_x(1), [0, 0.5, 1])
        >>> arc.magnitude.round(12).tolist()
        [0.0, 0.5, 1.0]
        """
        fractions = reals.exponents(t, len(self), "t")
        return self._mapped(axis_angle.slerp, self._q, self._paired(other), fractions)

    @property
    def magnitude(self) -> FloatArray:
        """The angle of each row, in [0, pi]."""
        return computed((len(self),), quaternion.magnitude, self._q)

    def angle_to(self, other: RotationArray[A, B] | AnyRotation[A, B]) -> FloatArray:
        """The angle from each row to ``other``, in [0, pi]."""
        return computed((len(self),), quaternion.angle_between, self._q, self._paired(other))

    def is_close(
        self, other: RotationArray[A, B] | AnyRotation[A, B], tolerance: Real = 1e-9
    ) -> NDArray[np.bool_]:
        """Whether each row is within ``tolerance`` radians of ``other``."""
        close, limit = (
            np.empty(len(self), dtype=np.bool_),
            reals.tolerance(tolerance, meanings.ANGLE),
        )
        map_rows(kernels.is_close, self._q, self._paired(other), limit, out=close)
        return close

    def canonical(self) -> RotationArray[A, B]:
        """Each quaternion with its first non-zero component positive."""
        return self._mapped(quaternion.standard_sign, self._q)

    def continuous(self) -> RotationArray[A, B]:
        """The same rotations without sign flips. The first row keeps its sign.

        Examples
        --------
        >>> RotationArray.from_wxyz([[1, 0, 0, 0], [-1, 0, 0, 0]]).continuous()[1]
        Quaternion(w=1.0, x=0.0, y=0.0, z=0.0)
        """
        table = np.empty((4, len(self)))
        scans.remove_sign_flips(self._q, tuple(table))
        return new_batch((sealed(table),))

    def cumulative(self) -> RotationArray[A, B]:
        """The running product: row k is ``self[0] @ self[1] @ ... @ self[k]``.

        Examples
        --------
        >>> steps = RotationArray([Quaternion.about_z(0.25)] * 3)
        >>> steps.cumulative().magnitude.round(12).tolist()
        [0.25, 0.5, 0.75]
        """
        table = np.array(self._q)
        scans.running_product(tuple(table))
        return new_batch((sealed(table),))


new_batch = unchecked(RotationArray)
