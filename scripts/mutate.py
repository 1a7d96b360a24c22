"""Plant single faults in a copy of the project, and check that the tests notice each.

Usage: python scripts/mutate.py [--faults N] [--seed N] [--jobs N] [--survey FOLDER]
                                [--tests PATH]... [PATH...]

The faults are drawn at random, in turn from every module that computes. One run of the suite, the
survey, first finds which tests reach which line. A fault then meets those tests, the quickest
first. Tests that compare with committed output or with the docs never count, and nor do tests that
fail without a fault. The copy and the log of every run stay in build/mutants, or in FOLDER.
The exit status is 0 only if the survey passes and every fault is caught.
"""

import argparse
import compileall
import os
import random
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from importlib.util import cache_from_source
from itertools import chain, zip_longest
from pathlib import Path
from xml.etree import ElementTree

from coverage import CoverageData
from faults import Fault, faults

ROOT = Path(__file__).resolve().parents[1]
#: The parts of repro/ that compute, each with all its sub-folders. That leaves out the command,
#: the drawings and the tables of text. The papers' checks/ are left out too, as they have probes.
COMPUTING = (
    *("numerics", "model", "assembly", "kinetics", "machines", "balancing", "files", "papers"),
    *("validation/simulator", "validation/crosscheck", "validation/tolerance.py"),
)
#: These files never count, and neither does a test with "committed" in its name.
UNFAIR = ("tests/test_docs.py", "tests/test_mutate.py", "tests/validation/test_report.py")
#: A fault meets each of two groups of tests until they add up to this many seconds in the survey.
BUDGET = 30.0
#: A run with a fault is stopped after this many seconds.
PATIENCE = 240.0
CAUGHT, SURVIVED, UNDECIDED = "caught", "SURVIVED", "UNDECIDED"


def project_files(root: Path) -> list[str]:
    """The files that git tracks, and the new ones that it does not ignore."""
    command = "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"
    names = subprocess.check_output(command, cwd=root, encoding="utf-8").split("\0")
    return [name for name in names if (root / name).is_file()]


def computing(root: Path) -> list[Path]:
    package, files = root / "repro", []
    for part in (package / name for name in COMPUTING):
        if not part.exists():
            sys.exit(f"there is no {part}: correct COMPUTING in {__file__}")
        files += part.rglob("*.py") if part.is_dir() else [part]
    return sorted(file for file in files if "checks" not in file.relative_to(package).parts)


def _pytest(project: Path, log: Path, *arguments: str, timeout: float | None = None) -> int | None:
    """Run the tests of a copy, and return pytest's exit status, or None if the time ran out."""
    # Without PYTHONPATH, a process that a test starts would import the installed package.
    environment = os.environ | {"HYPOTHESIS_PROFILE": "mutation", "PYTHONPATH": str(project)}
    command = [sys.executable, "-m", "pytest", "-q", "--tb=short", "--color=no", *arguments]
    with log.open("wb") as out:
        try:
            return subprocess.call(
                command, cwd=project, env=environment, stdout=out, stderr=out, timeout=timeout
            )
        except subprocess.TimeoutExpired:
            return None


def _without_group(test: str) -> str:
    """Older versions of xdist end a test's name in "@" and the name of its group."""
    return re.sub(r"@[^\]]*$", "", test)


def _tests_in(contexts: Iterable[str]) -> set[str]:
    """Coverage records a line under a test's name and phase, as in "NAME|setup"."""
    return {_without_group(context.rpartition("|")[0]) for context in contexts}


class Survey:
    """A copy of the project, with the time that each test takes and the lines that it reaches.

    A finished survey in ``folder`` is used again, with the code as it was then.
    """

    def __init__(self, root: Path, folder: Path, tests: list[str], jobs: int) -> None:
        self.folder, self.project = folder, folder / "project"
        self.log, times = folder / "survey.log", folder / "times.xml"
        if not times.exists():
            self._run(root, tests, jobs).rename(times)
        self.seconds: dict[str, float] = {}  #: of each test that passes
        self.failing: list[str] = []
        for case in ElementTree.parse(times).iter("testcase"):
            module, name = case.attrib["classname"].replace(".", "/"), case.attrib["name"]
            test = _without_group(f"{module}.py::{name}" if module else name)
            marks = {mark.tag for mark in case}
            if marks & {"failure", "error"}:
                self.failing.append(test)
            elif "skipped" not in marks:
                self.seconds[test] = float(case.attrib["time"])
        self.reached = CoverageData(self.project / ".coverage")
        self.reached.read()
        if not self.seconds.keys() & _tests_in(self.reached.measured_contexts()):
            sys.exit(f"no test that passes reaches the copy's own repro; see {self.log}")

    def _run(self, root: Path, tests: list[str], jobs: int) -> Path:
        """Make the copy and run its tests. Returns the file that has their times."""
        shutil.rmtree(self.project, ignore_errors=True)
        for name in project_files(root):
            (self.project / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(root / name, self.project / name)
        compileall.compile_dir(self.project / "repro", quiet=2)  # once, and not for each fault
        times = self.project / "times.xml"
        workers = ("-n", str(jobs), "--dist", "loadgroup") if jobs > 1 else ()
        status = _pytest(
            self.project,
            self.log,
            *(f"--ignore={name}" for name in UNFAIR),
            *(f"--deselect={name}" for name in UNFAIR),  # in case `tests` names one
            *("-k", "not committed", *workers),
            *("--cov=repro", "--cov-context=test", "--cov-report=", f"--junitxml={times}", *tests),
        )
        if status not in (0, 1):
            sys.exit(f"the tests cannot run even without a fault; see {self.log}")
        return times

    def tests(self, fault: Fault) -> list[str]:
        """Choose the tests that reach the fault, and then those from which a cache may hide it.

        Coverage credits a cached result to the first test that asks for it. So the second group
        has that test's neighbours, and then the tests that reach any line of the fault's file.
        """
        by_line = self.reached.contexts_by_lineno(str(fault.file))
        at_fault, in_file = (
            _tests_in(context for line in lines for context in by_line.get(line, ()))
            for lines in (fault.lines, by_line)
        )
        own = f"tests/{fault.file.relative_to(self.project).parts[1]}/"
        modules = {test.partition("::")[0] for test in at_fault}
        neighbours = {test for test in self.seconds if test.partition("::")[0] in modules}

        def urgency(test: str) -> tuple[bool, float, str]:
            weight = 0.1 if test.startswith(own) else 1
            return test not in neighbours, weight * self.seconds[test], test

        chosen = []
        for group in at_fault, (neighbours | in_file) - at_fault:
            total = 0.0
            for test in sorted(group & self.seconds.keys(), key=urgency):
                if total < BUDGET:
                    chosen.append(test)
                    total += self.seconds[test]
        return chosen

    def verdict(self, fault: Fault, tests: list[str], log: Path) -> tuple[str, str]:
        """What becomes of a fault that meets these tests, and why."""
        if not tests:
            return SURVIVED, "no test reaches its file"
        chosen = log.with_suffix(".tests")
        chosen.write_text("\n".join(tests), encoding="utf-8")
        arguments = "-x", "-rfE", f"@{chosen}"
        with tempfile.TemporaryDirectory(dir=self.folder) as scratch:
            copy = Path(scratch, "project")
            shutil.copytree(self.project, copy, copy_function=os.link)
            file = copy / fault.file.relative_to(self.project)
            for shared in (file, Path(cache_from_source(file))):
                shared.unlink(missing_ok=True)  # writing through a link would change the original
            file.write_bytes(fault.planted())
            status = _pytest(copy, log, *arguments, timeout=PATIENCE)
        if status == 0:
            return SURVIVED, f"{len(tests)} tests pass"
        failed = re.search(r"^(?:FAILED|ERROR) (\S+::\w+)", log.read_text("utf-8", "replace"), re.M)
        if status == 1 and failed:
            return CAUGHT, failed[1]
        # A hang or a failure to load is the fault's doing only if there is none without the fault.
        control = log.with_suffix(".control.log")
        if status is None and _pytest(self.project, control, *arguments, timeout=PATIENCE / 2) == 0:
            return CAUGHT, "the tests hang"
        if status in (2, 4) and _pytest(self.project, control, "--collect-only", *arguments) == 0:
            return CAUGHT, "the tests no longer load"
        return UNDECIDED, f"see {log}"


def drawn(root: Path, paths: list[str], count: int, seed: int) -> list[Fault]:
    """One fault of each module, then a second of each, and so on."""
    chance = random.Random(seed)
    pools = [
        list(faults(file))
        for file in computing(root)
        if not paths or any(file.is_relative_to(root / path) for path in paths)
    ]
    for items in (pools, *pools):
        chance.shuffle(items)
    return [fault for fault in chain(*zip_longest(*pools)) if fault][:count]


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description="Plant single faults, and run the tests on each.")
    add = parser.add_argument
    add("--faults", type=int, default=100, metavar="N")
    add("--seed", type=int, default=0, metavar="N")
    add("--jobs", type=int, default=min(os.cpu_count() or 1, 4), metavar="N", help="processes")
    add("--survey", type=Path, metavar="FOLDER", help="keep it here, or reuse it")
    add("--tests", action="append", default=[], metavar="PATH", help="survey only these tests")
    add("paths", nargs="*", metavar="PATH", help="such as repro/assembly")
    options = parser.parse_args(arguments)
    if not drawn(ROOT, options.paths, options.faults, options.seed):
        parser.error("there is no fault to plant there")

    folder = (options.survey or ROOT / "build/mutants").resolve()
    if not options.survey:
        shutil.rmtree(folder, ignore_errors=True)
    survey = Survey(ROOT, folder, options.tests, options.jobs)
    if survey.failing:
        print(f"These tests fail without any fault, and do not count; see {survey.log}")
        print(*survey.failing, sep="\n", flush=True)

    planted = drawn(survey.project, options.paths, options.faults, options.seed)
    logs = [folder / f"seed{options.seed}-fault{n}.log" for n in range(1, len(planted) + 1)]
    counts: Counter[str] = Counter()
    with ThreadPoolExecutor(options.jobs) as pool:
        verdicts = pool.map(survey.verdict, planted, list(map(survey.tests, planted)), logs)
        for fault, (verdict, reason) in zip(planted, verdicts, strict=True):
            counts[verdict] += 1
            place = f"{fault.file.relative_to(survey.project)}:{fault.line}"
            print(f"{verdict} {place}: {fault.old} -> {fault.new}  ({reason})", flush=True)
    modules = len({fault.file for fault in planted})
    rest = f"; {counts[UNDECIDED]} undecided" if counts[UNDECIDED] else ""
    print(f"{counts[CAUGHT]} of {len(planted)} faults caught, in {modules} modules{rest}")
    return int(counts[CAUGHT] < len(planted) or bool(survey.failing))


if __name__ == "__main__":
    sys.exit(main())
