"""A mechanism in a general pose at a general velocity, from its joints alone.

Each link hangs on one pin, at an angle of its own. That opens every loop, and all the joints
together give the equations that close them again. The assembly steps play no part.
"""

import operator
from collections.abc import Iterator, Mapping

import jax

from repro.kinetics.momentum import Wrench, link_momentum
from repro.kinetics.rates import State, Twist
from repro.model import GROUND, ORIGIN, Inertial, Mechanism, Pose, Vec
from repro.validation.proofs.algebra import Algebra, Angle, Exact

_NO_ACCELERATION = Twist(ORIGIN, 0.0)  # momentum does not depend on it


def _angles(algebra: Algebra, mechanism: Mechanism, given: Mapping[str, Angle]) -> dict[str, Angle]:
    """Return each link's angle: ``given``, set by a slider or a gear, or else a new symbol."""
    angles, zero = {GROUND: algebra.degrees(0), **given}, algebra.number(0)
    led = {slider.link for slider in mechanism.sliders} | {gear.link for gear in mechanism.gears}
    for name in mechanism.names:
        if name not in angles and name not in led:
            angles[name] = algebra.angle(name, moving=True)
    for slider in mechanism.sliders:
        x, y = map(algebra.number, (slider.direction.x, slider.direction.y))
        angles.setdefault(slider.link, angles[slider.on] + Angle(x, y, zero))
    for gear in mechanism.gears:
        carrier = angles[gear.carrier]
        turned = (angles[gear.driver] - carrier).times(gear.ratio)
        angles.setdefault(gear.link, carrier + algebra.degrees(gear.phase) + turned)
    return angles


class Chain:
    """The links' states in symbols. ``angles`` gives the angles that a branch ties together."""

    def __init__(self, algebra: Algebra, mechanism: Mechanism, angles: Mapping[str, Angle]) -> None:
        self.algebra, self.mechanism = algebra, mechanism
        self._bodies = {link.name: link.inertial() for link in mechanism.links}
        self.angles = _angles(algebra, mechanism, angles)
        rest = Vec(algebra.number(0), algebra.number(0))
        self.states = {GROUND: self._hung(GROUND, ORIGIN, rest, rest)}
        self._hangs: dict[str, str] = {}
        placed, pins = [GROUND], mechanism.pins()
        for host in placed:
            for pin in sorted(mechanism.points(host)):
                for link in (name for name in pins.get(pin, ()) if name not in placed):
                    local = mechanism.points(link)[pin]
                    self.states[link] = self._hung(link, local, *self._point(host, pin))
                    self._hangs[link] = pin
                    placed.append(link)

    def _hung(self, link: str, local: Vec, position: Vec, velocity: Vec) -> State:
        axis, rate = Vec.polar(self.angles[link]), self.angles[link].rate
        twist = Twist(velocity - local.rotated(axis).left() * rate, rate)
        return State(Pose.pinned(local, position, axis), twist, _NO_ACCELERATION)

    def _point(self, link: str, name: str) -> tuple[Vec, Vec]:
        state, local = self.states[link], self.mechanism.points(link)[name]
        return state.position_of(local), state.velocity_of(local)

    def gaps(self) -> Iterator[tuple[Exact, Exact]]:
        """Yield what is zero if every pin, slider and gear is closed, each with its rate."""
        for pin, (holder, *others) in self.mechanism.pins().items():
            for link in others:
                ends = zip(self._point(link, pin), self._point(holder, pin), strict=True)
                gap, rate = (own - held for own, held in ends)
                yield from ((gap.x, rate.x), (gap.y, rate.y))
        for slider in self.mechanism.sliders:
            block, host = self.states[slider.link], self.states[slider.on]
            along = slider.direction.rotated(host.pose.axis)
            offset = block.pose.origin - host.position_of(slider.through)
            drift = block.velocity.linear - host.velocity_of(slider.through)
            yield (
                along.cross(offset),
                along.cross(drift) - along.dot(offset) * host.velocity.angular,
            )
            yield along.cross(block.pose.axis), block.velocity.angular - host.velocity.angular
        for gear in self.mechanism.gears:
            wheel, driver = (
                self.angles[name] - self.angles[gear.carrier] for name in (gear.link, gear.driver)
            )
            slip = wheel - driver.times(gear.ratio) - self.algebra.degrees(gear.phase)
            yield slip.sine, slip.rate

    def handover(self) -> Wrench:
        """Return a momentum that is zero with the pins closed, and cancels many terms while open.

        Where a bar closes a loop, the share of its mass that the lever rule puts at the open pin
        passes to the link that it meets there. Any share would be valid.
        """
        linear, angular, order = ORIGIN, self.algebra.number(0), list(self.states)
        for pin, links in self.mechanism.pins().items():
            holder, *_, last = sorted(links, key=order.index)
            link, hang = self.mechanism.link(last), self._hangs[last]
            if pin == hang or len(link.points) > 2:
                continue
            body, span = self._bodies[last], link.points[pin] - link.points[hang]
            share = (body.first_moment - link.points[hang] * body.mass).dot(span) / span.squared()
            for name, mass in ((holder, share), (last, -share)):
                position, velocity = self._point(name, pin)
                linear += velocity * mass
                angular += position.cross(velocity) * mass
        return Wrench(linear, angular)

    def _sum(self, bodies: Mapping[str, Inertial]) -> Wrench:
        total = Wrench(Vec(*[self.algebra.number(0)] * 2), self.algebra.number(0))
        for name, body in bodies.items():
            state = self.states[name]
            momentum = link_momentum(state, body).about_world_origin(state.pose)
            total = jax.tree.map(operator.add, total, momentum)
        return total

    def momentum(self) -> Wrench:
        """Return the linear momentum P, and the angular momentum H about the origin."""
        return self._sum(self._bodies)

    def change(self, other: Mechanism) -> Wrench:
        """What the masses of ``other`` would add to `momentum`, which is linear in them."""
        return self._sum(
            {
                link.name: jax.tree.map(operator.sub, link.inertial(), self._bodies[link.name])
                for link in other.links
                if link is not self.mechanism.link(link.name)
            }
        )
