"""``Slerp``, and what ``Spline`` shares with it."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, ClassVar, Generic, cast, overload

import numpy as np

from rotaframe._engines.backend import computed
from rotaframe._formulas import kernels, scalar, tangent
from rotaframe._input import arrays, results
from rotaframe._input.aliases import FloatArray, Time, Times
from rotaframe._input.dates import Exact
from rotaframe._publishing import published
from rotaframe._rotations.base import AnyRotation
from rotaframe._rotations.quaternion import Quaternion, new_quaternion
from rotaframe._rotations.rotation_array import RotationArray
from rotaframe._time.reading import Stamps, read_times
from rotaframe._time.timeline import Intervals, Outside, Timeline, last_of_each_time
from rotaframe._values.frame import A, B
from rotaframe._vectors.vector import Vector


class RotationPath(Generic[A, B]):
    """On each interval, its first knot times the exponential of a turn that grows with time."""

    _TAKES_REPEATS: ClassVar[bool]

    def __init__(
        self, times: Times, rotations: Iterable[AnyRotation[A, B]], *, outside: Outside = "raise"
    ) -> None:
        stamps = read_times(times)
        self._fit(stamps.exact, stamps.kind, RotationArray(rotations), outside)

    def _fit(
        self, times: Exact, clock: str, rotations: RotationArray[A, B], outside: object
    ) -> None:
        arrays.same_length("times", len(times), "rotations", len(rotations))
        kept = last_of_each_time(times, repeats=self._TAKES_REPEATS)
        self._timeline = Timeline(times[kept], clock, outside)
        self._knots = rotations[kept].continuous()
        self._turns = self._knots._turns()

    def _turn(self, interval: Intervals, along: FloatArray, order: int) -> FloatArray:
        """The rotation vector from the interval's first knot, or its derivative by the fraction.

        This one grows evenly, as every path's does beyond its ends.
        """
        return self._turns[interval] * (along if order == 0 else float(order == 1))

    def _rotations(self, stamps: Stamps, outside: object) -> RotationArray[A, B]:
        interval, along, _ = self._timeline.locate(stamps, outside)
        turn = self._turn(interval, along[:, None], 0)
        return RotationArray._from_kernel(
            len(turn), kernels.turned, self._knots._rows[interval], turn
        )

    def at(self, time: Time, *, outside: Outside | None = None) -> Quaternion[A, B]:
        """The rotation at one time. ``outside`` overrides the constructor's."""
        interval, along = self._timeline.locate_one(time, outside)
        turn = self._turn(np.array([interval]), np.array([[along]]), 0)[0].tolist()
        return new_quaternion(kernels.turned(scalar, self._knots[interval]._wxyz(), tuple(turn)))

    def sample(self, times: Times, *, outside: Outside | None = None) -> RotationArray[A, B]:
        """The rotations at many times, in any order."""
        return self._rotations(read_times(times), outside)

    @overload
    def __call__(self, times: Time, *, outside: Outside | None = None) -> Quaternion[A, B]: ...
    @overload
    def __call__(self, times: Times, *, outside: Outside | None = None) -> RotationArray[A, B]: ...
    def __call__(
        self, times: Time | Times, *, outside: Outside | None = None
    ) -> Quaternion[A, B] | RotationArray[A, B]:
        """``at`` or ``sample``. Those two keep their frames where a time's type is ``Any``."""
        stamps = read_times(times, or_single=True)
        if stamps.single:
            return self.at(cast("Time", times), outside=outside)
        return self._rotations(stamps, outside)

    @overload
    def body_rate(self, times: Time, *, outside: Outside | None = None) -> Vector[B]: ...
    @overload
    def body_rate(self, times: Times, *, outside: Outside | None = None) -> FloatArray: ...
    def body_rate(
        self, times: Time | Times, *, outside: Outside | None = None
    ) -> Vector[B] | FloatArray:
        """The angular velocity in frame B: a ``Vector`` at one time, or shape (n, 3) at many.

        At a knot it is that of the interval which starts there, and while held it is zero.
        """
        return self._derivative(times, outside, 1)

    def _derivative(self, times: object, outside: object, order: int) -> Vector[B] | FloatArray:
        """The body rate, or its rate of change."""
        stamps = read_times(times, or_single=True)
        interval, along, beyond = self._timeline.locate(stamps, outside)
        inside = along.clip(0.0, 1.0)[:, None]  # an extrapolation keeps the end's rate
        turn, change = self._turn(interval, inside, 0), self._turn(interval, inside, order)
        rates = computed(turn.shape, tangent.jacobian_times, turn, change)
        if order == 2:
            slope = self._turn(interval, inside, 1)
            rates += computed(turn.shape, tangent.drift_acceleration, turn, slope)
        if order == 2 or (outside or self._timeline.rule) == "hold":
            rates[beyond] = 0.0
        for _ in range(order):
            rates = results.finite_quotient(rates, self._timeline.steps[interval], "a rate")
        return Vector.from_array(rates[0]) if stamps.single else rates

    def __getstate__(self) -> dict[str, object]:
        return self._timeline.state() | {"rotations": self._knots}

    def __setstate__(self, state: dict[str, Any]) -> None:
        times = np.frombuffer(state["times"], "<c16").astype(np.complex128)
        self._fit(times, state.get("clock", "f"), state["rotations"], state["outside"])


@published
class Slerp(RotationPath[A, B]):
    """Turns at a constant rate from each sample to the next, the short way.

    Parameters
    ----------
    times
        In increasing order. Of rows with the same time, only the last is used.
    rotations
        One for each time: a ``RotationArray``, or rotations in any form.
    outside
        Beyond the range of times, ``"hold"`` keeps the end and ``"extrapolate"`` carries on at its
        velocity. Otherwise that is a ``TimeRangeError``.

    Examples
    --------
    >>> from rotaframe.interpolate import Slerp
    >>> path = Slerp([0, 2], [Quaternion.identity(), Quaternion.about_z(1)])
    >>> path.at(0.5).is_close(Quaternion.about_z(0.25))
    True
    >>> path.body_rate(0.5)
    Vector(x=0.0, y=0.0, z=0.5)
    """

    _TAKES_REPEATS = True
