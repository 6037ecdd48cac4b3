"""Documents as calibration tools, configuration libraries and the environment hand them over."""

import math

import numpy as np
import pytest
import yaml
from omegaconf import OmegaConf

from rotaframe import (
    AnyRotation,
    AxisAngle,
    EulerAngles,
    Quaternion,
    RotaframeError,
    Rotation,
    Transform,
    Vector,
)
from rotaframe.fit import Alignment
from rotaframe.interpolate import Trajectory
from rotaframe.serialize import from_dict, to_dict
from tests.serialize.test_serialize import POSES, STORED

POSE = Transform(Quaternion.about_z(math.pi / 2), (1, 2, 3))
ROWS = [[0, -1, 0, 1], [1, 0, 0, 2], [0, 0, 1, 3], [0, 0, 0, 1]]
FLAT = [number for row in ROWS for number in row]
TURN = {"qx": 0, "qy": 0, "qz": 0.5**0.5, "qw": 0.5**0.5}


def opencv(rows):
    height, width = np.shape(rows)
    data = np.ravel(rows).tolist()
    return {"type_id": "opencv-matrix", "rows": height, "cols": width, "dt": "d", "data": data}


@pytest.mark.parametrize(
    "data",
    [
        ROWS,
        ROWS[:3],
        np.array(ROWS, np.float32),
        OmegaConf.create(ROWS),
        {"x": 1, "y": 2, "z": 3, **TURN},
        {"position": [1, 2, 3], **TURN},
        {"translation": np.array([[1], [2], [3]]), "orientation": TURN},
        {"matrix": opencv(ROWS)},
        {"matrix": opencv(ROWS[:3])},
        {"cols": 4, "rows": 4, "data": FLAT},
        {"rotation": opencv(np.array(ROWS)[:3, :3]), "translation": opencv([[1], [2], [3]])},
        {"rotation": {"matrix": opencv(np.array(ROWS)[:3, :3])}, "xyz": opencv([[1, 2, 3]])},
    ],
)
def test_a_pose_from_a_calibration_tool(data):
    assert from_dict(data, Transform).is_close(POSE, 1e-15)
    nested = from_dict({"transform": data, "scale": 1, "rms_error": 0}, Alignment)
    assert nested.transform.is_close(POSE, 1e-15)


def test_a_rotation_from_a_calibration_tool():
    matrix = opencv(np.array(ROWS)[:3, :3])
    for data, cls in [(TURN, Quaternion), (matrix, Rotation), ({"matrix": matrix}, Rotation)]:
        assert from_dict(data, cls) == from_dict(data, AnyRotation)
        assert from_dict(data, cls).is_close(POSE.rotation, 1e-15)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (FLAT, "16 numbers is ambiguous.*each row"),
        (FLAT[:12], "12 numbers is ambiguous"),
        (np.array(FLAT), "ambiguous"),
        ({"matrix": FLAT}, "'matrix'.*16 numbers is ambiguous"),
        ([1, 2, 3, 0, 0, 0], "Six unnamed numbers are ambiguous.*rpy"),
        ([1, 2, 3, 0, 0, 0, 1], "ambiguous.*qw"),
        (np.transpose(ROWS), "transposed"),
        (ROWS[:2], "has 2 items, but must have 4"),
        ({"rows": 4, "cols": 4, "data": FLAT[1:]}, "15 numbers, which do not fill 4 rows of 4"),
        ({"rows": 0, "cols": 0, "data": []}, "do not fill"),
        ({"matrix": {"rows": 4, "data": FLAT}}, r"'matrix\.cols' is missing"),
        ({"rows": 4, "cols": 4, "data": FLAT, "xyz": [1, 2, 3]}, "'xyz' is unknown"),
        ({"qx": 0, "qy": 0, "qz": 1}, "'qw' is missing"),
        ({"rpy": [0, 0, 0], **TURN}, "'qx' gives the rotation, and so does 'rpy'"),
        ({"degrees": True, **TURN}, "'degrees' is unknown"),
        ({"xyz": np.ma.masked_array([1, 2, 3], [0, 1, 0])}, "must be a list"),
        ({"xyz": np.array([1, 2, 3], "m8[ns]")}, "must be one number"),
        ({"xyz": np.array([True, False, True])}, "must be one number"),
        ({"xyz": b"123"}, "must be a list"),
        ({"rpy": [0, 0, 1], "degrees": "maybe"}, "true or false"),
    ],
)
def test_a_doubtful_one_is_refused(data, words):
    with pytest.raises(RotaframeError, match=words):
        from_dict(data, Transform)


def with_arrays(data):
    if isinstance(data, dict):
        return {key: with_arrays(value) for key, value in data.items()}
    return np.array(data)[()] if isinstance(data, list | float | bool) else data


@pytest.mark.parametrize("value", STORED, ids=lambda value: type(value).__name__)
@pytest.mark.parametrize("wrap", [OmegaConf.create, with_arrays])
def test_other_kinds_of_list(value, wrap):
    assert from_dict(wrap(to_dict(value)), type(value)) == value


def test_an_array_of_dates_stays_dates():
    dates = np.array([1_700_000_000_000_000_001, 1_700_000_000_000_000_002], "M8[ns]")
    path = from_dict({"times": dates, "poses": to_dict(POSES)}, Trajectory)
    assert (path.times.dtype, path.times.tolist()) == (dates.dtype, dates.tolist())


def test_values_from_the_environment(monkeypatch):
    config = OmegaConf.create({"rpy": [0, 0, "${oc.env:YAW}"], "degrees": "${oc.env:DEGREES}"})
    monkeypatch.setenv("YAW", "2")
    for text, degrees in [("true", True), ("True", True), ("FALSE", False), ("false", False)]:
        monkeypatch.setenv("DEGREES", text)
        expected = EulerAngles.from_rpy(roll=0, pitch=0, yaw=2, degrees=degrees)
        assert from_dict(config, AnyRotation) == expected
    turn = from_dict({"axis": "0 0 1", "angle": "90", "degrees": "true"}, AxisAngle)
    assert turn == AxisAngle.about_z(math.pi / 2)


def test_pyyaml_reads_colons_and_leading_zeros_before_we_can():
    assert from_dict(yaml.safe_load("{x: 12:30:00, y: 045, z: 0}"), Vector) == Vector(45000, 37, 0)
    with pytest.raises(RotaframeError, match="'12:30:00'"):
        from_dict(yaml.safe_load("{x: '12:30:00', y: 0, z: 0}"), Vector)
