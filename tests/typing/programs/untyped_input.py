"""Arguments without frames, or without any type, give results that fit anywhere."""

from typing import Any

from declared import Body, World, q_wb, rows, v_b
from typing_extensions import assert_type

from rotaframe import (
    Convention,
    EulerAngles,
    PointArray,
    Quaternion,
    RotationArray,
    Transform,
    Vector,
    fit,
)

bare = [Quaternion.identity(), Quaternion.about_x(1)]
anything: Any = bare
convention: Any = Convention.ZYX_ROTATING

assert_type(fit.mean(bare), Quaternion[Any, Any])
assert_type(fit.mean_pose([Transform()]), Transform[Any, Any])
assert_type(PointArray.concatenate([PointArray(rows)]), PointArray[Any])
assert_type(fit.align(sources=[v_b], targets=rows[:1]), Quaternion[Any, Body])
mean: Quaternion[World, Body] = fit.mean(anything)
beside: Quaternion[World, Body] = fit.mean([q_wb, *bare])
nothing: RotationArray[World, Body] = RotationArray.concatenate([])
turned: Vector[World] = fit.mean(anything) @ v_b


def typed_in(name: Convention) -> EulerAngles[World, Body]:
    return EulerAngles[World, Body].from_degrees(name, 1, 2, 3)


def read_in() -> EulerAngles[World, Body]:
    return EulerAngles[World, Body].from_degrees(convention, 1, 2, 3)
