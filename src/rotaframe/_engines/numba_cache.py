"""Compiling with Numba, through a cache on disk that cannot give the wrong code.

Numba numbers the files of a function's signatures without a lock, so two processes can leave an
index that points at each other's code. Here a name never has more than one signature or processor.
"""

import contextlib
import functools
import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numba
from numba.core.registry import cpu_target

_Function = TypeVar("_Function", bound=Callable[..., object])

_PACKAGE = Path(__file__).parent.parent
_DISPATCHERS: list[object] = []  # which own the code


@functools.cache
def _sources() -> bytes:
    """Numba watches only the loop's own file for changes, so the rest go into the name."""
    paths = [path for name in ("_formulas", "_engines") for path in (_PACKAGE / name).glob("*.py")]
    if not paths:
        raise FileNotFoundError("there are no sources to tell whether a cache is stale")
    return hashlib.sha256(b"".join(path.read_bytes() for path in sorted(paths))).digest()


def compiled(
    function: _Function, name: str, example: tuple[object, ...], options: dict[str, Any]
) -> _Function:
    """The function, for arguments of the example's types alone. It does not check them."""
    signature = tuple(map(numba.typeof, example))

    def build(*, cache: bool, afresh: bool = False) -> _Function:
        dispatcher: Any = numba.njit(nogil=True, cache=cache, **options)(function)
        if afresh:
            dispatcher.recompile()  # empties the index
        _DISPATCHERS.append(dispatcher)
        # The code itself, since the dispatcher of Numba 0.60 can refuse its own signature.
        built: _Function = dispatcher.compile(signature)
        return built

    # A cache may be missing, read-only or damaged in any way. A real fault shows in the last try.
    for afresh in (False, True):
        with contextlib.suppress(Exception):
            machine = numba.__version__, cpu_target.target_context.codegen().magic_tuple()
            digest = hashlib.sha256(_sources() + repr((signature, machine)).encode())
            function.__qualname__ = f"{name}.{digest.hexdigest()[:20]}"  # selects the files
            return build(cache=True, afresh=afresh)
    return build(cache=False)
