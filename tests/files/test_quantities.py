"""Each unit, law of motion and encoding of a file, against its definition."""

import numpy as np
import pytest
from scipy import constants

from repro.errors import InputError
from repro.files import units
from repro.files.reading import describe
from repro.files.text import read_text

ROTOR = """
units = { length = "mm", mass = "g" }
ground = { O = [0, 0] }
links.rotor = { points = { O = [0, 0] }, mass = 500, com = [3, 4], gyration = 20 }
"""
GUIDE = 'sliders = [{ link = "rotor", through = [0, 0], angle = 0 }]\n'


@pytest.mark.parametrize(
    ("text", "table", "value"),
    [
        ("60 rpm", units.TURNING, 2 * np.pi),
        ("-90 deg/s", units.TURNING, -np.pi / 2),
        ("2 in/s", units.SLIDING, 2 * constants.inch),
        ("2 lb", units.MASSES, 2 * constants.pound),
        ("2e1 lbf ft", units.MOMENTS, 20 * constants.pound_force * constants.foot),
        ("3 kN*mm", units.MOMENTS, 3),
    ],
)
def test_a_unit_has_its_defined_size(text, table, value):
    assert units.quantity(text, table, "here") == pytest.approx(value, rel=1e-12)


@pytest.mark.parametrize(("sliding", "unit"), [(False, np.pi / 180), (True, 1e-3)])
@pytest.mark.parametrize(
    ("law", "duration", "quarters"),
    [
        ('speed = "-20 {}/s", end = -10', 2.0, [30, 20, 10, -10]),
        ("end = 1054, duration = 4", 4.0, [30, 136, 542, 1054]),
        ("amplitude = 5, period = 0.4", 0.4, [30, 35, 30, 30]),
        ('speed = "0 {}/s"', 1.0, [30, 30, 30, 30]),
    ],
)
def test_a_drive_moves_from_its_start_as_written(law, duration, quarters, sliding, unit):
    law = law.format("mm" if sliding else "deg")
    drive = f'drives = [{{ link = "rotor", start = 30, {law} }}]'
    machine, _ = describe(ROTOR + GUIDE * sliding + drive)
    assert machine.duration == pytest.approx(duration)
    time = duration * np.array([0, 0.25, 0.5, 1])
    assert machine.motion[0](time) / unit == pytest.approx(quarters)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_each_encoding_gives_the_same_text(encoding, tmp_path):
    (path := tmp_path / "text").write_bytes("a = 'é'\n".encode(encoding))
    assert read_text(path) == "a = 'é'\n"


def test_a_byte_that_is_no_text_is_found_by_its_line(tmp_path):
    (path := tmp_path / "text").write_bytes(b"a\nb\nc\xe9\nd\n")
    with pytest.raises(InputError, match="line 3 "):
        read_text(path)
