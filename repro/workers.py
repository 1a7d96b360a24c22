"""Running independent jobs, in this process or in several."""

import multiprocessing
from collections.abc import Callable, Mapping
from concurrent.futures import ProcessPoolExecutor, as_completed
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Workers:
    """A job runner. New processes run ``prepare`` first; ``progress`` gets (label, done, total)."""

    processes: int = 1
    prepare: Callable[[], None] | None = None
    progress: Callable[[str, int, int], None] = lambda *_: None

    def run(self, jobs: Mapping[str, Callable[[], Any]]) -> dict[str, Any]:
        """Run the jobs, and return each result by its label, in the order given."""
        results = dict.fromkeys(jobs)
        if min(self.processes, len(jobs)) <= 1:
            for done, (label, job) in enumerate(jobs.items(), 1):
                results[label] = job()
                self.progress(label, done, len(jobs))
            return results
        context = multiprocessing.get_context("spawn")  # JAX does not survive a fork
        pool = ProcessPoolExecutor(min(self.processes, len(jobs)), context, self.prepare)
        try:
            labels = {pool.submit(job): label for label, job in jobs.items()}
            for done, future in enumerate(as_completed(labels), 1):
                results[labels[future]] = future.result()
                self.progress(labels[future], done, len(jobs))
        finally:
            pool.shutdown(cancel_futures=True)
        return results
