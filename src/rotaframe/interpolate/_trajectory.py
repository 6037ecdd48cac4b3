"""Timed poses."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any, ClassVar, Generic

import attrs
import numpy as np
from numpy.typing import NDArray

from rotaframe._input import arrays, faults, limits
from rotaframe._input.aliases import Duration, Time, Times
from rotaframe._poses.transform import Transform
from rotaframe._poses.transform_array import TransformArray
from rotaframe._poses.twist_array import TwistArray
from rotaframe._publishing import published
from rotaframe._rotations.base import AnyRotation
from rotaframe._time.reading import read_times
from rotaframe._time.timeline import Outside, Timeline, last_of_each_time
from rotaframe._values.formatting import Show
from rotaframe._values.frame import A, B, C, D
from rotaframe._values.storable import TWO_FRAMES, Storable
from rotaframe.interpolate._text import path_text


# As for a batch, the fields are inherited so that encoders hand the value to their hook.
@attrs.frozen(init=False, repr=False, eq=False, match_args=False, getstate_setstate=False)
class _Fields(Storable, Generic[A, B]):
    times: NDArray[Any]
    poses: TransformArray[A, B]
    outside: Outside
    max_gap: float | None


@published
class Trajectory(_Fields[A, B]):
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
    max_gap
        A time between two samples that lie further apart than this is a ``TimeRangeError``,
        whatever ``outside`` says. It is in the times' unit, or a duration.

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
    __array_ufunc__: ClassVar[None] = None  # so that NumPy leaves `array @ value` to this class
    _timeline: Timeline

    def __init__(
        self,
        times: Times,
        poses: Iterable[Transform[A, B]],
        *,
        outside: Outside = "raise",
        max_gap: Duration | None = None,
    ) -> None:
        instants = read_times(times)
        knots = TransformArray(limits.at_most(poses, len(instants), "poses", "times"))
        arrays.same_length("times", len(instants), "poses", len(knots))
        if not (kept := last_of_each_time(instants, repeats=True)).all():
            instants, knots = instants[kept], knots[kept]
        self._set_samples(Timeline(instants, outside, max_gap), knots)

    def _set_samples(self, timeline: Timeline, poses: TransformArray[A, B]) -> None:
        given = timeline.times.as_given()
        given.flags.writeable = False
        fields = {"times": given.view(), "poses": poses, "outside": timeline.outside}
        max_gap = timeline.max_gap if timeline.max_gap < math.inf else None
        for name, value in {**fields, "max_gap": max_gap, "_timeline": timeline}.items():
            object.__setattr__(self, name, value)

    def at(self, time: Time, *, outside: Outside | None = None) -> Transform[A, B]:
        """The pose at one time. ``outside`` overrides the constructor's."""
        row, along = self._timeline.locate_one(time, outside)
        return Transform._between_stored(self.poses._rows[row : row + 2], along)

    def sample(self, times: Times, *, outside: Outside | None = None) -> TransformArray[A, B]:
        """The poses at many times, in any order."""
        row, along, _, _ = self._timeline.locate(read_times(times), outside)
        return self.poses._between_rows(row, along)

    def covers(self, times: Times) -> NDArray[np.bool_]:
        """Which of the times are within the range, and in no gap longer than ``max_gap``.

        Examples
        --------
        >>> from rotaframe.interpolate import Trajectory
        >>> path = Trajectory([0, 1, 9], TransformArray.identity(3), max_gap=2)
        >>> path.covers([0.5, 5, 9, 10]).tolist()
        [True, False, True, False]
        """
        return self._timeline.covers(read_times(times))

    def resample(self, times: Times) -> Trajectory[A, B]:
        """The trajectory through ``sample(times)``, with the same ``outside`` and ``max_gap``."""
        return Trajectory(times, self.sample(times), outside=self.outside, max_gap=self.max_gap)

    def between(self, start: Time, end: Time) -> Trajectory[A, B]:
        """The samples from ``start`` to ``end``, both included. There must be two.

        Either time may be infinite, to leave that side open.

        Examples
        --------
        >>> from rotaframe.interpolate import Trajectory
        >>> Trajectory([0, 1, 2, 3], TransformArray.identity(4)).between(0.5, 2).times.tolist()
        [1, 2]
        """
        line = self._timeline
        rows = line.rows_between(start, end)
        return _from_timeline(
            Timeline(line.times[rows], line.outside, line.max_gap), self.poses[rows]
        )

    def body_twists(self, *, per: Duration = 1) -> TwistArray[B]:
        """The constant twist, in frame B, that leads from each sample to the next.

        The rates are per that many units of the times: ``per=10**9`` gives rates per second from
        nanoseconds. An interval longer than ``max_gap`` has its row too.

        Examples
        --------
        >>> from rotaframe.interpolate import Trajectory
        >>> path = Trajectory([0, 500], [Transform(), Transform(translation=(4, 0, 0))])
        >>> path.body_twists(per=1000).linear
        VectorArray([[8.0, 0.0, 0.0]])
        """
        return self.poses[1:].minus(self.poses[:-1]) / self._timeline.steps_in_units_of(per)

    def inverse(self) -> Trajectory[B, A]:
        """The inverse of each sample."""
        return self._with_poses(self.poses.inverse())

    def __matmul__(self, other: Transform[B, C] | AnyRotation[B, C]) -> Trajectory[A, C]:
        """Each sample with one transform or rotation, on either side.

        Examples
        --------
        >>> from rotaframe.interpolate import Trajectory
        >>> body = Trajectory([0, 2], [Transform(), Transform(translation=(4, 0, 0))])
        >>> (body @ Transform(translation=(0, 0, 1))).at(1).origin
        Point(x=2.0, y=0.0, z=1.0)
        """
        return self._with_poses(self.poses @ _one_factor(other))

    def __rmatmul__(self, other: Transform[C, A] | AnyRotation[C, A]) -> Trajectory[C, B]:
        return self._with_poses(_one_factor(other) @ self.poses)

    def _with_poses(self, poses: TransformArray[C, D]) -> Trajectory[C, D]:
        return _from_timeline(self._timeline, poses)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Trajectory) or type(other) is not type(self):
            return NotImplemented
        ours, theirs = self._timeline.times, other._timeline.times
        same_times = len(ours) == len(theirs) and not ours.since(theirs).any()
        same_rules = (self.outside, self.max_gap) == (other.outside, other.max_gap)
        return same_times and same_rules and self.poses == other.poses

    def __hash__(self) -> int:
        return hash((self.poses, self.outside))

    def __repr__(self) -> str:
        return self._text(repr)

    def _text(self, show: Show) -> str:
        return path_text(self, self._timeline, self.poses, "poses", show)

    def __getstate__(self) -> dict[str, object]:
        return self._timeline.state() | {"poses": self.poses}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._set_samples(Timeline.from_state(state), state["poses"])


def _from_timeline(timeline: Timeline, poses: TransformArray[A, B]) -> Trajectory[A, B]:
    trajectory: Trajectory[A, B] = object.__new__(Trajectory)
    trajectory._set_samples(timeline, poses)
    return trajectory


def _one_factor(value: object) -> Transform | AnyRotation:
    if not isinstance(value, Transform | AnyRotation):
        remedy = "For anything else, use its poses, or sample it at the other's times."
        raise faults.wrong_type("a trajectory's factor", "one transform or rotation", value, remedy)
    return value
