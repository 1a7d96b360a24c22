"""Figs. 1, 9 and 10: the schemes that the paper only sketches, in dimensions of our own.

Each scheme says where its counterweights and wheels go. Their sizes then follow from momentum
being linear in them, so a scheme that cannot balance shows as a residual.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from repro.assembly import PRP, RRP, RRR, ChangePoint
from repro.kinetics import kinematics
from repro.model import (
    GROUND,
    ORIGIN,
    Counterweight,
    Drive,
    Fourier,
    Link,
    Mechanism,
    Slider,
    Vec,
    on_axis,
)
from repro.numerics import Real
from repro.papers import parts
from repro.papers.bars import Bar
from repro.papers.briot2009 import idler_loop, scott_russell
from repro.papers.briot2009.checks.sizing import best_sizes
from repro.papers.briot2009.robot import Robot
from repro.papers.briot2009.slider_crank import Linkage
from repro.papers.parts import LEGS, counter_rotation, joined, outward


@dataclass(frozen=True)
class Dimensions:
    """The schemes' dimensions and masses, in SI units. Links are uniform rods."""

    base_radius: float = 0.35
    platform_radius: float = 0.1
    platform_mass: float = 1.0
    link_length: float = 0.22
    link_mass: float = 0.4
    slider_mass: float = 0.3
    reach: float = 0.45  #: a counterweight's overhang, as a fraction of its link's length

    def rod(self, scale: float = 1.0) -> Bar:
        return Bar.uniform(scale * self.link_length, scale * self.link_mass)

    def behind(self, scale: float = 1.0) -> Counterweight:
        """A place for a counterweight behind the near pin of a `rod`."""
        return _place(on_axis(-self.reach * scale * self.link_length))

    def beyond(self, scale: float = 1.0) -> Counterweight:
        return _place(on_axis((1 + self.reach) * scale * self.link_length))

    def robot(self) -> Robot:
        """The 3-RPR of these dimensions, whose platform satisfies Eq. (29)."""
        inertia = self.platform_mass * self.platform_radius**2
        sizes = self.base_radius, self.platform_radius, self.platform_mass, inertia
        return Robot(*sizes, cylinder=self.rod(0.7), piston=self.rod(0.35))


def _place(at: Vec) -> Counterweight:
    return Counterweight(0.0, at)


def _platform_centred_on_c3(size: Dimensions) -> Mechanism:
    weight = _place(outward(3) * 1.9 * size.platform_radius)
    return size.robot().platform().with_link("platform", counterweights=(weight,))


def _platform_wheel(carrier: str) -> Mechanism:
    return counter_rotation("platform", "C3", 0.0, carrier)


def _rpr_leg(size: Dimensions, leg: int) -> Mechanism:
    """An RPR leg balanced about A_i and C_i, so that the platform carries a point mass."""
    bare = size.robot().leg(leg, "B", (size.behind(0.7), size.beyond(0.35)))
    return joined(bare, counter_rotation(f"cylinder{leg}", f"A{leg}", 0.0))


def _rrr_leg(size: Dimensions, leg: int) -> Mechanism:
    """An RRR leg, with counterweights that bring the centre of all that it carries to A_i."""
    base, elbow, tip, names = f"A{leg}", f"B{leg}", f"C{leg}", (f"lower{leg}", f"upper{leg}")
    links = size.rod().link(names[0], base, elbow), size.rod().link(names[1], elbow, tip)
    return Mechanism(
        ground={base: outward(leg) * size.base_radius},
        links=tuple(link.carrying(size.behind()) for link in links),
        steps=(RRR(names, (base, tip), elbow, 1),),
        drives=(Drive(names[0]),),
    )


def _geared_rrr_leg(size: Dimensions, leg: int) -> Mechanism:
    lower, upper = f"lower{leg}", f"upper{leg}"
    wheels = counter_rotation(upper, f"B{leg}", 0.0, lower), counter_rotation(lower, f"A{leg}", 0.0)
    return joined(_rrr_leg(size, leg), *wheels)


def _ground_slider(size: Dimensions, leg: int, distance: Real) -> Mechanism:
    """A driven slider with the pin B_i, on a guide square to the radius of the leg."""
    name = f"slider{leg}"
    return Mechanism(
        ground={},
        links=(Link(name, {f"B{leg}": ORIGIN}, size.slider_mass),),
        steps=(),
        sliders=(Slider(name, GROUND, outward(leg) * distance, outward(leg).left()),),
        drives=(Drive(name, GROUND, "travel"),),
    )


def _prr_leg(size: Dimensions, leg: int, weight: Counterweight) -> Mechanism:
    """A PRR leg. A ``weight`` beyond C_i puts its mass on the platform; one behind, on B_i."""
    name, slider, joint = f"upper{leg}", f"slider{leg}", f"B{leg}"
    link = size.rod(1.6).link(name, joint, f"C{leg}").carrying(weight)
    arm = Mechanism({}, (link,), (RRP(name, f"C{leg}", joint, slider, GROUND, 1),))
    wheel = counter_rotation(name, joint, 0.0, slider)
    return joined(_ground_slider(size, leg, size.base_radius), arm, wheel)


def _prp_leg(size: Dimensions, leg: int) -> Mechanism:
    """A PRP leg: the slider's pin carries a block that slides along a spoke of the platform."""
    name, joint = f"block{leg}", f"B{leg}"
    block = Mechanism(
        ground={},
        links=(Link(name, {joint: ORIGIN}, size.slider_mass, inertia=1e-3 * size.slider_mass),),
        steps=(PRP((f"slider{leg}", name), (GROUND, "platform"), joint),),
        sliders=(Slider(name, "platform", ORIGIN, outward(leg)),),
    )
    return joined(_ground_slider(size, leg, size.base_radius), block)


def _linkage(size: Dimensions) -> Linkage:
    return Linkage(size.rod(), size.rod(), 0.0, size.behind(), size.behind())


def _ground_scott_russell(size: Dimensions, leg: int, along: float) -> Mechanism:
    """A Scott-Russell linkage for B_i, from a pivot E_i ``along`` link lengths down its guide."""
    pivot = Vec(size.base_radius, along * size.link_length).rotated(outward(leg))
    linkage = scott_russell.linkage_part(_linkage(size), leg, "EFB", -1)
    return replace(linkage, ground={f"E{leg}": pivot})


def _crossed_loop(size: Dimensions, crank: str, pivot: str, base: str, span: Vec) -> Mechanism:
    """An antiparallelogram on ``base``, driven by the point G of ``crank`` (see briot2012).

    Its coupler takes a mass at its middle, and its rocker a counterweight and a flywheel.
    """
    arm, length = _ARM * size.link_length, span.norm()
    names = f"{crank} coupler", f"{crank} rocker"
    near, joint, far = (f"{letter} {crank}" for letter in "GHK")
    coupler = Bar.uniform(length, size.link_mass).link(names[0], near, joint)
    rocker = Bar.uniform(arm, 0.2 * size.link_mass).link(names[1], far, joint)
    links = coupler.carrying(_place(on_axis(length / 2))), rocker.carrying(_place(on_axis(-arm)))
    step = ChangePoint(names, (near, far), joint, (crank, base), pivot, "antiparallelogram")
    return Mechanism({}, links, (step,))


_ARM = 0.2  # the crank of a crossed loop, in link lengths


def _four_bar_leg(size: Dimensions, leg: int) -> Mechanism:
    """An RRR leg, each link of which is the crank of a self-balanced four-bar on the one below."""
    lower, upper, length = f"lower{leg}", f"upper{leg}", size.link_length
    inner, outer = on_axis(-length), outward(leg).rotated(Vec.polar(-0.5)) * (1.7 * length)
    whole = joined(
        _rrr_leg(size, leg),
        _crossed_loop(size, upper, f"B{leg}", lower, inner),
        _crossed_loop(size, lower, f"A{leg}", GROUND, outer),
    )
    crank = on_axis(_ARM * length)
    added = {
        upper: {f"G {upper}": crank},
        lower: {f"G {lower}": crank, f"K {upper}": on_axis(length) + inner},
    }
    for name, points in added.items():
        whole = whole.with_link(name, points=whole.link(name).points | points)
    return replace(whole, ground=whole.ground | {f"K {lower}": whole.ground[f"A{leg}"] + outer})


def rrr_with_counter_rotations(size: Dimensions) -> Mechanism:
    """The 3-RRR of Fig. 1(a), in which each leg carries a third of the platform."""
    return joined(size.robot().platform(), *(_geared_rrr_leg(size, leg) for leg in LEGS))


def rrr_with_four_bars(size: Dimensions) -> Mechanism:
    """The 3-RRR of Fig. 1(b), which has four-bars in place of the gears."""
    return joined(size.robot().platform(), *(_four_bar_leg(size, leg) for leg in LEGS))


def _on_one_rrr_leg(size: Dimensions, *others: Mechanism) -> Mechanism:
    platform = _platform_centred_on_c3(size)
    return joined(platform, *others, _geared_rrr_leg(size, 3), _platform_wheel("upper3"))


def rpr_one_leg_modified(size: Dimensions) -> Mechanism:
    """The 3-RPR of Fig. 9(a), with one RRR leg."""
    return _on_one_rrr_leg(size, _rpr_leg(size, 1), _rpr_leg(size, 2))


def prr_one_leg_modified(size: Dimensions) -> Mechanism:
    """The 3-PRR of Fig. 9(b), with one RRR leg."""
    return _on_one_rrr_leg(size, *(_prr_leg(size, leg, size.beyond(1.6)) for leg in (1, 2)))


def prp_one_leg_modified(size: Dimensions, linkages: tuple[int, ...] = (1, 2)) -> Mechanism:
    """The 3-PRP of Fig. 9(c). Its sliders move on the platform, so each needs a Scott-Russell."""
    added = [_ground_scott_russell(size, leg, -1.3) for leg in linkages]
    return _on_one_rrr_leg(size, _prp_leg(size, 1), _prp_leg(size, 2), *added)


def rpr_one_scott_russell(size: Dimensions) -> Mechanism:
    """The 3-RPR of Fig. 10(a), with one Scott-Russell mechanism."""
    third = size.robot().leg(3, "D", (size.behind(0.7), size.behind(0.7)))
    return joined(
        _platform_centred_on_c3(size),
        _rpr_leg(size, 1),
        _rpr_leg(size, 2),
        third,
        scott_russell.linkage_part(_linkage(size), 3, "ABD", 1),
        counter_rotation("cylinder3", "A3", 0.0),
        _platform_wheel("piston3"),
    )


def prr_one_scott_russell(size: Dimensions) -> Mechanism:
    """The 3-PRR of Fig. 10(b), with one Scott-Russell mechanism."""
    return joined(
        _platform_centred_on_c3(size),
        *(_prr_leg(size, leg, size.beyond(1.6)) for leg in (1, 2)),
        _prr_leg(size, 3, size.behind(1.6)),
        _ground_scott_russell(size, 3, 0.0),
        _platform_wheel("upper3"),
    )


def prp_scott_russells(size: Dimensions, linkages: tuple[int, ...] = LEGS) -> Mechanism:
    """The 3-PRP of Fig. 10(c). Its platform slides on all legs, so an idler loop must carry it."""
    loop = idler_loop.Loop(size.rod(0.7), size.rod(0.7))
    idler = idler_loop.loop_part(loop, size.behind(0.7), size.behind(0.7))
    return joined(
        size.robot().platform(),
        *(_prp_leg(size, leg) for leg in LEGS),
        *(_ground_scott_russell(size, leg, -1.3) for leg in linkages),
        replace(idler, ground={"E": Vec(0.0, -0.9 * size.link_length)}),
        idler_loop.loop_wheels(0.0, 0.0, 0.0),
    )


SCHEMES: dict[str, Callable[[Dimensions], Mechanism]] = {
    "3-RRR with counter-rotations": rrr_with_counter_rotations,
    "3-RRR with four-bars": rrr_with_four_bars,
    "3-RPR, one leg modified": rpr_one_leg_modified,
    "3-PRR, one leg modified": prr_one_leg_modified,
    "3-PRP, one leg modified": prp_one_leg_modified,
    "3-RPR, one Scott-Russell": rpr_one_scott_russell,
    "3-PRR, one Scott-Russell": prr_one_scott_russell,
    "3-PRP, three Scott-Russells": prp_scott_russells,
}

#: A motion that varies x, y and phi independently, within every scheme's workspace.
SURVEY = (
    Fourier(0.0, (0.02,), (0.01,), 7.0),
    Fourier(0.0, (0.01,), (0.02,), 11.0),
    Fourier(0.0, (0.15,), (0.1,), 17.0),
)


def flywheels(mechanism: Mechanism) -> list[str]:
    """The links whose inertia is a design variable: wheels, Scott-Russell rods, added rockers."""
    tuned = [name for name in mechanism.names if name.startswith("rod") or name.endswith("rocker")]
    return parts.wheels(mechanism) + tuned


def sized(scheme: Mechanism) -> tuple[Mechanism, float]:
    """The scheme with its best counterweights and flywheels, and the momentum fraction left."""
    return best_sizes(scheme, kinematics(scheme, SURVEY, np.linspace(0, 2, 120)), flywheels(scheme))
