"""Timed poses."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, ClassVar, Generic

import attrs
import numpy as np
from numpy.typing import NDArray

from rotaframe._input import arrays
from rotaframe._input.aliases import Time, Times
from rotaframe._input.dates import Exact
from rotaframe._poses.transform import Transform
from rotaframe._poses.transform_array import TransformArray
from rotaframe._publishing import published
from rotaframe._time.reading import as_given, read_times
from rotaframe._time.timeline import Outside, Timeline, last_of_each_time
from rotaframe._values.batch import ROWS_IN_REPR
from rotaframe._values.frame import A, B
from rotaframe._values.storable import TWO_FRAMES, Storable


# As for a batch, the fields are inherited so that encoders hand the value to their hook.
@attrs.frozen(init=False, repr=False, eq=False, match_args=False, getstate_setstate=False)
class _Samples(Storable, Generic[A, B]):
    times: NDArray[Any]
    poses: TransformArray[A, B]
    outside: Outside


@published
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
        stamps = read_times(times)
        self._fit(stamps.exact, stamps.kind, TransformArray(poses), outside)

    def _fit(self, times: Exact, clock: str, poses: TransformArray[A, B], outside: object) -> None:
        arrays.same_length("times", len(times), "poses", len(poses))
        if not (kept := last_of_each_time(times, repeats=True)).all():
            times, poses = times[kept], poses[kept]
        line, given = Timeline(times, clock, outside), as_given(times, clock)
        given.flags.writeable = False
        fields = {"times": given.view(), "poses": poses, "outside": line.rule}
        for name, value in {**fields, "_timeline": line}.items():
            object.__setattr__(self, name, value)

    def at(self, time: Time, *, outside: Outside | None = None) -> Transform[A, B]:
        """The pose at one time. ``outside`` overrides the constructor's."""
        row, along = self._timeline.locate_one(time, outside)
        return Transform._between_stored(self.poses._rows[row : row + 2], along)

    def sample(self, times: Times, *, outside: Outside | None = None) -> TransformArray[A, B]:
        """The poses at many times, in any order."""
        row, along, _ = self._timeline.locate(read_times(times), outside)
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
