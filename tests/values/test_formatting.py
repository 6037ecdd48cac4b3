"""A format applies to each number of every value."""

import re

import attrs
import numpy as np
import pytest

import rotaframe
from rotaframe import Convention, Point, Quaternion, RotationArray, TransformArray
from rotaframe.interpolate import Slerp, Spline, Trajectory
from tests.serialize.test_serialize import STORED
from tests.support import CayleyKlein, random_poses

POSES = random_poses(2)
PATHS = [kind([0.5, 1 / 0.3], POSES.rotations, max_gap=9.87654) for kind in (Slerp, Spline)]
FLOAT = re.compile(r"-?\d+\.\d+(?:e[+-]\d+)?|-?\d+e[+-]\d+")


@pytest.mark.parametrize(
    "value",
    [*STORED, *PATHS, POSES.log(), TransformArray.identity(1001)],
    ids=lambda value: type(value).__name__,
)
def test_it_is_the_repr_with_each_float_formatted(value):
    assert f"{value}" == format(value) == str(value)
    for spec in (".4f", "+9.2e"):
        expected = FLOAT.sub(lambda found, spec=spec: format(float(found[0]), spec), repr(value))
        assert format(value, spec) == expected != repr(value)


def test_the_text_itself():
    @attrs.frozen
    class Labelled(Point):
        label: str
        count: int

    assert f"{Point(1, 2, 3):.1f}" == "Point(x=1.0, y=2.0, z=3.0)"
    assert f"{Labelled(1.0, 2.0, 3.0, 'v1.25', 7):.0f}" == (
        "Labelled(x=1, y=2, z=3, label='v1.25', count=7)"
    )
    assert f"{Quaternion.identity().to(Convention.ZYX_ROTATING):g}" == (
        "EulerAngles(convention=Convention.ZYX_ROTATING, first=0, second=0, third=0)"
    )
    assert f"{Quaternion.identity().to(CayleyKlein):.0f}" == "CayleyKlein(alpha=1+0j, beta=0+0j)"
    angles = RotationArray.about_z([0.123]).as_rpy()
    assert f"{angles:.1f}" == "RollPitchYaw(roll=[0.0], pitch=[0.0], yaw=[0.1])"
    with pytest.raises(ValueError, match="format code"):
        format(POSES, "d")


@pytest.mark.parametrize("kind", [Slerp, Spline])
def test_a_path_of_rotations_shows_its_samples(kind):
    times, samples = np.array([0, 5], "M8[ns]"), [POSES[0].rotation, -POSES[0].rotation]
    path = kind(times, samples, outside="hold")
    twin = eval(repr(path), {**vars(rotaframe), "np": np, kind.__name__: kind})
    for found in (path, twin):
        assert (found.times.tolist(), found.times.dtype) == (times.tolist(), times.dtype)
        assert list(found.rotations) == samples
        assert found.at(times[1] + np.timedelta64(1, "s")).is_close(samples[0])
    long = kind(range(1001), RotationArray.identity(1001))
    assert repr(long) == f"<{kind.__name__} of 1001 rotations, from 0 to 1000>"
    assert repr(Trajectory(long.times, TransformArray.identity(1001))).endswith("from 0 to 1000>")
