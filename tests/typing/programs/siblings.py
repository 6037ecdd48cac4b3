"""Wrenches, batches of twists, paths and test help keep their frames, and their kinds."""

from declared import *
from numpy import bool_, float64, zeros
from numpy.typing import NDArray
from typing_extensions import assert_type

from rotaframe import *
from rotaframe import kinematics
from rotaframe.interpolate import Slerp, Trajectory
from rotaframe.testing import assert_close

w_w, w_b = Wrench(torque=v_w, force=v_w), Wrench[Body].from_force(v_b, at=p_b)
x_w, x_b = Twist(v_w, v_w), Twist[Body].from_array([1, 2, 3, 4, 5, 6])
ws_w, ws_b = WrenchArray([w_w, w_w]), WrenchArray[Body].from_parts(torque=vs_b, force=v_b)
xs_w, xs_b = TwistArray([x_w, x_w]), TwistArray[Body].from_array(zeros((2, 6)))

# Arithmetic.
assert_type(-w_b + 2 * w_b - w_b * 2 / 4, Wrench[Body])
assert_type(-ws_b + w_b - ws_b * [1, 2] / 4, WrenchArray[Body])
assert_type(w_b + ws_b, WrenchArray[Body])
assert_type(x_b - 2 * xs_b + xs_b[0], TwistArray[Body])
assert_type(x_b + xs_b[:], TwistArray[Body])
assert_type(w_w.force, Vector[World])
assert_type(ws_w.torque, VectorArray[World])
assert_type(xs_b.linear, VectorArray[Body])
assert_type(w_b.power(x_b), float)
assert_type(ws_b.power(xs_b), NDArray[float64])
assert_type(WrenchArray.concatenate([ws_b, ws_b]), WrenchArray[Body])
assert_type(WrenchArray[Body].from_force(vs_b, at=ps_b), WrenchArray[Body])
w_w + w_b  # refused
w_b + x_b  # refused
x_b + w_b  # refused
x_b - ws_b  # refused
ws_b + xs_b  # refused
ws_b - ws_w  # refused
w_w + ws_b  # refused
xs_b + x_w  # refused
w_b * w_b  # refused
w_b.power(x_w)  # refused
w_b.power(w_b)  # refused
ws_b.power(xs_w)  # refused
Wrench(v_w, v_w)  # refused
Wrench[World](torque=v_w, force=v_b)  # refused
Wrench[World](torque=v_w, force=p_w)  # refused
Wrench[World].from_force(v_w, at=p_b)  # refused
Wrench[World].from_force(v_w, at=v_w)  # refused
WrenchArray[Body].from_force(vs_b, at=ps_w)  # refused
WrenchArray[Body]([x_b])  # refused
TwistArray[Body](ws_b)  # refused
TwistArray[Body].from_parts(angular=vs_b, linear=vs_w)  # refused

# Changing frames.
assert_type(t_wb @ w_b, Wrench[World])
assert_type(q_wb @ w_b, Wrench[World])
assert_type(e_wb @ x_b, Twist[World])
assert_type(any_wb @ x_b, Twist[World])
assert_type(six_wb @ ws_b, WrenchArray[World])
assert_type(m_wb @ xs_b, TwistArray[World])
assert_type(t_wb @ xs_b, TwistArray[World])
assert_type(t_wb @ ws_b, WrenchArray[World])
assert_type(batch_wb @ x_b, TwistArray[World])
assert_type(batch_wb @ w_b, WrenchArray[World])
assert_type(batch_wb @ xs_b, TwistArray[World])
assert_type(batch_wb @ ws_b, WrenchArray[World])
assert_type(ts_wb @ x_b, TwistArray[World])
assert_type(ts_wb @ w_b, WrenchArray[World])
assert_type(ts_wb @ xs_b, TwistArray[World])
assert_type(ts_wb @ ws_b, WrenchArray[World])
t_wb @ w_w  # refused
q_wb @ w_w  # refused
q_wb @ x_w  # refused
m_wb @ xs_w  # refused
t_wb @ ws_w  # refused
batch_wb @ x_w  # refused
batch_wb @ ws_w  # refused
ts_wb @ w_w  # refused
ts_wb @ xs_w  # refused
w_b @ t_bc  # refused

# Batches of poses.
assert_type(ts_wb.plus(xs_b).plus(x_b), TransformArray[World, Body])
assert_type(ts_wb.minus(t_wb), TwistArray[Body])
assert_type(ts_wb.as_twists(), TwistArray[World])
assert_type(ts_wb**0.5, TransformArray[World, Body])
assert_type(ts_wb**-1, TransformArray[Body, World])
assert_type(TransformArray.exp(xs_b), TransformArray[Body, Body])
assert_type(TransformArray.exp(ts_wb.log()), TransformArray[World, World])
kinematics.pose_jacobian(xs_b) @ ts_wb.as_adjoints()
kinematics.right_jacobian(batch_wb) @ kinematics.right_jacobian_inverse(vs_b) @ kinematics.skew(
    vs_b
)
ts_wb.plus(xs_w)  # refused
ts_wb.plus(ws_b)  # refused
t_wb.plus(w_b)  # refused
ts_wb.minus(ts_bc)  # refused
TransformArray.exp(ws_b)  # refused
TransformArray.exp(xs_b) @ ts_wb  # refused
kinematics.pose_jacobian(ws_b)  # refused
kinematics.pose_jacobian_inverse(w_b)  # refused
kinematics.skew(ps_b)  # refused

# Rotations, vectors and clouds.
assert_type(RotationArray[World, Body].about_z([1, 2], degrees=True), RotationArray[World, Body])
assert_type(
    RotationArray[World, Body].from_rpy(roll=0, pitch=0, yaw=[1]), RotationArray[World, Body]
)
assert_type(batch_wb.as_rpy().yaw, NDArray[float64])
assert_type(e_wb.matrix, NDArray[float64])
assert_type(ps_w.z, NDArray[float64])
assert_type(v_w.angle_to(v_w), float)
assert_type(p_w.is_close(p_w) and x_b.is_close(x_b) and w_b.is_close(w_b), bool)
assert_type(ps_w.is_close(p_w), NDArray[bool_])
assert_type(ws_b.is_close(ws_b), NDArray[bool_])
roll, pitch, yaw = batch_wb.as_rpy()  # refused
any_wb.matrix  # refused
v_w.angle_to(v_b)  # refused
vs_w.angle_to(vs_b)  # refused
p_w.is_close(p_b)  # refused
p_w.is_close(v_w)  # refused
ps_w.is_close(vs_w)  # refused
vs_w.is_close(v_b)  # refused
x_b.is_close(x_w)  # refused
x_b.is_close(w_b)  # refused
ws_b.is_close(w_w)  # refused

# Paths.
path = Trajectory([0, 1], ts_wb, max_gap=2)
assert_type(path @ t_bc, Trajectory[World, Camera])
assert_type(path @ q_bc, Trajectory[World, Camera])
assert_type(t_wb.inverse() @ path, Trajectory[Body, Body])
assert_type(m_wb.inverse() @ path, Trajectory[Body, Body])
assert_type(path.inverse().resample([0, 0.5]).between(0, 1), Trajectory[Body, World])
assert_type(path.body_twists(per=10**9), TwistArray[Body])
assert_type(path.covers([0.5]), NDArray[bool_])
assert_type(Slerp([0, 1], batch_wb).rotations, RotationArray[World, Body])
path @ t_wb  # refused
t_bc @ path  # refused
q_wb @ path  # refused
path @ ts_bc  # refused

# Test help.
assert_close(q_wb, q_wb.to(Rotation))
assert_close(batch_wb, m_wb, 4)
assert_close(t_wb, ts_wb, 4, distance=9)
assert_close(ps_w, p_w)
assert_close(v_b, vs_b)
assert_close(xs_w, x_w)
assert_close(w_w, ws_w)
assert_close(q_wb, q_bc)  # refused
assert_close(batch_wb, m_wb.inverse())  # refused
assert_close(t_wb, ts_bc)  # refused
assert_close(t_wb, q_wb)  # refused
assert_close(p_w, p_b)  # refused
assert_close(p_w, v_w)  # refused
assert_close(vs_w, v_b)  # refused
assert_close(x_b, xs_w)  # refused
assert_close(x_b, w_b)  # refused
assert_close(ws_w, w_b)  # refused
unsure_w, unsure_b = Uncertain(p_w, zeros((3, 3))), Uncertain(p_b, zeros((3, 3)))
assert_close(unsure_w, unsure_w)
assert_close(unsure_w, unsure_b)  # refused
assert_close(unsure_w, Uncertain(v_w, zeros((3, 3))))  # refused
