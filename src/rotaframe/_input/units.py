"""Numbers that carry a unit, from pint, astropy or unyt."""

import math
from typing import Any, NamedTuple

from rotaframe._errors import ConversionError
from rotaframe._input.foreign import is_instance


class Dimension(NamedTuple):
    """The powers of the base units. Unlike in SI, an angle counts as one."""

    angle: float = 0
    time: float = 0
    length: float = 0
    other: bool = False


class Unit(NamedTuple):
    """What an argument is measured in."""

    described: str
    dimensions: tuple[Dimension, ...]  # none admits any
    size: float | None = 1.0  # in radians and seconds; None keeps numbers as they are written


class Measured(NamedTuple):
    """A quantity, taken apart."""

    numbers: Any
    unit: str
    size: float
    dimension: Dimension


_PLAIN = Dimension()

NONE = Unit("a pure number", (_PLAIN,))
RADIANS = Unit("an angle", (Dimension(angle=1), _PLAIN))
DEGREES = Unit("an angle", (Dimension(angle=1),), math.pi / 180)
UNKNOWN_ANGLE = Unit("an angle", RADIANS.dimensions, None)
RADIANS_A_SECOND = Unit("an angle per time", (Dimension(angle=1, time=-1), Dimension(time=-1)))
DURATION = Unit("a duration", (Dimension(time=1),))
TIME = Unit("a time", (Dimension(time=1),))
# The library has no unit of length of its own: results come back in the one that went in.
LENGTH = Unit("a length", (Dimension(length=1),), None)
ANGULAR = Unit("an angle or its rate", (*RADIANS.dimensions, *RADIANS_A_SECOND.dimensions))
LINEAR = Unit("a length or its rate", (Dimension(length=1), Dimension(length=1, time=-1)), None)
FORCE = Unit("a force", (Dimension(time=-2, length=1, other=True),), None)
TORQUE = Unit(
    "a torque", tuple(Dimension(per_angle, -2, 2, other=True) for per_angle in (0, -1)), None
)
ANY = Unit("a real number", ())


def measured(value: Any) -> Measured | None:
    """The parts of a quantity, or None for any other value."""
    if is_instance(value, "xarray", "DataArray") or is_instance(value, "xarray", "Variable"):
        value = value.data
    if is_instance(value, "pint", "Quantity"):
        root = type(value)(1.0, value.units).to_root_units()
        numbers, unit, size = value.magnitude, value.units, root.magnitude
        powers, names = dict(root.unit_items()), ("radian", "second", "meter")
    elif is_instance(value, "astropy.units", "Quantity") or (
        is_instance(value, "astropy.table", "Column") and value.unit is not None
    ):
        root = value.unit.decompose()
        numbers, unit, size = value.value, value.unit, root.scale
        powers, names = dict(zip(map(str, root.bases), root.powers, strict=True)), ("rad", "s", "m")
    elif is_instance(value, "unyt", "unyt_array"):
        numbers, unit, size = value.d, value.units, value.units.base_value
        powers = {str(base): float(n) for base, n in unit.dimensions.as_powers_dict().items()}
        powers.pop("1", None)
        names = ("(angle)", "(time)", "(length)")
    else:
        return None
    angle, time, length = (powers.pop(name, 0) for name in names)
    return Measured(numbers, str(unit), float(size), Dimension(angle, time, length, bool(powers)))


def refuse_unknown_unit(value: object, wanted: Unit, name: str) -> None:
    """For another library's quantity, where dropping its unit would change the result."""
    if wanted.size is None or wanted in (NONE, ANY):
        return
    for holder in (value, getattr(value, "dtype", None)):
        if not isinstance(getattr(holder, "units", None), str | None):  # text is only a note
            raise ConversionError(
                f"{name} is a {type(value).__name__} with a unit that cannot be read. Pass plain "
                "radians or seconds, or a quantity from pint, astropy or unyt."
            )


def factor_into(wanted: Unit, given: Measured, name: str) -> float | None:
    """What the numbers must be multiplied by, or None if they stay in their own unit."""
    dimension = given.dimension
    if wanted is ANY:
        stays = (dimension.length or dimension.other) and not dimension.angle
        return None if stays else given.size
    if wanted in (RADIANS_A_SECOND, ANGULAR) and given.unit.endswith(("hertz", "Hz")):
        raise ConversionError(
            f"{name} is in {given.unit}, which could count turns or radians. Give it in rad/s."
        )
    if dimension in wanted.dimensions:
        return None if wanted.size is None else given.size / wanted.size
    if dimension == _PLAIN:  # as good as a bare number
        return given.size
    raise ConversionError(
        f"{name} must be {wanted.described}, not a quantity in {given.unit}. Look for a missing "
        "factor, or swapped arguments."
    )
