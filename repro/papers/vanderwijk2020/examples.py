"""The planar designs of Tables 1, 2 and 3. The paper gives them no motion; see `Design.machine`."""

from repro.machines.machine import Machine
from repro.numerics.formulas import Symbols
from repro.papers import record
from repro.papers.example import Example
from repro.papers.vanderwijk2020 import asymmetric, twin
from repro.papers.vanderwijk2020.design import Design, uniform_rods
from repro.validation.tolerance import Values

_CM = 100  # centimetres in a metre


def offsets_in_si(table: Values) -> dict[str, float]:
    """Convert Table 1 to SI. It has centimetres, and e and f as fractions of l."""
    lengths = {n: table[f"l{n}"] / _CM for n in "1234"}
    return (
        {f"l{n}": length for n, length in lengths.items()}
        | {f"m{n}": table[f"m{n}"] for n in lengths}
        | {s + n: table[s + n] * length for s in "ef" for n, length in lengths.items()}
    )


def rods_in_si(table: Values, sides: str = "1234") -> dict[str, float]:
    """Convert the ``sides`` (cm) of Table 2 or 3, and the ``density`` (kg/cm), to SI."""
    return {f"l{n}": table[f"l{n}"] / _CM for n in sides} | {"density": table["density"] * _CM}


def twin_of_rods(s: Symbols) -> Design:
    """The TWIN-4B of uniform rods, from l1 to l4 (m) and the ``density`` (kg/m) alone."""
    return uniform_rods(twin.NUMBER, [s[f"l{n}"] for n in "1234"], s["density"])


def _general(s: Symbols) -> Machine:
    return asymmetric.general(asymmetric.ARCHITECTURE, s).machine()


def _twin(s: Symbols) -> Machine:
    return twin_of_rods(s).machine()


def _parallelograms(s: Symbols) -> Machine:
    return _twin({**s, "l3": s["l1"], "l4": s["l2"]})


_values = record("vanderwijk2020").values

EXAMPLES = {
    "general": Example(
        "The mass-asymmetric Grand Architecture of Table 1 and Fig. 9",
        offsets_in_si(_values("table1")),
        _general,
    ),
    "twin": Example(
        "The TWIN-4B of Table 2, of uniform rods",
        rods_in_si(_values("table2") | _values("inferred")),
        _twin,
    ),
    "parallelograms": Example(
        "The TWIN-4B of Table 3 and Fig. 15a, with l3 = l1 and l4 = l2, before it is twisted",
        rods_in_si(_values("table3") | _values("inferred"), "12"),
        _parallelograms,
    ),
}
