"""Plant single faults in a copy of the project, and check that the tests notice each.

Usage: python scripts/mutate.py [--per-module N] [--seed N] [MODULE...]

The faults are drawn at random from each module's arithmetic: a changed sign, a dropped term, a
product for a quotient, a shifted index. Only tests of physics and behaviour are run, never those
that compare with committed output. The exit status is 1 if a fault survives.
"""

import argparse
import ast
import os
import random
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[1]


def _paper(key: str) -> tuple[str, ...]:
    status = "tests/papers/test_results.py::test_every_status_is_the_recorded_one"
    return f"{status}[{key}]", f"tests/papers/test_{key}.py"


_CORE = ("tests/mechanics/test_laws.py", "tests/mechanics/test_assembly.py", "tests/mechanics")
#: Modules by folder, with the tests that should notice a fault in them.
TARGETS = {
    "mechanics": (
        "planar bodies steps dyads change_points motions kinematics dynamics constraints",
        (*_CORE, "tests/papers/test_briot2012.py"),
    ),
    "balancing": ("conditions discs", ("tests/balancing",)),
    "papers/briot2012": ("four_bar six_bar rrr_group rrp_group", _paper("briot2012")),
    "papers/briot2009": ("idler_loop slider_crank scott_russell", _paper("briot2009")),
    "papers/poursafar2017": ("force moment", _paper("poursafar2017")),
    "papers/vanderwijk2020": ("points principal_vectors twin bennett", _paper("vanderwijk2020")),
}


class Fault(NamedTuple):
    file: str
    line: int
    old: str
    new: str
    source: bytes  #: the whole file with the fault in it
    tests: tuple[str, ...]


def _changes(node: ast.AST) -> Iterator[ast.expr]:
    match node:
        case ast.BinOp(left, ast.Add() | ast.Sub() as sign, right):
            yield ast.BinOp(left, ast.Sub() if isinstance(sign, ast.Add) else ast.Add(), right)
            yield left
        case ast.BinOp(left, ast.Div(), right):
            yield ast.BinOp(left, ast.Mult(), right)
        case ast.UnaryOp(ast.USub(), operand):
            yield operand
        case ast.Subscript(value, ast.Constant(0 | 1 as index), ast.Load()):
            yield ast.Subscript(value, ast.Constant(1 - int(index)))


def faults(file: str, tests: tuple[str, ...]) -> Iterator[Fault]:
    source = (ROOT / file).read_bytes()
    lines = source.splitlines(keepends=True)
    for node in ast.walk(ast.parse(source)):
        for change in _changes(node):
            assert isinstance(node, ast.expr)
            start = sum(map(len, lines[: node.lineno - 1])) + node.col_offset
            end = sum(map(len, lines[: (node.end_lineno or 0) - 1])) + (node.end_col_offset or 0)
            new = ast.unparse(change)
            planted = source[:start] + f"({new})".encode() + source[end:]
            yield Fault(file, node.lineno, ast.unparse(node), new, planted, tests)


def passes(tests: tuple[str, ...], fault: Fault | None = None) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        for name in ("repro", "tests"):
            shutil.copytree(
                ROOT / name, Path(folder, name), ignore=shutil.ignore_patterns("__pycache__")
            )
        shutil.copy(ROOT / "pyproject.toml", folder)
        if fault:
            Path(folder, fault.file).write_bytes(fault.source)
        environment = os.environ | {"HYPOTHESIS_PROFILE": "mutation"}
        command = [sys.executable, "-m", "pytest", "-x", "-q", "--tb=no", *tests]
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
        if done.returncode and not fault:
            print(done.stdout, done.stderr, file=sys.stderr)
        return not done.returncode


def main() -> None:
    parser = argparse.ArgumentParser(description="Plant single faults, and run the tests on each.")
    parser.add_argument("--per-module", type=int, default=2, metavar="N")
    parser.add_argument("--seed", type=int, default=0, metavar="N")
    parser.add_argument(
        "modules", nargs="*", metavar="MODULE", help="such as dyads; by default all"
    )
    options = parser.parse_args()
    planted = []
    for folder, (modules, tests) in TARGETS.items():
        for module in modules.split():
            if module in options.modules or not options.modules:
                possible = list(faults(f"repro/{folder}/{module}.py", tests))
                random.Random(f"{options.seed} {module}").shuffle(possible)
                planted += possible[: options.per_module]
    if not planted:
        parser.error("no such module")

    survivors = 0
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        if not all(pool.map(passes, dict.fromkeys(fault.tests for fault in planted))):
            sys.exit("the tests fail without any fault")
        for fault, survived in zip(
            planted, pool.map(lambda f: passes(f.tests, f), planted), strict=True
        ):
            survivors += survived
            verdict = "SURVIVED" if survived else "caught"
            print(f"{verdict} {fault.file}:{fault.line}: {fault.old} -> {fault.new}", flush=True)
    print(f"{len(planted) - survivors} of {len(planted)} faults caught")
    sys.exit(1 if survivors else 0)


if __name__ == "__main__":
    main()
