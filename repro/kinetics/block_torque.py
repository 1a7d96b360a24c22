"""The torque on the block of a machine that is driven, or braked, through its shaft."""

from repro.kinetics import Dynamics
from repro.model import GROUND, Mechanism
from repro.numerics import Real


def block_torque(mechanism: Mechanism, result: Dynamics) -> Real:
    """The torque (N m) on the ground about the world origin, with its turning drives' reaction.

    Their torque comes from outside, as through an engine's coupling, so the block must hold it as
    well as -dH/dt and the links' weight. Every other load acts between a link and the block, as gas
    pressure does, and shows only through that torque.
    """
    weight = mechanism.gravity * mechanism.total_mass
    torque = result.centre_of_mass.cross(weight) - result.moment
    for drive, effort in zip(mechanism.drives, result.input_torque, strict=True):
        if drive.kind == "angle" and drive.on == GROUND:
            torque = torque + effort
    return torque
