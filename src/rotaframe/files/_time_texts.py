"""A block's times, which NumPy's parser hands over as text so that they keep their digits."""

import numpy as np
from numpy.typing import NDArray

from rotaframe._input.aliases import FloatArray

LONGEST_TIME = 47  # characters

_POWERS = np.array([float(10**power) for power in range(14, -1, -1)])


def stripped(texts: NDArray[np.bytes_]) -> NDArray[np.bytes_]:
    """Without spaces around each, in the narrowest type. One that is too long is a ValueError."""
    if (longest := np.char.str_len(texts).max()) > LONGEST_TIME:
        raise ValueError
    narrow = texts.astype(f"S{max(longest, 1)}")
    written = narrow.tobytes()
    return np.char.strip(narrow) if b" " in written or b"\t" in written else narrow


def nearest_floats(texts: NDArray[np.bytes_]) -> FloatArray:
    """A text that is no number is a ValueError."""
    written, point = texts.tobytes(), texts[0].find(b".")
    if b"_" in written:  # which float() would pass over
        raise ValueError
    decimals = texts.itemsize - point - 1
    if not (0 < point <= 15 and decimals <= 9):
        return texts.astype(np.float64)
    # Most logs write every time in one format, and sums of digits are far quicker.
    characters = np.frombuffer(written, np.uint8).reshape(len(texts), -1)
    digits = characters - np.uint8(ord("0"))
    digits[:, point] = characters[:, point] - np.uint8(ord("."))
    if digits.max() > 9 or digits[:, point].any():
        return texts.astype(np.float64)
    whole, rest = (
        part @ _POWERS[-part.shape[1] :] for part in (digits[:, :point], digits[:, point:])
    )
    # The first rounds once. The second rounds twice, but on a number so large that with nine
    # decimals at most, the first rounding cannot tip the second.
    ticks = whole * 10**decimals + rest
    nearest: FloatArray = np.where(
        ticks < 2.0**53, ticks / 10**decimals, whole + rest / 10**decimals
    )
    return nearest
