"""Section 5: the TWIN-4B, which is appendix linkage 25. ``s`` holds the paper's symbols, in SI."""

from repro.assembly import Parallel, Turn
from repro.model import ORIGIN, Counterweight, Mechanism
from repro.numerics import Real
from repro.numerics.formulas import Symbols
from repro.papers.vanderwijk2020 import topology
from repro.papers.vanderwijk2020.design import Design
from repro.papers.vanderwijk2020.guards import array

__all__ = ["design_of", "force_conditions", "from_centres", "from_scale", "momenta"]

NUMBER = 25


def _masses(s: Symbols) -> list[Real]:
    return [s[f"m{n}"] for n in range(1, 9)]


def _equivalent_masses(s: Symbols) -> tuple[Real, Real, Real, Real]:
    """The equivalent masses (kg): m2a and m2b at A1 and A2, and m6a and m6b at S and B7."""
    m2b, m6b = s["m2"] * s["e2"] / s["l2"], s["m6"] * s["p6"] / s["a2"]
    return s["m2"] - m2b, m2b, s["m6"] - m6b, m6b


def similar(s: Symbols, scale: Real) -> dict[str, Real]:
    """Add a1 to a4 to the symbols, for the scaling factor lambda: Eq. (3)."""
    return {**s, **{f"a{n}": scale * s[f"l{n}"] for n in (1, 2, 3, 4)}}


def design_of(s: Symbols) -> Design:
    """The linkage with these dimensions and centres of mass, balanced or not."""
    shape, lengths = topology.linkage(NUMBER), array([s[f"l{n}"] for n in (1, 2, 3, 4)])
    others = s["a5"] / s["l1"], s["a4"] / s["l4"], s["a6"] / s["l4"]
    weights = array([1 - sum(others), *others])
    names = "p1", "e2", "e3", "p4", "p5", "p6", "p7", "p8"
    offsets = array([m.sense * s[name] for name, m in zip(names, shape.members, strict=True)])
    start, end = shape.end_offsets(weights)
    centres = (offsets / lengths[shape.sides] - start) / (end - start)
    return Design(shape, lengths, weights, array(_masses(s)), centres)


def open_loop(s: Symbols) -> Mechanism:
    """The open loop of Fig. 13b, in which equivalent masses replace links 2 and 6.

    With P43 held, its coordinates are the relative motions of Fig. 14: links 1, 4 and 3 turning.
    """
    links = {link.name: link for link in design_of(s).mechanism().links}
    places = (("link1", "A1"), ("link3", "A2"), ("link7", "S"), ("link5", "B7"))
    for (name, point), mass in zip(places, _equivalent_masses(s), strict=True):
        links[name] = links[name].carrying(Counterweight(mass, links[name].points[point]))
    del links["link2"], links["link6"]
    steps = (
        Turn("link4", "P43", 1),
        Turn("link1", "A0", 0),
        Turn("link3", "A3", 2),
        Parallel("link5", "P43", "link1"),
        Parallel("link8", "P12", "link4"),
        Parallel("link7", "B6", "link3"),
    )
    return Mechanism({"P43": ORIGIN}, tuple(links.values()), steps)


def momenta(s: Symbols) -> tuple[Real, Real, Real]:
    """The momenta L1, L2, L3 per unit rate (kg m): the left sides of Eqs. (4), (5) and (6)."""
    m1, _, m3, m4, m5, _, m7, m8 = _masses(s)
    m2a, m2b, m6a, m6b = _equivalent_masses(s)
    a1, a3, a4, a5, a6 = (s[f"a{n}"] for n in (1, 3, 4, 5, 6))
    return (
        m1 * (a5 + s["p1"])
        + m2a * s["l1"]
        + m5 * (a5 + s["p5"])
        + m6b * (a5 + a1)
        + (m6a + m7 + m8) * a5,
        -(m1 + m2a) * a6
        + m4 * s["p4"]
        + m8 * (a4 - s["p8"])
        + (m2b + m3) * (s["l4"] - a6)
        + (m6a + m7) * a4,
        m2b * s["l3"] + m3 * s["e3"] + m7 * (a3 - s["p7"]) + m6a * a3,
    )


def mass_conditions(s: Symbols) -> tuple[Real, Real, Real]:
    """The left sides (kg m) of Eqs. (7), (8) and (9)."""
    m1, m2, m3, m4, m5, _, m7, m8 = _masses(s)
    m2a, m2b, _, m6b = _equivalent_masses(s)
    five = m1 + m2 + m3 + m4 + m5
    return (
        (m2 + m3 + m4) * s["a5"] - m1 * s["p1"] - m2a * s["l1"] - m5 * s["p5"] - m6b * s["a1"],
        (five + m6b) * s["a4"]
        + (m1 + m2 + m3) * s["a6"]
        - (m2b + m3) * s["l4"]
        - m4 * s["p4"]
        + m8 * s["p8"],
        (five + m6b + m8) * s["a3"] - m2b * s["l3"] - m3 * s["e3"] + m7 * s["p7"],
    )


def _shares(s: Symbols) -> tuple[Real, Real]:
    """The two shares of mass m2 e2 / l2 and m6 p6 / l2 (kg)."""
    return s["m2"] * s["e2"] / s["l2"], s["m6"] * s["p6"] / s["l2"]


def force_conditions(s: Symbols) -> tuple[Real, Real, Real]:
    """The left sides (kg m) of Eqs. (10), (11) and (12)."""
    m1, m2, m3, m4, m5, _, m7, m8 = _masses(s)
    (second, sixth), five = _shares(s), m1 + m2 + m3 + m4 + m5
    return (
        (m2 + m3 + m4) * s["a5"] - m1 * s["p1"] - (m2 - second + sixth) * s["l1"] - m5 * s["p5"],
        five * s["a4"]
        + (m1 + m2 + m3) * s["a6"]
        - (second + m3 - sixth) * s["l4"]
        - m4 * s["p4"]
        + m8 * s["p8"],
        (five + m8) * s["l3"] / s["l4"] * s["a4"]
        - (second - sixth) * s["l3"]
        - m3 * s["e3"]
        + m7 * s["p7"],
    )


def from_scale(s: Symbols, scale: Real) -> dict[str, Real]:
    """The first design route: a5, a6 and p7 (m) for a chosen lambda, by Eqs. (13), (14), (15)."""
    m1, m2, m3, m4, m5, _, m7, m8 = _masses(s)
    (second, sixth), five = _shares(s), m1 + m2 + m3 + m4 + m5
    return similar(s, scale) | {
        "a5": (m1 * s["p1"] + (m2 - second + sixth) * s["l1"] + m5 * s["p5"]) / (m2 + m3 + m4),
        "a6": ((second + m3 - sixth - five * scale) * s["l4"] + m4 * s["p4"] - m8 * s["p8"])
        / (m1 + m2 + m3),
        "p7": ((second - sixth - (five + m8) * scale) * s["l3"] + m3 * s["e3"]) / m7,
    }


def from_centres(s: Symbols) -> dict[str, Real]:
    """The second design route: p7 is given, and Eq. (16) gives a4 (m) and so lambda."""
    m1, m2, m3, m4, m5, _, m7, m8 = _masses(s)
    second, sixth = _shares(s)
    moment = (second - sixth) * s["l3"] + m3 * s["e3"] - m7 * s["p7"]
    a4 = s["l4"] / s["l3"] * moment / (m1 + m2 + m3 + m4 + m5 + m8)
    return from_scale(s, a4 / s["l4"]) | {"p7": s["p7"]}
