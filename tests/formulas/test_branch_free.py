"""The extension's own sine, cosine, atan2 and length, run here on floats."""

import itertools
import math

import mpmath
import numpy as np

from rotaframe._formulas import branch_free, scalar

RNG = np.random.default_rng(0)


def last_bits(found, exact):
    return float(abs(found - exact)) / math.ulp(float(exact))


@mpmath.workdps(50)
def test_sine_and_cosine_are_within_a_last_bit():
    quarters = np.pi / 2 * RNG.integers(-60_000, 60_000, 500)
    for angle in [*RNG.uniform(-7, 7, 3000), *10 ** RNG.uniform(-300, 9, 500), *quarters]:
        sine, cosine = branch_free.sine_and_cosine(scalar, float(angle))
        assert max(last_bits(sine, mpmath.sin(angle)), last_bits(cosine, mpmath.cos(angle))) < 1


def test_the_halves_of_everyday_angles_have_the_bits_of_math():
    for degrees in range(-360, 361, 15):
        half = 0.5 * math.radians(degrees)
        assert branch_free.sine_and_cosine(scalar, half) == (math.sin(half), math.cos(half))


@mpmath.workdps(50)
def test_atan2_is_within_two_last_bits():
    pairs = RNG.normal(size=(4000, 2))
    pairs[:500] *= 10 ** RNG.uniform(-100, 100, (500, 2))
    for y, x in pairs.tolist():
        assert last_bits(branch_free.atan2(scalar, y, x), mpmath.atan2(y, x)) < 2


def test_atan2_on_the_axes_and_diagonals():
    for y, x in itertools.product([0.0, -0.0, 1.0, -1.0, 1e-300, -1e-17], repeat=2):
        assert repr(branch_free.atan2(scalar, y, x)) == repr(math.atan2(y, x))


def test_the_length_has_the_bits_of_hypot():
    for v in [(0.0, 0.0, 0.0), *(RNG.normal(size=(5000, 3)) ** 5).tolist()]:
        assert branch_free.rounded_length(scalar, *v) == math.hypot(*v)
