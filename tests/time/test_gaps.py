"""Outages in a recording, and a clock that jumps."""

import copy
import datetime
import json
import pickle
import subprocess

import attrs
import numpy as np
import pytest

from rotaframe import (
    ConversionError,
    FrameError,
    InvalidRotationError,
    TimeRangeError,
    Transform,
    TransformArray,
)
from rotaframe.interpolate import Slerp, Spline, Trajectory
from rotaframe.tree import FrameTree
from tests.support import data_file, random_poses, tum_trajectory

POSES, TIMES = random_poses(4), [0, 0.01, 12, 12.01]
every_path = pytest.mark.parametrize("kind", [Slerp, Spline, Trajectory])


def path_of(kind, times=TIMES, **rules):
    poses = random_poses(len(times))
    return kind(times, poses if kind is Trajectory else poses.rotations, **rules)


def shifted(x):
    return Transform(translation=(x, 0, 0))


def tree_of(times, **rules):
    tree = FrameTree(**rules)
    for x, time in enumerate(times):
        tree.record("a", "b", shifted(x), at=time)
    return tree


@every_path
@pytest.mark.parametrize("outside", ["raise", "hold", "extrapolate"])
def test_a_time_in_a_gap_is_refused_whatever_outside_says(kind, outside):
    path, whole = path_of(kind, max_gap=0.05, outside=outside), path_of(kind)
    for twin in (path, pickle.loads(pickle.dumps(path)), copy.deepcopy(path)):
        with pytest.raises(TimeRangeError, match=r"6 lies in a gap of 11\.99, from 0\.01 to 12\.0"):
            twin.at(6)
    with pytest.raises(TimeRangeError, match=r"row 1 \(2 of 3.*max_gap=0\.05.*covers"):
        path.sample([0, 6, 7])
    inside = [0, 0.005, 0.01, 12, 12.005, 12.01]
    assert path.sample(inside) == whole.sample(inside)
    assert list(map(path.at, inside)) == list(map(whole.at, inside))
    assert path.covers([-1, *inside, 0.011, 11.99, 13]).tolist() == [0, *[1] * 6, 0, 0, 0]
    assert whole.covers([-1, 6]).tolist() == [False, True]
    assert path.covers([]).shape == (0,)


@every_path
@pytest.mark.parametrize("start", [0, 1.3e9])
def test_rounding_makes_no_gap(kind, start):
    times = start + 0.1 * np.arange(50)
    assert path_of(kind, times, max_gap=0.1).covers(times[:-1] + 0.05).all()
    assert not path_of(kind, times, max_gap=0.0999).covers(times[:-1] + 0.05).any()


@every_path
def test_every_nanosecond_of_a_gap_counts(kind):
    ticks = 1_700_000_000 * 10**9 + np.array([0, 1000, 2001])
    asked = ticks[0] + np.array([999, 1000, 1001, 2000, 2001])
    for view, max_gap in (("i8", 1000), ("M8[ns]", np.timedelta64(1, "us")), ("M8[ns]", 1e-6)):
        path = path_of(kind, ticks.view(view), max_gap=max_gap)
        assert path.covers(asked.view(view)).tolist() == [True, True, False, False, True]


@every_path
def test_a_float_within_rounding_of_a_gaps_edge_is_that_sample(kind):
    path = path_of(kind, [0, 0.1, 0.7, 0.8], max_gap=0.2)
    assert path.sample(np.float32([0.1, 0.7])).is_close(path.sample([0.1, 0.7]), 1e-14).all()
    assert path.covers([np.nextafter(0.1, 1), 0.1 + 1e-12]).tolist() == [True, False]


@pytest.mark.parametrize("kind", [Slerp, Spline])
def test_a_rate_never_comes_from_a_gap(kind):
    path = path_of(kind, [0, 1, 10, 11, 20], max_gap=2)
    assert np.allclose(path.body_rate([1, 11]), path.body_rate([1 - 1e-9, 11 - 1e-9]), atol=1e-7)
    for time in (5, 20):
        with pytest.raises(TimeRangeError, match="max_gap"):
            path.body_rate(time)


@every_path
def test_max_gap_is_checked(kind):
    with pytest.raises(InvalidRotationError, match="max_gap is -1"):
        path_of(kind, max_gap=-1)
    with pytest.raises(ConversionError, match="one kind"):
        path_of(kind, [0, 10**9], max_gap=datetime.timedelta(seconds=1))


def test_a_trajectory_keeps_its_max_gap():
    path = Trajectory(TIMES, POSES, max_gap=datetime.timedelta(milliseconds=50))
    assert (path.max_gap, attrs.evolve(path, outside="hold").max_gap) == (0.05, 0.05)
    assert path != Trajectory(TIMES, POSES) == attrs.evolve(path, max_gap=None)
    assert repr(path).endswith("max_gap=0.05)")


def test_the_dropouts_of_a_real_recording():
    truth = attrs.evolve(tum_trajectory("tum_fr2_desk.txt"), max_gap=0.05)
    assert truth.covers(np.loadtxt(data_file("tum_fr2_desk_orb.txt"))[:, 0]).sum() == 2168


def test_a_tree_names_the_link_with_the_gap():
    tree = tree_of(TIMES, max_gap=0.05)
    for call in (lambda: tree.lookup("a", "b", at=6), lambda: tree.sample("b", "a", [6])):
        with pytest.raises(TimeRangeError, match=r"gap of 11\.99.*'a' -> 'b'.*max_gap=0\.05"):
            call()
    assert [tree.lookup("a", "b", at=time).origin.x for time in TIMES] == [0, 1, 2, 3]
    with pytest.raises(ConversionError, match="one kind"):
        tree_of([0], max_gap=datetime.timedelta(seconds=1))


@pytest.mark.parametrize("times", [[5000, 8600], [0, 8599, 8600], [8599, 8600, 0]])
def test_no_time_older_than_the_history_is_answered_from_an_outage(times):
    tree = tree_of(times, history=10)
    with pytest.raises(TimeRangeError, match="history=10"):
        tree.lookup("a", "b", at=6800)
    assert 0 <= tree.lookup("a", "b", at=8590).origin.x <= 2


LOOP = [*map(float, range(61)), 0.5, 1.5, 2.5]


def test_when_a_recording_loops():
    assert tree_of(LOOP, history=10).latest("a", "b") == 60
    assert str(tree_of(LOOP, history=10, late="restart")) == "a\n  b (0.5 to 2.5)"
    with pytest.raises(TimeRangeError, match=r"0\.5 is more than history=10.*60\.0.*clear\(\)"):
        tree_of(LOOP, history=10, late="raise")
    assert tree_of([0, 1, 10**9, 2, 3], history=10, late="restart").latest("a", "b") == 3
    assert tree_of([0, 60, 50], history=10, late="raise").lookup("a", "b", at=50) == shifted(2)
    with pytest.raises(InvalidRotationError, match="late is"):
        FrameTree(late="keep")


def test_a_late_trajectory():
    early = Trajectory([0.0, 1.0], TransformArray.identity(2))
    (restarted := tree_of(LOOP[:61], history=10, late="restart")).extend("a", "b", early)
    assert restarted.latest("a", "b") == 1
    with pytest.raises(TimeRangeError):
        tree_of(LOOP[:61], history=10, late="raise").extend("a", "b", early)


def test_clear_keeps_the_fixed_links_and_the_rules():
    tree = tree_of([0, 1], max_gap=5)
    tree.fix("b", "c", shifted(1))
    tree.lookup("a", "c")
    tree.clear()
    assert (tree.frames, tree.lookup("b", "c")) == ({"b", "c"}, shifted(1))
    with pytest.raises(FrameError, match="unknown"):
        tree.lookup("a", "c")
    dates = np.array([0, 9], "M8[s]")  # another clock will do now
    tree.extend("a", "b", Trajectory(dates, TransformArray.identity(2)))
    assert not isinstance(tree.latest("a", "c"), int)
    with pytest.raises(TimeRangeError, match="max_gap"):
        tree.lookup("a", "c", at=np.datetime64(4, "s"))


TF2 = """
import json, sys
import rospy, tf2_py
from geometry_msgs.msg import TransformStamped

def answer(buffer, at):
    try:
        return buffer.lookup_transform_core("a", "b", rospy.Time(at)).transform.translation.x
    except tf2_py.ExtrapolationException:
        return None

buffer, (times, asked) = tf2_py.BufferCore(rospy.Duration(10)), json.load(sys.stdin)
for x, time in enumerate(times):
    link = TransformStamped(child_frame_id="b")
    link.header.frame_id, link.header.stamp = "a", rospy.Time(time)
    link.transform.translation.x, link.transform.rotation.w = x, 1
    buffer.set_transform(link, "test")
print(json.dumps([answer(buffer, at) for at in asked]))
"""


@pytest.mark.peers
@pytest.mark.parametrize(
    ("times", "alike", "only_ours"),
    [
        ([100, 3700], [99, 101, 1900, 3689, 3700, 3701], [100, 3695]),
        ([100, 101, 3700, 3701], [1900, 3690, 3700.5], [101, 3695]),
        ([0, 5000, 5001], [1, 1400, 4990, 5000.5, 5002], [4995]),
        ([5000, 5001, 0], [1, 1400, 4990, 5000.5], [4995]),
        ([100, 101, 109], [99, 100, 105, 109, 110], []),
        ([*range(1, 61), 0.5, 1.5, 2.5], [1, 2, 48, 50, 55.5, 60], [49.5]),
    ],
    ids=["outage", "longer outage", "zero stamp", "late zero stamp", "short gap", "loop"],
)
def test_tf2_refuses_the_same_times(times, alike, only_ours):
    """But for the difference in the guide: we keep one sample from before the history."""
    python = ["/usr/bin/python3", "-I", "-c"]
    try:
        subprocess.run([*python, "import tf2_py, geometry_msgs"], check=True, capture_output=True)
    except (OSError, subprocess.CalledProcessError):
        pytest.skip("Debian's python3-tf2 is not installed")
    given = json.dumps([times, alike + only_ours])
    output = subprocess.run([*python, TF2], input=given, text=True, capture_output=True, check=True)
    theirs, tree = json.loads(output.stdout.splitlines()[-1]), tree_of(times, history=10)

    def ours(at):
        try:
            return tree.lookup("a", "b", at=at).origin.x
        except TimeRangeError:
            return None

    assert list(map(ours, alike)) == pytest.approx(theirs[: len(alike)], abs=1e-9)
    assert theirs[len(alike) :] == [None] * len(only_ours)
    assert None not in map(ours, only_ours)
