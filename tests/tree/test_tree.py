import copy
import csv
import dataclasses
import math
import pickle
import random
import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose
from rosbags.highlevel import AnyReader
from rosbags.typesys import Stores, get_typestore

from rotaframe import (
    ConversionError,
    Frame,
    FrameError,
    InvalidRotationError,
    Point,
    Quaternion,
    Rotation,
    TimeRangeError,
    Transform,
    TransformArray,
)
from rotaframe.interop.ros import add_to_tree
from rotaframe.interpolate import Trajectory
from rotaframe.tree import FrameTree
from tests.support import ROOT, data_file, random_poses


class Map(Frame, frame_id="/map"): ...


class Base(Frame, frame_id="base_link"): ...


class Lidar(Base): ...


POSES = random_poses(5)


def shifted(x):
    return Transform(translation=(x, 0, 0))


@pytest.fixture
def tree():
    tree = FrameTree()
    tree.fix(Base, Lidar, POSES[0])
    tree.record(Map, Base, POSES[1], at=10)
    tree.record("map", "/base_link", POSES[2], at=20)
    tree.fix("island", "palm", Rotation.about_z(1))
    return tree


def test_the_names_of_frames():
    class Named(Frame):
        frame_id = "in_the_body"

    class Heir(Named): ...

    @dataclasses.dataclass
    class WithFields(Frame):
        frame_id: str
        rate: float

    names = [frame.frame_id for frame in (Map, Base, Lidar, Named, Heir, WithFields("own", 1))]
    assert names == ["map", "base_link", "Lidar", "in_the_body", "in_the_body", "own"]
    for bad, error in (("/", FrameError), (7, ConversionError)):
        with pytest.raises(error):
            type("Bad", (Frame,), {}, frame_id=bad)


@pytest.fixture(scope="module")
def turtlebot():
    store = get_typestore(Stores.ROS2_HUMBLE)
    with AnyReader([data_file("turtlebot.mcap")], default_typestore=store) as bag:
        wanted = [c for c in bag.connections if c.topic in ("/tf", "/tf_static")]
        return [
            (bag.deserialize(raw, c.msgtype), c.topic == "/tf_static")
            for c, _, raw in bag.messages(wanted)
        ]


@pytest.mark.parametrize("shuffled", [False, True])
def test_it_answers_and_refuses_as_tf2_does(turtlebot, shuffled):
    tree = FrameTree()
    for message, static in (
        random.Random(0).sample(turtlebot, len(turtlebot)) if shuffled else turtlebot
    ):
        add_to_tree(tree, message, static=static)
    _, *rows = csv.reader(data_file("turtlebot_lookups.csv").read_text().splitlines())
    assert (len(tree.frames), len(rows)) == (34, 200)
    for parent, child, time, *answer in rows:
        at = int(time) if time else None
        if not answer[0]:
            with pytest.raises(TimeRangeError):
                tree.lookup(parent, child, at=at)
            continue
        numbers = [float(text) for text in answer]
        expected = Transform(Quaternion.from_xyzw(numbers[3:]), numbers[:3])
        assert tree.lookup(parent, child, at=at).is_close(expected, 1e-9)
        assert at is None or tree.sample(parent, child, [at])[0].is_close(expected, 1e-9)


def test_what_it_holds(tree):
    assert tree.frames == {"map", "base_link", "Lidar", "island", "palm"}
    assert [frame in tree for frame in (Map, "/palm", "moon", "")] == [True, True, False, False]
    assert str(tree) == "island\n  palm (fixed)\nmap\n  base_link (10 to 20)\n    Lidar (fixed)"
    assert (tree.latest(Map, Lidar), tree.latest(Lidar, Base)) == (20, None)
    assert tree.lookup(Map, Base) == POSES[2]
    assert tree.lookup(Map, Map, at=-5) == Transform()
    assert tree.sample(Base, Lidar, [1, 99]) == POSES[[0, 0]]
    assert len(tree.sample(Lidar, Map, [])) == 0
    tree.remove(Base)
    assert tree.frames == {"base_link", "Lidar", "island", "palm"}


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda t: t.lookup("base_lnik", Map), FrameError, "unknown.*names are 'base_link'"),
        (lambda t: t.lookup(Lidar, "palm"), FrameError, "not connected.*'map' and 'island'"),
        (lambda t: t.fix(Lidar, Map, POSES[0]), FrameError, "loop"),
        (lambda t: t.record("new", "new", POSES[0], at=0), FrameError, "loop"),
        (lambda t: t.fix("new", Lidar, POSES[0]), FrameError, "has the parent 'base_link'"),
        (lambda t: t.fix(Map, Base, POSES[0]), FrameError, "is moving"),
        (lambda t: t.extend(Base, Lidar, Trajectory(range(5), POSES)), FrameError, "is fixed"),
        (lambda t: t.remove(Map), FrameError, "no parent"),
        (lambda t: t.fix("", "new", POSES[0]), FrameError, "empty"),
        (lambda t: t.lookup(Map, Lidar, at=23), TimeRangeError, "3 after.*'map' -> 'base_link'"),
        (lambda t: t.sample(Map, Base, [15, 9.5]), TimeRangeError, "row 1.*0.5 before.*10 to 20"),
        (lambda t: t.record(Map, "new", POSES[0], at=math.nan), InvalidRotationError, "finite"),
        (lambda t: t.record(Map, "new", POSES[0], at=1e308), InvalidRotationError, "overflows"),
        (lambda t: t.lookup(Base, Lidar, at=[1]), InvalidRotationError, "sample takes many"),
        (lambda t: t.record(Map, "new", POSES[0], at=None), ConversionError, "None"),
        (lambda t: t.record(Map, "new", np.eye(4), at=0), ConversionError, "a Transform"),
        (lambda t: t.extend(Map, "new", POSES), ConversionError, "a Trajectory"),
        (lambda t: t.lookup([], Map), ConversionError, "Frame, or a name"),
        (lambda t: FrameTree(history=-1), InvalidRotationError, "history is -1"),
    ],
)
def test_a_refused_call_says_why_and_changes_nothing(tree, call, error, words):
    before = pickle.dumps(tree), tree.frames
    with pytest.raises(error, match=words):
        call(tree)
    assert (pickle.dumps(tree), tree.frames) == before


@pytest.mark.parametrize(
    ("start", "tick"),
    [
        (1_700_000_000_000_000_100, 1),
        (np.datetime64("2026-01-01T00:00:00.000000001"), np.timedelta64(1, "ns")),
    ],
)
def test_every_nanosecond_counts(start, tick):
    tree = FrameTree()
    for offset in (700, 0, 2, 300):
        tree.record(Map, Base, shifted(offset), at=start + offset * tick)
    found = [tree.lookup(Map, Base, at=start + offset * tick).origin.x for offset in range(701)]
    assert_allclose(found, range(701), atol=1e-9, rtol=0)
    assert tree.latest(Map, Base) == start + 700 * tick
    with pytest.raises(TimeRangeError, match=f"is 1(e-09)? after.*{start} to {start + 700 * tick}"):
        tree.lookup(Map, Base, at=start + 701 * tick)


def test_a_float_within_rounding_of_an_end_is_that_end():
    tree, first = FrameTree(), 1_700_000_000_000_000_100
    tree.record(Map, Base, POSES[0], at=first)
    assert tree.lookup(Map, Base, at=float(first)) == POSES[0]


def test_history_keeps_memory_flat_and_its_whole_span_answerable():
    tree, pose, sizes = FrameTree(history=1.05), shifted(1), []
    tracemalloc.start()
    for step in range(6000):
        tree.record(Map, Base, pose, at=0.1 * step)
        if step > 10:
            assert tree.lookup(Map, Base, at=0.1 * step - 1.05).is_close(pose)
        if step % 1000 == 999:
            sizes.append(tracemalloc.get_traced_memory()[0])
    tracemalloc.stop()
    assert max(sizes) - min(sizes) < 5000
    with pytest.raises(TimeRangeError, match="longer history"):
        tree.lookup(Map, Base, at=598)


@pytest.mark.parametrize("history", [None, 300])
@pytest.mark.parametrize("looks_every", [7, 10**6])
def test_the_order_of_arrival_makes_no_difference(history, looks_every):
    rng, trees = random.Random(0), []
    times = [2**61 + rng.randrange(900) for _ in range(1500)]  # with repeats, and shared floats
    samples = [(time, shifted(x)) for x, time in enumerate(times)]
    by_time = sorted(samples, key=lambda sample: sample[0])
    for order in (by_time, samples, sorted(samples, key=lambda sample: -sample[0])):
        trees.append(tree := FrameTree(history=history))
        for count, (time, pose) in enumerate(order):
            tree.record(Map, Base, pose, at=time)
            if count % looks_every == 0:
                tree.lookup(Map, Base)
    assert len({pickle.dumps(tree) for tree in trees}) == 1
    for time, pose in list(dict(by_time).items())[-200:]:
        assert trees[1].lookup(Map, Base, at=time) == pose


def test_sampling_takes_memory_for_the_answer_alone():
    tree = FrameTree()
    tree.extend(Map, Base, Trajectory(np.arange(200_000), TransformArray.identity(200_000)))
    tracemalloc.start()
    found = tree.sample(Map, Base, [0.5, 199_998.5])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (len(found), peak < 200_000) == (2, True)


@pytest.mark.parametrize("order", [1, -1])
def test_a_chain_of_ten_thousand_frames(order):
    tree = FrameTree()
    for link in range(10_000)[::order]:
        tree.record(f"f{link}", f"f{link + 1}", shifted(1), at=0)
    assert tree.lookup("f10000", "f0").origin == Point(-10_000, 0, 0)
    assert str(tree).endswith("f10000 (0 to 0) under f9999")
    assert copy.deepcopy(tree).frames == tree.frames


def test_a_stored_tree_opens_and_a_copy_is_independent(tree):
    stored = pickle.loads((ROOT / "tests/fixtures/version_2/FrameTree.pickle").read_bytes())
    assert str(stored) == "a\n  b (0 to 2)\n    c (fixed)"
    assert stored.lookup("a", "c", at=1) == shifted(3)
    twin = copy.copy(tree)
    twin.record(Map, Base, POSES[3], at=30)
    assert (tree.latest(Map, Base), twin.latest(Map, Base)) == (20, 30)
    assert twin.lookup(Map, Lidar, at=12) == tree.lookup(Map, Lidar, at=12)


def test_integer_times_do_not_mix_with_those_that_have_a_unit(tree):
    date, timed = np.datetime64("2026-01-01"), FrameTree(history=np.timedelta64(10, "s"))
    for refusing, at in ((tree, date), (timed, 5), (copy.copy(timed), 5)):
        with pytest.raises(ConversionError, match=r"10 \* 10\*\*9"):
            refusing.record(Map, "new", POSES[0], at=at)
        assert "new" not in refusing
    timed.record(Map, Base, POSES[0], at=date)
    assert timed.latest(Map, Base) == date
