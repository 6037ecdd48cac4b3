"""Telling whether the extension was built from the sources that are here now."""

import os
import zlib
from collections.abc import Iterable

_PACKAGE = os.path.dirname(os.path.dirname(__file__))


def _digest_of(path: str) -> int | None:
    try:
        with open(f"{_PACKAGE}/{path}", "rb", buffering=0) as source:
            return zlib.crc32(source.read())
    except OSError:
        return None


def digests_of_sources() -> list[tuple[str, int | None]]:
    """Each file that the extension is built from, with its checksum."""
    paths = sorted(
        os.path.relpath(os.path.join(folder, name), _PACKAGE).replace(os.sep, "/")
        for top in ("_formulas", "_native")
        for folder, _, names in os.walk(os.path.join(_PACKAGE, top))
        for name in names
        if name.endswith((".py", ".c", ".h")) and not name.startswith(".")
    )
    return [(path, _digest_of(path)) for path in paths]


def any_changed(digests: Iterable[tuple[str, int]]) -> bool:
    """A frozen or stripped install lacks some of the files, and nobody can have edited those."""
    return any(_digest_of(path) not in (None, digest) for path, digest in digests)
