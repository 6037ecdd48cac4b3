import runpy

import numpy as np

from tests.support import ROOT

EXAMPLE = str(ROOT / "docs/examples/landmark.py")


def test_the_landmark_example_leaves_out_the_other_post(capsys):
    runpy.run_path(EXAMPLE, run_name="__main__")
    assert "steps [6]." in capsys.readouterr().out


def test_the_landmark_example_knows_its_own_error():
    example, rng = runpy.run_path(EXAMPLE), np.random.default_rng(1)
    runs = [example["locate_post"](rng) for _ in range(40)]
    assert all(6 in rejected for _, rejected in runs)
    # The median of chi-squared in three dimensions is 2.37, and that of 40 draws is within 1.3.
    squares = [post.mahalanobis(example["POST"]) ** 2 for post, _ in runs]
    assert abs(np.median(squares) - 2.37) < 1.3
