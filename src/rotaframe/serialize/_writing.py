"""A value as plain data."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rotaframe._errors import ConversionError
from rotaframe._input import faults
from rotaframe._poses.transform_array import TransformArray
from rotaframe._registry.convention import Convention
from rotaframe._rotations.rotation_array import RotationArray
from rotaframe._values.frame import name_of
from rotaframe._values.storable import Storable
from rotaframe._vectors.vector_array import CoordinateArray
from rotaframe.interpolate import Trajectory
from rotaframe.serialize._classes import field_classes


def document_of(value: object, frames: Mapping[str, object]) -> dict[str, Any]:
    """It has the oldest version that can hold it, so that older releases read all that they can."""
    if not isinstance(value, Storable):
        raise faults.wrong_type("the value", "one of rotaframe's values", value)
    name, keys = type(value).__name__, value._FRAME_KEYS
    if unfit := frames.keys() - set(keys):
        remedy = f"Name its frames with {' and '.join(keys)}." if keys else "It has no frames."
        raise ConversionError(f"a {name} has no {' or '.join(sorted(unfit))}. {remedy}")
    names = {key: name_of(frame, key) for key, frame in frames.items()}
    version = 2 if names else value._SINCE_VERSION
    return {"type": name, "version": version, **names, **_written_fields(value)}


def _written_fields(value: object) -> dict[str, Any]:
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
    if isinstance(field, Storable):
        return _written_fields(field)
    if isinstance(field, tuple):
        return [_written(item) for item in field]
    if type(field) not in (float, int, bool):
        raise faults.wrong_type("a stored field", "a number, a tuple or a rotaframe value", field)
    return field


def _written_times(times: NDArray[Any]) -> dict[str, object]:
    if times.dtype.kind in "mM":
        return {"times": times.view(np.int64).tolist(), "time_type": str(times.dtype)}
    return {"times": list(map(str, times)) if times.dtype.kind == "O" else times.tolist()}
