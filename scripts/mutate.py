"""Plant single faults in a copy of the project, and check that the tests notice each.

Usage: python scripts/mutate.py [--faults N] [--seed N] [--survey FOLDER] [PATH...]

The faults are drawn at random, in turn from every module that computes. One run of the suite first
finds which tests reach which line, and a fault meets those, the quickest first. Tests that compare
with committed output or with the docs never count. The exit status is 1 if a fault survives.
"""

import argparse
import os
import random
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import chain, zip_longest
from pathlib import Path
from xml.etree import ElementTree

from coverage import CoverageData
from faults import Fault, faults

ROOT = Path(__file__).parents[1]
#: All but the command, the drawings, the tables of text, and the papers' checks, which have probes.
COMPUTING = (
    *(f"{part}/*.py" for part in ("numerics", "model", "assembly", "kinetics", "machines")),
    *("balancing/**/*.py", "files/*.py", "papers/*.py", "papers/*/*.py"),
    *("validation/simulator/*.py", "validation/crosscheck/*.py", "validation/tolerance.py"),
)
_UNFAIR = ("--ignore=tests/test_docs.py", "--ignore=tests/validation/test_report.py")
_PYTEST = (sys.executable, "-m", "pytest", "-q", "--tb=no", *_UNFAIR, "-k", "not committed")
#: A fault meets tests until they add up to this many seconds, as timed in the survey.
_BUDGET = 40.0
_HUNG = 240  #: seconds after which a run counts as failed


def _copy(source: Path, folder: Path) -> None:
    for name in ("repro", "tests", "docs", "examples"):
        shutil.copytree(source / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "CITATION.cff"):
        shutil.copy(source / name, folder)


def _pytest(folder: Path, *arguments: str, timeout: float | None = None) -> int:
    environment = os.environ | {"HYPOTHESIS_PROFILE": "mutation"}
    run = partial(subprocess.run, cwd=folder, env=environment, capture_output=True)
    return run([*_PYTEST, *arguments], timeout=timeout).returncode


class Survey:
    """A copy of the project, with the time that each test takes and the lines that it reaches."""

    def __init__(self, folder: Path) -> None:
        self.folder, times = folder, folder / "times.xml"
        if not times.exists():
            _copy(ROOT, folder)
            recording = "--cov=repro", "--cov-context=test", "--cov-report=", f"--junitxml={times}"
            if _pytest(folder, "-n", "auto", "--dist", "loadfile", *recording):
                sys.exit(f"the tests fail without any fault; see {times}")
        self.seconds = {
            f"{case.attrib['classname'].replace('.', '/')}.py::{case.attrib['name']}": float(
                case.attrib["time"]
            )
            for case in ElementTree.parse(times).iter("testcase")
        }
        self.reached = CoverageData(folder / ".coverage")
        self.reached.read()

    def tests(self, fault: Fault) -> list[str]:
        """Those that reach the fault; then, as a cache may hide it from them, those of its file."""
        by_line = self.reached.contexts_by_lineno(str(fault.file))
        groups = [
            {context.rpartition("|")[0] for line in lines for context in by_line.get(line, ())}
            for lines in (fault.lines, by_line)
        ]
        own = f"tests/{fault.file.relative_to(self.folder).parts[1]}/"

        def urgency(test: str) -> tuple[bool, float]:
            return test not in groups[0], self.seconds[test] * (0.1 if test.startswith(own) else 1)

        chosen, total = [], 0.0
        for test in sorted(groups[1] & self.seconds.keys(), key=urgency):
            if total < _BUDGET:
                chosen.append(test)
                total += self.seconds[test]
        return chosen

    def survives(self, fault: Fault, tests: list[str]) -> bool:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            _copy(self.folder, folder)
            (folder / fault.file.relative_to(self.folder)).write_bytes(fault.planted())
            (folder / "chosen").write_text("\n".join(tests), encoding="utf-8")
            try:
                status = _pytest(folder, "-x", "@chosen", timeout=_HUNG) if tests else 0
            except subprocess.TimeoutExpired:
                return False
            # A fault may break the collection of tests, but nothing else must.
            if status > 1 and _pytest(self.folder, "--collect-only", f"@{folder / 'chosen'}"):
                sys.exit(f"pytest cannot find the tests for {fault.file}:{fault.line}")
            return not status


def drawn(folder: Path, paths: list[str], count: int, seed: int) -> list[Fault]:
    """One fault of each module, then a second of each, and so on."""
    files = sorted({file for pattern in COMPUTING for file in (folder / "repro").glob(pattern)})
    chance = random.Random(seed)
    pools = [
        list(faults(file))
        for file in files
        if not paths or any(file.is_relative_to(folder / path) for path in paths)
    ]
    for items in (pools, *pools):
        chance.shuffle(items)
    return [fault for fault in chain(*zip_longest(*pools)) if fault][:count]


def main() -> None:
    parser = argparse.ArgumentParser(description="Plant single faults, and run the tests on each.")
    parser.add_argument("--faults", type=int, default=100, metavar="N")
    parser.add_argument("--seed", type=int, default=0, metavar="N")
    parser.add_argument("--survey", type=Path, metavar="FOLDER", help="keep it here, or reuse it")
    parser.add_argument("paths", nargs="*", metavar="PATH", help="such as repro/assembly")
    options = parser.parse_args()
    if not drawn(ROOT, options.paths, options.faults, options.seed):
        parser.error("there is no fault to plant there")

    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(os.cpu_count()) as pool:
        survey = Survey((options.survey or Path(scratch)).resolve())
        planted = drawn(survey.folder, options.paths, options.faults, options.seed)
        outcomes = pool.map(survey.survives, planted, [survey.tests(fault) for fault in planted])
        survivors = 0
        for fault, survived in zip(planted, outcomes, strict=True):
            survivors += survived
            place = f"{fault.file.relative_to(survey.folder)}:{fault.line}"
            verdict = "SURVIVED" if survived else "caught"
            print(f"{verdict} {place}: {fault.old} -> {fault.new}", flush=True)
    modules = len({fault.file for fault in planted})
    print(f"{len(planted) - survivors} of {len(planted)} faults caught, in {modules} modules")
    sys.exit(1 if survivors else 0)


if __name__ == "__main__":
    main()
