"""Stamped messages: ROS 1's own generated classes, and rosbags' of ROS 1 and ROS 2."""

import importlib
import io
import pickle
from typing import Any

import pytest
from rosbags.typesys import Stores, get_types_from_msg, get_typestore

from rotaframe import ConversionError, Frame, FrameError, Point, RotaframeError, Transform
from rotaframe.interop.ros import add_to_tree, from_message, stamp_of, to_message
from rotaframe.tree import FrameTree
from tests.support import random_poses


class Map(Frame, frame_id="map"): ...


class Base(Frame, frame_id="base_link"): ...


class Genpy:
    def cls(self, name):
        package, _, name = name.split("/")
        return getattr(importlib.import_module(f"{package}.msg"), name)

    def sent(self, message):
        message.serialize(wire := io.BytesIO())
        return type(message)().deserialize(wire.getvalue())


class Rosbags:
    def __init__(self, store, wire):
        self.store, self.wire = get_typestore(store), wire
        if TF not in self.store.types:
            self.store.register(
                get_types_from_msg("geometry_msgs/TransformStamped[] transforms", TF)
            )

    def cls(self, name):
        return self.store.types[name]

    def sent(self, message):
        raw = getattr(self.store, f"serialize_{self.wire}")(message, message.__msgtype__)
        return getattr(self.store, f"deserialize_{self.wire}")(raw, message.__msgtype__)


TF, STAMPED = "tf2_msgs/msg/TFMessage", "geometry_msgs/msg/TransformStamped"
ROS_2 = Rosbags(Stores.ROS2_JAZZY, "cdr")
NOW = 1_700_000_000_123_456_789
POSE = random_poses(1)[0]
BOTH = {"parent": Map, "child": Base}

every_ros = pytest.mark.parametrize(
    "ros", [Genpy(), Rosbags(Stores.ROS1_NOETIC, "ros1"), ROS_2], ids=["genpy", "ROS 1", "ROS 2"]
)


@every_ros
@pytest.mark.parametrize(
    ("name", "value", "frames"),
    [
        ("geometry_msgs/msg/QuaternionStamped", POSE.rotation, BOTH),
        ("geometry_msgs/msg/Vector3Stamped", POSE.translation, {"frame": Map}),
        ("geometry_msgs/msg/PointStamped", POSE.origin, {"frame": Map}),
        ("geometry_msgs/msg/PoseStamped", POSE, BOTH),
        ("geometry_msgs/msg/PoseWithCovarianceStamped", POSE, BOTH),
        (STAMPED, POSE, BOTH),
        ("nav_msgs/msg/Odometry", POSE, BOTH),
    ],
)
def test_values_frames_and_times_survive_the_wire(ros, name, value, frames):
    message, cls = ros.sent(to_message(value, ros.cls(name), **frames, at=NOW)), type(value)
    assert (message.header.frame_id, stamp_of(message)) == ("map", NOW)
    assert getattr(message, "child_frame_id", "base_link") == "base_link"
    assert from_message(message, cls[tuple(frames.values())]) == from_message(message, cls) == value
    with pytest.raises(FrameError, match=r"'map'.*'base_link'"):
        from_message(message, cls[(Base, Map)[: len(frames)]])


@every_ros
def test_a_message_that_ros_built_is_read(ros):
    header = to_message(POSE, ros.cls(STAMPED), **BOTH, at=0).header
    header.frame_id, header.stamp = "/map", type(header.stamp)(5, 7)
    point = ros.cls("geometry_msgs/msg/Point")(1.0, 2.0, 3.0)
    message = ros.sent(ros.cls("geometry_msgs/msg/PointStamped")(header, point))
    assert (from_message(message, Point[Map]), stamp_of(message)) == (Point(1, 2, 3), 5_000_000_007)


def link(parent, child, at=NOW, ros=ROS_2):
    return to_message(POSE, ros.cls(STAMPED), parent=parent, child=child, at=at)


def test_swapped_wrong_and_empty_frames():
    with pytest.raises(FrameError, match=r"swapped.*inverse"):
        from_message(link(Base, Map), Transform[Map, Base])
    with pytest.raises(FrameError, match=r"'odom'.*'base_link'.*Correct"):
        from_message(link(Map, "odom"), Transform[Map, Base])
    unfilled = link(Map, Base)
    unfilled.child_frame_id = ""
    assert from_message(unfilled, Transform[Map, Any]) == POSE
    with pytest.raises(FrameError, match="empty"):
        from_message(unfilled, Transform[Map, Base])
    with pytest.raises(ConversionError, match="quoted"):
        from_message(unfilled, Transform["Map", Any])


@pytest.mark.parametrize(
    ("name", "keywords", "words"),
    [
        (STAMPED, {"parent": Map, "at": 0}, "Give parent, child, at"),
        (STAMPED, BOTH, "Give parent, child, at"),
        (STAMPED, {**BOTH, "at": 1.5}, "nanoseconds"),
        (STAMPED, {**BOTH, "at": NOW * 1000}, "Check its unit"),
        (STAMPED, {**BOTH, "at": -1}, "holds 0 to"),
        (STAMPED, {"parent": "", "child": Base, "at": 0}, "empty"),
        ("geometry_msgs/msg/PoseStamped", {"frame": Map, "at": 0}, "Give parent, at"),
        ("geometry_msgs/msg/PointStamped", {**BOTH, "at": 0}, "does not fit"),
        ("geometry_msgs/msg/Pose", {**BOTH, "at": 0}, "would be lost"),
    ],
)
def test_keywords_that_do_not_fit(name, keywords, words):
    with pytest.raises(RotaframeError, match=words):
        to_message(POSE, ROS_2.cls(name), **keywords)


@every_ros
def test_messages_fill_a_tree(ros):
    tree = FrameTree()
    add_to_tree(tree, ros.sent(ros.cls(TF)([link(Map, Base, at, ros) for at in (NOW, NOW + 9)])))
    add_to_tree(tree, link(Base, "lidar", 0, ros), static=True)
    assert tree.latest(Map, "lidar") == NOW + 9
    assert tree.lookup(Map, "lidar", at=NOW + 1).is_close(POSE @ POSE, 1e-14)


def test_a_message_is_added_whole_or_not_at_all():
    tree, unfilled, unnamed = FrameTree(), link("c", "d"), link("c", "d")
    add_to_tree(tree, link(Map, Base))
    before = pickle.dumps(tree), tree.frames
    unfilled.transform.rotation = type(unfilled.transform.rotation)(0.0, 0.0, 0.0, 0.0)
    unnamed.header.frame_id = ""
    for last, words in [
        (link("b", Map), "loop"),
        (link(Map, "b"), "second"),
        (unfilled, "'c' -> 'd'.*zero quaternion"),
        (unnamed, "empty"),
        (POSE, "TransformStamped"),
    ]:
        with pytest.raises(RotaframeError, match=words):
            add_to_tree(tree, ROS_2.cls(TF)([link(Map, Base, NOW + 1), link(Base, "b"), last]))
        assert (pickle.dumps(tree), tree.frames) == before


@every_ros
@pytest.mark.parametrize("static", [False, True])
def test_the_healthy_links_of_a_message_go_in_if_asked(ros, static):
    pairs = [(Map, Base), ("c", "/d"), (Base, Map), ("e", "f"), (Base, "b"), ("g", "h"), (Map, "b")]
    links = [link(parent, child, NOW, ros) for parent, child in pairs]
    links[1].transform.translation.x = float("nan")
    links[3].header.frame_id = links[5].child_frame_id = ""
    tree, message = FrameTree(), ros.sent(ros.cls(TF)(links))
    assert add_to_tree(tree, message, static=static, invalid="skip") == ("d", "map", "f", "", "b")
    assert set(tree.frames) == {"map", "base_link", "b"}
    assert tree.lookup(Map, "b", at=NOW).is_close(POSE @ POSE, 1e-14)
    assert add_to_tree(tree, links[0], static=static, invalid="skip") == ()


def test_a_late_sample_is_skipped_but_a_wrong_argument_never():
    tree = FrameTree(history=10, late="raise")
    add_to_tree(tree, link(Map, Base))
    assert add_to_tree(tree, link(Map, Base, NOW - 99), invalid="skip") == ("base_link",)
    with pytest.raises(ConversionError, match="TransformStamped"):
        add_to_tree(tree, POSE, invalid="skip")
    with pytest.raises(RotaframeError, match="invalid is 'drop'"):
        add_to_tree(tree, link(Map, Base), invalid="drop")
