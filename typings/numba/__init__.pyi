# Only what rotaframe uses. Numba's own annotations leave these calls untyped.
from collections.abc import Callable
from typing import TypeVar

from numba import config as config
from numba import types as types

_Function = TypeVar("_Function", bound=Callable[..., object])

__version__: str

def typeof(value: object) -> types.Type: ...
def njit(
    *, nogil: bool = ..., cache: bool = ..., **options: object
) -> Callable[[_Function], _Function]: ...
