"""Symmetry groups, dual quaternions, OpenGL's frame and the plots."""

from declared import *
from typing_extensions import assert_type

from rotaframe import *
from rotaframe import frames, plot, symmetry
from rotaframe.tree import FrameTree

nut = symmetry.dihedral(6, v_b)
assert_type(nut, RotationArray[Body, Body])
assert_type(symmetry.nearest(m_wb, nut, to=q_wb), Quaternion[World, Body])
assert_type(symmetry.nearest(q_wb, symmetry.cyclic(3)), Quaternion[World, Body])
assert_type(symmetry.nearest(q_wb, symmetry.tetrahedral(), to=batch_wb), RotationArray[World, Body])
assert_type(symmetry.nearest(batch_wb, symmetry.octahedral()), RotationArray[World, Body])
symmetry.icosahedral()
symmetry.nearest(q_wb, symmetry.cyclic(3, v_w))  # refused
symmetry.nearest(q_wb, nut, to=q_bc)  # refused
symmetry.nearest(batch_wb, nut, to=batch_wb.inverse())  # refused
symmetry.nearest(t_wb, nut)  # refused
symmetry.cyclic(2.5)  # refused

assert_type(Transform[World, Body].from_dual_wxyz(t_wb.dual_wxyz), Transform[World, Body])
assert_type(ts_wb.from_dual_wxyz(ts_wb.as_dual_wxyz()), TransformArray[World, Body])
Transform[Body, World].from_dual_wxyz(t_wb)  # refused

assert_type(
    frames.FLU_FROM_OPTICAL @ frames.OPTICAL_FROM_OPENGL, Rotation[frames.FLU, frames.OpenGL]
)
frames.OPTICAL_FROM_OPENGL @ frames.FLU_FROM_OPTICAL  # refused

set_backend(get_backend())
set_backend("cuda")  # refused


def draw(tree: FrameTree) -> None:
    plot.tree(tree, World, ax=plot.trajectory(ts_wb))
    plot.trajectory(batch_wb)  # refused
    plot.tree(tree, t_wb)  # refused
