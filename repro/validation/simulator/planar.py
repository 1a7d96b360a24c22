"""A planar mechanism in Exudyn. Points are complex numbers here."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from repro.mechanics import GROUND, Drive, Gear, Link, Mechanism, Real, Slider, Vec
from repro.validation.simulator.solver import Readings, System


@dataclass(frozen=True)
class Start:
    """A link's frame at the start."""

    origin: complex = 0j
    angle: float = 0.0
    velocity: complex = 0j
    spin: float = 0.0


def _complex(point: Vec) -> complex:
    return complex(point.x, point.y)


def _xyz(point: complex) -> list[float]:
    return [point.real, point.imag, 0.0]


def _lumped(link: Link) -> tuple[float, complex, float]:
    """Mass, centre and central inertia of a link with its counterweights."""
    parts = [(link.mass, _complex(link.com), link.inertia)]
    parts += [(weight.mass, _complex(weight.at), weight.inertia) for weight in link.counterweights]
    mass = float(sum(m for m, _, _ in parts))
    centre = complex(sum(m * at for m, at, _ in parts) / (mass or 1.0))
    return mass, centre, float(sum(own + m * abs(at - centre) ** 2 for m, at, own in parts))


class _Model(System):
    def __init__(self, driven: Real, duration: float) -> None:
        super().__init__(driven, duration)
        self.nodes: dict[str, Any] = {}
        self.bodies: dict[str, Any] = {}
        self.centres: dict[str, complex] = {}

    def local(self, link: str, point: Vec) -> list[float]:
        return _xyz(_complex(point) - self.centres[link])

    def marker(self, link: str, point: Vec) -> Any:
        place = self.local(link, point)
        return self.add("MarkerBodyRigid", bodyNumber=self.bodies[link], localPosition=place)

    def body(self, link: Link, start: Start, gravity: Vec) -> None:
        mass, centre, inertia = _lumped(link)
        arm = centre * np.exp(1j * start.angle)
        place, velocity = start.origin + arm, start.velocity + 1j * start.spin * arm
        node = self.add(
            "NodeRigidBody2D",
            referenceCoordinates=[place.real, place.imag, start.angle],
            initialVelocities=[velocity.real, velocity.imag, start.spin],
        )
        body = self.add("ObjectRigidBody2D", mass=mass, inertia=inertia, nodeNumber=node)
        self.nodes[link.name], self.bodies[link.name], self.centres[link.name] = node, body, centre
        marker = self.add("MarkerBodyMass", bodyNumber=body)
        self.add("LoadMassProportional", markerNumber=marker, loadVector=_xyz(_complex(gravity)))

    def slider(self, slider: Slider) -> None:
        ends = self.marker(slider.on, slider.through), self.marker(slider.link, Vec(0.0, 0.0))
        self.add(
            "ObjectJointPrismatic2D",
            markerNumbers=list(ends),
            axisMarker0=_xyz(_complex(slider.direction)),
            normalMarker1=[0.0, 1.0, 0.0],
        )

    def gear(self, gear: Gear) -> None:
        """Constraints join two nodes only, so a massless node copies two of the three angles."""
        rest = [0.0, 0.0]
        copies = self.add(
            "NodeGenericODE2",
            referenceCoordinates=rest,
            initialCoordinates=rest,
            initialCoordinates_t=rest,
            numberOfODE2Coordinates=2,
        )
        self.add("ObjectGenericODE2", nodeNumbers=[copies], massMatrix=np.zeros((2, 2)))
        for index, link in enumerate((gear.driver, gear.carrier)):
            self.tie(self.coordinate(self.nodes[link], 2), self.coordinate(copies, index))
        nodes = copies, self.nodes[gear.link]
        start = self.mbs.GetNode(nodes[1])["referenceCoordinates"][2]
        self.add(
            "ObjectConnectorCoordinateVector",
            markerNumbers=[self.add("MarkerNodeCoordinates", nodeNumber=node) for node in nodes],
            scalingMarker0=np.array([[gear.ratio, 1 - gear.ratio]], dtype=float),
            scalingMarker1=np.array([[0.0, 0.0, 1.0]]),
            offset=[start],
        )

    def motor(self, index: int, drive: Drive, mechanism: Mechanism, travel: float) -> Any:
        law = self.law(index)
        if drive.kind == "angle":
            ends = [self.coordinate(self.nodes[name], 2) for name in (drive.on, drive.link)]
        else:
            slider = mechanism.slider(drive.link, drive.on)
            moved = self.add(
                "MarkerBodiesRelativeTranslationCoordinate",
                bodyNumbers=[self.bodies[slider.on], self.bodies[slider.link]],
                localPosition0=self.local(slider.on, slider.through),
                localPosition1=self.local(slider.link, Vec(0.0, 0.0)),
                axis0=_xyz(_complex(slider.direction)),
                offset=travel,
            )
            ends = [self.zero, moved]
        return self.tie(*ends, offsetUserFunction=lambda _mbs, time, _item, _offset: law(time))


def _travel(mechanism: Mechanism, drive: Drive, starts: Mapping[str, Start]) -> float:
    if drive.kind == "angle":
        return 0.0
    slider = mechanism.slider(drive.link, drive.on)
    host = starts[slider.on]
    seen = (starts[slider.link].origin - host.origin) * np.exp(-1j * host.angle)
    return float(((seen - _complex(slider.through)) / _complex(slider.direction)).real)


def simulate(
    mechanism: Mechanism,
    starts: Mapping[str, Start],
    driven: Real,
    duration: float,
    redundant: bool,
) -> Readings:
    """Integrate from ``starts`` with the drives following ``driven``, as in `System`."""
    model, starts = _Model(driven, duration), {GROUND: Start(), **starts}
    for link in (Link(GROUND, {}), *mechanism.links):
        model.body(link, starts[link.name], mechanism.gravity)
    for pin, (holder, *others) in mechanism.pins().items():
        for name in others:
            ends = [model.marker(k, mechanism.points(k)[pin]) for k in (holder, name)]
            model.add("ObjectJointRevolute2D", markerNumbers=ends)
    for slider in mechanism.sliders:
        model.slider(slider)
    for gear in mechanism.gears:
        model.gear(gear)
    for load in mechanism.loads:
        at = model.marker(load.link, load.at)
        model.add("LoadForceVector", markerNumber=at, loadVector=_xyz(_complex(load.force)))
        model.add("LoadTorqueVector", markerNumber=at, loadVector=[0.0, 0.0, float(load.torque)])
    motors = [
        model.motor(index, drive, mechanism, _travel(mechanism, drive, starts))
        for index, drive in enumerate(mechanism.drives)
    ]
    sensors = model.load_cell(model.nodes[GROUND], 3) + [model.sensor(m, "Force") for m in motors]
    model.solve(redundant)
    loads = -np.concatenate([model.read(sensor) for sensor in sensors])
    return Readings(loads[:2], loads[2:3], loads[3:])
