import numpy as np
import pytest
from matplotlib import pyplot
from numpy.testing import assert_allclose

from rotaframe import Convention, Quaternion, RotationArray, Transform, plot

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
