"""What the benchmarks share: double precision, timing side by side, and printing."""

import json
import os
import sys
import time
from collections.abc import Callable, Mapping
from typing import Any

import jax

import repro

jax.config.update("jax_enable_x64", True)

Clock = Callable[[], float]
#: This clock sums over the threads, so that a second core is no advantage.
CPU_TIME: Clock = time.process_time


def crank_rocker() -> repro.Machine:
    return repro.loads(repro.example("crank_rocker"))


def use_one_core() -> None:
    """Pin the process to one core, where the system can. Call it before JAX starts its threads."""
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})


def first_call(call: Callable[[], Any], clock: Clock = time.perf_counter) -> tuple[Any, float]:
    """Return the call's result and its seconds, which include any tracing and compiling."""
    start = clock()
    return jax.block_until_ready(call()), clock() - start


def warm(
    calls: Mapping[str, Callable[[], Any]], rounds: int = 9, clock: Clock = time.perf_counter
) -> dict[str, float]:
    """Return the best time of each call. They take turns, so that all meet the same noise."""
    seconds = [
        {name: first_call(call, clock)[1] for name, call in calls.items()} for _ in range(rounds)
    ]
    return {name: min(each[name] for each in seconds) for name in calls}


def show(results: Mapping[str, Mapping[Any, float]]) -> None:
    """Print the results as a table, or as JSON if the script was given --json."""
    if "--json" in sys.argv[1:]:
        print(json.dumps(results))
        return
    for title, figures in results.items():
        print(title.replace("_", " "))
        for name, value in figures.items():
            print(f"  {name:<24} {value:.3g}")
