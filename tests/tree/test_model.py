"""The tree against a slow and plain model of it, and under threads."""

import functools
import math
import pickle
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule
from rosbags.typesys import Stores, get_typestore
from scipy.spatial.transform import Rotation as SciPy
from scipy.spatial.transform import Slerp as SciPySlerp

from rotaframe import FrameError, RotaframeError, TimeRangeError, Transform
from rotaframe.interop.ros import add_to_tree, to_message
from rotaframe.interpolate import Trajectory
from rotaframe.tree import FrameTree
from tests.support import random_poses

NAMES = "abcde"
frames, times, poses = st.sampled_from(NAMES), st.integers(0, 12), st.sampled_from(random_poses(6))


class Model:
    """Each child has its parent, and a matrix or a dictionary of matrices by time."""

    def __init__(self, history, max_gap, late):
        self.links, self.history, self.max_gap, self.late = {}, history, max_gap, late

    def above(self, frame):
        return [frame, *(self.above(self.links[frame][0]) if frame in self.links else [])]

    def frames(self):
        return {*self.links, *(parent for parent, _ in self.links.values())}

    def add(self, parent, child, held):
        old_parent, old = self.links.get(child, (parent, held))
        if child in self.above(parent) or old_parent != parent or type(old) is not type(held):
            raise FrameError
        if isinstance(held, dict):
            if old is not held and min(held) < max(old) - self.history and self.late != "drop":
                if self.late == "raise":
                    raise TimeRangeError
                old = {}
            held = old | held
            older = [time for time in held if time < max(held) - self.history]
            held = {time: held[time] for time in held if time >= max(older, default=0)}
        self.links[child] = parent, held

    def remove(self, child):
        if not self.links.pop(child, None):
            raise FrameError

    def clear(self):
        self.links = {
            child: link for child, link in self.links.items() if type(link[1]) is not dict
        }

    def matrix(self, child, at):
        held = self.links[child][1]
        if not isinstance(held, dict):
            return held
        if at in held:
            return held[at]
        if not min(held) < at < max(held):
            raise TimeRangeError
        ends = max(t for t in held if t < at), min(t for t in held if t > at)
        is_old = at < max(held) - self.history
        if ends[1] - ends[0] > min(self.max_gap, self.history if is_old else math.inf):
            raise TimeRangeError
        a, b = (held[end] for end in ends)
        between = a + (b - a) * (at - ends[0]) / (ends[1] - ends[0])
        between[:3, :3] = SciPySlerp(ends, SciPy.from_matrix([a[:3, :3], b[:3, :3]]))(
            at
        ).as_matrix()
        return between

    def lookup(self, a, b, at):
        if not {a, b} <= self.frames() or self.above(a)[-1] != self.above(b)[-1]:
            raise FrameError
        paths = [[f for f in self.above(x) if f not in self.above(y)] for x, y in ((a, b), (b, a))]
        held = [self.links[frame][1] for frame in paths[0] + paths[1]]
        if at is None:
            at = min((max(h) for h in held if isinstance(h, dict)), default=None)
        to_a, to_b = (
            functools.reduce(np.matmul, [self.matrix(f, at) for f in path[::-1]], np.eye(4))
            for path in paths
        )
        return np.linalg.inv(to_a) @ to_b


def agree(ours, models):
    try:
        expected = models()
    except RotaframeError as error:
        with pytest.raises(type(error)):
            ours()
    else:
        found = ours()
        assert found is expected or np.allclose(found, expected, atol=1e-12, rtol=0)


class Machine(RuleBasedStateMachine):
    @initialize(
        history=st.sampled_from([None, 0, 3]),
        max_gap=st.sampled_from([None, 2, 5]),
        late=st.sampled_from(["drop", "raise", "restart"]),
    )
    def start(self, history, max_gap, late):
        self.tree, self.epoch = FrameTree(history=history, max_gap=max_gap, late=late), 0
        self.model = Model(*(math.inf if n is None else n for n in (history, max_gap)), late)

    @rule(epoch=st.sampled_from([0, 8, 3600]))
    def set_the_clock(self, epoch):
        self.epoch = epoch

    @rule()
    def clear(self):
        agree(self.tree.clear, self.model.clear)

    @rule()
    def store_and_open(self):
        self.tree = pickle.loads(pickle.dumps(self.tree))

    def usual_parent(self, child, other):
        """Half of the calls go to a link that is there, or few would ever gain a second sample."""
        return other or self.model.links.get(child, ("a",))[0]

    @rule(parent=frames, child=frames, pose=poses)
    def fix(self, parent, child, pose):
        agree(
            lambda: self.tree.fix(parent, child, pose),
            lambda: self.model.add(parent, child, pose.matrix),
        )

    @rule(parent=st.none() | frames, child=frames, pose=poses, at=times)
    def record(self, parent, child, pose, at):
        parent, at = self.usual_parent(child, parent), self.epoch + at
        agree(
            lambda: self.tree.record(parent, child, pose, at=at),
            lambda: self.model.add(parent, child, {at: pose.matrix}),
        )

    @rule(parent=st.none() | frames, child=frames, rows=st.dictionaries(times, poses, min_size=2))
    def extend(self, parent, child, rows):
        rows = {self.epoch + time: pose for time, pose in rows.items()}
        parent, ordered = self.usual_parent(child, parent), sorted(rows)
        agree(
            lambda: self.tree.extend(parent, child, Trajectory(ordered, map(rows.get, ordered))),
            lambda: self.model.add(parent, child, {t: rows[t].matrix for t in rows}),
        )

    @rule(child=frames)
    def remove(self, child):
        agree(lambda: self.tree.remove(child), lambda: self.model.remove(child))

    @rule(a=frames, at=st.none() | st.integers(-1, 25).map(lambda n: n / 2))
    def look_up(self, a, at):
        at = at if at is None else self.epoch + at
        for b in NAMES:
            expected = functools.partial(self.model.lookup, a, b, at)
            agree(lambda b=b: self.tree.lookup(a, b, at=at).matrix, expected)
            if at is not None:
                agree(lambda b=b: self.tree.sample(a, b, [at, at])[1].matrix, expected)

    @invariant()
    def has_the_same_frames(self):
        assert self.tree.frames == self.model.frames()


TestAgainstTheModel = Machine.TestCase
TestAgainstTheModel.settings = settings(max_examples=100, stateful_step_count=40)


@pytest.fixture
def _restless_threads():
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    yield
    sys.setswitchinterval(interval)


@pytest.mark.usefixtures("_restless_threads")
@pytest.mark.parametrize("static", [False, True])
def test_a_reader_never_sees_half_an_update(static):
    kinds = get_typestore(Stores.ROS2_JAZZY).types
    stamped, whole = kinds["geometry_msgs/msg/TransformStamped"], kinds["tf2_msgs/msg/TFMessage"]
    tree, done = FrameTree(history=5), threading.Event()

    def write(step):
        """Two links that cancel. Each time is written twice, with another pose."""
        links = [
            to_message(Transform(translation=(x, 0, 0)), stamped, parent=a, child=b, at=step // 2)
            for a, b, x in (("a", "b", step), ("b", "c", -step))
        ]
        add_to_tree(tree, whole(links), static=static)

    def read():
        seen = set()
        while not done.is_set():
            assert tree.lookup("a", "c").origin.x == 0
            seen.add(tree.lookup("a", "b").origin.x)
        return seen

    write(0)
    with ThreadPoolExecutor(2) as pool:
        readers = [pool.submit(read) for _ in range(2)]
        try:
            for step in range(1500):
                write(step)
        finally:
            done.set()
        assert all(len(reader.result()) > 1 for reader in readers)
