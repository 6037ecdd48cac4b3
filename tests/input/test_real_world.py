"""Input as other libraries hand it over."""

import collections
import datetime
import json
import math

import astropy.table
import astropy.units as u
import attrs
import msgspec
import numpy as np
import pandas as pd
import pint
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation as SciPy

from rotaframe import (
    AxisAngle,
    Convention,
    ConventionMatch,
    ConversionError,
    InvalidRotationError,
    Point,
    PointArray,
    Quaternion,
    RotaframeError,
    Rotation,
    RotationArray,
    RotationVector,
    Transform,
    Twist,
    TwistArray,
    Vector,
    Wrench,
    WrenchArray,
    decompose,
    fit,
    identify,
)
from rotaframe.extras import Gibbs, SixD
from rotaframe.interpolate import Slerp, Spline
from rotaframe.kinematics import body_rates, integrate
from rotaframe.serialize import from_dict, to_dict
from tests.support import FIVE, name_of

PINT = pint.UnitRegistry()
ZYX = Convention.ZYX_ROTATING
Q, LEVEL = Quaternion.about_z(0.5), Quaternion.identity()
ENDS = [LEVEL, Quaternion.about_z(1)]
both_libraries = pytest.mark.parametrize("unit", [PINT.Unit, u.Unit], ids=["pint", "astropy"])


@pytest.mark.parametrize("form", FIVE, ids=name_of)
def test_anything_with_an_array_is_rotated_and_keeps_its_shape(form):
    r, expected = Q.to(form), SciPy.from_rotvec([0, 0, 0.5]).apply([1, 2, 3])
    assert_allclose(r @ pd.Series([1, 2, 3]), expected, atol=1e-15, rtol=0)
    for shape in ((3, 1), (1, 3)):
        found = r @ np.reshape([1, 2, 3], shape)
        assert found.shape == shape
        assert_allclose(found.ravel(), expected, atol=1e-15, rtol=0)
    for left in (Transform(r, (0, 0, 0)), RotationArray([r])):
        with pytest.raises(ConversionError, match="apply"):
            left @ pd.Series([1, 2, 3])


@both_libraries
def test_degrees_are_not_read_as_radians(unit):
    degree = unit("deg")
    assert Quaternion.about_z(90 * degree) == Quaternion.about_z(math.pi / 2)
    assert RotationVector.from_array([0, 90 * degree, 1 * unit("rad")]) == RotationVector(
        0, math.pi / 2, 1
    )
    assert not Q.is_close(LEVEL, 20 * degree)
    path = integrate(LEVEL, np.array([[0, 0, 90]]) * (degree / unit("s")), 10 * unit("ms"))
    assert path[-1].magnitude == pytest.approx(math.radians(0.9), rel=1e-15)
    assert Vector(0, 0, 90 * degree / unit("s")).z == math.pi / 2
    assert identify(np.array([90, 0, 0]) * degree, Quaternion.about_x(math.pi / 2))[0].degrees


@both_libraries
def test_lengths_stay_in_their_unit_but_must_share_it(unit):
    assert Transform(Q, np.array([1, 2, 3]) * unit("mm")).translation == Vector(1, 2, 3)
    assert Point(1 * unit("mm"), 0, 2 * unit("mm")) == Point(1, 0, 2)
    for make in (Point, Vector, lambda *xyz: Q.apply([xyz])):
        with pytest.raises(ConversionError, match="mixes"):
            make(1 * unit("m"), 5 * unit("cm"), 0)


@both_libraries
def test_a_quantity_of_the_wrong_dimension_is_refused(unit):
    for call in (
        lambda: Point(1 * unit("s"), 0, 0),
        lambda: Gibbs(1 * unit("deg"), 0, 0),
        lambda: Q ** (2 * unit("deg")),
        lambda: integrate(Q, [[0, 0, 1]], 1 * unit("m")),
        lambda: integrate(Q, np.ones((1, 3)) * unit("Hz"), 1),
        lambda: Slerp(np.array([0, 1]) * unit("m"), ENDS),
    ):
        with pytest.raises(ConversionError):
            call()
    assert Q ** ((5 * unit("ms")) / (1 * unit("s"))) == Q**0.005


def test_the_unit_of_a_table_column_counts():
    column = astropy.table.Column([90.0], unit="deg")
    assert RotationArray.from_axis_angles((0, 0, 1), column).magnitude == pytest.approx(math.pi / 2)


@pytest.mark.parametrize(
    "step",
    [np.timedelta64(10, "ms"), datetime.timedelta(milliseconds=10), pd.Timedelta("10ms")],
    ids=repr,
)
def test_a_duration_counts_in_seconds(step):
    expected = integrate(LEVEL, [[0, 0, 1]] * 2, 0.01)
    for dt in (step, [step, 0.01], pd.Series([step, step])):
        assert integrate(LEVEL, [[0, 0, 1]] * 2, dt) == expected
    assert Vector(0, 0, 1) * step == Vector(0, 0, 0.01)
    for call in (Quaternion.about_z, lambda n: Point.from_array([n, 0, 0]), RotationArray.identity):
        with pytest.raises(ConversionError):
            call(step)


@pytest.mark.parametrize("kind", [Slerp, Spline])
def test_dates_keep_every_nanosecond(kind):
    start, tick = np.datetime64("2026-03-01T12:00:00.123456789"), np.timedelta64(1, "ns")
    stamps = start + tick * np.array([0, 10])
    zoned = pd.DatetimeIndex(stamps, tz="UTC").tz_convert("Asia/Tokyo")
    for times in (stamps, list(stamps), pd.Series(stamps), zoned, pd.Series(zoned), list(zoned)):
        path = kind(times, ENDS)
        assert path(start + 3 * tick).magnitude == pytest.approx(0.3, rel=1e-13)
        assert path.body_rate(pd.Timestamp(start)).z == pytest.approx(1e8, rel=1e-13)
        assert body_rates(ENDS, times)[0, 2] == pytest.approx(1e8, rel=1e-13)
        with pytest.raises(InvalidRotationError, match=r"\.123456800 is outside.*\.123456799"):
            path(start + 11 * tick)


def test_an_instant_is_the_same_in_any_unit():
    ends = np.array(["1969-07-20T20:17:40.1", "2026-03-01T12:00:00.3"], "datetime64[ms]")
    path = Slerp(ends, ENDS)
    for times in (ends.astype("datetime64[ns]"), ends.tolist()):
        assert path(times) == path(ends)
    assert Slerp(np.array([0, 100], "timedelta64[ms]"), ENDS)(0.1) == ENDS[1]
    stamps = PINT.Quantity(np.array([0, 10]) + 1_700_000_000_000_000_000, "ns")
    assert body_rates(ENDS, stamps)[0, 2] == pytest.approx(1e8, rel=1e-13)


def test_times_that_mean_nothing_are_refused():
    date = np.datetime64("2026-03-01")
    for times, words in [
        ([date, np.datetime64("NaT", "D")], "NaT"),
        ([pd.Timestamp(date), pd.NaT], "NaT"),
        (np.array([1, 2], "timedelta64[M]"), "seconds"),
        ([date, np.timedelta64(1, "s")], "mixes dates"),
    ]:
        with pytest.raises(RotaframeError, match=words):
            Slerp(times, ENDS)
    with pytest.raises(ConversionError, match="Subtract"):
        integrate(Q, [[0, 0, 1]], date)


def test_a_float_within_rounding_of_an_end_is_that_end():
    stamps = [1700000000000000100, 1700000001000000210]
    path = Slerp(stamps, ENDS)
    assert path(np.linspace(*stamps, 3))[::2] == path(stamps)
    assert Slerp([0, 0.3], ENDS)(0.1 * 3) == Slerp([0, 0.3], ENDS)(0.3)
    for outside in (1700000000000000000, float(stamps[0] - 1000)):
        with pytest.raises(InvalidRotationError, match=f"{int(outside)} is.*{stamps[0]} to"):
            path(outside)


@pytest.mark.parametrize("label", ["{}", "q{}", " q_RS_{} []", "pose.orientation.{}"])
def test_labels_that_contradict_the_call_are_refused(label):
    table = pd.DataFrame([[0, 0, 0, 1]] * 2, columns=[label.format(axis) for axis in "xyzw"])
    assert RotationArray.from_xyzw(table) == RotationArray.identity(2)
    assert Quaternion.from_xyzw(table.iloc[0]) == LEVEL
    for call in (
        lambda: RotationArray.from_wxyz(table),
        lambda: RotationArray.from_wxyz([table.iloc[0]]),
        lambda: Quaternion.from_wxyz(table.iloc[0]),
        lambda: Quaternion.from_wxyz(table.iloc[:1].T),
        lambda: Quaternion.from_wxyz(collections.namedtuple("Row", "x y z w")(0, 0, 0, 1)),
    ):
        with pytest.raises(InvalidRotationError, match=r"labelled.*order w, x, y, z"):
            call()


def test_labelled_euler_angles_must_be_in_the_conventions_order():
    table = pd.DataFrame([[0.1, 0.2, 0.3]], columns=["roll_rad", "pitch_rad", "yaw_rad"])
    assert len(RotationArray.from_euler(Convention.XYZ_STATIC, table)) == 1
    with pytest.raises(InvalidRotationError, match="order z, y, x"):
        RotationArray.from_euler(ZYX, table)


def test_one_of_our_values_is_not_read_as_another():
    turn, matrix, points = RotationVector(0, 0, 0.5), Rotation.identity(), [Point(1, 2, 3)]
    for call in (
        lambda: RotationArray.from_euler(ZYX, [turn]),
        lambda: RotationArray.from_rotation_vectors(matrix),
        lambda: RotationArray.from_wxyz([Q]),
        lambda: RotationArray.from_wxyz(RotationArray([Q])),
        lambda: Transform(Q, turn),
        lambda: Q.apply([matrix]),
        lambda: Q.apply([points]),
        lambda: integrate(Q, points, 1),
        lambda: decompose.to_davenport(Q, matrix),
    ):
        with pytest.raises(ConversionError, match="cannot be or hold"):
            call()
    with pytest.raises(ConversionError, match="align_points"):
        fit.align(sources=points, targets=points)
    assert RotationArray.from_rotation_vectors([turn])[0].is_close(turn)
    assert RotationArray.from_matrices([matrix])[0] == LEVEL


def test_a_scipy_rotation_is_named_with_its_remedy():
    one, stack = SciPy.identity(), SciPy.identity(2)
    for call in (
        lambda: Q.angle_to(one),
        lambda: Q @ one,
        lambda: Transform(one, (0, 0, 0)),
        lambda: Transform.identity() @ one,
        lambda: RotationArray(stack),
        lambda: RotationArray([Q]) @ one,
        lambda: Rotation(one),
        lambda: fit.mean([one]),
    ):
        with pytest.raises(ConversionError, match=r"SciPy's Rotation.*convert"):
            call()


def test_opencvs_stacks_of_vectors():
    v = np.arange(6.0).reshape(2, 3)
    for stack in (v[:, :, None], v[:, None]):
        assert RotationArray.from_rotation_vectors(stack) == RotationArray.from_rotation_vectors(v)


def test_a_list_that_holds_itself_is_refused():
    endless = []
    endless += [endless, endless]
    with pytest.raises(InvalidRotationError, match="too deep"):
        Q.apply(endless)


def test_a_pose_inverted_in_float32_is_accepted():
    for seed in range(50):
        pose = Transform(Quaternion.random(seed), np.random.default_rng(seed).normal(0, 3, 3))
        m = pose.matrix.astype(np.float32)
        m[3, 3] = 0.99999994
        for inverse in (np.linalg.inv(m), np.linalg.inv(m.T).T):
            assert Transform.from_matrix(inverse).is_close(pose.inverse(), 1e-5)
    with pytest.raises(InvalidRotationError, match="transposed"):
        Transform.from_matrix(Transform(Q, (0, 0.001, 0)).matrix.T)


def test_a_scaled_pose_is_refused_as_that():
    with pytest.raises(InvalidRotationError, match=r"scaled by 0\.8") as caught:
        Transform.from_matrix(np.diag([0.8, 0.8, 0.8, 1]))
    assert "math.inf" not in str(caught.value)


def test_the_legacy_generator_is_accepted():
    for make in (Quaternion.random, lambda rng: RotationArray.random(3, rng)):
        first, again, other = (make(np.random.RandomState(seed)) for seed in (0, 0, 1))
        assert first == again != other


@pytest.mark.parametrize(
    ("cls", "fields"),
    [
        (Quaternion, {"w": 2, "x": 0, "y": 0, "z": 2}),
        (Rotation, {"rows": (-np.eye(3)).tolist()}),
        (AxisAngle, {"axis": {"x": 0, "y": 0, "z": 0}, "angle": 1}),
        *[(cls, {"x": math.nan, "y": 0, "z": 0}) for cls in (RotationVector, Vector, Point, Gibbs)],
        (SixD, dict.fromkeys(("first_column", "second_column"), dict.fromkeys("xyz", 1))),
        (Transform, {"rotation": dict.fromkeys("wxyz", 0), "translation": dict.fromkeys("xyz", 0)}),
    ],
)
def test_a_decoder_that_skips_the_initialiser_still_validates(cls, fields):
    with pytest.raises(msgspec.ValidationError, match=r"length|reflection|zero|not finite"):
        msgspec.msgpack.decode(msgspec.msgpack.encode(fields), type=cls)


def test_a_decoded_value_is_repaired_like_any_other():
    assert msgspec.json.decode(b'{"w":1.01,"x":0,"y":0,"z":0}', type=Quaternion) == LEVEL


def test_subclasses_and_records_validate_too():
    @attrs.frozen
    class Tagged(Quaternion):
        tag: str

    twist = Twist((0, 0, 1), (1, 2, 3))
    assert twist.linear == Vector(1, 2, 3)
    for call in (
        lambda: Tagged(w=2, x=0, y=0, z=0, tag=""),
        lambda: twist._replace(linear=(math.nan, 0, 0)),
        lambda: ConventionMatch("zyx", True, True, 0.0),
        lambda: ConventionMatch(ZYX, True, True, math.nan),
    ):
        with pytest.raises(RotaframeError):
            call()


def test_an_encoder_loses_no_rows():
    batch = RotationArray.random(3, 0)
    written = json.loads(msgspec.json.encode({"log": batch}, enc_hook=to_dict))
    assert from_dict(written["log"], RotationArray) == batch
    with pytest.raises(TypeError):
        msgspec.json.encode(batch)


def test_twists_add_and_scale():
    twist = Twist((0, 0, 1), (1, 2, 3))
    for double in (twist * 2, 2 * twist, np.float64(2) * twist, twist + twist):
        assert repr(double) == repr(Twist((0, 0, 2), (2, 4, 6)))


def test_labels_on_twists_and_dual_quaternions():
    def labelled(names):
        return pd.Series(np.eye(len(names.split()))[0], names.split())

    assert Twist.from_array(labelled("wx wy wz vx vy vz")).angular.x == 1
    assert Transform.from_dual_wxyz(labelled("qw qx qy qz dw dx dy dz")) == Transform()
    for names in ("linear.x linear.y linear.z angular.x angular.y angular.z", "vx vy vz wx wy wz"):
        with pytest.raises(InvalidRotationError, match="order angular, linear"):
            Twist.from_array(labelled(names))
    with pytest.raises(InvalidRotationError, match="order w, x, y, z"):
        Transform.from_dual_wxyz(labelled("qx qy qz qw dx dy dz dw"))


def test_a_gap_in_a_nullable_table_is_a_missing_point():
    table = pd.DataFrame({"x": [1, None], "y": [2, 1], "z": [3, 1]}, dtype="Float64")
    assert PointArray(table, missing="drop") == PointArray([[1, 2, 3]])
    with pytest.raises(InvalidRotationError, match=r"row 1.*not finite"):
        PointArray(table)


def test_a_memoryview_and_an_empty_mask():
    assert Rotation(memoryview(np.eye(3))) == Rotation.identity()
    assert len(RotationArray.identity(2)[np.array([], bool)]) == 0


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("heading pitch roll", "heading roll pitch"),
        ("Heading_true Pitch_deg Roll_deg", "Roll_deg Pitch_deg Heading_true"),
        ("azimuth elevation bank", "bank elevation azimuth"),
        ("y p r", "r p y"),
        ("rz ry rx", "rx ry rz"),
    ],
)
def test_other_names_of_angles(right, wrong):
    assert len(RotationArray.from_euler(ZYX, pd.DataFrame([[1, 2, 3]], columns=right.split()))) == 1
    with pytest.raises(InvalidRotationError, match="order z, y, x"):
        RotationArray.from_euler(ZYX, pd.DataFrame([[1, 2, 3]], columns=wrong.split()))


@pytest.mark.parametrize(
    "labels",
    [
        "q_x q_y q_z qw",
        "q1 q2 q3 q0",
        "i j k real",
        "qx qy qz qs",
        "qx qy qz w",
        "quat_x quat_y quat_z scalar",
    ],
)
def test_other_names_of_a_quaternions_components(labels):
    row = pd.Series([0, 0, 0, 1], labels.split())
    assert Quaternion.from_xyzw(row) == Quaternion.from_wxyz(row.iloc[[3, 0, 1, 2]]) == LEVEL
    with pytest.raises(InvalidRotationError, match="order w, x, y, z"):
        Quaternion.from_wxyz(row)


@pytest.mark.parametrize("pattern", ["{}", "column_{}", "f{}", "q[{}]", "rot_{}"])
def test_numbered_columns_say_nothing_of_the_order(pattern):
    row = pd.Series([0, 0, 0, 1, 0, 0, 0], map(pattern.format, range(7)))
    assert Quaternion.from_xyzw(row[:4]) == LEVEL
    assert Quaternion.from_wxyz(row[:4]).z == 1
    for six in (row[:6], row[1:]):
        assert (
            Twist.from_array(six).as_array().tolist() == Wrench.from_array(six).as_array().tolist()
        )


@pytest.mark.parametrize(
    "labels",
    [
        "imu_link_wx imu_link_wy imu_link_wz odom_vx odom_vy odom_vz",
        "base_link_roll base_link_pitch base_link_yaw vel_x vel_y vel_z",
        "p q r quadrotor_u quadrotor_v quadrotor_w",
        "a b c flange_x flange_y flange_z",
    ],
)
def test_words_within_other_words_contradict_nothing(labels):
    assert Twist.from_array(pd.Series(range(6), labels.split())) == Twist((0, 1, 2), (3, 4, 5))


def test_a_twists_labels_are_not_read_as_a_wrench():
    with pytest.raises(InvalidRotationError, match="is a twist"):
        Wrench.from_array(pd.Series(range(6), ["wx", "wy", "wz", "vx", "vy", "vz"]))


def three(pattern):
    return " ".join(map(pattern.format, "xyz"))


@pytest.mark.parametrize(
    ("single", "batch", "linear", "angular"),
    [
        (Twist, TwistArray, three("v{}"), "vroll vpitch vyaw"),
        (Twist, TwistArray, three("{}"), three("r{}")),
        (Twist, TwistArray, three("t{}"), three("R{}")),
        (Twist, TwistArray, three("v_{}[m/s]"), three("w_{}[rad/s]")),
        (Twist, TwistArray, three("field.twist.linear.{}"), three("field.twist.angular.{}")),
        (Twist, TwistArray, "u v w", "p q r"),
        (Twist, TwistArray, three("d{}"), "droll dpitch dyaw"),
        (Twist, TwistArray, "v1 v2 v3", "w1 w2 w3"),
        (Twist, TwistArray, "surge sway heave", "p q r"),
        (Wrench, WrenchArray, "F1 F2 F3", "T1 T2 T3"),
        (Wrench, WrenchArray, three("F{}"), three("T{}")),
        (Wrench, WrenchArray, three("f{}(N)"), three("m{}(Nm)")),
        (Wrench, WrenchArray, three("wrench.force.{}"), three("wrench.torque.{}")),
    ],
)
def test_six_numbers_labelled_with_the_linear_part_first(single, batch, linear, angular):
    table = pd.DataFrame([range(6)], columns=f"{angular} {linear}".split())
    assert batch.from_array(table)[0] == single.from_array(table.iloc[0])
    for order in ([3, 4, 5, 0, 1, 2], [0, 1, 2, 5, 4, 3])[: 1 + ("x" in linear)]:
        for call in (batch.from_array, lambda table: single.from_array(table.iloc[0])):
            with pytest.raises(InvalidRotationError, match="labelled"):
                call(table.iloc[:, order])
    if single is Wrench:
        with pytest.raises(InvalidRotationError, match="is a wrench"):
            TwistArray.from_array(table)


@pytest.mark.peers
@pytest.mark.parametrize(
    ("module", "make"),
    [
        ("pyarrow", lambda pa, columns: pa.table(columns)),
        ("pyarrow", lambda pa, columns: pa.record_batch(columns)),
        ("polars", lambda pl, columns: pl.DataFrame(columns)),
        ("polars", lambda pl, columns: pl.DataFrame(columns).to_struct()),
        ("xarray", lambda xr, columns: xr.DataArray(pd.DataFrame(columns))),
        (
            "xarray",
            lambda xr, columns: xr.DataArray(
                np.transpose([*columns.values()]), {"name": ("part", [*columns])}, ("row", "part")
            ),
        ),
    ],
)
@pytest.mark.parametrize("rows", [2, 4])
def test_the_labels_of_other_tables(module, make, rows):
    columns = {axis: [float(axis == "w")] * rows for axis in "xyzw"}
    table = make(pytest.importorskip(module), columns)
    assert RotationArray.from_xyzw(table) == RotationArray.identity(rows)
    with pytest.raises(InvalidRotationError, match="labelled x, y, z, w"):
        RotationArray.from_wxyz(table)


@pytest.mark.peers
def test_units_inside_xarray_and_from_unyt():
    xarray, unyt = map(pytest.importorskip, ("xarray", "unyt"))
    for make in (lambda *given: xarray.DataArray(PINT.Quantity(*given)), unyt.unyt_array):
        angles, expected = make(np.array([90.0]), "degree"), Quaternion.about_z(math.pi / 2)
        assert Quaternion.about_z(angles[0]).is_close(expected, 1e-15)
        assert RotationArray.about_z(angles).is_close(expected, 1e-15).all()
        assert Slerp([0, 1], ENDS).at(make(np.array([500.0]), "ms")[0]) == Slerp([0, 1], ENDS)(0.5)
        assert Point.from_array(make(np.array([1.0, 2, 3]), "mm")) == Point(1, 2, 3)
        assert LEVEL ** make(np.array([2.0]), "dimensionless")[0] == LEVEL
        with pytest.raises(ConversionError, match="not a quantity in"):
            RotationArray.about_z(make(np.array([90.0]), "kg"))


def test_a_unit_that_cannot_be_read_is_not_dropped():
    class Measured(np.ndarray):
        units = object()

    numbers = np.array([90.0, 0, 0]).view(Measured)
    assert Point.from_array(numbers) == Point(90, 0, 0)
    with pytest.raises(ConversionError, match="unit that cannot be read"):
        RotationVector.from_array(numbers)


def test_a_cloud_with_named_fields():
    fields = [("intensity", "u1"), ("z", "f4"), ("y", ">f4"), ("x", "f8"), ("ring", "u2")]
    cloud = np.array([(9, 3, 2, 1, 7), (9, math.nan, 0, 0, 7), (9, 6, 5, 4, 7)], fields)
    assert PointArray(cloud, missing="drop") == PointArray([[1, 2, 3], [4, 5, 6]])
    assert Point.from_array(cloud[0]) == Point(1, 2, 3)
    for mover in (LEVEL, Transform(), RotationArray.identity(2)):
        assert mover.apply(cloud[::2].view(np.recarray)).tolist() == [[1, 2, 3], [4, 5, 6]]
    assert Transform().apply(cloud.reshape(3, 1), missing="keep").shape == (3, 1, 3)
    for call, given in (
        (PointArray, cloud[["x", "y"]]),
        (RotationArray.from_rotation_vectors, cloud),
    ):
        with pytest.raises(ConversionError, match="Stack the fields"):
            call(given)
    for call in (PointArray, Transform().apply):
        with pytest.raises(InvalidRotationError, match=r"rows\[:, :3\]"):
            call(np.ones((5, 4)))
