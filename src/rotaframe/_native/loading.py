"""Loading the extension, or saying why not."""

import importlib
import os
from typing import Any

from rotaframe._native.digest import digest_of_sources


def _load() -> tuple[Any, str]:
    if os.environ.get("ROTAFRAME_NO_EXTENSION", "") not in ("", "0"):
        return None, "ROTAFRAME_NO_EXTENSION is set. Unset it before the import"
    try:
        module = importlib.import_module("rotaframe._native._core")
    except ImportError:
        return None, "it was not built. Install rotaframe again where there is a C compiler"
    if digest_of_sources() not in (None, module.digest):
        return None, "the formulas have changed since it was built. Install rotaframe again"
    return module, ""


core, absence = _load()
