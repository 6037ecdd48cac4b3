from typing import get_args

import numpy as np
import pytest
from numpy.testing import assert_allclose

from rotaframe import Convention, ConventionError, EulerAngles, Rotation
from rotaframe._registry.convention import Named

every_convention = pytest.mark.parametrize("convention", Convention)


def test_there_are_24_with_distinct_codes():
    assert sorted(c.code for c in Convention) == list(range(24))
    assert len(Convention.__members__) == 24


def test_the_type_of_a_convention_argument_lists_every_member():
    assert [get_args(c)[0] for c in Named.__constraints__[:-1]] == list(Convention)


@every_convention
def test_the_value_follows_from_the_name(convention):
    letters, kind = convention.name.lower().split("_")
    rightmost_first = ["xyz".index(a) for a in (letters[::-1] if kind == "rotating" else letters)]
    i, k = rightmost_first[:2]
    odd = np.linalg.det(np.eye(3)[[i, 3 - i - k, k]]) < 0
    expected = (i, odd, letters[0] != letters[2], kind == "rotating")
    assert convention.value == expected
    assert (convention.i, convention.neg, convention.alt, convention.rev) == expected
    assert convention.axes == letters


@every_convention
def test_the_matrix_is_the_product_that_the_name_says(convention):
    angles = (0.3, -1.1, 2.0)
    a, b, c = (
        getattr(Rotation, f"about_{axis}")(angle).matrix
        for axis, angle in zip(convention.axes, angles, strict=True)
    )
    found = EulerAngles(convention, *angles).to(Rotation).matrix
    assert_allclose(found, a @ b @ c if convention.rev else c @ b @ a, atol=1e-15, rtol=0)
    assert (EulerAngles(convention.reversed, *angles[::-1]).to(Rotation).matrix == found).all()


@every_convention
def test_every_name_leads_back(convention):
    axes, (letter, word) = convention.axes, ["se", "ri"][convention.rev]
    kind = {"e": "extrinsic", "i": "intrinsic"}[word]
    assert Convention.from_code(convention.code) is convention
    assert Convention.from_scipy(convention.scipy) is convention
    for text in (
        convention.name,
        convention.name.lower().replace("_", " "),
        repr(convention),
        axes + letter,
        (letter + axes).upper(),
        f" {kind.title()} {'-'.join(axes)} ",
        f"{axes} ({kind})",
    ):
        assert Convention.parse(text) is convention


def test_digits_mean_rotating_axes():
    assert Convention.parse("3-2-1") is Convention.ZYX_ROTATING
    assert Convention.parse("313") is Convention.ZXZ_ROTATING
    assert Convention.parse("static 1-2-3") is Convention.XYZ_STATIC


@pytest.mark.parametrize("text", ["xyz", "XYZ", "x-y-z"])
def test_bare_axes_are_refused_with_both_readings(text):
    with pytest.raises(ConventionError, match=r"XYZ_STATIC.*XYZ_ROTATING"):
        Convention.parse(text)


@pytest.mark.parametrize("text", ["", "xy", "xxyr", "xyzx", "sxyzr", "rpy", "3-2-4", "x2z static"])
def test_other_text_is_refused(text):
    with pytest.raises(ConventionError, match=repr(text)):
        Convention.parse(text)


def test_bad_codes_and_scipy_names():
    for call in (lambda: Convention.from_code(24), lambda: Convention.from_scipy("xYz")):
        with pytest.raises(ConventionError):
            call()
    for read in (Convention.from_code, Convention.from_scipy, Convention.parse):
        with pytest.raises(TypeError):
            read(None)
