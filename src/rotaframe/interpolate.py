"""Rotations and poses between timed samples.

Times may be floats or integers in any unit; integer nanoseconds lose no digits. Rates are in
radians per unit of those times. Dates, durations and quantities count in seconds.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, ClassVar, Generic, overload

import attrs
import numpy as np
from numpy.typing import NDArray

from rotaframe._engines.backend import computed
from rotaframe._formulas import tangent
from rotaframe._input import arrays, results, timestamps
from rotaframe._input.aliases import FloatArray, Time, Times
from rotaframe._input.clocks import Exact
from rotaframe._interpolation import spline
from rotaframe._interpolation.path import RotationPath
from rotaframe._interpolation.timeline import Intervals, Outside, Timeline, last_of_each_time
from rotaframe._poses.transform import Transform
from rotaframe._poses.transform_array import TransformArray
from rotaframe._rotations.rotation_array import RotationArray
from rotaframe._values.batch import ROWS_IN_REPR
from rotaframe._values.frame import A, B
from rotaframe._values.storable import TWO_FRAMES, Storable
from rotaframe._vectors.vector import Vector

__all__ = ["Slerp", "Spline", "Trajectory"]

_Path = RotationPath  # as pickles of release 0.1 name it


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


class Spline(RotationPath[A, B]):
    """A cubic path through the samples, with continuous angular rate and acceleration.

    At each end the rate is the mean rate of the interval there.

    Parameters
    ----------
    times
        In strictly increasing order.
    rotations
        One for each time: a ``RotationArray``, or rotations in any form.
    outside
        Beyond the range of times, ``"hold"`` keeps the end and ``"extrapolate"`` carries on at its
        velocity. Otherwise that is a ``TimeRangeError``.

    Examples
    --------
    >>> from rotaframe.interpolate import Spline
    >>> samples = RotationArray.from_rotation_vectors([[0, 0, 0], [0, 0, 1], [1, 0, 1]])
    >>> Spline([0, 1, 2], samples).at(1).is_close(samples[1])
    True
    """

    _TAKES_REPEATS = False

    def _fit(
        self, times: Exact, clock: str, rotations: RotationArray[A, B], outside: object
    ) -> None:
        super()._fit(times, clock, rotations, outside)
        turns, steps = self._turns, self._timeline.steps
        results.finite_quotient(turns, steps, "a rate")
        rates = spline.knot_rates(steps, turns)
        self._leaving = steps[:, None] * rates[:-1]
        self._arriving = steps[:, None] * computed(
            turns.shape, tangent.inverse_jacobian_times, turns, rates[1:]
        )

    def _turn(self, interval: Intervals, along: FloatArray, order: int) -> FloatArray:
        inside = along.clip(0.0, 1.0)
        whole, leaving, arriving = spline.hermite_weights(inside, order)
        cubic = (
            self._turns[interval] * whole
            + self._leaving[interval] * leaving
            + self._arriving[interval] * arriving
        )
        return np.where(along == inside, cubic, super()._turn(interval, along, order))

    @overload
    def body_acceleration(self, times: Time, *, outside: Outside | None = None) -> Vector[B]: ...
    @overload
    def body_acceleration(self, times: Times, *, outside: Outside | None = None) -> FloatArray: ...
    def body_acceleration(
        self, times: Time | Times, *, outside: Outside | None = None
    ) -> Vector[B] | FloatArray:
        """How fast ``body_rate`` changes, in the same forms. Beyond the ends it is zero."""
        return self._derivative(times, outside, 2)


# As for a batch, the fields are inherited so that encoders hand the value to their hook.
@attrs.frozen(init=False, repr=False, eq=False, match_args=False, getstate_setstate=False)
class _Samples(Storable, Generic[A, B]):
    times: NDArray[Any]
    poses: TransformArray[A, B]
    outside: Outside


class Trajectory(_Samples[A, B]):
    """Timed poses. Between two, the origin moves in a straight line while the frame turns by slerp.

    Attributes
    ----------
    times
        In increasing order. Of rows with the same time, only the last is kept. They come back as a
        read-only array of floats, integers, dates or durations, or of fractions where
        those would lose digits.
    poses
        One for each time.
    outside
        Beyond the range of times, ``"hold"`` keeps the end and ``"extrapolate"`` carries on at its
        velocity. Otherwise that is a ``TimeRangeError``.

    Examples
    --------
    >>> from rotaframe.interpolate import Trajectory
    >>> path = Trajectory([0, 2], [Transform(), Transform(translation=(4, 0, 0))])
    >>> path.at(0.5).origin
    Point(x=1.0, y=0.0, z=0.0)
    >>> path.sample([1, 3], outside="extrapolate").origins
    PointArray([[2.0, 0.0, 0.0], [6.0, 0.0, 0.0]])
    """

    __slots__ = ("_timeline",)

    _FRAME_KEYS: ClassVar[tuple[str, ...]] = TWO_FRAMES
    _SINCE_VERSION: ClassVar[int] = 2
    _timeline: Timeline

    def __init__(
        self, times: Times, poses: Iterable[Transform[A, B]], *, outside: Outside = "raise"
    ) -> None:
        stamps = timestamps.read_times(times)
        self._fit(stamps.exact, stamps.kind, TransformArray(poses), outside)

    def _fit(self, times: Exact, clock: str, poses: TransformArray[A, B], outside: object) -> None:
        arrays.same_length("times", len(times), "poses", len(poses))
        if not (kept := last_of_each_time(times, repeats=True)).all():
            times, poses = times[kept], poses[kept]
        line, given = Timeline(times, clock, outside), timestamps.as_given(times, clock)
        given.flags.writeable = False
        fields = {"times": given.view(), "poses": poses, "outside": line.rule}
        for name, value in {**fields, "_timeline": line}.items():
            object.__setattr__(self, name, value)

    def at(self, time: Time, *, outside: Outside | None = None) -> Transform[A, B]:
        """The pose at one time. ``outside`` overrides the constructor's."""
        row, along = self._timeline.locate_one(time, outside)
        return Transform._between(self.poses._rows[row : row + 2], along)

    def sample(self, times: Times, *, outside: Outside | None = None) -> TransformArray[A, B]:
        """The poses at many times, in any order."""
        row, along, _ = self._timeline.locate(timestamps.read_times(times), outside)
        return self.poses._between_rows(row, along)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Trajectory) or type(other) is not type(self):
            return NotImplemented
        same_times = np.array_equal(self._timeline.times, other._timeline.times)
        return same_times and (self.poses, self.outside) == (other.poses, other.outside)

    def __hash__(self) -> int:
        return hash((self.poses, self.outside))

    def __repr__(self) -> str:
        name = type(self).__name__
        if len(self.poses) > ROWS_IN_REPR:
            return f"<{name} of {len(self.poses)} poses, from {self.times[0]} to {self.times[-1]}>"
        times = repr(self.times.tolist())
        if self.times.dtype.kind in "mM":
            times = f"np.array({self.times.view(np.int64).tolist()}, '{self.times.dtype}')"
        return f"{name}({times}, {self.poses!r}, outside={self.outside!r})"

    def __getstate__(self) -> dict[str, object]:
        return self._timeline.state() | {"poses": self.poses}

    def __setstate__(self, state: dict[str, Any]) -> None:
        times = np.frombuffer(state["times"], "<c16").astype(np.complex128)
        self._fit(times, state["clock"], state["poses"], state["outside"])
