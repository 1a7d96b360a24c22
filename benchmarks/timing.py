"""What the benchmarks share: double precision, timing side by side, and printing."""

import json
import sys
import time
from collections.abc import Callable, Mapping
from typing import Any

import jax

import repro

jax.config.update("jax_enable_x64", True)


def crank_rocker() -> repro.Machine:
    return repro.loads(repro.example("crank_rocker"))


def first_call(call: Callable[[], Any]) -> tuple[Any, float]:
    """The result, and the seconds that it took with tracing and compiling."""
    start = time.perf_counter()
    return jax.block_until_ready(call()), time.perf_counter() - start


def warm(calls: Mapping[str, Callable[[], Any]], rounds: int = 9) -> dict[str, float]:
    """The least seconds of each call. They take turns, so that all meet the same disturbances."""
    seconds = [{name: first_call(call)[1] for name, call in calls.items()} for _ in range(rounds)]
    return {name: min(each[name] for each in seconds) for name in calls}


def show(results: Mapping[str, Mapping[Any, float]]) -> None:
    """As JSON if the script was given --json."""
    if "--json" in sys.argv[1:]:
        print(json.dumps(results))
        return
    for title, figures in results.items():
        print(title.replace("_", " "))
        for name, value in figures.items():
            print(f"  {name:<24} {value:.3g}")
