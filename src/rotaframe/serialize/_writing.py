"""A value as a whole document."""

from collections.abc import Mapping
from typing import Any

from rotaframe._errors import ConversionError
from rotaframe._input import faults
from rotaframe._values.frame import name_of
from rotaframe._values.storable import Storable
from rotaframe.serialize._codecs.base import codec_of_class

_FRAMES_SINCE_VERSION = 2


def document_of(value: object, frames: Mapping[str, object]) -> dict[str, Any]:
    """It has the oldest version that can hold it, so that older releases read all that they can."""
    if not isinstance(value, Storable):
        raise faults.wrong_type("the value", "one of rotaframe's values", value)
    codec = codec_of_class(type(value))
    name, keys = type(value).__name__, codec.frame_keys(value)
    if unfit := frames.keys() - set(keys):
        remedy = f"Name its frames with {' and '.join(keys)}." if keys else "It has no frames."
        raise ConversionError(f"a {name} has no {' or '.join(sorted(unfit))}. {remedy}")
    names = {key: name_of(frame, key) for key, frame in frames.items()}
    version = max(codec.version(value), _FRAMES_SINCE_VERSION if names else 1)
    return {"type": name, "version": version, **names, **codec.write(value)}
