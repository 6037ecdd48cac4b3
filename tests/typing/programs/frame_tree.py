"""The tree, stamped messages and documents tie frames at run time to frames in types."""

from typing import Any

from declared import *
from rosbags.typesys.stores.ros2_jazzy import geometry_msgs__msg__PointStamped as PointStamped
from rosbags.typesys.stores.ros2_jazzy import geometry_msgs__msg__PoseStamped as PoseStamped
from rosbags.typesys.stores.ros2_jazzy import geometry_msgs__msg__TransformStamped as Stamped
from rosbags.typesys.stores.ros2_jazzy import nav_msgs__msg__Odometry as Odometry
from rosbags.typesys.stores.ros2_jazzy import tf2_msgs__msg__TFMessage as TFMessage
from typing_extensions import assert_type

from rotaframe import *
from rotaframe.interop.ros import add_to_tree, from_message, stamp_of, to_message
from rotaframe.interpolate import Trajectory
from rotaframe.serialize import from_dict, to_dict
from rotaframe.tree import FrameTree


class Map(Frame, frame_id="map"): ...


class Base(Frame, frame_id="base_link"): ...


class Lidar(Frame, frame_id="rplidar_link"): ...


base_lidar, map_base = Transform[Base, Lidar](), Transform[Map, Base]()
stamped = to_message(map_base, Stamped, parent=Map, child=Base, at=5)

tree = FrameTree()
tree.fix(Base, Lidar, base_lidar)
tree.record(Map, Base, from_message(stamped, Transform[Map, Base]), at=stamp_of(stamped))

scan = PointArray[Lidar](rows)
assert_type(tree.sample(Map, Lidar, [5, 5]) @ scan, PointArray[Map])
tree.lookup(Lidar, Map) @ scan  # refused

# The tree.
tree.fix(Body, Camera, q_bc)
tree.extend("World", Body, Trajectory([0, 1], ts_wb))
add_to_tree(tree, TFMessage([stamped]))
latest: float | None = tree.latest(Map, Base)
assert_type(tree.lookup(Map, Lidar, at=latest), Transform[Map, Lidar])
assert_type(tree.lookup("map", Lidar), Transform[Any, Lidar])
assert_type(Map.frame_id, str)
tree.fix(Lidar, Base, base_lidar)  # refused
tree.fix(Body, Camera, q_wb)  # refused
tree.record(Base, Map, map_base, at=0)  # refused
tree.record("map", Lidar, map_base, at=0)  # refused
tree.record(Map, Base, map_base)  # refused
tree.extend(Body, World, Trajectory([0, 1], ts_wb))  # refused
tree.lookup(Map, int)  # refused
tree.sample(Lidar, Map, [5, 5]) @ scan  # refused

# Messages.
odometry = to_message(map_base, Odometry, parent=Map, child=Base, at=0)
point = to_message(p_w, PointStamped, frame=World, at=0)
assert_type(from_message(odometry, Transform[Map, Base]), Transform[Map, Base])
assert_type(from_message(point, Point[World]), Point[World])
assert_type(to_message(map_base, PoseStamped, parent="map", at=0), PoseStamped)
to_message(map_base, Stamped, parent=Base, child=Map, at=0)  # refused
to_message(map_base, Stamped)  # refused
to_message(map_base, Stamped, parent=Map, child=Base, at=0.5)  # refused
to_message(p_w, PointStamped, frame=Body, at=0)  # refused
to_message(v_w, PointStamped, frame=World, at=0)  # refused
from_message(stamped)  # refused
from_message(point, Vector[World])  # refused
add_to_tree(tree, odometry)  # refused

# Documents.
document = to_dict(map_base, parent=Map, child=Base)
assert_type(from_dict(document, Transform[Map, Base]), Transform[Map, Base])
to_dict(ps_w, frame=World)
to_dict(batch_wb, child=Body)
to_dict(map_base, parent=Base, child=Map)  # refused
to_dict(batch_wb, child=World)  # refused
to_dict(ps_w, frame=Body)  # refused
to_dict(map_base, frame=Map)  # refused
to_dict(p_w, parent=World)  # refused
