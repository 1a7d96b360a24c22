"""Wall-clock time of the commands, from an empty compilation cache and from a filled one.

Usage: python benchmarks/commands.py [--json]
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from timing import first_call, show

import repro


def seconds(arguments: list[str], cache: Path) -> float:
    command = [sys.executable, "-m", "repro", *arguments]
    environment = os.environ | {"JAX_COMPILATION_CACHE_DIR": str(cache)}
    return first_call(
        lambda: subprocess.run(command, env=environment, capture_output=True, check=True)
    )[1]


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        found = {"--help": seconds(["--help"], folder)}
        for example in ("crank_rocker", "three_rpr"):
            file = folder / f"{example}.toml"
            file.write_text(repro.example(example), encoding="utf-8")
            for state in ("cold", "warm"):
                found[f"{example}, {state}"] = seconds(["analyse", str(file)], folder / example)
        found["figures, cold"] = seconds(
            ["figures", "--out", str(folder / "out")], folder / "empty"
        )
    show({"seconds": found})


if __name__ == "__main__":
    main()
