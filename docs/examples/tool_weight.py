"""Take a tool's weight out of a wrist force sensor's log, and find where the tool was pressed.

The arm first moves slowly through free space, which shows the tool's mass, its centre of mass and
the sensor's bias. Later the tool's tip presses on a table. The log is simulated.
"""

from dataclasses import dataclass

import numpy as np

from rotaframe import (
    Frame,
    Point,
    Quaternion,
    RotationArray,
    Transform,
    TransformArray,
    Vector,
    VectorArray,
    Wrench,
    WrenchArray,
    kinematics,
)


class Base(Frame): ...


class Flange(Frame): ...


class Sensor(Frame): ...


class Tip(Frame): ...


GRAVITY = Vector[Base](0, 0, -9.81)
FLANGE_SENSOR = Transform[Flange, Sensor](Quaternion.about_z(45, degrees=True), (0, 0, 0.02))
FLANGE_TIP = Transform[Flange, Tip](translation=(0, 0.05, 0.25))


@dataclass
class Tool:
    mass: float
    centre: Point[Sensor]
    bias: Wrench[Sensor]

    def load(self, base_sensor: TransformArray[Base, Sensor]) -> WrenchArray[Sensor]:
        """What the sensor reads at each pose while nothing touches the tool."""
        weights = base_sensor.inverse() @ (GRAVITY * self.mass)
        return WrenchArray[Sensor].from_force(weights, at=self.centre) + self.bias


def identify(base_sensor: TransformArray[Base, Sensor], log: WrenchArray[Sensor]) -> Tool:
    """A reading is linear in mass x centre, in the mass and in the bias: ten unknowns."""
    gravity = base_sensor.inverse() @ GRAVITY
    model = np.zeros((len(log), 6, 10))
    model[:, :3, :3] = -kinematics.skew(gravity)
    model[:, 3:, 3] = np.asarray(gravity)
    model[:, :, 4:] = np.eye(6)
    found = np.linalg.lstsq(model.reshape(-1, 10), log.as_array().ravel(), rcond=None)[0]
    mass = float(found[3])
    return Tool(mass, Point.from_array(found[:3] / mass), Wrench.from_array(found[4:]))


def simulate() -> tuple[TransformArray[Base, Flange], WrenchArray[Sensor]]:
    """600 rows. In the last 100, the table pushes the tip up with 20 N."""
    phase = np.linspace(0, 12, 600)
    turns = RotationArray[Base, Flange].from_rpy(
        roll=np.pi + np.sin(phase), pitch=np.cos(0.7 * phase), yaw=0.3 * phase
    )
    base_flange = TransformArray[Base, Flange].from_parts(turns, Point[Base](0.5, 0, 0.4))
    base_sensor = base_flange @ FLANGE_SENSOR
    bias = Wrench[Sensor](torque=(0.02, -0.05, 0.01), force=(1.5, -0.8, 2.0))
    tool = Tool(1.2, Point[Sensor](0.01, 0.02, 0.09), bias)

    pushes = VectorArray[Base](np.outer(np.arange(600) >= 500, (0, 0, 20)))
    contact = WrenchArray[Base].from_force(pushes, at=(base_flange @ FLANGE_TIP).origins)
    noise = np.random.default_rng(0).normal(0, [0.002] * 3 + [0.05] * 3, (600, 6))
    log = tool.load(base_sensor) + base_sensor.inverse() @ contact
    return base_flange, log + WrenchArray[Sensor].from_array(noise)


def main() -> None:
    base_flange, log = simulate()
    base_sensor = base_flange @ FLANGE_SENSOR
    tool = identify(base_sensor[:500], log[:500])
    print(f"The tool weighs {tool.mass:.3f} kg, at {tool.centre:.3f} in the sensor.")

    at_tip = FLANGE_TIP.inverse() @ FLANGE_SENSOR @ (log - tool.load(base_sensor))
    touching = at_tip.force.norm > 1
    push = ((base_flange @ FLANGE_TIP)[touching] @ at_tip.force[touching]).mean()
    print(f"It touches in {touching.sum()} rows, with {push:.1f} N in the base.")
    print(f"That leaves a torque of {at_tip.torque[touching].mean().norm:.3f} N m about its tip.")


if __name__ == "__main__":
    main()
