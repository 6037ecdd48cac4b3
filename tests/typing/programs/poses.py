"""Clouds, pose batches, trajectories and registration keep their frames."""

from typing import Any

from declared import *
from typing_extensions import assert_type

from rotaframe import *
from rotaframe import fit, kinematics
from rotaframe.interpolate import Slerp, Spline, Trajectory

untyped: Any = 0.5

# Arithmetic.
assert_type(vs_w + vs_w - v_w, VectorArray[World])
assert_type(v_w + vs_w, VectorArray[World])
assert_type(v_w - -vs_w, VectorArray[World])
assert_type(2 * vs_w * [1, 2] / vs_w.norm, VectorArray[World])
assert_type(vs_w.cross(v_w).normalized().mean(), Vector[World])
assert_type(ps_w + vs_w - v_w, PointArray[World])
assert_type(p_w + vs_w, PointArray[World])
assert_type(p_w - vs_w, PointArray[World])
assert_type(v_w + ps_w, PointArray[World])
assert_type(vs_w + p_w, PointArray[World])
assert_type(ps_w - ps_w.mean(), VectorArray[World])
assert_type(p_w - ps_w, VectorArray[World])
assert_type(ps_w[vs_w.dot(vs_w) > 0], PointArray[World])
assert_type(ps_w[0], Point[World])
assert_type(PointArray.concatenate([ps_w, ps_w]), PointArray[World])
assert_type(VectorArray.concatenate([vs_w, vs_w]), VectorArray[World])
vs_w + vs_b  # refused
v_b + vs_w  # refused
vs_w - ps_w  # refused
v_w - ps_w  # refused
ps_w + ps_w  # refused
p_w + ps_w  # refused
ps_w - ps_b  # refused
p_b - ps_w  # refused
ps_w + v_b  # refused
2 * ps_w  # refused
vs_w * vs_w  # refused
vs_w.dot(vs_b)  # refused
vs_w.cross(v_b)  # refused
VectorArray[World](vs_b)  # refused
VectorArray[World](ps_w)  # refused
PointArray[World]([p_w, p_b])  # refused
PointArray[World](rows, missing="keep")  # refused
PointArray.concatenate([ps_w, ps_b])  # refused, but not by ty

# Products.
assert_type(q_wb @ vs_b, VectorArray[World])
assert_type(e_wb @ vs_b, VectorArray[World])
assert_type(gibbs_wb @ vs_b, VectorArray[World])
assert_type(batch_wb @ vs_b, VectorArray[World])
assert_type(batch_wb @ v_b, VectorArray[World])
assert_type(t_wb @ ps_b, PointArray[World])
assert_type(t_wb @ vs_b, VectorArray[World])
assert_type(ts_wb @ ps_b, PointArray[World])
assert_type(ts_wb @ p_b, PointArray[World])
assert_type(ts_wb @ v_b, VectorArray[World])
assert_type(ts_wb @ ts_bc, TransformArray[World, Camera])
assert_type(ts_wb @ t_bc, TransformArray[World, Camera])
assert_type(ts_wb @ q_bc, TransformArray[World, Camera])
assert_type(ts_wb @ batch_bc, TransformArray[World, Camera])
assert_type(t_wb @ ts_bc, TransformArray[World, Camera])
assert_type(m_wb @ ts_bc, TransformArray[World, Camera])
assert_type(batch_wb @ ts_bc, TransformArray[World, Camera])
assert_type(t_wb @ batch_bc, TransformArray[World, Camera])
assert_type(batch_wb @ t_bc, TransformArray[World, Camera])
assert_type(t_wb @ t_bc.origin, Point[World])
q_wb @ vs_w  # refused
q_wb @ ps_b  # refused
batch_wb @ vs_w  # refused
batch_wb @ ps_b  # refused
t_wb @ (t_wb @ ps_b)  # refused
t_wb @ vs_w  # refused
ts_wb @ ps_w  # refused
ts_wb @ v_w  # refused
ts_wb @ rows  # refused
ts_bc @ ts_wb  # refused
ts_bc @ t_wb  # refused
t_bc @ ts_wb  # refused
q_bc @ ts_wb  # refused
batch_bc @ t_wb  # refused
t_bc @ batch_wb  # refused
t_wb @ t_wb.origin  # refused
t_wb.apply(ps_w)  # refused
ts_wb.apply(vs_b)  # refused
q_wb.apply(vs_w)  # refused
q_wb.apply(rows, missing="drop")  # refused
kinematics.integrate(q_wb, vs_w, 0.1)  # refused

# The batch of poses.
assert_type(ts_wb[0], Transform[World, Body])
assert_type(ts_wb.inverse()[1:], TransformArray[Body, World])
assert_type(ts_wb.rotations, RotationArray[World, Body])
assert_type(ts_wb.origins, PointArray[World])
assert_type(ts_wb.translations, VectorArray[World])
assert_type(ts_wb.log().angular, VectorArray[World])
assert_type(ts_wb.interpolate(t_wb, untyped).cumulative(), TransformArray[World, Body])
assert_type(TransformArray.concatenate([ts_wb, ts_wb]), TransformArray[World, Body])
assert_type(Transform[World, Body](translation=v_w), Transform[World, Body])
TransformArray[World, Body].from_parts(batch_wb, vs_b)  # refused
TransformArray[World, Body]([t_wb, t_bc])  # refused
TransformArray[World, Body].exp(angular=vs_b, linear=vs_w)  # refused
TransformArray.concatenate([ts_wb, ts_bc])  # refused, but not by ty
ts_wb.is_close(ts_wb.inverse())  # refused
ts_wb.interpolate(t_bc, 0.5)  # refused

# Paths. A time of type Any does not erase their frames.
path = Trajectory([0, 1], ts_wb)
assert_type(path.at(untyped), Transform[World, Body])
assert_type(path.sample([0.5]), TransformArray[World, Body])
assert_type(path.poses, TransformArray[World, Body])
assert_type(Slerp([0, 1], batch_wb).at(untyped), Quaternion[World, Body])
assert_type(Spline([0, 1], batch_wb).sample([2], outside="extrapolate"), RotationArray[World, Body])
assert_type(Spline([0, 1], batch_wb).body_acceleration(0.5), Vector[Body])
path.at(untyped) @ p_w  # refused
path.at([0.5])  # refused
path.sample(0.5)  # refused
Trajectory[Body, World]([0, 1], ts_wb)  # refused

# Fits.
assert_type(fit.align_points(sources=ps_b, targets=ps_w).transform, Transform[World, Body])
assert_type(fit.mean_pose(ts_wb), Transform[World, Body])
hands = TransformArray[World, Body].from_parts(RotationArray[World, Body].random(3, 0), v_w)
sightings = (hands @ t_bc).inverse() @ Transform[World, Lens]()
assert_type(fit.hand_eye(hand_poses=hands, sightings=sightings), Transform[Body, Camera])
backwards: fit.Alignment[Body, World] = fit.align_points(sources=ps_b, targets=ps_w)  # refused
fit.align_points(sources=vs_b, targets=vs_w)  # refused
fit.align_points(sources=ps_b, targets=ps_w, about=v_c)  # refused
fit.align(sources=ps_b, targets=ps_w)  # refused
fit.mean_pose([t_wb, t_bc])  # refused, but not by ty
t_wb @ fit.hand_eye(hand_poses=hands.inverse(), sightings=sightings)  # refused
