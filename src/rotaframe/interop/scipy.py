"""Importing this module lets ``convert`` go to and from SciPy's classes.

SciPy's ``Rotation`` converts both ways with every representation and with ``RotationArray``. A
stack never becomes a single value, even a stack of one, and a stack of more than one dimension is
refused. A single SciPy rotation becomes a batch of length 1.

``RigidTransform`` converts likewise with ``Transform`` and ``TransformArray``. SciPy has it from
1.16 on; with an older SciPy only the rotations are registered.

Examples
--------
>>> import rotaframe.interop.scipy
>>> from scipy.spatial.transform import Rotation as SciPyRotation
>>> convert(SciPyRotation.identity(), Quaternion)
Quaternion(w=1.0, x=0.0, y=0.0, z=0.0)
>>> len(convert(RotationArray.identity(3), SciPyRotation))
3
"""

import numpy as np

from rotaframe import InvalidRotationError, Quaternion, RotationArray, Transform, default_registry
from rotaframe._errors import missing_extra
from rotaframe._poses.transform_array import TransformArray

try:
    from scipy.spatial import transform as _scipy
except ImportError as _error:
    raise missing_extra("rotaframe.interop.scipy", "SciPy", "scipy") from _error

__all__: list[str] = []


@default_registry.register
def _scipy_to_quaternion(value: _scipy.Rotation) -> Quaternion:
    xyzw = np.asarray(value.as_quat())
    if xyzw.ndim > 1:
        raise InvalidRotationError(
            f"a stack of shape {xyzw.shape[:-1]} is not a single rotation. Index it first, or "
            "hold it in a RotationArray and use methods such as as_euler."
        )
    return Quaternion.from_xyzw(xyzw)


@default_registry.register
def _quaternion_to_scipy(value: Quaternion) -> _scipy.Rotation:
    return _scipy.Rotation.from_quat(value.xyzw)


@default_registry.register
def _scipy_to_batch(value: _scipy.Rotation) -> RotationArray:
    xyzw = np.atleast_2d(value.as_quat())
    if xyzw.ndim > 2:
        raise InvalidRotationError(
            f"the SciPy Rotation is a stack of shape {xyzw.shape[:-1]}, but a RotationArray has "
            "one dimension. Flatten it with RotationArray.from_xyzw(r.as_quat().reshape(-1, 4))."
        )
    return RotationArray.from_xyzw(xyzw)


@default_registry.register
def _batch_to_scipy(value: RotationArray) -> _scipy.Rotation:
    return _scipy.Rotation.from_quat(value.as_xyzw())


if hasattr(_scipy, "RigidTransform"):

    @default_registry.register
    def _scipy_to_transform(value: _scipy.RigidTransform) -> Transform:
        pose = np.asarray(value.as_matrix())
        if pose.ndim > 2:
            raise InvalidRotationError(
                f"the SciPy RigidTransform is a stack of shape {pose.shape[:-2]}, but a Transform "
                "is a single pose. Convert it to a TransformArray, or its items one by one."
            )
        return Transform.from_matrix(pose)

    @default_registry.register
    def _transform_to_scipy(value: Transform) -> _scipy.RigidTransform:
        return _scipy.RigidTransform.from_matrix(value.matrix)

    @default_registry.register
    def _scipy_to_transforms(value: _scipy.RigidTransform) -> TransformArray:
        poses = np.asarray(value.as_matrix())
        if poses.ndim > 3:
            raise InvalidRotationError(
                f"the SciPy RigidTransform is a stack of shape {poses.shape[:-2]}, but a "
                "TransformArray has one dimension. Flatten it with "
                "TransformArray.from_matrices(t.as_matrix().reshape(-1, 4, 4))."
            )
        return TransformArray.from_matrices(poses.reshape(-1, 4, 4))

    @default_registry.register
    def _transforms_to_scipy(value: TransformArray) -> _scipy.RigidTransform:
        return _scipy.RigidTransform.from_matrix(value.as_matrices())
