"""Groups that can be made, as functions of a few numbers, with the bounds of those numbers.

Every new link is a made of steel bars and discs, so its mass, centre and inertia are a real link's.
Alpha needs no search. The group's pivot or guide can turn with it, so it changes only the rocker's
counterweight, which is least when the arm is opposite the rocker's own unbalance.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from repro.balancing.assur.bar_sizes import Stock
from repro.balancing.assur.design import Choices
from repro.balancing.assur.linkage import Linkage
from repro.balancing.assur.pendulum import Family, families, is_pendulum
from repro.balancing.refusal import NoDesignError
from repro.model import ORIGIN
from repro.numerics import Real
from repro.papers.briot2012 import six_bar
from repro.papers.briot2012.rrp_group import RRPGroup
from repro.papers.briot2012.rrr_group import RRRGroup
from repro.papers.briot2012.six_bar import Radii

Kind: TypeAlias = Literal["rrr", "rrp"]

#: The margin (rad) from singular poses that a design keeps, and the least if the swing forbids it.
MARGIN, LEAST_MARGIN = np.radians(30.0), np.radians(15.0)
#: In `Layout.unit_mass`. The optimum can be a disc too small to make.
SMALLEST_DISC = 0.01


class Disc(NamedTuple):
    """Part of a new link: one ``at`` a distance along it, or two on spokes of that length."""

    mass: Real
    at: Real
    on_spokes: bool


class Candidate(NamedTuple):
    choices: Choices
    discs: tuple[Disc | None, ...]  #: of link 4, and of link 5 if that turns


@dataclass(frozen=True)
class Layout:
    """The choices that are not numbers."""

    linkage: Linkage
    stock: Stock
    kind: Kind
    side: int  #: +1 if the rocker's arm is to the left of C P3, and -1 if to the right
    spoked: bool  #: whether the rod, or link 5, has spokes for more inertia
    family: Family | None  #: None for a coupler that is a pendulum already

    @property
    def unit_mass(self) -> float:
        """On the scale of what the group must balance (kg)."""
        rocker = self.linkage.rocker
        swinging = self.linkage.coupler.body.mass + rocker.body.inertia / rocker.length**2
        return float(swinging + self.stock.bar(rocker.length).mass)

    def bounds(self) -> dict[str, tuple[float, float]]:
        """Of each number, in SI units. All are positive."""
        linkage, stock = self.linkage, self.stock
        masses = SMALLEST_DISC * self.unit_mass, 100 * self.unit_mass
        bounds = {
            "arm": (0.2 * min(linkage.rocker.length, stock.longest_spoke), 1.5 * linkage.size)
        }
        if self.spoked:
            bounds["spoke"] = 0.3 * min(stock.longest_spoke, linkage.size), stock.longest_spoke
            bounds["spoke disc"] = masses
        for name, room in ("crank", stock.crank), ("rocker", stock.rocker), ("group", stock.group):
            bounds[f"{name} radius"] = 0.02 * min(room.reach, linkage.size), room.reach
        if self.family:
            bounds["coupler disc"] = self.family.lightest, self.family.heaviest
        if self.kind == "rrr":
            play = max(0.0, (np.pi - linkage.swing.width) / 2 - MARGIN)
            bounds["opening"] = np.pi / 2 - play, np.pi / 2 + play  # of the arm, at mid-swing
            bounds |= {"base over arm": (1.25, 6.0), "weight": masses, "place": (0.15, 0.85)}
        return bounds

    def candidate(self, numbers: Mapping[str, Real]) -> Candidate:
        stock, arm = self.stock, numbers["arm"]
        disc = self.family.disc(numbers["coupler disc"]) if self.family else None
        four_bar = self.linkage.with_disc(disc).four_bar()
        alpha = (-six_bar.rocker_unbalance(four_bar, ORIGIN, 0.0)).angle()
        middle = self.linkage.swing.middle + alpha
        radii = Radii(-numbers["crank radius"], numbers["rocker radius"], -numbers["group radius"])
        pair, link = None, stock.bar(arm)
        if self.spoked:
            pair = Disc(numbers["spoke disc"], numbers["spoke"], on_spokes=True)
            link = stock.spoked(arm, pair.mass, pair.at)
        if self.kind == "rrp":
            sliding = RRPGroup(alpha, link, stock.slider_mass(arm), middle)
            return Candidate(Choices(sliding, radii, disc, stock), (pair,))
        base = arm * numbers["base over arm"]
        weight = Disc(numbers["weight"], base * numbers["place"], on_spokes=False)
        weighted = stock.weighted(base, weight.mass, weight.at)
        group = RRRGroup(alpha, arm, weighted, link, middle - self.side * numbers["opening"])
        return Candidate(Choices(group, radii, disc, stock), (weight, pair))


def layouts(linkage: Linkage, stock: Stock, kind: Kind) -> Iterator[Layout]:
    """Raises `BalanceError` if the rocker swings too far, or no disc suits the coupler."""
    widest = np.pi - 2 * LEAST_MARGIN
    if (width := linkage.swing.width) > widest:
        motion = f"swings through {np.degrees(width):.1f} deg"
        raise NoDesignError(
            f"{linkage.rocker.name} {'turns fully' if width > 1.999 * np.pi else motion}, too far"
            " for an Assur group",
            "The group's singular poses are 180 deg apart, and to stay"
            f" {np.degrees(LEAST_MARGIN):.0f} deg clear of both allows {np.degrees(widest):.0f}"
            " deg",
            "Geared wheels have no such limit",
        )
    discs = [None] if is_pendulum(linkage.coupler) else families(linkage.coupler, stock.coupler)
    shapes = product((1, -1), (False, True)) if kind == "rrr" else [(1, True)]
    for (side, spoked), family in product(shapes, discs):
        yield Layout(linkage, stock, kind, side, spoked, family)
