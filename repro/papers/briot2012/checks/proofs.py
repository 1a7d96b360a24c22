"""Proofs for the self-balanced four-bars and both six-bars, for all dimensions and masses."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from repro.papers.briot2012 import four_bar, rrp_group, rrr_group, six_bar
from repro.papers.briot2012.checks import misprints
from repro.papers.briot2012.four_bar import Case, FourBar
from repro.papers.briot2012.rrp_group import RRPGroup, RRPSixBar
from repro.papers.briot2012.rrr_group import RRRGroup, RRRSixBar
from repro.papers.briot2012.six_bar import Radii
from repro.papers.symbols import any_bar, misbuilt
from repro.validation.proofs.algebra import Algebra, Angle
from repro.validation.proofs.theorems import Model, Theorem

UNPROVED = (
    "That the radii of gyration are real, and the counterweights' masses positive. That depends on"
    " the design, and the functions raise an error for a negative square.",
    "The closed forms of the shaking force and moment, and of the angular momentum. Claims check"
    " those on sample motions.",
    "The ranges of alpha without a singularity, and all that is said of the input torque.",
)

_BRANCHES = {
    Case.I: "a kite with l1 = d and l2 = l3",
    Case.II: "a crossed parallelogram with l1 = l3 and l2 = d",
    Case.III: "a kite with l1 = l2 and l3 = d",
}
_SIX_BAR = "P = 0, and H = J1 theta1' with J1 constant: no moment at constant crank speed."
_PENDULUM = (
    "Any four-bar whose coupler is a physical pendulum, and whose crank has its centre of mass on"
    " its line."
)


def _mirrored(
    algebra: Algebra, case: Case, links: Sequence[str], arm: Angle, frame: Angle
) -> dict[str, Angle]:
    """The angles of a mirror-symmetric loop, whose first link has its pin at ``arm`` on it."""
    first, third = algebra.angle("arm", moving=True), algebra.angle(links[2], moving=True)
    signs = case.value
    second = (frame - first.times(signs[0]) - third.times(signs[2])).times(signs[1])
    return dict(zip(links, (first - arm, second, third), strict=True))


def self_balanced(algebra: Algebra, case: Case) -> Model:
    free = algebra.symbols("l1 l")
    *lengths, ground = case.lengths(*free)
    crank, coupler, rocker = (any_bar(algebra, n, length) for n, length in enumerate(lengths, 1))
    design = four_bar.self_balanced(FourBar(ground, crank, coupler, rocker, case=case))
    zero = algebra.degrees(0)
    angles = _mirrored(algebra, case, four_bar.LINKS, zero, zero)
    return Model(design, design.mechanism(), angles, lengths=free[1:])


def _any_four_bar(algebra: Algebra) -> FourBar:
    crank, coupler, rocker = (any_bar(algebra, n, algebra[f"l{n}"]) for n in (1, 2, 3))
    pendulum = six_bar.physical_pendulum(coupler)
    return FourBar(algebra["d"], crank, pendulum, rocker, algebra.angle("beta"))


def _radii(algebra: Algebra) -> Radii:
    return Radii(algebra["r_CP1"], algebra.positive("r_CP2"), algebra["r_CP3"])


def _six_bar(algebra: Algebra, design: RRRSixBar | RRPSixBar, angles: dict[str, Angle]) -> Model:
    inertia = six_bar.crank_inertia(design.four_bar, design.weights.crank)
    momentum = inertia * algebra.angle("link1", moving=True).rate
    return Model(design, design.mechanism(), angles, pivots=("O",), angular_momentum=momentum)


def rrr(algebra: Algebra, case: Case) -> Model:
    free = algebra.symbols("l5 l4")
    arm, fourth, fifth, _ = case.lengths(*free)
    alpha, frame = algebra.angle("alpha"), algebra.angle("psi")
    bars = any_bar(algebra, 4, fourth), any_bar(algebra, 5, fifth)
    group = RRRGroup(alpha, arm, *bars, frame, case)
    design = rrr_group.balance(_any_four_bar(algebra), group, _radii(algebra))
    angles = _mirrored(algebra, case, rrr_group.LINKS, alpha, frame)
    return replace(_six_bar(algebra, design, angles), lengths=free[1:])


def rrp(algebra: Algebra) -> Model:
    alpha, guide = algebra.angle("alpha"), algebra.angle("psi")
    group = RRPGroup(alpha, any_bar(algebra, 4, algebra["l4"]), algebra["m5"], guide)
    design = rrp_group.balance(_any_four_bar(algebra), group, _radii(algebra))
    arm = algebra.angle("arm", moving=True)
    return _six_bar(algebra, design, {"link3": arm - alpha, "link4": guide.times(2) - arm})


def theorems() -> Iterator[Theorem]:
    for case, shape in _BRANCHES.items():
        yield Theorem(
            f"four-bar, Case {case.name}",
            ["case-ii-gyration" if case is Case.II else "cases-i-and-iii"],
            "P = 0 and H = 0 in any motion.",
            f"It is {shape}, on its mirror-symmetric branch. Each centre of mass is on its link's"
            " line.",
            partial(self_balanced, case=case),
        )
    k4 = misbuilt("k4-bracket", "k4 as printed", misprints.with_printed_k4)
    main = "rrr-counterweights", "rrr-gamma", "rrr-k4", "rrr-k5", "rrr-balanced"
    for case, shape in _BRANCHES.items():
        yield Theorem(
            f"RRR six-bar, Case {case.name}",
            main if case is Case.II else ["rrr-other-cases"],
            _SIX_BAR,
            f"{_PENDULUM} The added loop is like {shape}, on its mirror-symmetric branch, with P3"
            " in any direction.",
            partial(rrr, case=case),
            [k4] if case is Case.II else [],
        )
    cp2 = misbuilt(
        "cp3-left-out", "the rocker's counterweight as printed", misprints.with_printed_cp2
    )
    yield Theorem(
        "RRP six-bar",
        ["rrp-counterweights", "rrp-gamma", "rrp-cp2", "rrp-balanced"],
        _SIX_BAR,
        f"{_PENDULUM} The rod is as long as the arm CD, and mirrors it in a guide through C, of any"
        " direction. The slider's centre of mass is at E.",
        rrp,
        [cp2],
    )
