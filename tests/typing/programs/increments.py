"""Small turns and twists have a frame, and so only one side."""

from declared import *
from numpy import float64, linspace
from numpy.typing import NDArray
from typing_extensions import assert_type

from rotaframe import *
from rotaframe import kinematics
from rotaframe.extras import SixD

times: NDArray[float64] = linspace(0, 1, 3)
twist_w, twist_b = Twist(v_w, v_w), Twist[Body].from_array([1, 2, 3, 4, 5, 6])

# A gyroscope's sample.
assert_type(kinematics.step(m_wb, v_b, times[1]), Quaternion[World, Body])
assert_type(m_wb.plus(v_b * 0.1), Rotation[World, Body])
assert_type(six_wb.plus(v_b), SixD[World, Body])
assert_type(e_wb.minus(q_wb), Vector[Body])
assert_type(batch_wb.plus(vs_b).plus(v_b), RotationArray[World, Body])
assert_type(batch_wb.minus(q_wb), VectorArray[Body])
assert_type(q_wb @ RotationVector.from_vector(v_b), Quaternion[World, Body])
assert_type(RotationVector.from_vector(v_w) @ q_wb, RotationVector[World, Body])
assert_type(r_wb.vector, Vector[World])
kinematics.step(q_wb, v_w, times[1])  # refused
kinematics.step(q_wb, v_b, times[1]) @ v_w  # refused
q_wb.plus(v_w)  # refused
q_wb.plus(p_b)  # refused
q_wb.plus(r_wb)  # refused
q_wb.minus(q_bc)  # refused
q_wb.minus(m_wb) + v_w  # refused
batch_wb.plus(vs_w)  # refused
batch_wb.minus(batch_wb.inverse())  # refused
RotationVector.from_vector(v_b * 0.1) @ q_wb  # refused
RotationVector[World, World].from_vector(v_b) @ q_wb  # refused
q_wb @ RotationVector.from_vector(v_w)  # refused
RotationVector.from_vector(p_b)  # refused

# The checked forms of mistakes that would otherwise lose a frame.
q_wb @ (v_w * float(times[0]))  # refused
q_wb @ Quaternion[Body, Body].about_z(0.1) @ v_w  # refused
q_wb.plus((0, 0, 0.1)) @ v_w  # refused
position: Point[World] = t_wb @ t_bc.translation  # refused

# Twists.
assert_type(-twist_b + 2 * twist_b - twist_b * 2 / 4, Twist[Body])
assert_type(t_wb @ twist_b, Twist[World])
assert_type(t_wb.plus(twist_b), Transform[World, Body])
assert_type(t_wb.minus(t_wb), Twist[Body])
assert_type(t_wb @ Transform.exp(twist_b), Transform[World, Body])
assert_type(Transform.exp(twist_w) @ t_wb, Transform[World, Body])
assert_type(t_wb**0.5, Transform[World, Body])
assert_type(t_wb**-1, Transform[Body, World])
kinematics.pose_jacobian(twist_b) @ t_wb.adjoint @ twist_b.as_array()
kinematics.skew(v_b)
twist_w + twist_b  # refused
twist_w - twist_b  # refused
twist_w * twist_w  # refused
t_wb @ twist_w  # refused
t_wb.plus(twist_w)  # refused
t_wb.plus(t_wb.log())  # refused
t_wb.plus(v_b)  # refused
t_wb.minus(t_bc)  # refused
Transform.exp(twist_b) @ t_wb  # refused
Transform.exp(v_w, v_w)  # refused
kinematics.pose_jacobian_inverse(times)  # refused
kinematics.skew(p_b)  # refused

# Degrees are named.
assert_type(Rotation[World, Body].about_x(90, degrees=True), Rotation[World, Body])
EulerAngles.from_rpy(roll=0, pitch=0, yaw=90, degrees=True)
Rotation.about_x(90, True)  # refused
