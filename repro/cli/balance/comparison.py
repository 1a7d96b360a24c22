"""Every method on one machine, side by side."""

from __future__ import annotations

import re
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import repro
from repro.cli import terminal
from repro.cli.balance.flags import Exact, Group, Load, Method, flag, limits_of
from repro.cli.balance.report import design_data, scatter_basis
from repro.cli.levels import levels_data, shown
from repro.errors import ReproError
from repro.notices import Notice, collecting, warn

if TYPE_CHECKING:
    from repro.balancing.result import Balanced
    from repro.machines.analysis.loads import Analysis

_METHODS = (
    Method(exact=Exact.force),
    Method(exact=Exact.both),
    Method(exact=Exact.both, constant_speed=True),
    *(Method(exact=Exact.both, by=group) for group in Group),
    Method(orders=(1, 2)),
)
#: These need a limit on the added mass.
_WITHIN_A_BUDGET = tuple(Method(minimise=load) for load in Load)


@dataclass(frozen=True)
class Attempt:
    method: Method
    command: str
    design: Balanced | None
    reason: str | None  #: why there is no design


def compare(
    machine: repro.Machine, given: Mapping[str, str], samples: int | None, common: Sequence[str]
) -> tuple[Analysis, list[Attempt]]:
    """The machine as it is, and each method with the limits that bear on it.

    ``common`` is the file's name, and the options that each command repeats.
    """
    (file, *options), tried = common, []
    with collecting() as caught:
        before = repro.analyse(machine, samples)
    warnings, known = caught, set(map(str, caught))
    for method in _METHODS + (_WITHIN_A_BUDGET if "max_added_mass" in given else ()):
        if method.minimise is Load.rocking and "planes" not in given:
            continue
        own = {name: value for name, value in given.items() if name in method.limits}
        limits = [word for name, value in own.items() for word in (flag(name), value)]
        command = shlex.join(["repro", "balance", file, *method.flags.split(), *limits, *options])
        try:
            with collecting() as caught:
                design = method.run(machine, limits_of(machine, own), samples)
        except ReproError as error:
            tried.append(Attempt(method, command, None, str(error)))
        else:
            tried.append(Attempt(method, command, design, None))
            new = (warning for warning in caught if str(warning) not in known)
            warnings += [Notice.WITH_A_METHOD(flags=method.flags, warning=k) for k in new]
    warn(*warnings)
    return before, tried


def comparison_data(before: Analysis, tried: Sequence[Attempt], percent: float) -> dict[str, Any]:
    methods = [
        {
            "method": attempt.method.flags,
            "command": attempt.command,
            "design": attempt.design and design_data(attempt.design, percent),
            "reason": attempt.reason,
        }
        for attempt in tried
    ]
    return {"before": levels_data(before), "methods": methods}


def _peaks(analysis: Analysis, before: Analysis) -> list[float]:
    """Of force, moment, any rocking, each drive's effort, and the most loaded joint."""
    peaks = {k: peak for k, (peak, _) in shown(analysis.summary(), before.summary()).items()}
    bearings = [peaks[joint.label] for joint in analysis.reactions if joint.has_force]
    rocking = ["rocking couple"] if "rocking couple" in before.summary() else []
    names = ("shaking force", "shaking moment", *rocking, *analysis.efforts())
    return [*(peaks[name] for name in names), max(bearings)]


def print_comparison(before: Analysis, tried: Sequence[Attempt], percent: float) -> None:
    from repro.balancing.scatter import scatter

    def row(name: str, mass: float, analysis: Analysis) -> tuple[object, ...]:
        left = scatter(analysis, percent)
        return name, mass, *_peaks(analysis, before), left.force, left.moment

    efforts = [f"{k.removeprefix('input ')} ({unit})" for k, (_, unit) in before.efforts().items()]
    rocking = ["rocking (N m)"] if "rocking couple" in before.summary() else []
    loads = ("force (N)", "moment (N m)", *rocking, *efforts, "bearing (N)")
    header = ("method", "added (kg)", *loads)
    rows = [row("as it is", 0.0, before)]
    rows += [row(k.method.flags, k.design.added_mass, k.design.after) for k in tried if k.design]
    terminal.table((*header, "scatter (N)", "(N m)"), rows)
    gears = before.machine.mechanism.gears
    meshed = any(gear.pressure_angle is not None for gear in gears)
    teeth = "with tooth forces only from a pressure_angle" if meshed else "without tooth forces"
    print(f"Loads are peaks; the bearing is the most loaded pin or slider, {teeth}.")
    if rocking:
        print(
            "Only --exact force and --minimise rocking act on the rocking, and only with --planes."
        )
    print(f"Scatter: if {scatter_basis(percent)} this force and moment.")
    if commands := [attempt.command for attempt in tried if attempt.design]:
        print("\nFor the parts, run one of these; add --out FILE to keep the design:")
        print(*(f"  {command}" for command in commands), sep="\n")
    if refusals := [(k.method.flags, k.reason) for k in tried if k.reason]:
        print("\nNo design:")
        for flags, reason in refusals:
            first_sentence = re.split(r"\. (?=[A-Z])", reason)[0]
            print(f"  {flags}: {first_sentence}")
