"""Seeded calls of every method in the table. Run as a program, it prints their outcomes."""

import itertools
import json
import math

import numpy as np

import rotaframe
from rotaframe import Convention, EulerAngles, Quaternion, Rotation, Transform, kinematics
from rotaframe._native.forms import Tag
from rotaframe._native.table import TABLE
from tests.support import AWKWARD

METHODS = [entry for entry in TABLE if entry.name]
ODD_NUMBERS = [
    0,
    -0.0,
    3,
    2**70,
    5e-324,
    1e-200,
    1e9,
    1e200,
    1.7e308,
    math.nan,
    -math.inf,
    True,
    math.pi,
]


def unaligned(array):
    moved = np.zeros(array.nbytes + 1, np.uint8)[1:].view(np.float64).reshape(array.shape)
    moved[...] = array
    return moved


LAYOUTS = {
    "strided": lambda a: np.repeat(a, 3, axis=0)[::3],
    "backwards": lambda a: np.flip(np.flip(a).copy()),
    "transposed": np.asfortranarray,
    "unaligned": unaligned,
    "byte-swapped": lambda a: a.astype(a.dtype.newbyteorder()),
}


class Maker:
    """Makes an argument of a form: an ordinary one, or one that is awkward but often valid."""

    def __init__(self, seed, awkward):
        self.rng, self.awkward = np.random.default_rng(seed), awkward

    def pick(self, choices):
        return choices[self.rng.integers(len(choices))]

    def number(self):
        if self.awkward and self.rng.random() < 0.4:
            return self.pick(ODD_NUMBERS)
        return self.pick([float, np.float64])(self.rng.normal())

    def triple(self):
        if self.awkward and self.rng.random() < 0.3:
            return self.pick([(0.0, -0.0, 0.0), (0.6, 0.0, 0.8), (0.0, math.pi, 0.0)])
        return [n if abs(n := float(self.number())) < 1e308 else 1e308 for _ in range(3)]

    def rotation(self):
        return self.pick(AWKWARD) if self.awkward else Quaternion.random(self.rng)

    def pose(self):
        return Transform(self.rotation(), self.triple())

    def array(self, shape):
        numbers = np.array(
            {
                (3,): lambda: [self.number() for _ in range(3)],
                (4,): lambda: self.rotation().wxyz,
                (3, 3): lambda: self.rotation().to(Rotation).rows,
                (4, 4): lambda: self.pose().matrix,
            }.get(shape, lambda: np.reshape([self.pose()._pose(), self.pose()._pose()], shape))(),
            float,
        )
        if shape in ((2, 7), (14,)):  # only the library passes these
            return numbers.tolist() if shape == (14,) else numbers
        if not self.awkward:
            return self.pick([np.asarray, np.ndarray.tolist])(numbers)
        if shape != (3,):
            rounded = numbers.clip(-1e9, 1e9).round(3)
            numbers = self.pick([numbers, rounded, -numbers, 1.1 * rounded, 0 * numbers])
        return self.pick([*LAYOUTS.values(), np.ndarray.tolist, tuple])(numbers)

    def __call__(self, form):
        if form.tag in (Tag.CONSTANT, Tag.BLANK):
            cls = getattr(rotaframe, form.name)
            return cls if form.tag is Tag.CONSTANT else object.__new__(cls)
        if form.tag is Tag.CONVENTION:
            return self.pick(list(Convention))
        if form.tag is not Tag.RECORD:
            return self.array(form.shape) if form.shape else self.number()
        if form.name == "EulerAngles" and self.rng.random() < 0.5:
            return EulerAngles(self.pick(list(Convention)), *self.triple())
        if form.name in ("Vector", "Point", "RotationVector"):
            return getattr(rotaframe, form.name)(*self.triple())
        if form.name == "Transform":
            return self.pose()
        return self.rotation().to(
            self.pick(list(Convention))
            if form.name == "EulerAngles"
            else getattr(rotaframe, form.name)
        )


def function_of(entry):
    cls, _, name = entry.name.rpartition(".")
    found = getattr(getattr(rotaframe, cls) if cls else kinematics, name)
    return getattr(found, "fget", None) or getattr(found, "__func__", found)


def arguments_for(entry, make):
    """The positional ones, then keywords: where they must be, and after one that is left out."""
    code = function_of(entry).__code__
    pairs = zip(code.co_varnames, entry.takes, strict=False)
    given = {name: make(form) for name, form in pairs if form.tag is not Tag.ABSENT}
    if entry.name == "Quaternion.__init__" and make.rng.random() >= make.awkward / 2:
        given |= dict(zip("wxyz", make.rotation().wxyz, strict=True))
    if "fraction" in given:  # only the library passes this
        given["fraction"] = make.rng.uniform(-1, 2)
    leading = itertools.takewhile(given.__contains__, code.co_varnames[: code.co_argcount])
    return [given.pop(name) for name in list(leading)], given


def outcome(function, positional, keywords):
    try:
        result = function(*positional, **keywords)
    except Exception as error:
        return f"{type(error).__name__}: {error}"
    if isinstance(result, np.ndarray):
        result = result.tolist(), result.dtype, result.flags.writeable
    return repr(positional[0] if result is None else result)


def outcomes():
    for seed, entry in enumerate(METHODS):
        for make in (Maker(seed, awkward=False), Maker(seed, awkward=True)):
            for _ in range(200 if entry.by_layout else 60):
                positional, keywords = arguments_for(entry, make)
                yield f"{entry.name}: {outcome(function_of(entry), positional, keywords)}"


if __name__ == "__main__":
    print(json.dumps([rotaframe.get_backend(), *outcomes()]))
