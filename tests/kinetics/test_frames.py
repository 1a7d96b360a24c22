"""Moving the origins of a mechanism's frames moves nothing in the world."""

from dataclasses import replace

import numpy as np
import pytest

from repro.assembly import assemble
from repro.assembly.poses import Assembly, run_steps
from repro.kinetics.frames import LocalFrames, local_frames
from repro.model import GROUND, ORIGIN, Counterweight, Link, Load, Vec
from tests.support import mechanisms
from tests.support.joints import travel


def marks(mechanism, poses):
    """Where in the world every point, centre, counterweight and load is."""
    found = list(mechanism.ground.values())
    for link in mechanism.links:
        own = [*link.points.values(), link.com, *(weight.at for weight in link.counterweights)]
        own += [load.at for load in mechanism.loads if load.link == link.name]
        found += map(poses[link.name].apply, own)
    return np.array([at.array() for at in found])


@pytest.mark.parametrize("build", mechanisms.ALL)
def test_points_masses_loads_and_guides_stay_where_they_are(build):
    mechanism, draw = build(), np.random.default_rng(0).normal
    for name in mechanism.names:
        mechanism = mechanism.with_counterweight(name, Counterweight(0.5, Vec(*draw(size=2))))
    loads = tuple(Load(name, Vec(1.0, 2.0), Vec(*draw(size=2))) for name in mechanism.names)
    mechanism = replace(mechanism, loads=loads)
    origins = {name: Vec(*draw(size=2)) for name in (GROUND, *mechanism.names)}
    frames, q = LocalFrames(mechanism, origins, 0.3, 0.0), [0.3] * len(mechanism.drives)

    parts, poses = frames.parts(), run_steps(frames.moving(), q).poses
    before = marks(mechanism, assemble(mechanism, *q).poses)
    assert np.allclose(marks(parts, poses) + origins[GROUND].array(), before)
    assembly = Assembly(parts, q)
    for name in parts.names:
        assembly.put(name, poses[name])
    assert assembly.closed()
    for slider in parts.sliders:
        assert slider.through.dot(slider.direction) == pytest.approx(0, abs=1e-14)
        on_guide = slider.through + slider.direction * travel(assembly, slider.link, slider.on)
        assert (poses[slider.on].apply(on_guide) - poses[slider.link].origin).norm() < 1e-12


def test_only_far_origins_move_and_they_move_onto_the_mechanism():
    mechanism, far = mechanisms.four_bar(), Vec(600.0, -800.0)
    near = local_frames(mechanism, (0.4,))
    assert set(near.origins.values()) == {ORIGIN}
    for link in (GROUND, "coupler"):
        for name, at in mechanism.points(link).items():
            mechanism = mechanism.with_point(link, name, at + far)
    frames = local_frames(mechanism, (0.4,))
    assert frames.length == pytest.approx(0.27)
    assert (frames.origins["crank"], frames.origins["coupler"]) == (ORIGIN, far)
    assert (frames.origins[GROUND] - far).norm() < 0.3
    assert frames.rounding / np.finfo(float).eps == pytest.approx(1000 / 0.27, rel=1e-3)


def test_the_length_of_a_rotor_is_its_radius_of_gyration_about_the_axle():
    whole = mechanisms.four_bar()
    rotor = Link("crank", {"O": Vec(0.1, 0.2)}, 2.0, Vec(0.13, 0.2), 2.0 * 0.04**2)
    mechanism = replace(whole, links=(rotor,), steps=whole.steps[:1])
    assert local_frames(mechanism, (0.0,)).length == pytest.approx(0.05)
