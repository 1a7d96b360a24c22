"""What each joint carries, as a force in world axes and a moment."""

from dataclasses import dataclass

from repro.assembly.jacobian import Joint
from repro.kinetics import Trajectory
from repro.kinetics.reactions import reactions
from repro.model import Mechanism, Vec
from repro.numerics import Real


@dataclass(frozen=True)
class Reaction:
    """What ``on`` applies to ``link`` at a pin, a slider, a slot, a rack or a gear.

    The force (N) is in world axes. The moment (N m) of a slider is about the origin of ``link``,
    and that of a gear about its axle.
    """

    kind: str
    name: str
    link: str
    on: str
    force: Vec
    moment: Real
    has_force: bool = True  #: False for a gear that passes torque only

    @property
    def has_moment(self) -> bool:
        return self.kind in ("slider", "gear")

    @property
    def label(self) -> str:
        joint = f"{self.kind} {self.name}" if self.kind in ("pin", "slot") else self.kind
        return f"{joint}: {self.on} on {self.link}"


def _reaction(trajectory: Trajectory, joint: Joint, load: Real) -> Reaction:
    nothing = 0 * load[0]
    force, moment = Vec(nothing, nothing), nothing
    if joint.kind == "slider":
        force, moment = trajectory[joint.link].pose.axis.left() * load[0], load[1]
    elif joint.kind == "gear":
        moment, *tooth_force = load
        force = Vec(*tooth_force) if tooth_force else force
    else:
        force = Vec(*load)
    return Reaction(joint.kind, joint.name, joint.link, joint.on, force, moment, len(load) > 1)


def joint_reactions(mechanism: Mechanism, trajectory: Trajectory) -> tuple[Reaction, ...]:
    """Of every joint but the drives. A reaction is NaN where it has no finite value."""
    return tuple(
        _reaction(trajectory, joint, load)
        for joint, load in reactions(mechanism, trajectory)
        if joint.kind != "drive"
    )
