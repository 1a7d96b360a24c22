"""The unbalanced 3-RPR robot of Fig. 2, and the test trajectory.

The paper gives positions as coefficients of a length; `Bar.centre` and counterweights hold the
products, in metres.
"""

from dataclasses import replace

from repro.assembly import RPR
from repro.model import ORIGIN, Counterweight, Drive, Link, Mechanism, Quintic, Slider, on_axis
from repro.numerics import Real, pytree
from repro.papers import parts
from repro.papers.bars import Bar

__all__ = ["Robot", "straight_line"]


@pytree
class Robot:
    base_radius: Real  #: Rb (m)
    platform_radius: Real  #: Rp (m)
    platform_mass: Real  #: mp (kg)
    platform_inertia: Real  #: Ip (kg m^2)
    cylinder: Bar  #: this turns about A_i; its length only scales its coefficients
    piston: Bar  #: this slides in the cylinder, and runs from its near end to the pin C_i

    def platform(self) -> Mechanism:
        return parts.platform(self.platform_radius, self.platform_mass, self.platform_inertia)

    def leg(
        self, leg: int, near: str, weights: tuple[Counterweight, Counterweight] | None = None
    ) -> Mechanism:
        """An RPR leg driven at A_i, with ``weights`` on its cylinder and piston.

        ``near`` is the letter of the piston's near end.
        """
        base, tip, names = f"A{leg}", f"C{leg}", (f"cylinder{leg}", f"piston{leg}")
        bar = self.cylinder
        cylinder = Link(names[0], {base: ORIGIN}, bar.mass, on_axis(bar.centre), bar.inertia)
        piston = self.piston.link(names[1], f"{near}{leg}", tip)
        if weights:
            cylinder, piston = cylinder.carrying(weights[0]), piston.carrying(weights[1])
        return Mechanism(
            ground={base: parts.corner(leg, self.base_radius)},
            links=(cylinder, piston),
            steps=(RPR(names, (base, tip)),),
            sliders=(Slider(piston.name, cylinder.name),),
            drives=(Drive(cylinder.name),),
        )

    def mechanism(self) -> Mechanism:
        whole = parts.joined(self.platform(), *(self.leg(leg, "B") for leg in parts.LEGS))
        return replace(whole, ground={"O": ORIGIN, **whole.ground})


def straight_line(
    start: Real, end: Real, turn: Real, duration: Real
) -> tuple[Quintic, Quintic, Quintic]:
    """The motion of Eqs. (10a)-(10c): along the x axis (m), turning from 0 to ``turn`` (rad)."""
    return Quintic(start, end, duration), Quintic(0, 0, duration), Quintic(0, turn, duration)
