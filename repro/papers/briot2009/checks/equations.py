"""The value of each symbol in ``equations.toml``. One that varies is taken at a single instant."""

from repro.kinetics import Trajectory, dynamics_along, kinematics
from repro.model import Mechanism, Motion, on_axis
from repro.numerics.formulas import Symbols
from repro.papers import parts
from repro.papers.bars import Bar
from repro.papers.briot2009 import examples, idler_loop, scott_russell, slider_crank
from repro.papers.briot2009.checks import trials
from repro.validation.equations.values import Calculation
from repro.validation.record import Record
from repro.validation.tolerance import Values, exact

#: These values are our own, as the paper gives no numbers for its slider-crank.
_SLIDER_CRANK = {
    **{"L1": 0.25, "m1": 1.0, "m2": 1.2, "m3": 0.5, "I1": 0.006},
    **{"r1": 0.4, "r2": 0.48, "r_cp1": -0.7, "r_cp2": -0.4},
}


def _instant(mechanism: Mechanism, motion: Motion = trials.WANDER) -> Trajectory:
    return kinematics(mechanism, motion, 0.3)


def _idler(values: Values) -> Symbols:
    design = examples.idler(values)
    mechanism = parts.without_counter_rotations(design.mechanism())
    motion = _instant(mechanism)
    legs, relative, elbow = idler_loop.force_terms(design, motion)
    force = idler_loop.shaking_force(design, motion)
    platform, piston = motion["platform"], motion["piston1"]
    others = dynamics_along(mechanism.with_link("platform", mass=0.0, inertia=0.0), motion)
    weight = piston.position_of(design.weights.piston.at)
    found = {
        **{f"m_cp{n}": w.mass for n, w in zip((1, 2, 5, 6), design.weights, strict=True)},
        **{f"I_cr{n}": inertia for n, inertia in enumerate(design.wheels, 1)},
        "F": force,
        "F_bal": force + idler_loop.counterweight_force(design, motion),
        "sum(a_i)": legs,
        "a4": relative,
        "ddot(d_F)": elbow,
        "H_O": idler_loop.angular_momentum(design, motion),
        "...": others.angular_momentum,
        "x": platform.pose.origin.x,
        "y": platform.pose.origin.y,
        "dot(x)": platform.velocity.linear.x,
        "dot(y)": platform.velocity.linear.y,
        "dot(phi)": platform.velocity.angular,
        "u": piston.pose.axis,
        "d_BM2": weight - piston.pose.origin,
        "d_CM2": weight - piston.position_of(on_axis(values["L1"])),
    }
    return {**values, **found}


def _slider_crank(values: Values) -> Symbols:
    length = values["L1"]
    crank = Bar(length, values["m1"], values["r1"] * length, values["I1"])
    rod = Bar(length, values["m2"], values["r2"] * length)
    linkage = slider_crank.moment_balanced(
        slider_crank.force_balanced(crank, rod, values["m3"], values["r_cp1"], values["r_cp2"])
    )
    motion = _instant(slider_crank.mechanism(linkage, 0.0), trials.SWING)
    first, second, slider = (motion[f"link{n}"] for n in (1, 2, 3))
    found = {
        "a": 0.0,
        "L2": length,
        "m_cp1": linkage.crank_weight.mass,
        "m_cp2": linkage.rod_weight.mass,
        "I2": linkage.rod.inertia,
        "F": slider_crank.shaking_force(linkage, motion),
        "ddot(d_B)": second.acceleration.linear,
        # The paper uses this letter for the offset too.
        "vec(a)": (slider.acceleration.linear - second.acceleration.linear).array(),
        "d_BC": slider.pose.origin - second.pose.origin,
        "d_BM2": second.position_of(linkage.rod_weight.at) - second.pose.origin,
        "H_A": slider_crank.angular_momentum(linkage, motion),
        "dot(theta1)": first.velocity.angular,
        "dot(theta2)": second.velocity.angular,
    }
    return {**values, **found}


def _scott_russell(values: Values) -> Symbols:
    """Return the symbols of the robot with Scott-Russell legs.

    Eqs. (23) and (24) are for one leg. The second is linear, so it is summed over all three.
    """
    design = examples.balanced_legs({**values, "L2": values["L1"]})
    motion = _instant(design.mechanism())
    guide, crank, rod, piston = (motion[f"{n}1"] for n in ("cylinder", "crank", "rod", "piston"))
    elbow, a1, a2 = scott_russell.force_terms(design, motion)
    force = scott_russell.shaking_force(design, motion)
    places = {
        "S4": guide.position_of(on_axis(design.robot.cylinder.centre)),
        "Mcp3": piston.position_of(design.piston_weight.at),
        "Mcp4": guide.position_of(design.cylinder_weight.at),
    }
    found = {
        **{f"m_cp{n}": weight.mass for n, weight in enumerate(design.weights, 1)},
        **{f"d_A{name}": place - guide.pose.origin for name, place in places.items()},
        **{f"d_C{name}": place - piston.pose.origin for name, place in places.items()},
        "m_pi": values["mp"] / 3,
        "Ip": scott_russell.equivalent_platform_inertia(design.robot),
        "I2": design.linkage.rod.inertia,
        "I_cr": design.wheel,
        "u": guide.pose.axis,
        "F": force,
        "F_bal": force + scott_russell.counterweight_force(design, motion),
        "ddot(d_B)": elbow,
        "a1": a1,
        "a2": a2,
        # This is all of a2 but the first leg's centripetal term.
        "...": a2 + rod.pose.axis * values["L1"] * rod.velocity.angular**2,
        "theta03": guide.pose.axis.angle(),
        "theta41": crank.pose.axis.unrotated(guide.pose.axis).angle(),
        "dot(theta03)": guide.velocity.angular,
        "dot(theta41)": crank.velocity.angular - guide.velocity.angular,
    }
    return {**values, **found}


def calculations(record: Record) -> dict[str, Calculation]:
    """Set up each example. The Scott-Russell legs get the printed length, and inertias to suit."""
    legs = examples.rounded_inputs(record, "scott_russell")
    printed_length = {"L1": record.inputs["scott_russell"]["L1"]}
    return {
        "idler": Calculation(examples.rounded_inputs(record, "idler"), _idler),
        "slider_crank": Calculation(exact(_SLIDER_CRANK), _slider_crank),
        "scott_russell": Calculation(legs | printed_length, _scott_russell),
    }
