import runpy

import numpy as np
import pytest
from matplotlib import pyplot
from numpy.testing import assert_allclose
from scipy.ndimage import binary_dilation

from rotaframe import (
    Convention,
    ConversionError,
    FrameError,
    InvalidRotationError,
    Point,
    Quaternion,
    RotationArray,
    Transform,
    Uncertain,
    Vector,
    plot,
)
from rotaframe.interpolate import Trajectory
from rotaframe.tree import FrameTree
from tests.support import ROOT, random_poses
from tests.uncertain.reference import random_uncertain

ZYX = Convention.ZYX_ROTATING


@pytest.fixture(autouse=True)
def rendered():
    yield
    for number in pyplot.get_fignums():
        pyplot.figure(number).canvas.draw()
    pyplot.close("all")


def test_a_triad_runs_from_the_origin_along_the_columns():
    pose = Transform(Quaternion.random(1), (5, -2, 3))
    ax = plot.axes(pose, plot.axes(Quaternion.identity()), length=2)
    assert [line.get_color() for line in ax.lines] == ["red", "green", "blue"] * 2
    for line, column in zip(ax.lines[3:], pose.matrix.T, strict=False):
        start, end = np.transpose(line.get_data_3d())
        assert_allclose([start, end - start], [(5, -2, 3), 2 * column[:3]])
    limits = np.array([ax.get_xlim(), ax.get_ylim(), ax.get_zlim()])
    assert np.ptp(np.diff(limits)) < 1e-12
    assert (limits[:, 0] < (0, -2, 0)).all()
    assert (limits[:, 1] > (5, 1, 3)).all()


def test_a_triad_needs_3d_axes():
    with pytest.raises(TypeError, match="3d"):
        plot.axes(Quaternion.identity(), pyplot.gca())


@pytest.mark.parametrize(("top_pitch", "marked"), [(60, False), (120, True)])
def test_angles_are_continuous_and_the_lock_is_marked(top_pitch, marked):
    times = np.linspace(0, 1, 200)
    degrees = np.outer(times, (500, top_pitch, -30))
    ax = plot.angles(times, RotationArray.from_euler(ZYX, degrees, degrees=True), ZYX)
    assert_allclose([line.get_ydata() for line in ax.lines], degrees.T, atol=1e-9, rtol=0)
    assert any("lock" in text.get_text() for text in ax.get_legend().get_texts()) == marked
    for shading in ax.collections:
        assert_allclose(
            shading.get_paths()[0].get_extents().intervalx, (85 / 120, 95 / 120), atol=0.01, rtol=0
        )


@pytest.mark.parametrize("count", [1, 3, 500])
def test_a_trajectory_is_its_path_with_triads_from_end_to_end(count):
    poses = random_poses(count)
    path, *triads = plot.trajectory(Trajectory(range(count), poses) if count > 1 else poses).lines
    assert_allclose(np.transpose(path.get_data_3d()), poses.origins)
    assert len(triads) == 3 * min(count, 16)
    for line, pose in ((triads[0], poses[0]), (triads[-3], poses[-1])):
        start, end = (Point(*xyz) for xyz in np.transpose(line.get_data_3d()))
        assert start == pose.origin
        assert_allclose((end - start).normalized(), pose @ Vector(1, 0, 0), atol=1e-14, rtol=0)
    with pytest.raises(InvalidRotationError, match="no poses"):
        plot.trajectory([])


def test_a_tree_joins_each_frame_to_its_parent_and_its_names_stay_text():
    tree, poses, odd = FrameTree(), random_poses(3), r"$\nonsense{$"
    tree.extend("map", "base", Trajectory([0, 1], poses[:2]))
    tree.fix("base", odd, poses[2])
    tree.fix("island", "palm", poses[2])
    ax = plot.tree(tree, "base", at=0)
    assert [label.get_text() for label in ax.texts] == ["map", "base", odd]
    joins = [np.transpose(line.get_data_3d()) for line in ax.lines if line.get_linestyle() == ":"]
    expected = [[poses[0].inverse().origin, (0, 0, 0)], [(0, 0, 0), poses[2].origin]]
    assert_allclose(joins, expected, atol=1e-14, rtol=0)
    assert len(ax.lines) == 2 + 3 * 3
    with pytest.raises(FrameError, match="unknown"):
        plot.tree(tree, "moon")


def drawn_points(ax):
    centre, *rings = (np.transpose(line.get_data_3d()) for line in ax.lines)
    return centre[0], np.concatenate(rings)


@pytest.mark.parametrize("cls", [Point, Transform])
def test_an_ellipsoid_lies_at_its_number_of_deviations(cls):
    value = random_uncertain(cls, 0)
    covariance = value.as_ros()[:3, :3]
    centre, points = drawn_points(plot.uncertainty(value, sigmas=2.5))
    assert tuple(centre) == tuple(getattr(value.mean, "origin", value.mean))
    offsets = points - centre
    assert_allclose((offsets @ np.linalg.inv(covariance) * offsets).sum(axis=1), 2.5**2)
    assert_allclose(np.abs(offsets).max(axis=0), 2.5 * np.sqrt(covariance.diagonal()), rtol=0.05)


@pytest.mark.parametrize("deviations", [(2, 1, 0), (0, 3, 0), (0, 0, 0)])
def test_a_flat_ellipsoid_stays_flat(deviations):
    tilt = Transform(Quaternion.random(3), (1, 2, 3))
    ax = plot.uncertainty(tilt @ Uncertain.from_deviations(Point(0, 0, 0), linear=deviations))
    reach = np.abs(tilt.inverse().apply(drawn_points(ax)[1])).max(axis=0)
    assert_allclose(reach, deviations, atol=1e-7, rtol=0)


def test_an_ellipsoid_needs_a_place_and_a_size():
    point = random_uncertain(Point, 0)
    for value in (point.mean, random_uncertain(Vector, 0), random_uncertain(Quaternion, 0)):
        with pytest.raises(ConversionError, match="an uncertain Point or Transform"):
            plot.uncertainty(value)
    for sigmas, words in [(0, "positive"), (np.nan, "not finite"), (1.7e308, "overflows")]:
        with pytest.raises(InvalidRotationError, match=words):
            plot.uncertainty(Uncertain(point.mean, 9 * np.eye(3)), sigmas=sigmas)
    assert not pyplot.get_fignums()


def coloured(path):
    """Where a picture is mostly red, green or blue. Its text, grid and panes are grey."""
    rgb = pyplot.imread(path)[..., :3]
    return (rgb == rgb.max(axis=-1, keepdims=True)) & (np.ptp(rgb, axis=-1, keepdims=True) > 0.2)


def shows_the_same(first, second):
    """Nearly all ink of each colour has the like nearby, since Matplotlib's layouts vary."""
    return all(
        (ink & binary_dilation(other, np.ones((3, 3, 1)), 12)).sum() > 0.95 * ink.sum() > 0
        for ink, other in [(first, second), (second, first)]
    )


def test_the_pictures_example_draws_the_manuals_pictures(tmp_path):
    runpy.run_path(str(ROOT / "docs/examples/pictures.py"))["main"](tmp_path)
    names = {path.name for path in (ROOT / "docs/images").glob("*.png")} - {"speed.png"}
    assert {path.name for path in tmp_path.iterdir()} == names
    for name in names:
        drawn, shown = coloured(tmp_path / name), coloured(ROOT / "docs/images" / name)
        assert shows_the_same(drawn, shown), name
        for spoilt in (np.zeros_like(drawn), drawn[:, ::-1], np.roll(drawn, 1, axis=-1)):
            assert not shows_the_same(spoilt, shown), name
