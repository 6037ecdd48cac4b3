"""What is damaged, or in another format, is refused by its line, its cause and the remedy."""

import re

import numpy as np
import pytest

from rotaframe import InvalidRotationError, RotaframeError, TimeRangeError, files
from tests.files.samples import (
    CLEAN,
    CSV,
    KITTI,
    MATRICES,
    NAMES,
    ROWS,
    TUM,
    changed,
    joined,
    read,
    refusal,
    trajectory_of,
)

W_FIRST = [[*row[:4], row[7], *row[4:7]] for row in ROWS]
EUROC = [[f"140371552490714{row:04}", *fields[1:], *"0" * 9] for row, fields in enumerate(W_FIRST)]
EUROC_HEADER = (
    "#timestamp, p_RS_R_x [m], p_RS_R_y [m], p_RS_R_z [m], q_RS_w [], q_RS_x [], q_RS_y [], "
    f"q_RS_z []{', b [m s^-2]' * 9}\n"
)


def test_an_error_names_the_file_and_counts_every_line(tmp_path):
    (path := tmp_path / "run.txt").write_text("# a\n\n" + joined(changed(ROWS, 5, 2, "1.2.3")))
    with pytest.raises(InvalidRotationError) as caught:
        files.read_tum(path)
    assert str(caught.value).startswith(f"{path}, line 8: '1.2.3' is no number.")
    doubled = joined(changed(ROWS, 5, 2, "nan")).replace("\n", "\r\r\n")
    assert refusal(files.read_tum, doubled).startswith("the text, line 11: ")


@pytest.mark.parametrize(
    "header",
    [
        "# timestamp tx ty tz qw qx qy qz",
        "time,x,y,z,q_w,q_x,q_y,q_z",
        "# format: T X Y Z QW QX QY QZ (seconds and metres)",
        "# qx qy qz qw x y z",
        "# t x y z w x y z",
        "# quaternions are wxyz",
        "# t x y z q0 q1 q2 q3",
        "# t x y z roll pitch yaw speed",
        "# x y z time qx qy qz qw",
    ],
)
def test_tum_under_a_header_that_says_another_order(header):
    message = refusal(files.read_tum, f"# truth\n{header}\n# made today\n{joined(W_FIRST)}")
    assert re.search("line 2: it says .* TUM's order .* read_csv", message)


@pytest.mark.parametrize(
    "header",
    [
        "# converted from wxyz to xyzw",
        "# the source had qw qx qy qz\n# timestamp tx ty tz qx qy qz qw",
        "# t x y z x y z w",
        "# raw xyz from the tracker",
        "# timestamp[s], x, y, z, qx, qy, qz, qw",
    ],
)
def test_tum_under_a_header_that_agrees(header):
    assert read(files.read_tum, f"{header}\n{TUM}") == CLEAN


@pytest.mark.parametrize(
    ("reader", "text", "words"),
    [
        (files.read_tum, EUROC_HEADER + joined(EUROC, ","), "EuRoC.*read_csv"),
        (files.read_tum, joined(EUROC, ","), "EuRoC.*read_csv"),
        (files.read_tum, joined(EUROC), "EuRoC.*read_csv"),
        (files.read_tum, joined([row[:8] for row in EUROC], ","), "EuRoC.*read_csv"),
        (
            files.read_tum,
            joined([[r[0][:10] + "." + r[0][10:], *r[1:]] for r in EUROC], ","),
            "EuRoC",
        ),
        (files.read_tum, KITTI, "read_kitti"),
        (files.read_tum, joined([str(n), *row] for n, row in enumerate(MATRICES)), "read_kitti"),
        (files.read_tum, joined(row[1:] for row in ROWS), "only 7 fields"),
        (files.read_csv, TUM, "order is unknown.*read_tum"),
        (files.read_csv, KITTI, "order is unknown.*read_kitti"),
        (files.read_csv, joined(EUROC, ","), "order is unknown.*names"),
        (files.read_kitti, TUM, "read_tum"),
        (files.read_kitti, CSV, "read_tum.*read_csv"),
        (files.read_kitti, joined([*row, *"1234"] for row in ROWS), "no rotation.*read_tum"),
        (files.read_kitti, EUROC_HEADER + joined(EUROC, ","), "read_csv"),
        (files.read_kitti, joined(map(str, m.T.flat) for m in CLEAN.poses.as_matrices()), "transp"),
    ],
)
def test_another_format_is_named(reader, text, words):
    assert re.search(rf"line \d: .*{words}", refusal(reader, text))


@pytest.mark.parametrize("row", [0, 4, 7])
@pytest.mark.parametrize("mark", [" ", ","])
@pytest.mark.parametrize(
    ("place", "field"),
    [(2, "abc"), (0, "1_305"), (0, "12:30:00"), (7, "1.5"), (3, "1{}2"), (3, "0x10"), (5, '"0.1')],
)
def test_a_damaged_row_is_never_passed_over(row, mark, place, field):
    rows = changed(ROWS, row, place, field.format(mark))
    for reader, header in [(files.read_tum, []), (files.read_csv, [NAMES])]:
        message = refusal(reader, joined(header + rows, mark), missing="drop")
        assert f"line {row + 1 + len(header)}" in message


@pytest.mark.parametrize("row", [0, 4, 7])
def test_a_row_that_lost_a_field_does_not_shift_the_others(row):
    rows = [[*fields, "0.5"] for fields in ROWS]
    del rows[row][1]
    assert f"line {row + 2}" in refusal(files.read_csv, joined([[*NAMES, "v"], *rows], ","))


def test_a_first_row_that_is_garbled_throughout_is_no_title():
    assert "line 1" in refusal(files.read_kitti, KITTI.replace("e", "E~", 12))


def test_decimal_commas_between_commas_are_refused():
    assert "header in line 1 has 8" in refusal(files.read_csv, CSV.replace(".", ","))
    assert "line 1" in refusal(files.read_tum, joined(ROWS, ",").replace(".", ","))


def test_a_comma_that_could_mean_thousands_is_refused():
    assert "line 3: '1,234' could" in refusal(files.read_tum, joined(changed(ROWS, 2, 1, "1,234")))


def in_full(rows):
    return [[row[0], *(repr(float(field) + 1e-15) for field in row[1:])] for row in rows]


@pytest.mark.parametrize(
    ("reader", "text", "harmless"),
    [
        (files.read_tum, TUM, 0),
        (files.read_tum, joined(ROWS[:3]), 0),
        (files.read_csv, CSV, 0),
        (files.read_csv, joined([row[::-1] for row in [NAMES, *ROWS]], ";"), 0),
        (files.read_kitti, KITTI, 0),
        (files.read_tum, joined(in_full(ROWS)), 5),  # which leave twelve decimals
    ],
    ids=["tum", "three rows", "csv", "time last", "kitti", "every digit"],
)
def test_a_last_line_that_is_cut_off_anywhere(reader, text, harmless):
    *_, last = lines = text.splitlines()
    for lost in range(harmless + 1, len(last)):
        assert f"line {len(lines)}: the last line is cut off" in refusal(reader, text[: -1 - lost])


def test_a_last_line_typed_by_hand_needs_no_line_end():
    for text in (
        "0 0 0 0 0 0 0.7071 0.7071\n1 0 0 0 0 0 0 1",
        "0 1 2 3 0 0 0 1\n1 0 0 0 0 0 .6 .8",
    ):
        assert len(read(files.read_tum, text).poses) == 2


LOST = {
    "NaN": lambda row: [row[0], "nan", *row[2:]],
    "all NaN": lambda row: [row[0], *["-nan(ind)"] * 7],
    "infinity": lambda row: [*row[:7], "inf"],
    "a spreadsheet's gap": lambda row: [*row[:2], "#N/A", "#DIV/0!", *row[4:]],
    "empty": lambda row: [row[0], *[""] * 7],
    "a time alone": lambda row: row[:1],
    "no time": lambda row: ["NaN", *row[1:]],
    "zeros": lambda row: [row[0], *"0" * 7],
}


@pytest.mark.parametrize("kind", LOST)
@pytest.mark.parametrize("row", [0, 3, 7])
@pytest.mark.parametrize("mark", [" ", ",", "\t"])
def test_rows_where_tracking_was_lost(kind, row, mark):
    rows = [*ROWS[:row], LOST[kind](ROWS[row]), *ROWS[row + 1 :]]
    for reader, header in [(files.read_tum, []), (files.read_csv, [NAMES])]:
        text = joined(header + rows, mark)
        assert re.search(f'line {row + 1 + len(header)}: .*missing="drop"', refusal(reader, text))
        assert read(reader, text, missing="drop") == trajectory_of(ROWS[:row] + ROWS[row + 1 :])


def test_kitti_has_no_room_for_a_lost_row():
    assert "line 3: a number is" in refusal(
        files.read_kitti, joined(changed(MATRICES, 2, 3, "nan"))
    )


def test_times_that_go_back():
    text = joined([*ROWS[:2], *ROWS[5:], *ROWS[2:5]])
    assert re.search("line 6: the time goes back .* sort=True", refusal(files.read_tum, text))
    assert read(files.read_tum, text, sort=True) == CLEAN


def test_of_a_repeated_time_the_last_row_is_kept():
    rows = changed(ROWS, 3, 0, ROWS[2][0])
    assert read(files.read_tum, joined(rows)) == trajectory_of(rows[:2] + rows[3:])
    assert read(files.read_tum, joined(np.repeat(ROWS, 3, axis=0))) == CLEAN


@pytest.mark.parametrize(
    "times",
    [["1.4E+18"] * 8, ["1.40372E+18"] * 2 + [f"1.4038{n}E+18" for n in range(6)], "00001111"],
)
def test_times_that_have_lost_their_digits(times):
    rows = [NAMES, *([time, *row[1:]] for time, row in zip(times, ROWS, strict=True))]
    assert re.search("line 3: .* lost digits", refusal(files.read_csv, joined(rows, ",")))


@pytest.mark.parametrize("reader", [files.read_tum, files.read_csv, files.read_kitti])
@pytest.mark.parametrize("text", ["", "\n\n", "# only a comment\n", ",".join(NAMES)])
def test_a_file_without_rows(reader, text):
    assert "holds no rows" in refusal(reader, text)


def test_one_pose_is_no_trajectory():
    assert "fewer than 2" in refusal(files.read_tum, joined(ROWS[:1]))
    assert "fewer than 2" in refusal(files.read_tum, "1 0 0 0 0 0 0 0\n", missing="drop")


def test_max_gap_reaches_the_trajectory():
    path = read(files.read_tum, joined(ROWS[:2] + ROWS[6:]), max_gap=0.02)
    with pytest.raises(TimeRangeError, match="gap"):
        path.at(float(ROWS[4][0]))


@pytest.mark.parametrize(
    "options",
    [
        {"missing": "keep"},
        {"sort": "yes"},
        {"degrees": 1},
        {"max_gap": -1},
        {"parent": 3},
        {"columns": ["time"]},
        {"columns": {"w": "qw"}},
        {"columns": {"time": 0}},
        {"columns": {"qw": "qw", "yaw": "qz"}},
    ],
    ids=str,
)
def test_bad_options(options):
    with pytest.raises(RotaframeError, match=next(iter(options))):
        read(files.read_csv, CSV, **options)
