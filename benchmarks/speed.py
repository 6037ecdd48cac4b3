"""Time rotaframe and its peers in turn, and print each peer's time over ours.

    python benchmarks/speed.py [--chart FILE] [--seconds S]

Contenders take turns within each round, and each keeps its best round, so that a busy machine
slows them alike. A ratio above 1 means rotaframe is faster.
"""

import argparse
import math
import os
import platform
import timeit
from importlib.metadata import version
from pathlib import Path

import numpy as np
import quaternion
import transforms3d
from pyglm import glm
from scipy.spatial.transform import RigidTransform
from scipy.spatial.transform import Rotation as SciPy

import rotaframe
from rotaframe import (
    Convention,
    EulerAngles,
    PointArray,
    Quaternion,
    Rotation,
    RotationArray,
    TransformArray,
    Vector,
)

SIZES = (1_000, 100_000, 1_000_000)
ZYZ = Convention.ZYZ_ROTATING  # the one convention that numpy-quaternion has
ZYX = Convention.ZYX_ROTATING

# Operation: (target ratio to SciPy, the statement for each contender).
SINGLE = {
    "quaternion @ quaternion": (12, {
        "ours": "a @ b",
        "SciPy": "sa * sb",
        "numpy-quaternion": "na * nb",
        "transforms3d": "quaternions.qmult(wxyz, wxyz)",
        "PyGLM": "ga * gb",
    }),
    "inverse()": (15, {
        "ours": "a.inverse()",
        "SciPy": "sa.inv()",
        "numpy-quaternion": "na.conjugate()",
        "transforms3d": "quaternions.qconjugate(wxyz)",
        "PyGLM": "glm.conjugate(ga)",
    }),
    "quaternion @ Vector": (9, {
        "ours": "a @ vector",
        "SciPy": "sa.apply(v)",
        "numpy-quaternion": "quaternion.rotate_vectors(na, v)",
        "transforms3d": "quaternions.rotate_vector(v, wxyz)",
        "PyGLM": "ga * gv",
    }),
    "from_xyzw(array)": (7, {
        "ours": "Quaternion.from_xyzw(xyzw)",
        "SciPy": "SciPy.from_quat(xyzw)",
        "numpy-quaternion": "quaternion.from_float_array(wxyz)",
        "PyGLM": "glm.dquat(*wxyz.tolist())",
    }),
    "EulerAngles to Quaternion": (7, {
        "ours": "EulerAngles(ZYX, 0.1, 0.2, 0.3).to(Quaternion)",
        "SciPy": "SciPy.from_euler('ZYX', (0.1, 0.2, 0.3))",
        "numpy-quaternion": "quaternion.from_euler_angles(0.1, 0.2, 0.3)",
        "transforms3d": "euler.euler2quat(0.1, 0.2, 0.3, 'rzyx')",
        "PyGLM": "glm.dquat(glm.dvec3(0.3, 0.2, 0.1))",
    }),
    "Rotation(array) to Quaternion": (15, {
        "ours": "Rotation(m).to(Quaternion)",
        "SciPy": "SciPy.from_matrix(m)",
        "numpy-quaternion": "quaternion.from_rotation_matrix(m, nonorthogonal=False)",
        "transforms3d": "quaternions.mat2quat(m)",
        "PyGLM": "glm.quat_cast(glm.dmat3(m))",
    }),
    "quaternion to Euler angles": (2, {
        "ours": "a.to(ZYX)",
        "SciPy": "sa.as_euler('ZYX')",
        "numpy-quaternion": "quaternion.as_euler_angles(na)",
        "transforms3d": "euler.quat2euler(wxyz, 'rzyx')",
        "PyGLM": "glm.eulerAngles(ga)",
    }),
    "quaternion to Rotation": (1.5, {
        "ours": "a.to(Rotation)",
        "SciPy": "sa.as_matrix()",
        "numpy-quaternion": "quaternion.as_rotation_matrix(na)",
        "transforms3d": "quaternions.quat2mat(wxyz)",
        "PyGLM": "glm.mat3_cast(ga)",
    }),
}  # fmt: skip

# transforms3d has no batches, and PyGLM's arrays only have operators.
BATCH = {
    "@": (20, {
        "ours": "a @ b",
        "SciPy": "sa * sb",
        "numpy-quaternion": "na * nb",
        "PyGLM": "ga * gb",
    }),
    "apply": (1.5, {
        "ours": "a.apply(v)",
        "SciPy": "sa.apply(v)",
        "numpy-quaternion":
            "quaternion.as_vector_part(na * quaternion.from_vector_part(v) * na.conjugate())",
    }),
    "from_euler": (10, {
        "ours": "RotationArray.from_euler(ZYZ, v)",
        "SciPy": "SciPy.from_euler('ZYZ', v)",
        "numpy-quaternion": "quaternion.from_euler_angles(v)",
    }),
    "as_euler": (2, {
        "ours": "a.as_euler(ZYZ)",
        "SciPy": "sa.as_euler('ZYZ')",
        "numpy-quaternion": "quaternion.as_euler_angles(na)",
    }),
    "from_matrices": (4, {
        "ours": "RotationArray.from_matrices(m)",
        "SciPy": "SciPy.from_matrix(m)",
        "numpy-quaternion": "quaternion.from_rotation_matrix(m, nonorthogonal=False)",
    }),
    "as_matrices": (1, {
        "ours": "a.as_matrices()",
        "SciPy": "sa.as_matrix()",
        "numpy-quaternion": "quaternion.as_rotation_matrix(na)",
    }),
    "as_rotation_vectors": (8, {
        "ours": "a.as_rotation_vectors()",
        "SciPy": "sa.as_rotvec()",
        "numpy-quaternion": "quaternion.as_rotation_vector(na)",
    }),
}  # fmt: skip

POSES = {
    "TransformArray @ TransformArray": {"ours": "a @ b", "SciPy": "sa * sb", "NumPy": "ma @ mb"},
    "inverse()": {"ours": "a.inverse()", "SciPy": "sa.inv()"},
    "from_matrices": {
        "ours": "TransformArray.from_matrices(ma)",
        "SciPy": "RigidTransform.from_matrix(ma)",
    },
    "TransformArray @ PointArray": {
        "ours": "a @ cloud",
        "SciPy": "sa.apply(xyz)",
        "NumPy": "ma @ homogeneous",
    },
    "Transform @ PointArray": {
        "ours": "one @ cloud",
        "SciPy": "sone.apply(xyz)",
        "NumPy": "xyz @ turn + shift",
    },
}

PEERS = ("SciPy", "numpy-quaternion", "transforms3d", "PyGLM")
SHARED = {
    "EulerAngles": EulerAngles,
    "Quaternion": Quaternion,
    "Rotation": Rotation,
    "RotationArray": RotationArray,
    "SciPy": SciPy,
    "ZYX": ZYX,
    "ZYZ": ZYZ,
    "euler": transforms3d.euler,
    "glm": glm,
    "quaternion": quaternion,
    "quaternions": transforms3d.quaternions,
}


def single_operands():
    a, b, v = Quaternion.random(1), Quaternion.random(2), np.array([0.3, -1.2, 0.8])
    return SHARED | {
        "a": a, "b": b, "v": v, "vector": Vector(*v), "m": a.to(Rotation).matrix,
        "wxyz": np.array(a.wxyz), "xyzw": np.array(a.xyzw),
        "sa": SciPy.from_quat(a.xyzw), "sb": SciPy.from_quat(b.xyzw),
        "na": quaternion.quaternion(*a.wxyz), "nb": quaternion.quaternion(*b.wxyz),
        "ga": glm.dquat(*a.wxyz), "gb": glm.dquat(*b.wxyz), "gv": glm.dvec3(*v),
    }  # fmt: skip


def batch_operands(n):
    a, b = RotationArray.random(n, 1), RotationArray.random(n, 2)
    ga, gb = (glm.array([glm.dquat(*q) for q in x.as_wxyz().tolist()]) for x in (a, b))
    return SHARED | {
        "a": a, "b": b, "m": a.as_matrices(), "v": np.random.default_rng(3).uniform(-3, 3, (n, 3)),
        "sa": SciPy.from_quat(a.as_xyzw()), "sb": SciPy.from_quat(b.as_xyzw()),
        "na": quaternion.as_quat_array(a.as_wxyz()), "nb": quaternion.as_quat_array(b.as_wxyz()),
        "ga": ga, "gb": gb,
    }  # fmt: skip


def pose_operands(n):
    xyz, other = np.random.default_rng(3).uniform(-3, 3, (2, n, 3))
    a = TransformArray.from_parts(RotationArray.random(n, 1), other)
    b = TransformArray.from_parts(RotationArray.random(n, 2), xyz)
    ma, mb = a.as_matrices(), b.as_matrices()
    return {
        "TransformArray": TransformArray, "RigidTransform": RigidTransform,
        "a": a, "b": b, "ma": ma, "mb": mb, "one": a[0], "xyz": xyz, "cloud": PointArray(xyz),
        "sa": RigidTransform.from_matrix(ma), "sb": RigidTransform.from_matrix(mb),
        "sone": RigidTransform.from_matrix(ma[0]), "turn": ma[0, :3, :3].T.copy(),
        "shift": ma[0, :3, 3].copy(), "homogeneous": mb[:, :, 3:].copy(),
    }  # fmt: skip


def race(statements, operands, seconds):
    """The best time per call of each contender."""
    timers = {name: timeit.Timer(code, globals=operands) for name, code in statements.items()}

    def lap(name, calls):
        rotaframe.set_backend("numba" if name == "numba" else "numpy")
        return timers[name].timeit(calls) / calls

    for name in timers:
        lap(name, 1)  # compiles, and fills caches
    best = {name: lap(name, 1) for name in timers}
    calls = {name: max(1, int(0.01 / best[name])) for name in timers}
    rounds = max(5, math.ceil(seconds / sum(calls[name] * best[name] for name in timers)))
    for _ in range(rounds):
        for name in timers:
            best[name] = min(best[name], lap(name, calls[name]))
    return best


def ratio(times, peer, ours="ours"):
    if peer not in times:
        return "-"
    value = times[peer] / times[ours]
    return f"{value:.0f}" if value >= 20 else f"{value:.1f}" if value >= 2 else f"{value:.2f}"


def print_table(title, header, rows):
    print(f"\n### {title}\n")
    for row in (header, ["---"] + ["--:"] * (len(header) - 1), *rows):
        print("| " + " | ".join(map(str, row)) + " |", flush=True)


def draw(single, largest, path):
    from matplotlib import pyplot

    figure, (left, right) = pyplot.subplots(1, 2, figsize=(10, 3.8), layout="constrained")
    bars = left.barh(list(single), [t["SciPy"] / t["ours"] for t in single.values()], 0.6)
    left.bar_label(bars, fmt="%.1f", padding=2)
    for shift, ours, label in ((-0.2, "ours", "NumPy back end"), (0.2, "numba", "Numba back end")):
        ratios = [t["SciPy"] / t[ours] for t in largest.values()]
        bars = right.barh(np.arange(len(largest)) + shift, ratios, 0.4, label=label)
        right.bar_label(bars, fmt="%.1f", padding=2)
    right.set_yticks(range(len(largest)), list(largest))
    figure.legend(loc="outside lower right", ncols=2)
    for ax, title, reach in ((left, "One rotation", 40), (right, "A million rotations", 900)):
        ax.set(xscale="log", xlim=(0.7, reach), title=title, xlabel="SciPy's time over ours")
        ax.axvline(1, color="black", linewidth=0.8)
        ax.invert_yaxis()
    figure.savefig(path, dpi=100)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--chart", type=Path, help="also draw the ratios to SciPy into this file")
    parser.add_argument("--seconds", type=float, default=2.0, help="time spent on each row")
    options = parser.parse_args()
    packages = ("numpy", "numba", "scipy", "numpy-quaternion", "transforms3d", "pyglm")
    print(f"Python {platform.python_version()} on {platform.machine()}, {os.cpu_count()} cores;")
    print(", ".join(f"{name} {version(name)}" for name in packages))

    operands = single_operands()
    single = {name: race(code, operands, options.seconds) for name, (_, code) in SINGLE.items()}
    print_table(
        "One rotation",
        ["Operation", "Ours (µs)", "Target", *PEERS],
        [
            [name, f"{t['ours'] * 1e6:.2f}", SINGLE[name][0], *(ratio(t, peer) for peer in PEERS)]
            for name, t in single.items()
        ],
    )

    peers = ("SciPy", "numpy-quaternion", "PyGLM")
    for n in SIZES:
        operands = batch_operands(n)
        batch = {
            name: race(code | {"numba": code["ours"]}, operands, options.seconds)
            for name, (_, code) in BATCH.items()
        }
        rows = [
            [
                name,
                f"{t['ours'] / n * 1e9:.1f} / {t['numba'] / n * 1e9:.1f}",
                *([BATCH[name][0]] if n == SIZES[-1] else []),
                *(f"{ratio(t, p)} / {ratio(t, p, 'numba')}" if p in t else "-" for p in peers),
            ]
            for name, t in batch.items()
        ]
        header = ["Operation", "Ours (ns a row)", *(["Target"] if n == SIZES[-1] else []), *peers]
        print_table(f"{n:,} rotations (NumPy / Numba back end)", header, rows)
    n, peers = 100_000, ("SciPy", "NumPy")
    operands = pose_operands(n)
    poses = {name: race(code, operands, options.seconds) for name, code in POSES.items()}
    print_table(
        f"{n:,} poses (NumPy back end)",
        ["Operation", "Ours (ns a row)", *peers],
        [
            [name, f"{t['ours'] / n * 1e9:.1f}", *(ratio(t, peer) for peer in peers)]
            for name, t in poses.items()
        ],
    )
    if options.chart:
        draw(single, batch, options.chart)


if __name__ == "__main__":
    main()
