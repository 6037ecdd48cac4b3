"""Measure import time, memory, and how time grows with the size of a batch or a tree.

python benchmarks/resources.py
"""

import functools
import itertools
import os
import subprocess
import sys
import timeit
import tracemalloc

import numpy as np

import rotaframe
from rotaframe import Convention, Quaternion, RotationArray, Transform, TransformArray
from rotaframe.tree import FrameTree

ZYX = Convention.ZYX_ROTATING
BACKENDS = tuple(dict.fromkeys([rotaframe.get_backend(), "numpy", "numba"]))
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


def moving_tree(samples, history=None):
    tree, pose = FrameTree(history=history), Transform(Quaternion.about_z(1), (1, 2, 3))
    for time in range(samples):
        tree.record("a", "b", pose, at=time)
    return tree


def report_tree():
    print("\n| Samples | `record` (µs) | `lookup` (µs) | Memory (kB) | With `history=1000` (kB) |")
    print("| --: | --: | --: | --: | --: |")
    for count in (10**4, 10**5, 10**6):
        recording = min(timeit.repeat(functools.partial(moving_tree, count), number=1, repeat=3))
        peaks = []
        for history in (1000, None):
            tracemalloc.start()
            tree = moving_tree(count, history)
            peaks.insert(0, f"{tracemalloc.get_traced_memory()[1] / 1e3:,.0f}")
            tracemalloc.stop()
        names = {
            "tree": tree,
            "times": np.random.default_rng(0).uniform(0, count - 1, 5000).tolist(),
        }
        laps = timeit.repeat("for t in times: tree.lookup('a', 'b', at=t)", globals=names, number=1)
        cells = f"{count:,}", f"{recording / count * 1e6:.2f}", f"{min(laps) / 5000 * 1e6:.2f}"
        print("| " + " | ".join([*cells, *peaks]) + " |", flush=True)

    chain, start = FrameTree(), timeit.default_timer()
    for link in range(10_000):
        chain.record(str(link), str(link + 1), Transform(translation=(1, 0, 0)), at=0)
    built = timeit.default_timer()
    length = chain.lookup("0", "10000").origin.x
    print(
        f"\nA chain of {length:,.0f} moving links: built in {(built - start) * 1e3:.0f} ms, ",
        end="",
    )
    print(f"first looked up in {(timeit.default_timer() - built) * 1e3:.0f} ms\n")


def main():
    seconds = import_seconds()
    print(f"import after NumPy: best {min(seconds) * 1e3:.0f} ms, ", end="")
    print(f"median {np.median(seconds) * 1e3:.0f} ms of {len(seconds)}\n")
    report_tree()
    small, large = operands(10**6), operands(10**7)
    print(" / ".join(BACKENDS), "back end\n")
    print("| Operation | Result (bytes a row) | Peak above it at 1e7 rows (MB) ", end="")
    print("| Time a row, 1e7 over 1e6 |")
    print("| --- | --: | --: | --: |")
    for name, code in OPERATIONS.items():
        spare, growth = [], []
        for backend in BACKENDS:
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
