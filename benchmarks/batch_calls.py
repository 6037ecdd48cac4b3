"""Every batch operation that SciPy has, as our statement and the peer's, and the data for them.

speed.py times these, and tests/native checks that their rows stay in the extension.
"""

import numpy as np
from scipy.spatial.transform import Rotation as SciPy

import rotaframe
from rotaframe import Convention, RotationArray, TransformArray, fit, kinematics, symmetry
from rotaframe.interpolate import Slerp, Spline

ZYX = Convention.ZYX_ROTATING
KINDS = ("clean", "float32", "seven digits", "the lock", "zero turns", "half turns")

ON_EVERY_KIND = [
    ("RotationArray.from_xyzw(xyzw)", "SciPy.from_quat(xyzw)"),
    ("RotationArray.from_matrices(m)", "SciPy.from_matrix(m)"),
    ("RotationArray.from_rotation_vectors(turns)", "SciPy.from_rotvec(turns)"),
    ("RotationArray.from_euler(ZYX, angles)", "SciPy.from_euler('ZYX', angles)"),
    ("a.as_matrices()", "sa.as_matrix()"),
    ("a.as_rotation_vectors()", "sa.as_rotvec()"),
    ("a.as_euler(ZYX)", "euler(sa)"),
    ("a.as_euler(ZYX, continuous=True)", "np.unwrap(euler(sa), axis=0)"),
    ("a.apply(xyz)", "sa.apply(xyz)"),
    ("a ** 0.3", "sa ** 0.3"),
    ("a.magnitude", "sa.magnitude()"),
    ("a.is_close(a)", "sa.approx_equal(sa)"),
    ("a.canonical().as_xyzw()", "sa.as_quat(canonical=True)"),
    ("TransformArray.from_matrices(m4)", "Rigid.from_matrix(m4)"),
    ("TransformArray.from_parts(a, xyz)", "Rigid.from_components(xyz, sa)"),
    ("TransformArray.from_dual_wxyz(dual)", "Rigid.from_dual_quat(dual, scalar_first=True)"),
    ("TransformArray.exp(angular=turns, linear=xyz)", "Rigid.from_exp_coords(six)"),
    ("poses.as_twists()", "sposes.as_exp_coords()"),
    ("poses ** 0.3", "sposes ** 0.3"),
    ("poses.apply(xyz)", "sposes.apply(xyz)"),
]

# These do the same work whatever the numbers are.
ON_CLEAN_DATA = [
    ("a @ a", "sa * sa"),
    ("a.inverse()", "sa.inv()"),
    ("a.as_xyzw()", "sa.as_quat()"),
    ("one.apply(xyz)", "sone.apply(xyz)"),
    ("a[mask]", "sa[mask]"),
    ("a[order]", "sa[order]"),
    ("RotationArray.concatenate([a, a])", "SciPy.concatenate([sa, sa])"),
    ("RotationArray.identity(rows)", "SciPy.identity(rows)"),
    ("RotationArray.random(rows, 0)", "SciPy.random(rows, rng=0)"),
    ("fit.mean(a)", "sa.mean()"),
    ("fit.align(sources=xyz, targets=turned)", "SciPy.align_vectors(turned, xyz)"),
    ("symmetry.nearest(a, cube)", "sa.reduce(right=scube)"),
    ("Slerp(times, a)", "SciPySlerp(times, sa)"),
    ("slerp.sample(between)", "sslerp(between)"),
    ("spline.sample(between)", "sspline(between)"),
    ("poses @ poses", "sposes * sposes"),
    ("poses.inverse()", "sposes.inv()"),
    ("poses.as_matrices()", "sposes.as_matrix()"),
    ("poses.as_dual_wxyz()", "sposes.as_dual_quat(scalar_first=True)"),
    ("poses.rotations, poses.translations", "sposes.as_components()"),
    ("TransformArray.concatenate([poses, poses])", "Rigid.concatenate([sposes, sposes])"),
    ("TransformArray.identity(rows)", "Rigid.identity(rows)"),
    ("fit.mean_pose(poses)", "sposes.mean()"),
]

AGAINST_NUMPY = [
    ("pose.apply(xyz)", "xyz @ turn.T + shift"),
    ("pose.apply(xyz_float32)", "xyz_float32 @ turn_float32.T + shift_float32"),
    ("pose_jacobian(twists)", "m6 @ m6"),
    ("pose_jacobian_inverse(twists)", "m6 @ m6"),
    ("poses.as_adjoints()", "m6 @ m6"),
]


def on(kind):
    return ON_EVERY_KIND + ON_CLEAN_DATA + AGAINST_NUMPY if kind == "clean" else ON_EVERY_KIND


def rotations_of(kind, rows, rng):
    angles = rng.uniform(-3, 3, (rows, 3))
    if kind == "the lock":
        angles[:, 1] = np.pi / 2
        return RotationArray.from_euler(ZYX, angles)
    if kind == "half turns":
        return RotationArray.from_wxyz(np.column_stack([np.zeros(rows), angles]), tolerance=np.inf)
    if kind == "zero turns":
        return RotationArray.from_rotation_vectors(np.zeros((rows, 3)))
    return RotationArray.random(rows, rng)


def operands_of(kind, rows):
    """What our statements name."""
    rng = np.random.default_rng(0)
    a, xyz = rotations_of(kind, rows, rng), rng.uniform(-3, 3, (rows, 3))
    poses = TransformArray.from_parts(a, xyz)
    arrays = {
        "xyz": xyz, "xyzw": a.as_xyzw(), "m": a.as_matrices(), "turns": a.as_rotation_vectors(),
        "angles": a.as_euler(ZYX), "m4": poses.as_matrices(), "dual": poses.as_dual_wxyz(),
        "six": poses.as_twists().as_array(),
    }  # fmt: skip
    if kind == "float32":
        arrays = {name: array.astype(np.float32) for name, array in arrays.items()}
    if kind == "seven digits":  # as KITTI's files have them
        arrays = {name: array.round(7) for name, array in arrays.items()}
    names = vars(rotaframe) | vars(kinematics) | arrays | {"ZYX": ZYX, "a": a, "poses": poses}
    if kind != "clean":
        return names
    times, path = np.arange(rows) / 100, (a**0.02).cumulative()  # smooth enough for a spline
    turn, shift = a[0].matrix, xyz[0]
    return names | {
        "rows": rows, "fit": fit, "symmetry": symmetry, "Slerp": Slerp, "one": a[0],
        "mask": rng.random(rows) < 0.5, "order": rng.permutation(rows), "turned": a[0].apply(xyz),
        "cube": symmetry.octahedral(), "times": times, "between": np.linspace(0, times[-1], rows),
        "path": path, "slerp": Slerp(times, a), "spline": Spline(times, path),
        "pose": poses[0], "turn": turn, "shift": shift, "xyz_float32": xyz.astype(np.float32),
        "turn_float32": turn.astype(np.float32), "shift_float32": shift.astype(np.float32),
        "twists": poses.as_twists(), "m6": poses.as_adjoints(),
    }  # fmt: skip


def with_scipy(names):
    """What the peer's statements name as well. It takes a recent SciPy."""
    from scipy.spatial import transform

    sa = SciPy.from_quat(names["a"].as_xyzw())
    names = names | {
        "SciPy": SciPy, "Rigid": transform.RigidTransform, "SciPySlerp": transform.Slerp, "sa": sa,
        "sposes": transform.RigidTransform.from_matrix(names["poses"].as_matrices()),
        "euler": lambda rotations: rotations.as_euler("ZYX", suppress_warnings=True),
        "sone": sa[0], "scube": SciPy.create_group("O"), "np": np,
    }  # fmt: skip
    if "times" in names:
        times, path = names["times"], SciPy.from_quat(names["path"].as_xyzw())
        names["sslerp"] = transform.Slerp(times, sa)
        names["sspline"] = transform.RotationSpline(times, path)
    return names
