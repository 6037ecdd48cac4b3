"""Rotations between timed samples.

Times may be floats or integers in any unit; integer nanoseconds lose no digits. Rates are in
radians per unit of those times. Dates, durations and quantities count in seconds.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, ClassVar, Generic, Literal, overload

import numpy as np
from numpy.typing import NDArray

from rotaframe._engines.backend import computed
from rotaframe._errors import InvalidRotationError
from rotaframe._formulas import kernels, scalar, tangent
from rotaframe._input import arrays, options, results, timestamps
from rotaframe._input.aliases import FloatArray, Time, Times
from rotaframe._input.clocks import Exact
from rotaframe._interpolation import spline, timeline
from rotaframe._rotations.base import AnyRotation
from rotaframe._rotations.quaternion import Quaternion, new_quaternion
from rotaframe._rotations.rotation_array import RotationArray
from rotaframe._values.frame import A, B
from rotaframe._vectors.vector import Vector

__all__ = ["Slerp", "Spline"]

_Outside = Literal["raise", "hold"]
_Intervals = NDArray[np.intp]


class _Path(Generic[A, B]):
    """On each interval, its first knot times the exponential of a turn that grows with time."""

    _TAKES_REPEATS: ClassVar[bool]

    def __init__(
        self, times: Times, rotations: Iterable[AnyRotation[A, B]], *, outside: _Outside = "raise"
    ) -> None:
        self._outside = options.option(outside, ("raise", "hold"), "outside")
        self._fit(timestamps.read_times(times).exact, RotationArray(rotations))

    def _fit(self, times: Exact, rotations: RotationArray[A, B]) -> None:
        arrays.same_length("times", len(times), "rotations", len(rotations))
        advances = timeline.steps_of(times, repeats=self._TAKES_REPEATS) > 0.0
        if not advances.any():
            raise InvalidRotationError(
                f"{'all rows have one time' if len(times) else 'there are no rows'}, but "
                "interpolation needs at least 2 different times. Add a row."
            )
        last_of_its_time = np.append(advances, True)
        self._times = times[last_of_its_time]
        self._knots = rotations[last_of_its_time].continuous()
        self._steps = timeline.elapsed(self._times[:-1], self._times[1:])
        self._turns = self._knots._turns()

    def _turn(self, interval: _Intervals, along: FloatArray) -> FloatArray:
        """The rotation vector from the interval's first knot."""
        raise NotImplementedError

    def _turn_slope(self, interval: _Intervals, along: FloatArray) -> FloatArray:
        """Its derivative by the fraction of the interval."""
        raise NotImplementedError

    def _locate(self, times: object, outside: str | None) -> tuple[_Intervals, FloatArray, bool]:
        rule = self._outside if outside is None else outside
        hold = options.option(rule, ("raise", "hold"), "outside") == "hold"
        stamps = timestamps.read_times(times, or_single=True)
        interval, along = timeline.locate(self._times, stamps, hold=hold)
        return interval, along[:, None], stamps.single

    @overload
    def __call__(self, times: Time, *, outside: _Outside | None = None) -> Quaternion[A, B]: ...
    @overload
    def __call__(self, times: Times, *, outside: _Outside | None = None) -> RotationArray[A, B]: ...
    def __call__(
        self, times: Time | Times, *, outside: _Outside | None = None
    ) -> Quaternion[A, B] | RotationArray[A, B]:
        """The rotation at one time, or a batch at many. ``outside`` overrides the constructor's."""
        interval, along, single = self._locate(times, outside)
        turn = self._turn(interval, along.clip(0.0, 1.0))
        if single:
            knot = self._knots[int(interval[0])]._wxyz()
            return new_quaternion(kernels.turned(scalar, knot, tuple(turn[0].tolist())))
        return RotationArray._made(len(turn), kernels.turned, self._knots._rows[interval], turn)

    @overload
    def body_rate(self, times: Time, *, outside: _Outside | None = None) -> Vector[B]: ...
    @overload
    def body_rate(self, times: Times, *, outside: _Outside | None = None) -> FloatArray: ...
    def body_rate(
        self, times: Time | Times, *, outside: _Outside | None = None
    ) -> Vector[B] | FloatArray:
        """The angular velocity in frame B: a ``Vector`` at one time, or shape (n, 3) at many.

        At a knot it is that of the interval which starts there, and while held it is zero.
        """
        interval, along, single = self._locate(times, outside)
        inside = along.clip(0.0, 1.0)
        turn, slope = self._turn(interval, inside), self._turn_slope(interval, inside)
        rates = computed(turn.shape, tangent.jacobian_times, turn, slope)
        rates = results.finite_quotient(rates * (along == inside), self._steps[interval], "a rate")
        return Vector.from_array(rates[0]) if single else rates

    def __getstate__(self) -> dict[str, object]:
        times = self._times.astype("<c16").tobytes()
        return {"times": times, "rotations": self._knots, "outside": self._outside}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._outside = state["outside"]
        self._fit(np.frombuffer(state["times"], "<c16").astype(np.complex128), state["rotations"])


class Slerp(_Path[A, B]):
    """Turns at a constant rate from each sample to the next, the short way.

    Parameters
    ----------
    times
        In increasing order. Of rows with the same time, only the last is used.
    rotations
        One for each time: a ``RotationArray``, or rotations in any form.
    outside
        ``"hold"`` keeps the end rotations beyond the range of times. Otherwise that is an error.

    Examples
    --------
    >>> from rotaframe.interpolate import Slerp
    >>> path = Slerp([0, 2], [Quaternion.identity(), Quaternion.about_z(1)])
    >>> path(0.5).is_close(Quaternion.about_z(0.25))
    True
    >>> path.body_rate(0.5)
    Vector(x=0.0, y=0.0, z=0.5)
    """

    _TAKES_REPEATS = True

    def _turn(self, interval: _Intervals, along: FloatArray) -> FloatArray:
        return self._turns[interval] * along

    def _turn_slope(self, interval: _Intervals, along: FloatArray) -> FloatArray:
        return self._turns[interval]


class Spline(_Path[A, B]):
    """A cubic path through the samples, with continuous angular rate and acceleration.

    At each end the rate is the mean rate of the interval there.

    Parameters
    ----------
    times
        In strictly increasing order.
    rotations
        One for each time: a ``RotationArray``, or rotations in any form.
    outside
        ``"hold"`` keeps the end rotations beyond the range of times. Otherwise that is an error.

    Examples
    --------
    >>> from rotaframe.interpolate import Spline
    >>> samples = RotationArray.from_rotation_vectors([[0, 0, 0], [0, 0, 1], [1, 0, 1]])
    >>> Spline([0, 1, 2], samples)(1).is_close(samples[1])
    True
    """

    _TAKES_REPEATS = False

    def _fit(self, times: Exact, rotations: RotationArray[A, B]) -> None:
        super()._fit(times, rotations)
        turns = self._turns
        results.finite_quotient(turns, self._steps, "a rate")
        rates, steps = spline.knot_rates(self._steps, turns), self._steps[:, None]
        self._leaving = steps * rates[:-1]
        self._arriving = steps * computed(
            turns.shape, tangent.inverse_jacobian_times, turns, rates[1:]
        )

    def _turn(self, interval: _Intervals, along: FloatArray) -> FloatArray:
        rest = 1.0 - along
        weights = along * along * (1.0 + 2.0 * rest), along * rest * rest, -along * along * rest
        return self._hermite(interval, *weights)

    def _turn_slope(self, interval: _Intervals, along: FloatArray) -> FloatArray:
        rest = 1.0 - along
        weights = 6.0 * along * rest, rest * (rest - 2.0 * along), along * (along - 2.0 * rest)
        return self._hermite(interval, *weights)

    def _hermite(
        self, interval: _Intervals, whole: FloatArray, leaving: FloatArray, arriving: FloatArray
    ) -> FloatArray:
        return (
            self._turns[interval] * whole
            + self._leaving[interval] * leaving
            + self._arriving[interval] * arriving
        )
