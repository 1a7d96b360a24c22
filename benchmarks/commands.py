"""What the commands cost from an empty compilation cache, against a bare ``import jax``.

Times are CPU seconds on one core, the least of three rounds in which the commands take turns.
They run a copy of the package with its bytecode, as pip installs it and as JAX has it.

Usage: python benchmarks/commands.py [--json] [--figures]

--figures adds the wall-clock time of ``repro figures`` on all cores, which is over a minute.
"""

import compileall
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from timing import show

import repro

EXAMPLES = ("crank_rocker", "three_rpr")
ROUNDS = 3


def run(arguments: list[str], folder: Path) -> tuple[float, float]:
    """Run Python with these arguments in ``folder``, and return its CPU and wall-clock seconds."""
    with tempfile.TemporaryDirectory() as cache:
        environment = os.environ | {"JAX_COMPILATION_CACHE_DIR": cache, "OPENBLAS_NUM_THREADS": "1"}
        before, start = os.times(), time.perf_counter()
        command = [sys.executable, *arguments]
        subprocess.run(command, cwd=folder, env=environment, capture_output=True, check=True)
        after, elapsed = os.times(), time.perf_counter() - start
    user = after.children_user - before.children_user
    return user + after.children_system - before.children_system, elapsed


def keep_to_one_core() -> None:
    """Pin this process and those that it starts to one core, where the system allows it."""
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})


def main() -> None:
    results = {}
    commands = {"import jax": ["-c", "import jax"], "--help": ["-m", "repro", "--help"]}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        package = shutil.copytree(Path(repro.__file__).parent, folder / "repro")
        compileall.compile_dir(package, quiet=1)
        if "--figures" in sys.argv[1:]:
            elapsed = run(["-m", "repro", "figures", "--out", "out"], folder)[1]
            results["wall_clock_seconds"] = {"figures": elapsed}
        for example in EXAMPLES:
            file = folder / f"{example}.toml"
            file.write_text(repro.example(example), encoding="utf-8")
            commands[example] = ["-m", "repro", "analyse", str(file)]
        keep_to_one_core()
        rounds = [
            {key: run(each, folder)[0] for key, each in commands.items()} for _ in range(ROUNDS)
        ]
    seconds = {key: min(each[key] for each in rounds) for key in commands}
    ratios = {example: seconds[example] / seconds["import jax"] for example in EXAMPLES}
    show(results | {"seconds": seconds, "analyse_over_import_jax": ratios})


if __name__ == "__main__":
    main()
