"""Measure import time, memory, and how time grows with the size of a batch.

python benchmarks/resources.py
"""

import itertools
import os
import subprocess
import sys
import timeit
import tracemalloc

import numpy as np

import rotaframe
from rotaframe import Convention, RotationArray, TransformArray

ZYX = Convention.ZYX_ROTATING
OPERATIONS = {
    "@": "a @ a",
    "apply": "a.apply(v)",
    "from_euler": "RotationArray.from_euler(ZYX, v)",
    "as_euler": "a.as_euler(ZYX)",
    "as_euler, continuous": "a.as_euler(ZYX, continuous=True)",
    "from_matrices": "RotationArray.from_matrices(m)",
    "from_matrices, float32": "RotationArray.from_matrices(rounded)",
    "as_matrices": "a.as_matrices()",
    "as_rotation_vectors": "a.as_rotation_vectors()",
    "slerp": "a.slerp(a[0], 0.3)",
    "cumulative": "a.cumulative()",
    "continuous": "a.continuous()",
    "RotationArray(iterable)": "RotationArray(itertools.repeat(a[0], len(a)))",
    "==": "a == twin",
    "poses: @": "poses @ poses",
    "poses: inverse": "poses.inverse()",
    "poses: from_matrices": "TransformArray.from_matrices(pose_matrices)",
    "poses: @ cloud": "poses @ cloud",
    "one pose @ cloud": "poses[0] @ cloud",
    "PointArray(array)": "PointArray(v)",
}


def import_seconds():
    program = (
        "import numpy, time; start = time.perf_counter(); import rotaframe; "
        "print(time.perf_counter() - start)"
    )
    # An installed package has its bytecode cached, so let the first run write it.
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    command = [sys.executable, "-c", program]
    return [float(subprocess.check_output(command, env=environment)) for _ in range(31)][1:]


def operands(n):
    a = RotationArray.random(n, 1)
    m = a.as_matrices()
    arrays = {"a": a, "m": m, "rounded": m.astype(np.float32), "v": a.as_rotation_vectors()}
    poses = TransformArray.from_parts(a, arrays["v"])
    arrays |= {
        "twin": a[:],
        "poses": poses,
        "pose_matrices": poses.as_matrices(),
        "cloud": poses.origins,
    }
    return arrays | vars(rotaframe) | {"itertools": itertools, "ZYX": ZYX}


def held_and_spare_bytes(code, names):
    """The size of the result, and how far the peak rose above it."""
    tracemalloc.start()
    result = eval(code, names)
    held, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    del result
    return held / len(names["a"]), peak - held


def main():
    seconds = import_seconds()
    print(f"import after NumPy: best {min(seconds) * 1e3:.0f} ms, ", end="")
    print(f"median {np.median(seconds) * 1e3:.0f} ms of {len(seconds)}\n")
    small, large = operands(10**6), operands(10**7)
    print("NumPy / Numba back end\n")
    print("| Operation | Result (bytes a row) | Peak above it at 1e7 rows (MB) ", end="")
    print("| Time a row, 1e7 over 1e6 |")
    print("| --- | --: | --: | --: |")
    for name, code in OPERATIONS.items():
        spare, growth = [], []
        for backend in ("numpy", "numba"):
            rotaframe.set_backend(backend)
            eval(code, small)  # compiles
            per_row, extra = held_and_spare_bytes(code, large)
            spare.append(f"{extra / 1e6:.1f}")
            # Ten small batches against one large, in turn, so that noise hits both alike.
            laps = [
                [
                    timeit.timeit(code, globals=names, number=n)
                    for names, n in ((small, 10), (large, 1))
                ]
                for _ in range(1 if "iterable" in name else 5)
            ]
            best_small, best_large = np.min(laps, axis=0)
            growth.append(f"{best_large / best_small:.2f}")
        print(
            f"| {name} | {per_row:.0f} | {' / '.join(spare)} | {' / '.join(growth)} |", flush=True
        )


if __name__ == "__main__":
    main()
