"""One number, flag or name, as the parsers of YAML and JSON or the environment hand it over."""

import math
import numbers
import re
from decimal import Decimal
from fractions import Fraction

import numpy as np

from rotaframe._input.foreign import is_instance
from rotaframe._input.limits import LONGEST_NAME
from rotaframe._input.pasted import number_or_none

_WHOLE_OR_FRACTION = re.compile(r"-?\d{1,400}(/[1-9]\d{0,400})?")


def as_flag(value: object) -> bool | None:
    # ruamel.yaml reads an anchored true or false as a kind of integer.
    anchored = is_instance(value, "ruamel.yaml.scalarbool", "ScalarBoolean")
    if anchored or isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, str):
        return {"true": True, "false": False}.get(value.strip().lower())
    return None


def as_name(value: object) -> str | None:
    if isinstance(value, str):
        return str(value) if len(value) <= LONGEST_NAME else None
    # YAML reads the convention 321 as a number.
    is_digits = isinstance(value, int) and as_flag(value) is None and value.bit_length() <= 64
    return str(value) if is_digits else None


def as_number(value: object) -> float | None:
    """It may not be finite."""
    if type(value) is float:
        return value
    if isinstance(value, str):  # YAML 1.1 reads 1e-3 as text
        return number_or_none(value)
    if type(value) is np.ndarray and value.ndim == 0 and value.dtype.kind in "fiu":
        value = value.item()
    if not isinstance(value, numbers.Real | Decimal) or isinstance(value, np.timedelta64):
        return None
    try:
        return float(value) if as_flag(value) is None else None
    except (OverflowError, ValueError):
        return math.inf


def as_exact(value: object) -> int | Fraction | Decimal | None:
    """A number that a float would round, such as a count of nanoseconds or 1/3."""
    if isinstance(value, str) and _WHOLE_OR_FRACTION.fullmatch(value):
        return Fraction(value) if "/" in value else int(value)
    rounded = as_number(value)
    if rounded is None or not math.isfinite(rounded):
        return None
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, Decimal) and rounded and Decimal(repr(rounded)) != value:
        return value
    return value if isinstance(value, Fraction) else None
