"""Each marked line is a different mistake, and every checker must refuse it."""

from typing import Literal

from declared import *

from rotaframe import *
from rotaframe import decompose, fit, frames, kinematics
from rotaframe.interpolate import Slerp, Spline


def steer(attitude: Quaternion[World, Body]) -> None: ...
def aim(attitude: AnyRotation[Body, World]) -> None: ...
def fly(attitude: EulerAngles[World, Body, Literal[Convention.ZYX_ROTATING]]) -> None: ...
def replay(log: RotationArray[Body, World]) -> None: ...


fly(q_wb.to(Convention.ZYX_ROTATING))
converted = q_wb.to(Convention.ZYX_ROTATING)
fly(converted)
fly(EulerAngles(Convention.ZYX_ROTATING, 1, 2, 3))
fly(EulerAngles.from_degrees(Convention.ZYX_ROTATING, 1, 2, 3))

# A product in the wrong order, for each class on the left.
q_bc @ q_wb  # refused
q_bc.to(Rotation) @ q_wb  # refused
q_bc.to(AxisAngle) @ m_wb  # refused
q_bc.to(RotationVector) @ e_wb  # refused
q_bc.to(Convention.XYX_STATIC) @ a_wb  # refused
gibbs_wb @ q_wb  # refused
mrp_wb @ q_wb  # refused
six_wb @ q_wb  # refused
any_wb @ q_wb  # refused
frames.FLU_FROM_OPTICAL @ frames.FLU_FROM_FRD  # refused

# A missing or a needless inverse.
q_wb @ m_wb  # refused
q_wb.inverse() @ q_bc  # refused
m_wb**-1 @ q_bc  # refused
steer(q_wb**-1)  # refused

# A vector or point in the wrong frame.
q_wb @ v_w  # refused
m_wb @ v_c  # refused
a_wb @ v_w  # refused
r_wb @ v_w  # refused
e_wb @ v_w  # refused
q_wb.apply(v_w)  # refused
q_wb.apply([v_w, v_w])  # refused
q_wb @ p_b  # refused
q_wb.apply(p_b)  # refused
q_wb.apply(m_wb)  # refused
q_bc @ Vector[Lens](1, 0, 0)  # refused
v_b @ q_wb  # refused
v_w + v_b  # refused
v_w - v_b  # refused
v_w.dot(v_b)  # refused
v_w.cross(v_b)  # refused
AxisAngle[World, Body](v_c, 1.0)  # refused

# Frames swapped or laundered on the way.
swapped: Rotation[Body, World] = q_wb.to(Rotation)  # refused
swapped_angles: EulerAngles[Body, World] = q_wb.to(Convention.XYZ_STATIC)  # refused
swapped_base: AnyRotation[Body, World] = q_wb  # refused
swapped_by_of: Quaternion[Body, World] = Quaternion.of(m_wb)  # refused
swapped_by_target: Rotation[Body, World] = q_wb.to(Rotation[Body, World])  # refused
swapped_product: Quaternion[World, Body] = q_wb @ q_bc  # refused
widened: Quaternion[Frame, Frame] = q_wb  # refused
aim(q_wb.to(AxisAngle))  # refused
aim(e_wb.canonical())  # refused
steer(m_wb)  # refused
Rotation[Body, World](m_wb)  # refused
Rotation[Body, World].from_matrix(m_wb)  # refused
RotationVector[Body, World].from_array(r_wb)  # refused
Vector[Body].from_array(v_w)  # refused
not_frames: Quaternion[int, str]  # refused

# Comparing or interpolating across frames.
q_wb.angle_to(q_bc)  # refused
m_wb.is_close(q_wb.inverse())  # refused
a_wb.slerp(q_bc, 0.5)  # refused
e_wb.nearest_to(e_wb.inverse())  # refused

# A hidden order of components.
Quaternion(1, 0, 0, 0)  # refused
list(q_wb)  # refused
q_wb[0]  # refused
Quaternion.from_wxyz(q_wb)  # refused
EulerAngles.from_rpy(0.1, 0.2, 0.3)  # refused
fit.between(v_b, v_w)  # refused

# The wrong convention, or none.
fly(e_wb)  # refused
fly(q_wb.to(Convention.ZYX_STATIC))  # refused
fly(q_wb.to(Convention.parse("rzyx")))  # refused
fly(EulerAngles(Convention.XYZ_ROTATING, 1, 2, 3))  # refused
fly(EulerAngles.from_degrees(Convention.ZYZ_ROTATING, 1, 2, 3))  # refused
fly(e_wb @ Quaternion[Body, Body].identity())  # refused
q_wb.to(EulerAngles)  # refused
q_wb.to("ZYX")  # refused
q_wb.to(Vector)  # refused
EulerAngles("ZYX", 1, 2, 3)  # refused
EulerAngles.from_degrees("ZYX", 1, 2, 3)  # refused
e_wb.canonical(at_lock="zero")  # refused

# The wrong operator.
q_wb * q_bc  # refused
m_wb * v_b  # refused
r_wb + r_wb  # refused
v_w * v_w  # refused
p_w + p_w  # refused
2 * p_w  # refused
v_w - p_w  # refused
p_w - p_b  # refused
p_w + v_b  # refused

# Assigning to a field.
q_wb.w = 0.0  # refused
m_wb.rows = m_wb.rows  # refused
e_wb.first = 0.0  # refused
v_w.x = 0.0  # refused
t_wb.translation = v_w  # refused

# Batches.
batch_bc @ batch_wb  # refused
batch_bc @ q_wb  # refused
q_bc @ batch_wb  # refused
batch_wb @ batch_wb  # refused
batch_wb * batch_bc  # refused
batch_wb @ v_w  # refused
batch_wb.apply(v_w)  # refused
batch_wb[0] @ v_w  # refused
batch_wb.slerp(batch_bc, 0.5)  # refused
batch_wb.angle_to(q_bc)  # refused
batch_wb.is_close(batch_wb.inverse())  # refused
batch_wb.as_euler("ZYX")  # refused
batch_wb[0] = q_wb  # refused
replay(batch_wb[1:])  # refused
RotationArray.from_euler("ZYX", rows)  # refused
RotationArray[Body, World]([q_wb])  # refused
RotationArray[Body, World](batch_wb)  # refused
RotationArray[Body, World].from_matrices([m_wb])  # refused
RotationArray[World, Body]([q_wb, q_bc])  # refused
RotationArray.concatenate([batch_wb, batch_bc])  # refused, but not by ty

# Transforms.
t_bc @ t_wb  # refused
t_bc @ q_wb  # refused
q_bc @ t_wb  # refused
t_wb @ p_w  # refused
t_wb @ v_w  # refused
t_wb @ rows  # refused
t_wb.apply(p_w)  # refused
t_wb.apply([p_b, p_w])  # refused
t_wb.apply(v_b)  # refused
Transform(q_wb, v_b)  # refused
Transform(q_wb, p_b)  # refused
Transform[World, Body](q_bc, v_w)  # refused
Transform[World, Body].exp(angular=v_c, linear=v_w)  # refused
t_wb.interpolate(t_bc, 0.5)  # refused
t_wb.is_close(t_wb.inverse())  # refused

# Robotics.
Slerp[World, Body]([0, 1], [q_wb, q_bc])  # refused
Spline([0, 1], batch_wb)(0.5) @ v_w  # refused
Slerp([0, 1], batch_wb, outside="clamp")  # refused
fit.mean([q_wb, q_wb.inverse()])  # refused, but not by ty
steer(fit.between(source=v_w, target=v_b))  # refused
steer(fit.align(sources=[v_w], targets=[v_b]))  # refused
fit.align(sources=[v_b, v_c], targets=[v_w, v_w])  # refused, but not by ty
kinematics.integrate(q_wb, [v_w], 0.1)  # refused
kinematics.body_rates([q_wb, q_bc], [0, 1])  # refused, but not by ty
kinematics.euler_rates(e_wb, v_w)  # refused
kinematics.body_rate(q_wb, (1, 2, 3))  # refused
kinematics.body_rate(e_wb, v_b)  # refused
decompose.swing_twist(q_wb, v_w)  # refused
