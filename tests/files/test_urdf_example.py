"""docs/examples/urdf_tree.py."""

import math
import runpy
from xml.etree import ElementTree

import numpy as np
import pytest
from numpy.testing import assert_allclose

from rotaframe import Quaternion
from tests.support import ROOT, data_file

build = runpy.run_path(str(ROOT / "docs/examples/urdf_tree.py"))["build"]


def sliders(**insides):
    """A robot whose joints each slide a link of the same name along the base's x."""
    joints = (
        f'<joint name="{name}" type="prismatic"><parent link="base"/><child link="{name}"/>'
        f"{inside}</joint>"
        for name, inside in insides.items()
    )
    return ElementTree.fromstring(f"<robot>{''.join(joints)}</robot>")


def test_an_origin_may_hold_a_quaternion():
    tree = build(sliders(a='<origin xyz="1 2 3" quat_xyzw="0 0 0.707 0.707"/>'), {})
    pose = tree.lookup("base", "a")
    assert pose.rotation.is_close(Quaternion.about_z(math.pi / 2))
    assert tuple(pose.origin) == (1, 2, 3)


def test_a_mimic_of_a_mimic_follows_the_first_leader():
    robot = sliders(
        c='<mimic joint="b" multiplier="5" offset="7"/>',
        b='<mimic joint="a" multiplier="2" offset="3"/>',
        a="",
    )
    tree = build(robot, {"a": 10})
    assert [tree.lookup("base", link).origin.x for link in "abc"] == [10, 23, 122]


@pytest.mark.parametrize(
    ("insides", "words"),
    [
        ({"a": '<origin quat_wxzy="1 0 0 0"/>'}, "quat_wxzy"),
        ({"a": '<origin rpy="0 0 1" quat_xyzw="0 0 0 1"/>'}, "rpy"),
        ({"a": "", "b": '<mimic joint="A"/>'}, "b mimics 'A', but there is no such joint"),
        ({"a": "", "b": '<mimic joint="c"/>', "c": '<mimic joint="b"/>'}, "in a circle"),
        ({"a": '<mimic joint="b"/>', "b": ""}, "no free joint a"),
    ],
)
def test_what_it_cannot_follow_is_refused(insides, words):
    with pytest.raises(ValueError, match=words):
        build(sliders(**insides), {"a": 1})


@pytest.mark.peers
@pytest.mark.parametrize("file", ["panda.urdf", "ur5.urdf", "baxter.urdf"])
def test_every_link_of_a_real_robot_is_where_pinocchio_has_it(file):
    pinocchio = pytest.importorskip("pinocchio")
    model = pinocchio.buildModelFromUrdf(str(data_file(file)), mimic=True)
    data, numbers = model.createData(), np.random.default_rng(0).uniform(-1, 1, model.nq)
    pinocchio.framesForwardKinematics(model, data, numbers)
    joints = zip(model.names[1:], model.joints[1:], strict=True)
    positions = {name: numbers[joint.idx_q] for name, joint in joints if joint.nq}
    tree = build(ElementTree.parse(data_file(file)).getroot(), positions)
    for link in tree.frames:
        theirs = data.oMf[model.getFrameId(link, pinocchio.BODY)].homogeneous
        assert_allclose(tree.lookup(str(tree).split()[0], link).matrix, theirs, atol=1e-12, rtol=0)
