import math
import re

import numpy as np
import pytest
from scipy.spatial.transform import Rotation as SciPy

from rotaframe import Frame, FrameError, files
from tests.files.samples import CLEAN, NAMES, ROWS, joined, read, refusal
from tests.support import gap


class Odom(Frame, frame_id="odom"): ...


class Base(Frame, frame_id="base_link"): ...


def named(time, position, quaternion):
    return [time, *map(position.format, "xyz"), *map(quaternion.format, "xyzw")]


@pytest.mark.parametrize(
    "names",
    [
        named("t", "{}", "q{}"),
        named("Time (s)", "Position {} (m)", "Orientation {}"),
        named("#timestamp [s]", "p_RS_R_{} [m]", "q_RS_{} []"),
        named("%time", "field.pose.position.{}", "field.pose.orientation.{}"),
        named("stamp", "field.transform.translation.{}", "field.transform.rotation.{}"),
        named("__time", "/odom/pose/pose/position/{}", "/odom/pose/pose/orientation/{}"),
        named("time_s", "pos_{}_m", "quat_{}"),
        named("TimeStamp", "pos{}", "rot{}"),
        named("seconds", "p{}", "q.{}"),
        named("sec", "{}_pos", "Quaternion{}"),
    ],
    ids=lambda names: names[1],
)
@pytest.mark.parametrize("seed", range(2))
def test_the_usual_names_in_any_order(names, seed):
    others = ["vel_x", "x [m/s]", "sigma_yaw", "angular_velocity.x", "frame_id", "", "yaw"]
    table = np.array([names + others, *(row + ["7"] * len(others) for row in ROWS)])
    order = np.random.default_rng(seed).permutation(table.shape[1])
    assert read(files.read_csv, joined(table[:, order], ",")) == CLEAN


def test_units_among_spaces_in_a_comment():
    header = "# time [s] x [m] y [m] z [m] qx qy qz qw\n"
    assert read(files.read_csv, header + joined(ROWS)) == CLEAN


def test_other_names():
    names = named("Uhr", "hand_{} [mm]", "Drehung {}")
    columns = dict(
        zip(named("time", "{}", "q{}"), named("uhr", "hand_{}", "Drehung {}"), strict=True)
    )
    assert read(files.read_csv, joined([names, *ROWS], ";"), columns=columns) == CLEAN
    assert "no column is known to hold time, x" in refusal(
        files.read_csv, joined([names, *ROWS], ";")
    )


def test_a_chosen_column_plays_no_other_role():
    text = joined([named("t", "pos_{}", "{}"), *ROWS], ",")
    assert read(files.read_csv, text, columns={f"q{part}": part for part in "xyzw"}) == CLEAN


@pytest.mark.parametrize(
    ("header", "options", "words"),
    [
        ("t,x,y,z,q0,q1,q2,q3,a", {}, "hold qx, qy, qz, qw, .* whether w comes first or last"),
        ("t,x,y,z,qx,qy,qz,a,b", {}, 'hold qw, .* columns={"qw": "its name"}'),
        ("t,x,y,z,qx,qy,qz,qw,time", {}, "each of 't', 'time' could hold time. Choose one"),
        ("t,x,y,z,qx,qy,qz,qw,gt_position_x", {}, "could hold x"),
        ("t,x,y,z,qx,qy,qz,qw,x", {}, "Rename one"),
        ("t,x,y,z,qx,qy,qz,qw,a", {"columns": {"x": "b"}}, "no column is named 'b'"),
        ("t,x,y,z,qx,qy,qz,qw,a", {"columns": {"x": "a", "y": "a"}}, "one column twice"),
        ("t,x [m],y [m],z [mm],qx,qy,qz,qw,a", {}, "differ in their unit"),
        ("t,x,y,z,roll,pitch,yaw [gon],a,b", {}, "no known unit"),
        ("t,x,y,z,roll,pitch,yaw_mrad,a,b", {}, "no known unit"),
        ("t,x,y,z,roll,pitch,yaw [rad],a,b", {"degrees": True}, "in radians, but degrees=True"),
        ("t,x,y,z,roll,pitch,yaw (deg),a,b", {}, "one has no unit. Pass degrees=True"),
        ("t,x,y,z,roll,pitch,heading,a,b", {}, "hold yaw"),
    ],
)
def test_what_is_open_to_doubt_is_refused(header, options, words):
    text = f"A title\n{header}\n" + joined(([*row, "0"] for row in ROWS), ",")
    assert re.search(f"line 2: .*{words}", refusal(files.read_csv, text, **options))


DEGREES = np.array([[10.0, -20, 170], [15, 80, -175], [-120, 5, 30]])


def with_angles(header, angles):
    rows = ([str(row), "1,2,3", *map(str, triple)] for row, triple in enumerate(angles))
    return f"{header}\n{joined(rows, ',')}"


@pytest.mark.parametrize(
    ("header", "angles", "options"),
    [
        ("t,x,y,z,roll,pitch,yaw", np.radians(DEGREES), {}),
        ("t,x,y,z,roll,pitch,yaw", DEGREES, {"degrees": True}),
        ("t,x,y,z,Yaw [deg],Pitch (°),roll_deg", DEGREES[:, ::-1], {}),
        ("t,x,y,z,rollDeg,pitch°,yaw [degrees]", DEGREES, {"degrees": True}),
        ("t,x,y,z,roll [deg],pitch [rad],yaw [deg]", DEGREES * (1, math.pi / 180, 1), {}),
        ("t,x,y,z,roll,pitch,yaw\ns,m,m,m,deg,deg,deg", DEGREES, {}),
        ("t,x,y,z,roll_deg,pitch_deg,psi_deg", DEGREES, {"columns": {"yaw": "psi_deg"}}),
    ],
)
def test_roll_pitch_and_yaw(header, angles, options):
    found = read(files.read_csv, with_angles(header, angles), **options)
    assert gap(found.poses.rotations, SciPy.from_euler("xyz", DEGREES, degrees=True)) < 1e-15


def test_a_degree_sign_in_windows_1252(tmp_path):
    text = with_angles("t,x,y,z,roll [°],pitch [°],yaw [°]", DEGREES)
    (path := tmp_path / "poses.csv").write_text(text, encoding="cp1252")
    assert files.read_csv(path) == read(files.read_csv, text)


def test_degrees_do_not_pass_for_radians_but_radians_may_wind_up():
    message = refusal(files.read_csv, with_angles("t,x,y,z,roll,pitch,yaw", DEGREES))
    assert re.search("line 4: roll leaps from 15 to -120.*degrees=True", message)
    wound = read(
        files.read_csv, with_angles("t,x,y,z,roll,pitch,yaw", np.outer(range(40), (0, 0, 1)))
    )
    assert gap(wound.poses[-1].rotation, SciPy.from_euler("z", 39)) < 1e-14


def test_the_quaternion_wins_over_angles_unless_columns_names_them():
    text = joined([[*NAMES, "roll,pitch,yaw"], *([*row, "0,0,0"] for row in ROWS)], ",")
    assert read(files.read_csv, text) == CLEAN
    assert not read(files.read_csv, text, columns={"yaw": "yaw"}).poses.rotations.magnitude.any()


STAMPS = [1_700_000_000_999_999_997 + row for row in range(len(ROWS))]


def odometry(children=("base_link",) * 8):
    """As ``rostopic echo -p`` prints it."""
    pose = named(
        "field.child_frame_id", "field.pose.pose.position.{}", "field.pose.pose.orientation.{}"
    )
    header = ["%time,field.header.seq,field.header.stamp,field.header.frame_id", *pose]
    rows = (
        [f"{stamp + 10**6},7,{stamp},/odom", child, *row[1:], "0.0,1.5"]
        for stamp, child, row in zip(STAMPS, children, ROWS, strict=True)
    )
    return joined([[*header, "field.pose.covariance0,field.twist.twist.linear.x"], *rows], ",")


def test_a_ros_message_counts_by_its_stamp():
    found = read(files.read_csv, odometry(), Odom, Base)
    assert (found.times.tolist(), found.poses) == (STAMPS, CLEAN.poses)
    received = read(files.read_csv, odometry(), columns={"time": "%time"})
    assert (received.times - found.times == 10**6).all()


@pytest.mark.parametrize("filler", ["", "\n# which is read line by line\n"])
def test_frames_that_the_rows_name_are_checked(filler):
    with pytest.raises(FrameError, match="line 2: it names the frame 'odom', but 'base_link'"):
        read(files.read_csv, odometry() + filler, Base, Odom)
    with pytest.raises(FrameError, match="line 5: it names the frame 'wheel', but line 2"):
        read(files.read_csv, odometry(["base_link"] * 3 + ["wheel"] * 5) + filler)


@pytest.mark.parametrize(
    "halves",
    ["#sec,nsec", "header.stamp.sec,header.stamp.nanosec", "header.stamp.secs,header.stamp.nsecs"],
)
def test_a_stamp_in_two_columns(halves):
    rows = [[*map(str, divmod(t, 10**9)), *row[1:]] for t, row in zip(STAMPS, ROWS, strict=True)]
    text = joined([[halves, *NAMES[1:]], *rows], ",")
    assert read(files.read_csv, text).times.tolist() == STAMPS
    assert "line 2: " in refusal(files.read_csv, text.replace(",999999997,", ",1999999997,"))
