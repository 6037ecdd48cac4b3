"""Classes from a bag's own definitions, messages with other fields, and Foxglove's."""

import contextlib
import dataclasses
from types import SimpleNamespace

import pytest
from rosbags.highlevel import AnyReader
from rosbags.typesys import Stores, get_types_from_msg, get_typestore

from rotaframe import ConversionError, FrameError, Point, Transform
from rotaframe.interop.ros import add_to_tree, from_message, stamp_of, to_message
from rotaframe.tree import FrameTree
from tests.interop.test_ros import strict_class
from tests.interop.test_ros_stamped import BOTH, NOW, POSE, STAMPED, Base, Map, Rosbags, every_ros
from tests.support import data_file

STOCK = {"ros1": Stores.ROS1_NOETIC, "cdr": Stores.ROS2_JAZZY}


def with_types(wire, definitions):
    ros = Rosbags(STOCK[wire], wire)
    for name, text in definitions.items():
        ros.store.register(get_types_from_msg(text, name))
    return ros


def as_a_bag_has_them(wire):
    """A store that is filled from a message's full definition."""
    text, _ = get_typestore(STOCK[wire]).generate_msgdef(
        STAMPED, ros_version=1 if wire == "ros1" else 2
    )
    ros = Rosbags(STOCK[wire], wire)
    ros.store = get_typestore(Stores.EMPTY)
    ros.store.register(get_types_from_msg(text, STAMPED))
    return ros


@pytest.mark.parametrize("wires", [("ros1", "cdr"), ("cdr", "ros1")])
def test_two_bags_keep_their_own_headers(wires):
    for ros in [as_a_bag_has_them(wire) for wire in wires]:
        message = to_message(POSE, ros.cls(STAMPED), **BOTH, at=NOW)
        assert type(message.header) is ros.cls("std_msgs/msg/Header")
        assert from_message(ros.sent(message), Transform[Map, Base]) == POSE


def test_two_real_bags_that_are_open_together():
    humble = get_typestore(Stores.ROS2_HUMBLE)
    with contextlib.ExitStack() as stack:
        old, new = (
            stack.enter_context(AnyReader([data_file(name)], default_typestore=humble)).typestore
            for name in ("tf_example.bag", "turtlebot.mcap")
        )
        for store, wire in [(old, "ros1"), (new, "cdr")]:
            message = to_message(POSE, store.types[STAMPED], **BOTH, at=NOW)
            raw = getattr(store, f"serialize_{wire}")(message, STAMPED)
            assert getattr(store, f"deserialize_{wire}")(raw, STAMPED) == message


@pytest.mark.parametrize("wire", STOCK)
def test_a_class_of_your_own_with_every_kind_of_field(wire):
    text = """std_msgs/Header header
        geometry_msgs/Pose pose
        bool seen
        float32[4] box
        bool[2] flags
        uint8[] pixels
        string[2] names
        geometry_msgs/Point[3] corners
        geometry_msgs/PoseStamped[] history
        geometry_msgs/PoseStamped last"""
    ros = with_types(wire, {"own/msg/Detection": text})
    message = ros.sent(to_message(POSE, ros.cls("own/msg/Detection"), parent=Map, at=NOW))
    assert from_message(message, Transform[Map, Base]) == POSE
    assert [len(part) for part in (message.box, message.corners, message.history)] == [4, 3, 0]


@every_ros
def test_a_marker(ros):
    message = ros.sent(
        to_message(POSE, ros.cls("visualization_msgs/msg/Marker"), parent=Map, at=NOW)
    )
    assert (from_message(message, Transform[Map, Base]), stamp_of(message)) == (POSE, NOW)


FOXGLOVE = with_types(
    "cdr",
    {
        "foxglove_msgs/msg/FrameTransform": """builtin_interfaces/Time timestamp
            string parent_frame_id
            string child_frame_id
            geometry_msgs/Vector3 translation
            geometry_msgs/Quaternion rotation""",
        "foxglove_msgs/msg/PoseInFrame": """builtin_interfaces/Time timestamp
            string frame_id
            geometry_msgs/Pose pose""",
    },
)
FRAME_TRANSFORM = FOXGLOVE.cls("foxglove_msgs/msg/FrameTransform")
LIKE_PROTOBUF = strict_class(
    "FrameTransform",
    timestamp=strict_class("Timestamp", seconds=0, nanos=0)(),
    parent_frame_id="",
    child_frame_id="",
    translation=strict_class("Vector3", x=0.0, y=0.0, z=0.0)(),
    rotation=strict_class("Quaternion", x=0.0, y=0.0, z=0.0, w=0.0)(),
)


@pytest.mark.parametrize("cls", [FRAME_TRANSFORM, LIKE_PROTOBUF])
def test_foxgloves_transform_names_its_frames_without_a_header(cls):
    message = to_message(POSE, cls, **BOTH, at=NOW)
    assert (message.parent_frame_id, message.child_frame_id) == ("map", "base_link")
    assert from_message(message, Transform[Map, Base]) == from_message(message) == POSE
    with pytest.raises(FrameError, match="swapped"):
        from_message(message, Transform[Base, Map])
    tree = FrameTree()
    add_to_tree(tree, SimpleNamespace(transforms=[message]))
    assert tree.lookup(Map, Base, at=NOW) == POSE
    with pytest.raises(FrameError, match="loop"):
        add_to_tree(tree, to_message(POSE, cls, parent=Base, child=Map, at=NOW))
    with pytest.raises(ConversionError, match="Give parent, child, at"):
        to_message(POSE, cls, parent=Map, at=NOW)


def test_whatever_else_names_a_frame_is_checked():
    in_frame = to_message(POSE, FOXGLOVE.cls("foxglove_msgs/msg/PoseInFrame"), parent=Map, at=NOW)
    xyz, header = {"x": 1.0, "y": 2.0, "z": 3.0}, SimpleNamespace(frame_id="map")
    bare = dataclasses.asdict(
        in_frame.pose, dict_factory=lambda pairs: SimpleNamespace(**dict(pairs))
    )
    for message, right, wrong in [
        (FOXGLOVE.sent(in_frame), Transform[Map, Base], Transform[Base, Base]),
        (SimpleNamespace(header=header, **vars(bare)), Transform[Map, Base], Transform[Base, Base]),
        (
            SimpleNamespace(child_frame_id="map", **vars(bare)),
            Transform[Base, Map],
            Transform[Base, Base],
        ),
        (SimpleNamespace(header=header, **xyz), Point[Map], Point[Base]),
        (SimpleNamespace(frame_id="map", **xyz), Point[Map], Point[Base]),
    ]:
        assert from_message(message, right) in (POSE, Point(**xyz))
        with pytest.raises(FrameError, match="'map'"):
            from_message(message, wrong)
