"""The examples' printed results, and the inputs that they imply.

The fitted inputs of ``printed.toml`` are the round values within these estimates.
"""

from scipy.optimize import brentq

from repro.model import Counterweight
from repro.papers.briot2009 import examples
from repro.validation.record import Record
from repro.validation.tolerance import Estimate, Values, propagate

#: Each example's name in the record, by the first word of its claims.
EXAMPLES = {"idler": "idler", "legs": "scott_russell"}
#: The masses that are printed in each other's place.
SWAPPED = {
    "idler-m-cp5": "idler-m-cp6",
    "idler-m-cp6": "idler-m-cp5",
    "legs-m-cp1": "legs-m-cp2",
    "legs-m-cp2": "legs-m-cp1",
}


def counterweights(prefix: str, values: Values) -> dict[int, Counterweight]:
    """An example's counterweights, by the paper's index."""
    if prefix == "idler":
        return dict(zip((1, 2, 5, 6), examples.idler(values).weights, strict=True))
    return dict(enumerate(examples.force_balanced_legs(values).weights, 1))


def results(prefix: str, values: Values) -> Values:
    """Our value of each mass (kg) and inertia (kg m^2) that an example prints, by claim."""
    weights = counterweights(prefix, values)
    masses = {f"{prefix}-m-cp{n}": weight.mass for n, weight in weights.items()}
    if prefix == "idler":
        wheels = examples.idler(values).wheels
        return masses | {f"idler-i-cr{n}": inertia for n, inertia in enumerate(wheels, 1)}
    design = examples.balanced_legs(values)
    return masses | {"legs-i2": design.linkage.rod.inertia, "legs-i-cr": design.wheel}


def printed(record: Record, claim: str) -> Estimate:
    """A printed result, under its right label."""
    return record.printed(SWAPPED.get(claim, claim))


def coefficient(record: Record, prefix: str, index: int) -> Estimate:
    """The r_cp at which the printed mass has the first moment that its link needs."""
    pivot = 1 if (prefix, index) == ("idler", 2) else 0  # a piston is balanced about its far end

    def compute(values: Values) -> Values:
        moment = counterweights(prefix, values)[index].mass * (values[f"r_cp{index}"] - pivot)
        return {"r_cp": pivot + moment / values["mass"]}

    mass = printed(record, f"{prefix}-m-cp{index}")
    inputs = examples.rounded_inputs(record, EXAMPLES[prefix]) | {"mass": mass}
    return propagate(compute, inputs)["r_cp"]


def link_length(record: Record, claim: str) -> Estimate:
    """Find the L1 = L2 (m) that gives the printed value of ``legs-i2`` or of ``legs-i-cr``."""

    def compute(values: Values) -> Values:
        def excess(length: float) -> float:
            ours = results("legs", {**values, "L1": length, "L2": length})[claim]
            return ours - values["inertia"]

        return {"length": brentq(excess, 0.1, 1.0)}

    inputs = examples.rounded_inputs(record, "scott_russell") | {"inertia": record.printed(claim)}
    return propagate(compute, inputs)["length"]
