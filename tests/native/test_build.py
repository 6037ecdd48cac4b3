"""What must hold of any build. CI also runs this folder on one made with reckless flags."""

import ctypes
import sys

import pytest

from rotaframe import InvalidRotationError, Quaternion, RotationArray
from rotaframe._native.loading import core

pytestmark = pytest.mark.skipif(core is None, reason="the extension is not loaded")


def test_the_process_keeps_its_subnormal_numbers():
    assert (sys.float_info.min / 4).hex() == "0x0.4000000000000p-1022"


def test_sums_are_not_rearranged_and_nan_is_seen():
    assert RotationArray.from_rotation_vectors([[0, 0, 1]])[0].is_close(
        Quaternion.about_z(1), 1e-15
    )
    with pytest.raises(InvalidRotationError, match="zero quaternion"):
        Quaternion.from_wxyz([0, 0, 0, 0])


def test_only_the_entry_is_exported():
    library = ctypes.CDLL(core.__file__)
    assert hasattr(library, "PyInit__core")
    assert not any(hasattr(library, name) for name in ("loop_table", "forms", "vector_width"))
