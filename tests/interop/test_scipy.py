import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial import transform
from scipy.spatial.transform import Rotation as SciPy

import rotaframe.interop.scipy  # noqa: F401
from rotaframe import (
    InvalidRotationError,
    Quaternion,
    RotationArray,
    Transform,
    TransformArray,
    convert,
)
from tests.support import FIVE, gap, name_of, random_poses


@pytest.mark.parametrize("form", FIVE, ids=name_of)
def test_single_values_both_ways(form):
    theirs = SciPy.random(None, 1)
    ours = convert(theirs, form)
    assert ours.to(form) is ours
    assert gap(ours, theirs) < 1e-15
    assert convert(ours, SciPy).single
    assert gap(convert(ours, SciPy), theirs) < 1e-15


@pytest.mark.parametrize("n", [1, 3, 4, 100])
def test_stacks_both_ways(n):
    theirs = SciPy.random(n, 1)
    ours = convert(theirs, RotationArray)
    assert (ours.as_xyzw() == theirs.as_quat()).all()
    assert_allclose(convert(ours, SciPy).as_quat(), theirs.as_quat(), atol=1e-15, rtol=0)
    with pytest.raises(InvalidRotationError, match=rf"stack of shape \({n},\).*RotationArray"):
        convert(theirs, Quaternion)


def test_a_single_rotation_becomes_a_batch_of_one():
    assert convert(SciPy.identity(), RotationArray) == RotationArray.identity(1)


@pytest.mark.skipif(not hasattr(SciPy, "shape"), reason="needs SciPy 1.17")
def test_a_stack_of_two_dimensions_is_refused():
    with pytest.raises(InvalidRotationError, match=r"shape \(2, 3\).*reshape"):
        convert(SciPy.from_rotvec(np.ones((2, 3, 3))), RotationArray)


@pytest.mark.skipif(not hasattr(transform, "RigidTransform"), reason="needs SciPy 1.16")
def test_rigid_transforms_both_ways():
    ours = Transform(Quaternion.random(1), (1, 2, 3))
    theirs = convert(ours, transform.RigidTransform)
    assert_allclose(theirs.apply([4, 5, 6]), ours.apply([4, 5, 6]), atol=1e-14, rtol=0)
    assert convert(theirs, Transform).is_close(ours, 1e-15)
    with pytest.raises(InvalidRotationError, match="one by one"):
        convert(transform.RigidTransform.identity(2), Transform)


def test_a_scipy_without_rigid_transform_still_converts_rotations():
    program = """if True:
        from scipy.spatial import transform
        vars(transform).pop("RigidTransform", None)
        import rotaframe, rotaframe.interop.scipy
        print(rotaframe.convert(transform.Rotation.identity(), rotaframe.Quaternion).w)
    """
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "1.0\n"


@pytest.mark.skipif(not hasattr(transform, "RigidTransform"), reason="needs SciPy 1.16")
@pytest.mark.parametrize("n", [0, 1, 4])
def test_stacks_of_rigid_transforms_both_ways(n):
    ours = random_poses(n)
    theirs = convert(ours, transform.RigidTransform)
    assert_allclose(theirs.as_matrix(), ours.as_matrices(), atol=1e-15, rtol=0)
    assert convert(theirs, TransformArray).is_close(ours, 1e-15).all()
    assert convert(transform.RigidTransform.identity(), TransformArray) == TransformArray.identity(
        1
    )
