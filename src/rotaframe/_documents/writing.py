"""The fields of a value, as plain data."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from rotaframe._documents.classes import VALUE_CLASSES, field_classes
from rotaframe._input import faults
from rotaframe._poses.transform_array import TransformArray
from rotaframe._registry.convention import Convention
from rotaframe._rotations.rotation_array import RotationArray
from rotaframe._vectors.vector_array import CoordinateArray
from rotaframe.interpolate import Trajectory


def written_fields(value: object) -> dict[str, Any]:
    if isinstance(value, RotationArray):
        return {"wxyz": value.as_wxyz().tolist()}
    if isinstance(value, CoordinateArray):
        return {"xyz": np.asarray(value).tolist()}
    if isinstance(value, TransformArray):
        return {name: _written(getattr(value, name)) for name in ("rotations", "translations")}
    if isinstance(value, Trajectory):
        return _written_times(value.times) | {
            "poses": _written(value.poses),
            "outside": value.outside,
        }
    return {name: _written(getattr(value, name)) for name in field_classes(type(value))}


def _written(field: object) -> object:
    if isinstance(field, Convention):
        return field.name
    if isinstance(field, VALUE_CLASSES):
        return written_fields(field)
    if isinstance(field, tuple):
        return [_written(item) for item in field]
    if type(field) not in (float, int, bool):
        raise faults.wrong_type("a stored field", "a number, a tuple or a rotaframe value", field)
    return field


def _written_times(times: NDArray[Any]) -> dict[str, object]:
    if times.dtype.kind in "mM":
        return {"times": times.view(np.int64).tolist(), "time_type": str(times.dtype)}
    return {"times": list(map(str, times)) if times.dtype.kind == "O" else times.tolist()}
