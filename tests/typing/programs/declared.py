"""Frames and typed values for the other programs. A name says its frames: q_wb is [World, Body]."""

from numpy import ones

from rotaframe import (
    AnyRotation,
    AxisAngle,
    EulerAngles,
    Frame,
    Point,
    PointArray,
    Quaternion,
    Rotation,
    RotationArray,
    RotationVector,
    Transform,
    TransformArray,
    Vector,
    VectorArray,
)
from rotaframe.extras import Gibbs, ModifiedRodrigues, SixD


class World(Frame): ...


class Body(Frame): ...


class Camera(Frame): ...


class Lens(Camera): ...


q_wb = Quaternion[World, Body].about_x(0.1)
q_bc = Quaternion[Body, Camera].about_y(0.2)
m_wb = Rotation[World, Body].about_z(0.3)
a_wb = AxisAngle[World, Body]((0, 0, 1), 0.4)
r_wb = RotationVector[World, Body](0.1, 0.2, 0.3)
e_wb = EulerAngles[World, Body].from_rpy(roll=0.1, pitch=0.2, yaw=0.3)
gibbs_wb = Gibbs[World, Body](0.1, 0, 0)
mrp_wb = ModifiedRodrigues[World, Body](0.1, 0, 0)
six_wb = SixD[World, Body]((1, 0, 0), (0, 1, 0))
any_wb: AnyRotation[World, Body] = q_wb

batch_wb = RotationArray[World, Body].random(2, 0)
batch_bc = RotationArray[Body, Camera].identity(2)
t_wb = Transform(q_wb, (1, 2, 3))
t_bc = Transform[Body, Camera].identity()

v_w, v_b, v_c = Vector[World](1, 0, 0), Vector[Body](0, 1, 0), Vector[Camera](0, 0, 1)
p_w, p_b = Point[World](1, 2, 3), Point[Body](4, 5, 6)
rows = ones((2, 3))
vs_w, vs_b = VectorArray[World](rows), VectorArray([v_b, v_b])
ps_w, ps_b = PointArray([p_w, p_w]), PointArray[Body](rows)
ts_wb = TransformArray[World, Body].from_parts(batch_wb, vs_w)
ts_bc = TransformArray[Body, Camera].identity(2)
