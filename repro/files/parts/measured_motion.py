"""A drive's motion from a table, as loggers and encoders write them."""

import math

import numpy as np

from repro.errors import InputError
from repro.files import units
from repro.files.schema import Entry
from repro.files.tables.sheets import Column
from repro.files.tables.tables import Table, read_table
from repro.model.motions.measured import FEWEST_ROWS, Measured
from repro.model.tolerances import TYPED
from repro.notices import Notice, warn
from repro.numerics import Real

#: A table is noisy if its `Measured.roughness` is above the first, and smooth below the second.
_NOISY, _SMOOTH = 0.3, 0.05
#: A period may fail to close by this many standard deviations of the noise.
_DEVIATIONS = 6


def position_text(position: float, turning: bool) -> str:
    return f"{math.degrees(position):.6g} deg" if turning else f"{position:.6g} m"


def _unwrapped(angles: Real) -> Real:
    """Count whole turns, if the angles keep within one as an encoder's do."""
    return np.unwrap(angles) if np.ptp(angles) <= math.tau * (1 + TYPED) else angles


def _closed(table: Table, position: Real, turning: bool) -> Real:
    """Return the positions with the last row put exactly one period on from the first."""
    turns = round((position[-1] - position[0]) / math.tau) if turning else 0
    closing, order = position[0] + turns * math.tau, FEWEST_ROWS - 1
    noise = np.sqrt(np.mean(np.diff(position, order) ** 2) / math.comb(2 * order, order))
    if abs(position[-1] - closing) > TYPED * np.ptp(position) + _DEVIATIONS * noise:
        raise InputError(
            f"{table.where}: the last row of a periodic table starts the next period, so row"
            f" {table.rows[-1]} should have {position_text(closing, turning)}, not"
            f" {position_text(position[-1], turning)}. Add that row, or leave out periodic"
        )
    return np.append(position[:-1], closing)


def _warn_of_noise(law: Measured, where: str) -> None:
    if (roughness := law.roughness()) <= _NOISY:
        return
    advice = "give more rows"
    if tried := dict(law.smoothings()):
        enough = (smooth for smooth, left in tried.items() if left < _SMOOTH)
        advice = f"try smooth = {next(enough, min(tried, key=tried.__getitem__)):.2g} (s)"
    warn(Notice.NOISY_TABLE(where=where, percent=100 * roughness, advice=advice))


def read_measured(entry: Entry) -> Measured:
    table = read_table(entry, Column(units.TIMES), Column(*entry.scale("position")))
    if len(table.x) < FEWEST_ROWS:
        raise InputError(
            f"{table.where}: a motion needs {FEWEST_ROWS} rows or more, and it has {len(table.x)}"
        )
    position, periodic = _unwrapped(table.y) if entry.turning else table.y, bool(entry["periodic"])
    law = Measured(
        table.x - table.x[0],
        _closed(table, position, entry.turning) if periodic else position,
        periodic,
        entry["smooth"],
    )
    if law.smooth and not 2 * law.step <= law.smooth <= law.span:
        raise InputError(
            f"{entry.where}: smooth must be from {2 * law.step:.4g} s, which is two rows, to"
            f" {law.span:.4g} s, which is the whole table"
        )
    _warn_of_noise(law, table.where)
    return law
