"""Looking into message classes, and filling them, for rclpy, rospy and rosbags alike."""

import dataclasses
import sys
from collections.abc import Callable
from dataclasses import MISSING
from typing import Any

import numpy as np

from rotaframe._errors import ConversionError

_KNOWN_FIELDS = (
    *"wxyz",
    *("orientation", "position", "rotation", "translation"),
    *("quaternion", "vector", "point", "pose", "transform", "covariance"),
    *("header", "child_frame_id", "secs"),
)
_BLANKS: dict[str, object] = {"int": 0, "float": 0.0, "str": ""}


def field_names(message_class: type) -> set[str]:
    if dataclasses.is_dataclass(message_class):  # as in rosbags, where no field has a default
        return {field.name for field in dataclasses.fields(message_class) if field.name[0] != "_"}
    blank = message_class()
    return {name for name in _KNOWN_FIELDS if hasattr(blank, name)}


def field_class(message_class: type, name: str) -> type:
    if not dataclasses.is_dataclass(message_class):
        return type(getattr(message_class(), name))
    declared = next(f.type for f in dataclasses.fields(message_class) if f.name == name)
    found = getattr(sys.modules.get(message_class.__module__), str(declared), declared)
    if isinstance(found, type):
        return found
    # rosbags discards the module of classes that it makes from a bag's own definitions.
    for candidate in reversed(type.__subclasses__(object)):
        if (candidate.__module__, candidate.__name__) == (message_class.__module__, declared):
            return candidate
    raise ConversionError(
        f"the class {declared} of {message_class.__name__}.{name} cannot be found. Build the "
        "message from its parts, with to_message for each."
    )


def filled(message_class: Any, **given: object) -> object:
    """A message with these fields. The others are zero, also where the class has no defaults."""
    if dataclasses.is_dataclass(message_class):
        for field in dataclasses.fields(message_class):
            if field.name not in given and field.default is field.default_factory is MISSING:
                given[field.name] = _blank(message_class, field)
    make: Callable[..., object] = message_class
    return make(**given)


def _blank(message_class: Any, field: "dataclasses.Field[Any]") -> object:
    if field.name == "covariance":
        return np.zeros(36)
    declared = getattr(field.type, "__name__", str(field.type))
    return (
        _BLANKS[declared] if declared in _BLANKS else filled(field_class(message_class, field.name))
    )
