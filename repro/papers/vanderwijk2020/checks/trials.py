"""The designs of Tables 1 to 3, and the motions along which claims are checked."""

import numpy as np

from repro.kinetics import Dynamics
from repro.kinetics.spatial import SpatialMechanism
from repro.model import Fourier, Mechanism, Motion
from repro.papers.vanderwijk2020 import asymmetric, bennett, examples
from repro.papers.vanderwijk2020.design import Design
from repro.papers.vanderwijk2020.principal_vectors import POSE
from repro.papers.vanderwijk2020.topology import Topology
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


def twin_of_rods(values: Values) -> Design:
    """The TWIN-4B of uniform rods, from l1 to l4 (cm) and the ``density`` (kg/cm) alone."""
    return examples.twin_of_rods(examples.rods_in_si(values))


def with_offsets(shape: Topology, values: Values) -> Design:
    """Put the links of Table 1, in the paper's units, on a linkage with massless inner links."""
    return asymmetric.general(shape, examples.offsets_in_si(values))


def table_design(record: Record, table: str) -> Design:
    """The TWIN-4B of the ``table`` named "table2" or "table3"."""
    return twin_of_rods(record.values(table) | record.values("inferred"))


def double_bennett(record: Record, design: Design | None = None) -> SpatialMechanism:
    """Twist Table 3's design, or another ``design`` of its outer lengths, by the printed alpha."""
    design = design or table_design(record, "table3")
    alpha = np.radians(record.values("table3")["alpha"])
    return bennett.twisted(design, alpha, bennett.second_twist(alpha, *design.lengths[:2]))
