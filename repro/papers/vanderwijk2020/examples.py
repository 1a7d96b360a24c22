"""The designs of Tables 2 and 3, and the motions along which claims are checked."""

import numpy as np

from repro.kinetics import Dynamics
from repro.kinetics.spatial import SpatialMechanism
from repro.model import Fourier, Mechanism, Motion
from repro.numerics import Real
from repro.papers.vanderwijk2020 import bennett, topology, twin
from repro.papers.vanderwijk2020.design import Design, uniform_rods
from repro.papers.vanderwijk2020.principal_vectors import POSE
from repro.validation.balance import follow, seconds
from repro.validation.record import Record
from repro.validation.tolerance import Values

#: The linkage turns about S while link 1 rocks between 58 and 76 deg from link 4.
MOTION = (Fourier(POSE[0], (0.3, 0.15), (), 2 * np.pi), Fourier(0.0, (0.3,), (), 2 * np.pi))
SPATIAL_MOTION = tuple(
    Fourier(mean, (0.5,), (0.2,), frequency)
    for mean, frequency in ((1.9, 5.0), (0.0, 3.0), (0.2, 7.0), (-0.1, 4.0))
)


def run(mechanism: Mechanism, motion: Motion = MOTION) -> Dynamics:
    return follow(mechanism, motion, seconds(1.0, 121))


def lengths(values: Values) -> Real:
    """l1 to l4 in metres, from the paper's centimetres."""
    return np.array([values[f"l{n}"] for n in (1, 2, 3, 4)]) / 100


def twin_of_rods(values: Values) -> Design:
    """The TWIN-4B of uniform rods, from l1 to l4 (cm) and the ``density`` (kg/cm) alone."""
    return uniform_rods(topology.linkage(twin.NUMBER), lengths(values), 100 * values["density"])


def table_design(record: Record, table: str) -> Design:
    """``table2`` or ``table3``."""
    return twin_of_rods(record.values(table) | record.values("inferred"))


def double_bennett(record: Record, design: Design | None = None) -> SpatialMechanism:
    """Table 3, or another ``design`` of its outer lengths, with the printed twist alpha."""
    design = design or table_design(record, "table3")
    alpha = np.radians(record.values("table3")["alpha"])
    return bennett.double_bennett(design, alpha, bennett.second_twist(alpha, *design.lengths[:2]))
