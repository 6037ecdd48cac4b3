import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation as SciPy

from rotaframe import InvalidRotationError, files
from tests.support import data_file, gap

TUM = [
    "fr1_xyz",
    "fr1_xyz_rgbdslam",
    "fr1_xyz_orb_mono",
    "fr2_desk",
    "fr2_desk_orb",
    "fr2_desk_orb_mono",
]


@pytest.mark.parametrize("name", TUM)
def test_tum(name):
    found, rows = files.read_tum(path := data_file(f"tum_{name}.txt")), np.loadtxt(path)
    rows = rows[np.diff(rows[:, 0], append=np.inf) > 0]
    assert np.array_equal(np.column_stack([found.times, found.poses.origins]), rows[:, :4])
    assert found.times.dtype == np.float64
    assert gap(found.poses.rotations, SciPy.from_quat(rows[:, 4:])) < 1e-15


@pytest.mark.parametrize("name", ["euroc_V1_02.csv", "euroc_V2_03.csv"])
def test_euroc(name):
    found, rows = files.read_csv(path := data_file(name)), np.loadtxt(path, delimiter=",")
    assert found.times.tolist() == [int(line[:19]) for line in path.read_text().splitlines()[1:]]
    assert np.array_equal(found.poses.origins, rows[:, 1:4])
    assert gap(found.poses.rotations, SciPy.from_quat(rows[:, [5, 6, 7, 4]])) < 1e-15
    with pytest.raises(InvalidRotationError, match=r"EuRoC.*read_csv"):
        files.read_tum(path)


@pytest.mark.parametrize("name", ["kitti_00.txt", "kitti_05.txt"])
def test_kitti(name):
    found = files.read_kitti(path := data_file(name))
    assert_allclose(found.as_matrices()[:, :3].reshape(-1, 12), np.loadtxt(path), atol=1e-6, rtol=0)


@pytest.mark.parametrize("name", ["turtlebot.mcap", "tf_example.bag"])
def test_a_bag_is_named(name):
    with pytest.raises(InvalidRotationError, match=r"binary.*ROS bag"):
        files.read_csv(data_file(name))
