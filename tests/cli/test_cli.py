import json
import re
import shlex
import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation as SciPy

from rotaframe._cli.main import main

KNOWN = SciPy.from_euler("ZYX", (-40, 45, 50), degrees=True)


@pytest.fixture
def run(capsys):
    def run(*arguments):
        assert main([str(argument) for argument in arguments]) == 0
        output = capsys.readouterr()
        assert not output.err
        return output.out

    return run


@pytest.mark.parametrize(
    "arguments",
    [
        ["--xyzw", *KNOWN.as_quat()],
        ["--wxyz", *-np.roll(KNOWN.as_quat(), 1)],
        ["--matrix", KNOWN.as_matrix().tolist()],
        ["--axis-angle", *KNOWN.as_rotvec(), np.degrees(KNOWN.magnitude())],
        ["--rotation-vector", *KNOWN.as_rotvec(degrees=True)],
        ["--euler", "ZYX_ROTATING", -40, 45, 50],
        ["--euler", "extrinsic", "xyz", "50,45,-40"],
        ["--euler", "3-2-1", "-4e1", 45, 50],
    ],
)
def test_every_form_in_gives_every_form_out(run, arguments):
    forms = json.loads(run("convert", *arguments, "--degrees", "--json"))
    assert forms["unit"] == "degrees"
    assert_allclose(forms["xyzw"], KNOWN.as_quat())
    assert_allclose(forms["wxyz"], np.roll(KNOWN.as_quat(), 1))
    assert_allclose(forms["matrix"], KNOWN.as_matrix())
    assert_allclose(forms["rotation_vector"], KNOWN.as_rotvec(degrees=True))
    assert_allclose(np.multiply(*forms["axis_angle"].values()), forms["rotation_vector"])
    assert_allclose(forms["euler"]["ZYX_ROTATING"], (-40, 45, 50))


@pytest.mark.parametrize(
    "words",
    [
        ["-0.5", "1e-3", "-.25"],
        ["-0.5,0.001,-0.25"],
        ["[-0.5,", "0.001,", "-0.25]"],
        ["(-0.5; 1E-3; -0.25)"],
        ["\u22120.5\u00a0+0.001\t\u20130.25\r\n"],
        ["\ufeff\uff0d0.5\uff0c0.001\uff0c-0.25,"],
        ['"-0.5","0.001","-0.25"'],
        [repr(np.array([-0.5, 0.001, -0.25], dtype=np.float32))],
        [str(np.array([[-0.5], [0.001], [-0.25]]))],
        ["(np.float64(-0.5), np.float64(0.001), np.float64(-0.25))"],
    ],
)
def test_numbers_as_people_paste_them(run, words):
    output = run("convert", "--rotation-vector", *words, "--to", "rotation-vector", "--json")
    assert json.loads(output) == {"unit": "radians", "rotation_vector": [-0.5, 0.001, -0.25]}


@pytest.mark.parametrize("show", [str, repr, lambda m: ";".join(",".join(map(str, r)) for r in m)])
def test_a_matrix_as_it_is_printed(run, show):
    for m in (KNOWN.as_matrix(), np.array([[0, -1, 0], [1, 0, 0], [0, 0, 1]])):
        assert_allclose(
            json.loads(run("convert", "--matrix", show(m), "--json"))["matrix"],
            m,
            atol=1e-7,
            rtol=0,
        )


def test_the_table_is_aligned(run):
    lines = run("convert", "--euler", "zxzs", -170, 100, 3, "--degrees").splitlines()
    assert len(lines) == 10
    points = {tuple(m.start() for m in re.finditer(r"\.", line))[:3] for line in lines}
    assert len(points) == 1
    assert lines[7].split() == [
        "ZXZ_STATIC",
        "(degrees)",
        "-170.000000000",
        "100.000000000",
        "3.000000000",
    ]


@pytest.mark.parametrize(
    ("form", "lines"), [("xyzw", 1), ("Matrix", 3), ("euler", 24), ("rzyz", 1)]
)
def test_one_form_can_be_asked_for(run, form, lines):
    assert len(run("convert", "--wxyz", "1,0,0,0", "--to", form).splitlines()) == lines


def test_identify(run):
    known = ["--xyzw", *KNOWN.as_quat().round(4)]
    [match] = json.loads(run("identify", "--angles", "-40, 45, 50", *known, "--json"))
    assert match.pop("error") < 1e-3
    assert match == {"convention": "ZYX_ROTATING", "degrees": True, "passive": False}
    assert "XYZ_STATIC    degrees  active" in run("identify", *known, "--angles", 50, 45, -40)
    assert "No convention fits" in run("identify", *known, "--angles", 1, 2, 3)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("", "required"),
        ("convert", "--wxyz"),
        ("convert 1 0 0 0", "--xyzw"),
        ("convert --wxyz 0,5 0,5 0,5 0,5", "decimal comma"),
        ("convert --wxyz '1,0;0,0'", "decimal comma"),
        ("convert --rotation-vector 0,1,0,2,0,3", "decimal comma"),
        ("convert --wxyz 1,,0,0,0", "empty field"),
        ("convert --wxyz 1 0 0", "takes 4 numbers, but got 3"),
        ("convert --wxyz 1 0 0 x", "'x', which is not a number"),
        ("convert --wxyz 1 0 0 10\u00b2", "not a number"),
        ("convert --wxyz 1 0 0 -inf", "not finite"),
        ("convert --wxyz 0 0 0 0", "zero quaternion"),
        ("convert --wxyz 2 0 0 0", "--tolerance inf"),
        ("convert --wxyz 1 0 0 0 --wxyz 0 1 0 0", "twice"),
        ("convert --wxyz 1 0 0 0 --xyzw 0 1 0 0", "not allowed"),
        ("convert --wxyz 1 0 0 0 --to sideways", "--to takes"),
        ("convert --wxyz 1 0 0 0 --tolerance -1", "tolerance is"),
        ("convert --matrix '1 0; 0 0 1 0; 0 0 1'", "three in each"),
        ("convert --matrix 1 0 0 0 1 0 0 0 -1", "reflection"),
        ("convert --euler xyz 1 2 3", "XYZ_STATIC.*XYZ_ROTATING"),
        ("convert --euler 1 2 3", "names no Euler convention"),
        ("convert --euler rzyx", "got 0"),
        ("convert --euler rzyx nan 0 0", "not finite"),
        ("identify --wxyz 1 0 0 0", "--angles"),
    ],
)
def test_bad_input_gives_one_line_and_status_2(capsys, line, words):
    assert main(shlex.split(line)) == 2
    output = capsys.readouterr()
    assert not output.out
    assert re.fullmatch(f"rotaframe: .*{words}.*\n", output.err)


@pytest.mark.parametrize("command", [[], ["convert"], ["identify"]])
def test_the_examples_in_the_help_run(run, command):
    text = subprocess.check_output(
        [sys.executable, "-m", "rotaframe", *command, "--help"], text=True
    )
    examples = text.partition("examples:\n")[2].strip().splitlines()
    assert examples
    for example in examples:
        assert re.search(r"\d", run(*shlex.split(example)[1:]))
