"""The theorems of the two papers that the chapter restates, against its own misprints."""

from collections.abc import Iterator
from dataclasses import replace

from repro import papers
from repro.papers.briot2009 import slider_crank
from repro.papers.briot2009.checks import proofs as robots
from repro.papers.briot2012.checks import proofs as six_bars
from repro.papers.briot2016.checks import misprints
from repro.papers.symbols import misbuilt
from repro.validation.proofs.theorems import Misprint, Theorem

UNPROVED = (*six_bars.UNPROVED, *robots.UNPROVED)

_GAMMA = misbuilt(
    "sin-for-cos",
    "the rocker's counterweight on the printed line, on the better side of its pivot",
    misprints.with_printed_gamma,
)
#: The misprints that only the chapter has, by the name of the theorem that they break.
_OWN_MISPRINTS = {
    "RRR six-bar, Case II": (
        _GAMMA,
        misbuilt("k5-sign", "k5 as printed", misprints.with_printed_k5),
    ),
    "RRP six-bar": (_GAMMA,),
    "3-RPR with idler loop": (
        misbuilt(
            "idler-piston-anchor",
            "the pistons' counterweights measured from B (undecided)",
            misprints.with_piston_weight_from_b,
        ),
    ),
    "slider-crank with gears": (
        Misprint(
            "rod-weight-index",
            "the rod's counterweight at the crank's coefficient",
            lambda linkage, s: slider_crank.with_counter_rotations(
                misprints.with_rod_weight_at_r1(linkage), s["a"]
            ),
        ),
    ),
    "Scott-Russell mechanism": (
        Misprint(
            "rod-weight-index",
            "I2 as printed",
            lambda d, _: slider_crank.mechanism(misprints.with_printed_rod_inertia(d), 0),
        ),
    ),
}


def theorems() -> Iterator[Theorem]:
    errata = papers.record("briot2016").errata
    for key, source in (("briot2012", six_bars), ("briot2009", robots)):
        for theorem in source.theorems():
            repeated = [misprint for misprint in theorem.misprints if misprint.name in errata]
            own = _OWN_MISPRINTS.get(theorem.name, ())
            yield replace(theorem, misprints=[*own, *repeated], restates=key)
