"""docs/examples/slam_error.py."""

import math
import re
import runpy
import sys

import pytest

from tests.support import ROOT, data_file


@pytest.fixture
def printed(capsys, monkeypatch):
    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["slam_error.py", *map(str, arguments)])
        runpy.run_path(str(ROOT / "docs/examples/slam_error.py"), run_name="__main__")
        return [float(number) for number in re.findall(r"\d+(?:\.\d+)?", capsys.readouterr().out)]

    return run


def test_it_finds_the_noise_that_it_made(printed):
    *_, metres, degrees = printed()
    assert [metres, math.radians(degrees)] == pytest.approx([1e-3 * 3**0.5] * 2, rel=0.05)


@pytest.mark.parametrize(
    ("truth", "estimate", "options", "rows_scale_and_error"),
    [
        ("tum_fr1_xyz", "rgbdslam", [], [788, 1, 0.013504]),
        ("tum_fr1_xyz", "orb_mono", ["--scale"], [32, 1.107141, 0.010020]),
        ("tum_fr2_desk", "orb", [], [2168, 1, 0.008062]),
    ],
)
def test_it_gives_the_known_figures(printed, truth, estimate, options, rows_scale_and_error):
    paths = data_file(f"{truth}.txt"), data_file(f"{truth}_{estimate}.txt")
    assert printed(*paths, *options)[:3] == rows_scale_and_error
