"""Recognising other libraries' values without importing those libraries."""

import sys


def is_instance(value: object, module: str, name: str) -> bool:
    """Whether the value has that class. None can, unless someone has loaded its module."""
    cls = getattr(sys.modules.get(module), name, None)
    return isinstance(cls, type) and isinstance(value, cls)


def is_from_scipy(value: object) -> bool:
    """Whether it is SciPy's Rotation or RigidTransform."""
    names = ("Rotation", "RigidTransform")
    return any(is_instance(value, "scipy.spatial.transform", name) for name in names)
