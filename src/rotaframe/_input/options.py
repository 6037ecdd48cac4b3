"""Reading the arguments that steer a call: counts, flags, choices and seeds."""

import numpy as np

from rotaframe._errors import InvalidRotationError
from rotaframe._input.faults import brief, wrong_type
from rotaframe._input.limits import MOST_MADE


def count(value: object, name: str) -> int:
    if not isinstance(value, int | np.integer) or isinstance(value, np.timedelta64):
        raise wrong_type(name, "an integer", value)
    if value < 0:
        raise InvalidRotationError(
            f"{name} is {brief(int(value))}, but it counts rows. Pass 0 or more."
        )
    if value > MOST_MADE:
        raise InvalidRotationError(
            f"{name} is {brief(int(value))}, above the limit of {MOST_MADE:,} rows. Make fewer."
        )
    return int(value)


def flag(value: object, name: str) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise wrong_type(name, "True or False", value)
    return bool(value)


def option(value: object, choices: tuple[str, ...], name: str) -> str:
    if not isinstance(value, str) or value not in choices:
        raise InvalidRotationError(f"{name} is {brief(value)}. Choose one of {choices}.")
    return choices[choices.index(value)]


def generator(rng: object) -> "np.random.Generator | np.random.RandomState":
    if isinstance(rng, np.random.RandomState):
        return rng
    if rng is None or isinstance(rng, np.random.Generator):
        return np.random.default_rng(rng)
    if not isinstance(rng, int | np.integer) or rng < 0:
        raise wrong_type(
            "rng", "a NumPy Generator or RandomState, a seed of 0 or more, or None", rng
        )
    return np.random.default_rng(rng)
