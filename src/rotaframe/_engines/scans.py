"""Batch operations in which a row depends on those before it, without a loop over rows."""

from math import tau
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rotaframe._engines import numpy_math
from rotaframe._engines.backend import map_rows
from rotaframe._engines.numpy_blocks import BLOCK_ROWS
from rotaframe._engines.operands import Kernel, Operand, select
from rotaframe._formulas import angle, euler_solutions, kernels
from rotaframe._formulas.euler import Layout


def running_product(rows: NDArray[np.float64], product: Kernel) -> None:
    """Replace each row by the product of all up to it.

    A Brent-Kung scan: products over spans of 2, 4, 8... rows, then back down to fill the gaps.
    It takes 2 n products in 2 log n passes, and rounding grows with log n only.
    """
    count = len(rows)
    spans = [1 << level for level in range(count.bit_length() - 1)]
    passes = [(2 * s - 1, s) for s in spans] + [(3 * s - 1, s) for s in reversed(spans)]
    for start, span in passes:
        later = rows[start : count : 2 * span]
        map_rows(product, (rows[start - span : count - span : 2 * span], later), out=later)


def remove_sign_flips(q: NDArray[np.float64], out: NDArray[np.float64]) -> None:
    """Copy the quaternions, each with the sign nearer to the one before."""
    signs, steps = out[:, 0], out[:, 1]  # scratch space until the last pass overwrites it
    steps[:1] = 1.0
    map_rows(kernels.agreement, (q[:-1], q[1:]), out=steps[1:])
    np.multiply.accumulate(steps, out=signs)
    map_rows(kernels.with_sign, (q, signs), out=out)


def unwrap_euler_path(angles: NDArray[np.float64], layout: Layout) -> None:
    """Replace each row of standard angles by the triple nearest to the row before."""
    for start in range(0, len(angles) - 1, BLOCK_ROWS):
        # Blocks overlap by one row, which is final already and anchors the rest.
        block = angles[start : start + BLOCK_ROWS + 1]
        block[1:] = _unwrap_block(tuple(block.T.copy()), layout).T


def _unwrap_block(angles: Operand, layout: Layout) -> NDArray[np.float64]:
    xp: Any = numpy_math
    locked: Operand = euler_solutions.is_locked(xp, angles[1], layout)
    locked[0] = False
    if locked.any():
        last_free = np.maximum.accumulate(np.where(locked, 0, np.arange(len(locked))))
        held = euler_solutions.with_third(xp, angles, layout, angles[2][last_free])
        angles = xp.where(locked, held, angles)

    # Taking the other solution for two rows at once keeps their distance. So each row's choice
    # is the parity of the switches between neighbours up to it.
    earlier, later = select(angles, slice(None, -1)), select(angles, slice(1, None))
    switches = euler_solutions.alternate_is_nearer(xp, later, layout, earlier) & ~locked[1:]
    other = euler_solutions.alternate(xp, later, layout)
    chosen: Operand = np.array(xp.where(np.logical_xor.accumulate(switches), other, later))

    before: Operand = np.column_stack([[column[0] for column in angles], chosen[:, :-1]])
    unwrapped: NDArray[np.float64] = chosen + tau * np.cumsum(
        angle.turns_towards(xp, chosen, before), axis=1
    )
    return unwrapped + 0.0
