"""The tree as users see it: its calls, its lock and its pickle."""

from __future__ import annotations

import contextlib
import datetime
import functools
import math
import operator
import threading
from typing import Any, TypeAlias

import numpy as np

from rotaframe._errors import ConversionError, FrameError
from rotaframe._input import faults, meanings, reals, units
from rotaframe._input.aliases import Duration, Time, Times
from rotaframe._input.dates import Exact
from rotaframe._poses.transform import Transform, new_transform, pose_of
from rotaframe._poses.transform_array import TransformArray
from rotaframe._publishing import published
from rotaframe._rotations.base import AnyRotation
from rotaframe._time.reading import Instant, instant, one_as_given, read_times
from rotaframe._values.frame import A, B, Frame, name_of
from rotaframe._values.storage import repeated
from rotaframe.interpolate import Trajectory
from rotaframe.tree._links import Links, Route, Step, link_name
from rotaframe.tree._samples import Samples

_MOST_ROUTES = 4096
_IDENTITY: Transform = Transform()

# The names of the parent and the child, the pose, and its time unless it is fixed.
_Update: TypeAlias = "tuple[str, str, Transform, Instant | None]"


@published
class FrameTree:
    """A tree of frames, in which each has at most one parent.

    A frame is a ``Frame`` subclass, or a name, which a type checker takes for ``Any``. Times are in
    any one unit, as for ``Slerp``. A refused call changes nothing, and threads may look up while
    others record.

    Parameters
    ----------
    history
        How much time before its newest sample a moving link can still answer for. ``None`` keeps
        every sample.

    Examples
    --------
    >>> from rotaframe.tree import FrameTree
    >>> tree = FrameTree()
    >>> tree.fix(Body, Camera, Transform(translation=(0, 0, 1)))
    >>> tree.record(World, Body, Transform(), at=0)
    >>> tree.record(World, Body, Transform(translation=(4, 0, 0)), at=2)
    >>> tree.lookup(World, Camera, at=0.5).origin
    Point(x=1.0, y=0.0, z=1.0)
    >>> print(tree)
    World
      Body (0 to 2)
        Camera (fixed)
    """

    def __init__(self, *, history: Duration | None = None) -> None:
        self._history = (
            math.inf if history is None else reals.tolerance(history, meanings.DURATION, "history")
        )
        # How the times have come, as in Stamps.kind. A history with a unit counts as a duration.
        self._clocks = set() if history is None or not _has_unit(history) else {"m"}
        self._links = Links()
        self._routes: dict[tuple[object, object], Route] = {}  # by the frames as they were given
        self._lock = threading.Lock()

    def fix(
        self, parent: type[A] | str, child: type[B] | str, pose: Transform[A, B] | AnyRotation[A, B]
    ) -> None:
        """Add or replace a link that holds at all times."""
        self._update([(*_names(parent, child), _as_transform(pose), None)])

    def record(
        self,
        parent: type[A] | str,
        child: type[B] | str,
        pose: Transform[A, B] | AnyRotation[A, B],
        *,
        at: Time,
    ) -> None:
        """Add a sample of a moving link, in any order. Of two at one time, the later call wins."""
        self._update([(*_names(parent, child), _as_transform(pose), _instant(at))])

    def extend(
        self, parent: type[A] | str, child: type[B] | str, trajectory: Trajectory[A, B]
    ) -> None:
        """Record every sample of a trajectory. Its ``outside`` rule does not come along."""
        if not isinstance(trajectory, Trajectory):
            remedy = "Build one with Trajectory(times, poses)."
            raise faults.wrong_type("the trajectory", "a Trajectory", trajectory, remedy)
        times = trajectory._timeline.times
        _instant(np.abs(times.real).max())
        self._extend(*_names(parent, child), times, trajectory._timeline.clock, trajectory.poses)

    def _extend(
        self, parent: str, child: str, times: Exact, clock: str, poses: TransformArray
    ) -> None:
        with self._lock:
            clocks = self._clocks_with({clock})
            self._samples(parent, child).extend(times, clock, poses._rows)
            self._clocks = clocks

    def _clocks_with(self, new: set[str]) -> set[str]:
        clocks = self._clocks | new
        if "i" in clocks and not clocks.isdisjoint("mM"):
            raise ConversionError(
                "this tree would mix integer times, whose unit it cannot know, with dates or "
                "durations, which count in seconds. Use one kind for all times and the history: "
                "with ROS's stamps, 10 s is history=10 * 10**9."
            )
        return clocks

    def _samples(self, parent: str, child: str) -> Samples:
        """Those of a moving link, which is added if it is new."""
        samples = self._links.check(parent, child, moving=True)
        if not isinstance(samples, Samples):
            samples = Samples(link_name(parent, child), self._history)
            self._links.put(parent, child, samples)  # a new link changes no route that exists
        return samples

    def _update(self, updates: list[_Update]) -> None:
        """All of them at once, or none."""
        with self._lock:
            clocks = self._clocks_with({time[2] for _, _, _, time in updates if time})
            if len(updates) > 1:
                self._rehearse(updates)
            for parent, child, pose, time in updates:
                if time is not None:
                    self._samples(parent, child).add(time, pose._pose())
                else:
                    self._links.check(parent, child, moving=False)
                    self._links.put(parent, child, pose)
                    self._routes.clear()
            self._clocks = clocks

    def _rehearse(self, updates: list[_Update]) -> None:
        """Raise what any of them would, given those before it, and leave no trace."""
        added = []
        try:
            for parent, child, pose, time in updates:
                if self._links.check(parent, child, moving=time is not None) is None:
                    self._links.put(parent, child, pose if time is None else Samples("", 0.0))
                    added.append(child)
        finally:
            for child in added:
                self._links.remove(child)

    def remove(self, child: type[Frame] | str) -> None:
        """Drop a frame's link to its parent. Its own children stay with it."""
        with self._lock:
            self._links.remove(name_of(child, "the child"))
            self._routes.clear()

    def _route(self, a: object, b: object) -> Route:
        try:
            return self._routes[a, b]
        except (KeyError, TypeError):
            pass
        route = self._links.route(name_of(a), name_of(b))
        if len(self._routes) >= _MOST_ROUTES:
            self._routes.clear()
        self._routes[a, b] = route
        return route

    def lookup(
        self, a: type[A] | str, b: type[B] | str, *, at: Time | None = None
    ) -> Transform[A, B]:
        """The pose of frame b in frame a, which takes b coordinates to a coordinates.

        Only the links up to their common ancestor count. Without ``at``, the time is ``latest``.

        Raises
        ------
        FrameError
            If a frame is unknown, or the two are not connected.
        TimeRangeError
            If one of those links has no samples around that time.
        """
        time = None if at is None else instant(at)
        with self._lock:
            to_a, to_b, moving = self._route(a, b)
            if time is None:
                time = _latest(moving)
            if not to_a:
                return _product(to_b, time)
            return _product(to_a, time).inverse() @ _product(to_b, time)

    def sample(self, a: type[A] | str, b: type[B] | str, times: Times) -> TransformArray[A, B]:
        """``lookup`` at many times, in any order."""
        stamps = read_times(times)
        with self._lock:
            to_a, to_b = (
                [step.sample(stamps) if isinstance(step, Samples) else step for step in steps]
                for steps in self._route(a, b)[:2]
            )
        factors = [*(step.inverse() for step in reversed(to_a)), *to_b] or [_IDENTITY]
        poses: Transform | TransformArray = functools.reduce(operator.matmul, factors)
        if isinstance(poses, Transform):
            return TransformArray._from_valid_rows(repeated(poses._pose(), len(stamps.exact)))
        return poses

    # With Any, a checker allows arithmetic on the usual result without denying the others.
    def latest(self, a: type[Frame] | str, b: type[Frame] | str) -> float | Any | None:
        """The latest time that every link between two frames has reached, or None if all are fixed.

        It comes in the form that was recorded: a float, an integer, a date or a duration.
        """
        with self._lock:
            moving = self._route(a, b).moving
            nearest, leftover, clock, _ = _latest(moving)
        return one_as_given(complex(nearest, leftover), clock) if moving else None

    @property
    def frames(self) -> frozenset[str]:
        """The name of every frame that has a link."""
        with self._lock:
            return frozenset(self._links.children)

    def _parents_in_tree_of(self, frame: object) -> dict[str, str | None]:
        with self._lock:
            links = self._links
            return {
                name: links.parents.get(name) for name, _ in links.below(links.root(name_of(frame)))
            }

    def __contains__(self, frame: type[Frame] | str) -> bool:
        with self._lock, contextlib.suppress(FrameError):  # no frame has an empty name
            return name_of(frame) in self._links.children
        return False

    def __str__(self) -> str:
        with self._lock:
            return self._links.drawn()

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {len(self.frames)} frames>"

    def __getstate__(self) -> dict[str, object]:
        fixed, moving = [], []
        with self._lock:
            for child, step in self._links.steps.items():
                parent = self._links.parents[child]
                if isinstance(step, Samples):
                    times, poses = step.whole()
                    moving.append(
                        (parent, child, times.astype("<c16").tobytes(), step.clock, poses)
                    )
                else:
                    fixed.append((parent, child, step))
        return {
            "history": self._history,
            "clocks": sorted(self._clocks),
            "fixed": fixed,
            "moving": moving,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        FrameTree.__init__(self, history=state["history"])
        self._clocks = set(state["clocks"])
        self._update([(parent, child, pose, None) for parent, child, pose in state["fixed"]])
        for parent, child, times, clock, poses in state["moving"]:
            self._extend(parent, child, np.frombuffer(times, "<c16"), clock, poses)


def _names(parent: object, child: object) -> tuple[str, str]:
    return name_of(parent, "the parent"), name_of(child, "the child")


def _as_transform(pose: object) -> Transform:
    if type(pose) is Transform:
        return pose
    if isinstance(pose, AnyRotation):
        return Transform(pose)
    return new_transform(pose_of(pose, "the pose", "A rotation will do too."))


def _has_unit(duration: object) -> bool:
    return isinstance(duration, np.timedelta64 | datetime.timedelta) or bool(
        units.measured(duration)
    )


def _instant(at: object) -> Instant:
    time = instant(at)
    if abs(time[0]) > 8e307:  # the step between two such times would not be finite
        raise faults.overflowed("the time")
    return time


def _latest(moving: list[Samples]) -> Instant:
    if not moving:
        return 0.0, 0.0, "f", False  # fixed links take any time
    slowest = min(moving, key=operator.attrgetter("newest"))
    return *slowest.newest, slowest.clock, False


def _product(steps: list[Step], time: Instant) -> Transform:
    product = None
    for step in steps:
        pose = step.at(time) if isinstance(step, Samples) else step
        product = pose if product is None else product @ pose
    return _IDENTITY if product is None else product
