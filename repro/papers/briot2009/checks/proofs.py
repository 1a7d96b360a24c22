"""Proofs that both robots and the slider-crank balance, for all dimensions and masses."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from repro.model import Counterweight
from repro.papers.briot2009 import idler_loop, scott_russell, slider_crank
from repro.papers.briot2009.checks import misprints
from repro.papers.briot2009.idler_loop import Counterweights
from repro.papers.briot2009.robot import Robot
from repro.papers.parts import LEGS
from repro.papers.symbols import any_bar, misbuilt
from repro.validation.proofs.algebra import Algebra, Angle
from repro.validation.proofs.theorems import Misprint, Model, Theorem

UNPROVED = (
    "That the counterweights' masses and the rod's inertia are positive. That depends on the"
    " design.",
    "The schemes that the paper only sketches, whose sizes we find numerically.",
    "The closed forms of the shaking force and of the angular momentum. Claims check those on"
    " sample motions.",
    "The erratum link-length is in the example's numbers alone, so it has no symbolic form.",
)

_BALANCED = "P = 0 and H = 0 in any motion."
_WHEELS = "Counter-rotations have inertia and no mass."


def _any_robot(algebra: Algebra, cylinder: int, piston: int, length: str) -> Robot:
    bars = (any_bar(algebra, index, algebra[length]) for index in (cylinder, piston))
    base_radius, platform_radius, mass, inertia = algebra.symbols("Rb Rp mp Ip")
    return Robot(base_radius, platform_radius, mass, inertia, *bars)


def _lettered(
    algebra: Algebra, weights: Iterable[Counterweight], indices: Iterable[int]
) -> Iterator[Counterweight]:
    for weight, index in zip(weights, indices, strict=True):
        yield replace(weight, mass=algebra[f"m_cp{index}"])


def idler(algebra: Algebra) -> Model:
    loop = idler_loop.Loop(any_bar(algebra, 5, algebra["L5"]), any_bar(algebra, 6, algebra["L6"]))
    coefficients = algebra.symbols("r_cp1 r_cp2 r_cp5 r_cp6")
    design = idler_loop.balance(_any_robot(algebra, 1, 2, "L1"), loop, coefficients)
    weights = Counterweights(*_lettered(algebra, design.weights, (1, 2, 5, 6)))
    pivots = [f"A{leg}" for leg in LEGS]
    return Model(
        design, design.mechanism(), pivots=pivots, lettered=replace(design, weights=weights)
    )


def legs(algebra: Algebra) -> Model:
    robot = _any_robot(algebra, 4, 3, "L3")
    robot = replace(robot, platform_inertia=scott_russell.equivalent_platform_inertia(robot))
    crank, rod = (any_bar(algebra, index, algebra["L1"]) for index in (1, 2))
    coefficients = algebra.symbols("r_cp1 r_cp2 r_cp3 r_cp4")
    design = scott_russell.moment_balanced(
        scott_russell.force_balanced(robot, crank, rod, coefficients)
    )
    angles: dict[str, Angle] = {}
    for leg in LEGS:
        guide, opening = (algebra.angle(f"{n}{leg}", moving=True) for n in ("cylinder", "opening"))
        angles |= {f"crank{leg}": guide + opening, f"rod{leg}": guide - opening}
    first, second, third, fourth = _lettered(algebra, design.weights, (1, 2, 3, 4))
    linkage = replace(design.linkage, crank_weight=first, rod_weight=second)
    lettered = replace(design, linkage=linkage, piston_weight=third, cylinder_weight=fourth)
    return Model(design, design.mechanism(), angles, pivots=("A2", "A3"), lettered=lettered)


def _force_balanced(algebra: Algebra, rod_length: str) -> slider_crank.Linkage:
    crank, rod = any_bar(algebra, 1, algebra["L1"]), any_bar(algebra, 2, algebra[rod_length])
    return slider_crank.force_balanced(crank, rod, *algebra.symbols("m3 r_cp1 r_cp2"))


def geared_slider_crank(algebra: Algebra) -> Model:
    linkage, offset = _force_balanced(algebra, "L2"), algebra["a"]
    return Model(linkage, slider_crank.with_counter_rotations(linkage, offset), lengths=[offset])


def scott_russell_mechanism(algebra: Algebra) -> Model:
    linkage = slider_crank.moment_balanced(_force_balanced(algebra, "L1"))
    crank = algebra.angle("link1", moving=True)
    return Model(linkage, slider_crank.mechanism(linkage, 0), {"link1": crank, "link2": -crank})


_IDLER_MISPRINTS = (
    misbuilt(
        "idler-mass-labels", "the masses on links 5 and 6 swapped", misprints.idler_masses_swapped
    ),
    misbuilt(
        "idler-r-cp5",
        "the loop's counterweights without their minus sign (undecided)",
        misprints.idler_without_minus,
    ),
    Misprint(
        "coefficient-units",
        "the legs' counterweights at other coefficients, q1 and q2",
        lambda design, s: misprints.idler_legs_at(design, s["q1"], s["q2"]).mechanism(),
    ),
)
_LEG_MISPRINTS = (
    misbuilt(
        "legs-mass-labels", "the masses on crank and rod swapped", misprints.leg_masses_swapped
    ),
    Misprint(
        "coefficient-labels",
        "the coefficients of rod and piston swapped",
        lambda design, s: misprints.rod_and_piston_at(design, s["r_cp3"], s["r_cp2"]).mechanism(),
    ),
    Misprint(
        "coefficient-units",
        "the cylinder's counterweight at another coefficient, q4",
        lambda design, s: misprints.cylinder_at(design, s["q4"]).mechanism(),
    ),
    Misprint(
        "anchors-exchanged",
        "S4, M3 and M4 measured from the other pin",
        lambda design, _: misprints.exchanged_anchors(design),
    ),
)


def theorems() -> Iterator[Theorem]:
    yield Theorem(
        "3-RPR with idler loop",
        ["idler-counterweights", "idler-piston-anchor", "idler-counter-rotations"],
        _BALANCED,
        "The legs are alike, and the platform is equilateral with its centre of mass at P. The"
        f" legs' pivots may lie anywhere, and the loop's elbow on either side. {_WHEELS}",
        idler,
        _IDLER_MISPRINTS,
    )
    yield Theorem(
        "slider-crank with gears",
        ["slider-counterweights", "slider-counter-rotations"],
        _BALANCED,
        f"Any offset and either branch. The slider's centre of mass is at its pin. {_WHEELS}",
        geared_slider_crank,
    )
    yield Theorem(
        "Scott-Russell mechanism",
        ["scott-russell"],
        _BALANCED,
        "a = 0 and L1 = L2, on the branch where the rod mirrors the crank in the guide. The"
        " slider's centre of mass is at its pin.",
        scott_russell_mechanism,
    )
    yield Theorem(
        "3-RPR with Scott-Russell legs",
        ["platform-point-masses", "legs-balanced"],
        _BALANCED,
        "The legs are alike, with L1 = L2, and each rod mirrors its crank in the guide. The"
        " platform is equilateral with its centre of mass at P, and Ip = mp Rp^2. The legs' pivots"
        f" may lie anywhere. {_WHEELS}",
        legs,
        _LEG_MISPRINTS,
    )
