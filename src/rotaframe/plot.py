"""Pictures of rotations, with Matplotlib. Install the ``plot`` extra."""

from collections.abc import Iterable

import numpy as np

from rotaframe import AnyRotation, Convention, RotationArray, Transform
from rotaframe._engines import numpy_math
from rotaframe._engines.trees import Tree
from rotaframe._errors import missing_extra
from rotaframe._formulas import euler_solutions
from rotaframe._input import arrays, faults, meanings, reals, timestamps
from rotaframe._input.aliases import Real, Times
from rotaframe._values.frame import A, B, Child, Parent

try:
    from matplotlib import pyplot
    from matplotlib.axes import Axes
    from mpl_toolkits.mplot3d import Axes3D
except ImportError as _error:
    raise missing_extra("rotaframe.plot", "Matplotlib", "plot") from _error

__all__ = ["angles", "axes"]

_COLOURS = {"x": "red", "y": "green", "z": "blue"}
_NEAR_LOCK_DEGREES = 5


def axes(
    value: AnyRotation[A, B] | Transform[A, B], ax: Axes | None = None, *, length: Real = 1.0
) -> Axes:
    """Draw frame B's x, y and z axes in red, green and blue, in A coordinates.

    Pass the returned 3D axes back as ``ax`` to add more frames to the picture.

    Examples
    --------
    >>> from rotaframe import plot
    >>> ax = plot.axes(Quaternion.identity())
    >>> ax = plot.axes(Transform(Quaternion.about_z(0.5), (2, 0, 0)), ax, length=0.5)
    >>> len(ax.lines)
    6
    """
    pose: Transform[A, B] = value if isinstance(value, Transform) else Transform(value, (0, 0, 0))
    tips = pose.apply(reals.real(length, "the length", meanings.LENGTH) * np.eye(3))
    if ax is None:
        ax = pyplot.figure().add_subplot(projection="3d")
    if not isinstance(ax, Axes3D):
        raise faults.wrong_type("ax", "3D axes", ax, 'Create them with projection="3d".')
    for tip, colour in zip(tips, _COLOURS.values(), strict=True):
        ax.plot(*zip(pose.translation, tip, strict=True), color=colour, linewidth=2.5)

    # Equal ranges in a cubic box, so that right angles look right.
    low = np.array([*ax.xy_dataLim.min, ax.zz_dataLim.intervalx[0]])
    high = np.array([*ax.xy_dataLim.max, ax.zz_dataLim.intervalx[1]])
    reach = 0.55 * (float((high - low).max()) or 1.0)
    x, y, z = ((middle - reach, middle + reach) for middle in (low + high) / 2)
    ax.set(xlim=x, ylim=y, zlim=z, xlabel="x", ylabel="y", zlabel="z", box_aspect=(1, 1, 1))
    ax.locator_params(nbins=4)
    return ax


def angles(
    times: Times,
    rotations: Iterable[AnyRotation[Parent, Child]],
    convention: Convention,
    ax: Axes | None = None,
) -> Axes:
    """Draw continuous Euler angles over time, in degrees.

    Samples within 5 degrees of gimbal lock are marked: the outer angles swing fast there, however
    slowly the body turns.

    Examples
    --------
    >>> from rotaframe import plot
    >>> times = np.linspace(0, 2, 50)
    >>> pitching = RotationArray.from_axis_angles((0, 1, 0.02), times)
    >>> plot.angles(times, pitching, Convention.ZYX_ROTATING).get_title()
    'ZYX_ROTATING'
    """
    radians = RotationArray(rotations).as_euler(convention, continuous=True)
    when = timestamps.read_times(times).exact.real
    arrays.same_length("times", len(when), "rotations", len(radians))
    if ax is None:
        ax = pyplot.figure(layout="constrained").add_subplot()
    degrees = np.degrees(radians)
    for column, place, axis in zip(
        degrees.T, ("first", "second", "third"), convention.axes, strict=True
    ):
        style = "--" if place == "third" and not convention.alt else "-"
        ax.plot(when, column, style, color=_COLOURS[axis], label=f"{place}, about {axis}")

    xp: Tree = numpy_math
    distance = euler_solutions.lock_distance(xp, radians.T[1], convention._layout)
    near = np.degrees(distance) <= _NEAR_LOCK_DEGREES
    if near.any():
        label = f"within {_NEAR_LOCK_DEGREES}° of gimbal lock"
        # The edge keeps a single sample visible.
        ax.fill_between(
            when,
            0,
            1,
            where=near,
            transform=ax.get_xaxis_transform(),
            facecolor="0.88",
            edgecolor="0.7",
            label=label,
        )
    ax.set(xlabel="time", ylabel="degrees", title=convention.name)
    ax.legend()
    return ax
