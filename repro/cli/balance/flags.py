"""The balancing methods, by the flags that choose them."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import TYPE_CHECKING, Any

import repro
from repro.errors import InputError

if TYPE_CHECKING:
    from repro.balancing.result import Balanced


class Exact(StrEnum):
    force = "force"
    both = "both"


class Group(StrEnum):
    rrr = "rrr"
    rrp = "rrp"


class Load(StrEnum):
    force = "force"
    moment = "moment"
    rocking = "rocking"


class Measure(StrEnum):
    peak = "peak"
    rms = "rms"


#: The fields of `Limits` that bear on every method.
_COMMON = {
    *("on", "max_added_mass", "max_radius", "radius_from", "max_thickness"),
    *("max_force", "max_moment", "max_torque"),
}
_GEARED = {"wheels_on", "max_ratio", "max_wheel_radius", "min_thickness"}


def flag(field: str) -> str:
    return f"--{field.replace('_', '-')}"


def parse_orders(text: str) -> tuple[float, ...]:
    try:
        return tuple(float(order) for order in text.split(","))
    except ValueError:
        raise InputError(f"--orders takes numbers, as in 1,2, not {text!r}") from None


def limits_of(machine: repro.Machine, given: Mapping[str, str]) -> repro.Limits:
    """From the options as they were typed, by the names of the fields."""
    values: dict[str, Any] = dict(given)
    for name in values.keys() & {"on", "wheels_on"}:
        one = given[name] in machine.mechanism.names  # a name may hold a comma
        values[name] = [given[name]] if one else [k.strip() for k in given[name].split(",")]
    if "planes" in given:
        values["planes"] = [z.strip() for z in given["planes"].split(",")]
    if "torque_weight" in given:
        values["torque_weight"] = float(given["torque_weight"])
    return repro.Limits(**values)


@dataclass(frozen=True, kw_only=True)
class Method:
    """One field per flag. With none set, no method is chosen."""

    exact: Exact | None = None
    by: Group | None = None
    constant_speed: bool = False
    orders: tuple[float, ...] = ()
    minimise: Load | None = None
    measure: Measure = Measure.peak
    wheels: bool = False

    def __post_init__(self) -> None:
        chosen = [flag(name) for name in ("exact", "orders", "minimise") if getattr(self, name)]
        if len(chosen) > 1:
            raise InputError(f"give either {' or '.join(chosen)}: each is a method of its own")
        for name in "by", "constant_speed":
            if getattr(self, name) and self.exact is not Exact.both:
                raise InputError(f"{flag(name)} goes with --exact both")
        if self.wheels and not self.minimise:
            raise InputError("--wheels goes with --minimise")
        if self.wheels and self.minimise is Load.rocking:
            raise InputError("--wheels goes with --minimise force or moment")
        if self.measure is Measure.rms and not (self.minimise or self.only_counterweights):
            raise InputError("--measure goes with --minimise")

    @property
    def only_counterweights(self) -> bool:
        return self.exact is Exact.force or bool(self.minimise and not self.wheels)

    @property
    def flags(self) -> str:
        values = {
            "exact": self.exact,
            "by": self.by,
            "orders": ",".join(f"{order:g}" for order in self.orders),
            "minimise": self.minimise,
        }
        words = [f"{flag(name)} {value}" for name, value in values.items() if value]
        words += [flag(name) for name in ("constant_speed", "wheels") if getattr(self, name)]
        return " ".join(words)

    @property
    def limits(self) -> set[str]:
        """The fields of `Limits` that bear on the parts that it adds."""
        if self.exact is Exact.force or self.minimise is Load.rocking:
            return _COMMON | {"min_thickness", "planes"}
        if self.only_counterweights:
            return _COMMON | {"min_thickness"}
        if self.orders:
            return _COMMON | _GEARED
        if self.by:
            return _COMMON | {"max_wheel_radius", "torque_weight"}
        return _COMMON | _GEARED | {"torque_weight"}

    def require_fitting(self, given: Collection[str]) -> None:
        """Refuse a limit that would be ignored, and the lack of one that is needed."""
        if self.minimise and "max_added_mass" not in given:
            raise InputError("--minimise needs --max-added-mass")
        if self.minimise is Load.rocking and "planes" not in given:
            raise InputError("--minimise rocking needs --planes, as in --planes=-50mm,50mm")
        if self.flags and "planes" in given and "planes" not in self.limits:
            raise InputError("--planes goes with --exact force or --minimise rocking")
        if idle := [flag(name) for name in given if name not in self.limits | {"planes"}]:
            takes_wheels = self.minimise in (Load.force, Load.moment) and not self.wheels
            advice = "add --wheels" if takes_wheels else "leave it out"
            raise InputError(f"{idle[0]} has no bearing on {self.flags}; {advice}")

    def run(self, machine: repro.Machine, limits: repro.Limits, samples: int | None) -> Balanced:
        if self.minimise:
            return repro.minimise(
                machine,
                self.minimise.value,
                limits,
                measure=self.measure.value,
                wheels=self.wheels,
                samples=samples,
            )
        if self.orders:
            return repro.balance_orders(machine, self.orders, limits, samples=samples)
        if self.by:
            return repro.add_group(machine, self.by.value, limits, samples=samples)
        if self.exact is Exact.both:
            return repro.balance_both(
                machine, limits, constant_speed=self.constant_speed, samples=samples
            )
        return repro.balance_force(machine, limits, samples=samples)
