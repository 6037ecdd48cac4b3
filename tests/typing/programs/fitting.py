"""Aiming a frame, and applying an alignment."""

from declared import *
from typing_extensions import assert_type

from rotaframe import *
from rotaframe import fit
from rotaframe.interpolate import Trajectory

assert_type(
    fit.look_at(v_w, (0, 0, 1), forward_axis=v_c, up_axis=(1, 0, 0)), Quaternion[World, Camera]
)
assert_type(fit.look_at(p_w - p_w + v_w, v_w, up_axis=v_b), Quaternion[World, Body])
assert_type(fit.look_at(vs_w, v_w, forward_axis=v_b), RotationArray[World, Body])
assert_type(fit.look_at(vs_w, vs_w, forward_axis=v_b), RotationArray[World, Body])
assert_type(fit.look_at(v_w, vs_w, forward_axis=v_b), RotationArray[World, Body])
aimed: Quaternion[World, Body] = fit.look_at(v_w, (0, 0, 1))
backwards: Quaternion[Body, World] = fit.look_at(v_w, (0, 0, 1))  # refused
fit.look_at(v_w, v_b)  # refused
fit.look_at(vs_w, v_b)  # refused
fit.look_at(p_w, v_w)  # refused
fit.look_at(v_w, v_w, forward_axis=v_b, up_axis=v_c)  # refused

found = fit.Alignment(t_wb, 2, 0)
assert_type(found @ p_b, Point[World])
assert_type(found @ ps_b, PointArray[World])
assert_type(found @ t_bc, Transform[World, Camera])
assert_type(found @ ts_bc, TransformArray[World, Camera])
assert_type(found @ Trajectory([0, 1], ts_bc), Trajectory[World, Camera])
found.uncertainty(ps_w)  # refused
found @ p_w  # refused
found @ v_b  # refused
found @ ts_wb  # refused
found @ Trajectory([0, 1], ts_wb)  # refused
