"""Telling whether the extension was built from the sources that are here now."""

import os
import zlib

_PACKAGE = os.path.dirname(os.path.dirname(__file__))


def digest_of_sources() -> int | None:
    """None for an install without sources, which nobody can have edited."""
    if not os.path.exists(os.path.join(_PACKAGE, "_formulas", "__init__.py")):
        return None
    digest = 0
    for folder in (os.path.join(_PACKAGE, name) for name in ("_formulas", "_native")):
        for name in sorted(os.listdir(folder)):
            if name.endswith((".py", ".c", ".h")) and not name.startswith("."):
                with open(os.path.join(folder, name), "rb") as source:
                    digest = zlib.crc32(source.read(), digest)
    return digest
