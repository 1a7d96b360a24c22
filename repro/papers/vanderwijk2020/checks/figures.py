"""Figs. 1-15, Tables 1-4 and the appendix, recomputed from the text and captions."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from repro.drawing.charts.plots import Panel, plot
from repro.drawing.sheet import Drawing, Table
from repro.kinetics import Dynamics
from repro.model import Vec
from repro.numerics import Real
from repro.papers.vanderwijk2020 import topology
from repro.papers.vanderwijk2020.checks import appendix_drawings, schematics, tables, trials
from repro.papers.vanderwijk2020.checks.claims_twin import table_values
from repro.papers.vanderwijk2020.checks.measures import mobility_of, rods
from repro.papers.vanderwijk2020.design import uniform_rods
from repro.papers.vanderwijk2020.family import figures as family_figures
from repro.papers.vanderwijk2020.principal_vectors import LENGTHS
from repro.papers.vanderwijk2020.topology import NUMBERS, architecture, linkage
from repro.validation.paper import Item
from repro.validation.record import Record


def _momenta() -> Drawing:
    mechanism = replace(
        uniform_rods(architecture(), LENGTHS, 10.0).mechanism(), gravity=Vec(0.0, -9.81)
    )
    heavier = mechanism.with_link("link1", mass=1.1 * mechanism.link("link1").mass)
    results = {"balanced": trials.run(mechanism), "link 1 heavier by 10 %": trials.run(heavier)}

    def panel(title: str, label: str, quantity: Callable[[Dynamics], Real]) -> Panel:
        curves = {name: quantity(result) for name, result in results.items()}
        return Panel("Time (s)", label, results["balanced"].time, curves, title)

    return plot(
        [
            panel("Momentum", "$|P|$ (kg m/s)", lambda result: result.momentum.norm()),
            panel("Potential energy", "$V$ (J)", lambda result: result.potential_energy),
            panel("Angular momentum", "$H$ (kg m$^2$/s)", lambda result: result.angular_momentum),
        ]
    )


def _table1(record: Record) -> Table:
    values = record.values("table1")
    rows = [(n, *(values[f"{s}{n}"] for s in "lmef")) for n in (1, 2, 3, 4)]
    return Table(("link", "l (cm)", "m (kg)", "e / l", "f / l"), rows)


def _rod_table(record: Record, table: str) -> Table:
    """Compute Table 2 or 3, rounded to two decimals like the print."""
    given = record.values(table)
    computed = table_values(given | record.values("inferred"))
    values = {name: round(value, 2) for name, value in computed.items()} | given
    rows = []
    for n in range(1, 9):
        offset = values.get(f"p{n}", values.get(f"e{n}"))
        rows.append((n, values.get(f"l{n}"), values[f"m{n}"], offset, values.get(f"a{n}")))
    return Table(("i", "l (cm)", "m (kg)", "p or e (cm)", "a (cm)"), rows)


def _linkages() -> Table:
    rows = []
    for n in NUMBERS:
        entry, count = topology.entry(n), mobility_of(rods(linkage(n)))
        pins = entry.get("pinning", "inferred from the conditions")
        rows.append(
            (n, entry.get("figure"), len(entry["links"]), count.freedom, count.redundant, pins)
        )
    return Table(("linkage", "figure", "links", "freedoms", "overconstraint", "pins"), rows)


def _uniform_rods() -> Table:
    designs = {n: rods(linkage(n)) for n in NUMBERS if n != 10}
    rows = [
        (n, *design.weights.round(4).tolist(), round(float(design.link_lengths.sum()), 3))
        for n, design in designs.items()
    ]
    return Table(("linkage", "w0", "w1", "w2", "w3", "total_length"), rows)


def items(record: Record) -> Iterator[Item]:
    yield from schematics.items(record)
    yield Item("momenta", "The Grand Architecture is force balanced only.", _momenta)
    yield from schematics.overviews()
    yield Item("table1", "The mass-asymmetric links.", partial(_table1, record))
    yield Item("table2", "The TWIN-4B, computed.", partial(_rod_table, record, "table2"))
    yield Item("table3", "The double Bennett, computed.", partial(_rod_table, record, "table3"))
    yield tables.TABLE4
    yield Item("linkages", "Mobility of the 32 linkages, and how sure their pins are.", _linkages)
    yield Item(
        "uniform_rods",
        "The weights of S, and the total length in metres, for uniform rods with l = 0.70, 0.65,"
        " 0.55 and 1.00 m.",
        _uniform_rods,
    )
    yield from appendix_drawings.items()
    yield from family_figures.items()
