import numpy as np
import pytest

import repro
from repro.machines.analysis.orders import spectrum
from tests.support.files import drive, entry, four_bar, link, points


def rotors(ratio, speed=10):
    """Unbalances of 0.02 kg m on the drive, and of 0.001 kg m on a wheel 0.2 m away."""
    return (
        points("ground", O=(0, 0), G=(0.2, 0))
        + link("crank", com=(0.02, 0), O=(0, 0))
        + link("wheel", com=(0.001, 0), G=(0, 0))
        + entry("gears", link="wheel", driver="crank", ratio=ratio)
        + drive(start=90, speed=f"{speed} rad/s")
    )


@pytest.mark.parametrize(("ratio", "speed"), [(-0.5, 10), (-3, -10), (-128, 10), (-511, 10)])
def test_each_rotor_shows_in_its_own_order_and_in_no_alias(ratio, speed):
    found = spectrum(repro.loads(rotors(ratio, speed)))
    wheel, force = found.index(-ratio), 0.001 * (ratio * speed) ** 2
    forward, backward = np.zeros((2, len(found.orders)), complex)
    forward[found.index(1)] = -2j
    backward[wheel] = -force * np.exp(1j * ratio * np.pi / 2)
    np.testing.assert_allclose([found.forward, found.backward], [forward, backward], atol=1e-6)
    amplitudes = found.force_x[wheel], found.force_y[wheel], abs(found.moment[wheel]) / 0.2
    assert amplitudes == pytest.approx([force] * 3)


def test_the_series_gives_the_loads_over_the_whole_cycle_whatever_the_duration():
    found = spectrum(repro.loads("duration = 0.1\n" + four_bar(start=20, speed="-10 rad/s")))
    time = np.linspace(0, 0.6, 7)
    loads = repro.dynamics(found.machine.mechanism, found.machine.motion, time)
    waves = np.exp(1j * found.speed * np.outer(found.orders, time))
    force = found.forward @ waves + found.backward @ waves.conj()
    np.testing.assert_allclose(force, loads.force.x + 1j * loads.force.y, atol=1e-8)
    np.testing.assert_allclose((found.moment @ waves).real, loads.moment, atol=1e-8)
    np.testing.assert_allclose((found.torque @ waves).real, loads.input_torque[0], atol=1e-8)


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        (repro.example("five_bar"), "2 drives"),
        (four_bar(amplitude=20, period=1), "varies"),
        (four_bar(speed="0 rpm"), "stands still"),
        (four_bar(0.25, 0.27, 0.2, start=60, speed="1 rad/s", end=70), "jams"),
        ("duration = 0.1\n" + rotors(2**0.5), "does not repeat"),
    ],
    ids=range(5),
)
def test_a_motion_without_orders_is_refused(text, fault):
    with pytest.raises(repro.InputError, match=fault):
        spectrum(repro.loads(text))
