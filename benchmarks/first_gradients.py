"""The wait for the first gradient of each paper's examples, against a bare ``import jax``.

Each example gets a new process with an empty compilation cache. It imports the package, and
compiles and runs ``jit(grad(...))`` of the mean squared input torque at 360 poses, in all inputs.
Times are CPU seconds on one core, from the start of the process to its end.

Usage: python benchmarks/first_gradients.py [--json] [--rounds N] [KEY/NAME ...]

It prints the table of docs/speed.md. With several rounds the least time of each counts.
"""

import argparse
import compileall
import json
import shutil
import tempfile
from pathlib import Path

from commands import keep_to_one_core, run

import repro
from repro import papers

TARGET = 12  #: A first gradient should take at most this many times as long as ``import jax``.

#: This is what a user would write, followed by a timing of the warm gradient.
PROGRAM = """
import sys, time
import jax
jax.config.update("jax_enable_x64", True)
import repro
from repro import papers

key, name = sys.argv[1].split("/")
example = getattr(papers, key).EXAMPLES[name]

def cost(inputs):
    machine = example.machine(**inputs)
    loads = repro.dynamics(machine.mechanism, machine.motion, machine.time(360))
    return (loads.input_torque**2).mean()

gradient = jax.jit(jax.grad(cost))
assert all(abs(float(slope)) < float("inf") for slope in gradient(example.inputs).values())

inputs, clock = jax.device_put(example.inputs), [time.process_time()]
for _ in range(100):
    jax.block_until_ready(gradient(inputs))
    clock.append(time.process_time())
with open("warm.json", "w") as file:
    print([after - before for before, after in zip(clock, clock[1:])], file=file)
"""


def measure(name: str, folder: Path) -> dict[str, float]:
    """Time one example between two runs of ``import jax``, so that both meet the same noise."""
    before, whole, after = (
        run(["-c", code, name], folder)[0] for code in ("import jax", PROGRAM, "import jax")
    )
    warm = json.loads((folder / "warm.json").read_text("utf-8"))
    return {"import jax": (before + after) / 2, "first": whole - sum(warm), "warm": min(warm)}


def main() -> None:
    inputs = {
        f"{key}/{name}": len(example.inputs)
        for key in papers.KEYS
        for name, example in getattr(papers, key).EXAMPLES.items()
    }
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="*", metavar="KEY/NAME")
    parser.add_argument("--rounds", type=int, default=1)
    parser.add_argument("--json", action="store_true")
    options = parser.parse_args()
    names = options.names or list(inputs)
    if options.rounds < 1 or not set(names) <= set(inputs):
        parser.error(f"give at least one round, and examples among {', '.join(inputs)}")

    keep_to_one_core()
    with tempfile.TemporaryDirectory() as place:
        folder = Path(place)
        package = shutil.copytree(Path(repro.__file__).parent, folder / "repro")
        compileall.compile_dir(package, quiet=1)
        rounds = [{name: measure(name, folder) for name in names} for _ in range(options.rounds)]
    results = {
        name: {key: min(each[name][key] for each in rounds) for key in rounds[0][name]}
        for name in names
    }
    if options.json:
        print(json.dumps(results))
        return
    print("| Example | Inputs | First gradient | Against `import jax` | Warm gradient |")
    print("| --- | --- | --- | --- | --- |")
    for name, seconds in results.items():
        ratio = seconds["first"] / seconds["import jax"]
        print(
            f"| `{name}` | {inputs[name]} | {seconds['first']:.1f} s"
            f" | {ratio:.1f}{f', over {TARGET}' if ratio > TARGET else ''}"
            f" | {seconds['warm'] * 1e3:.2f} ms |"
        )


if __name__ == "__main__":
    main()
