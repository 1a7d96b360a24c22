import logging

import pytest

from repro.numerics.jaxpr.fallback import LOG, UnsupportedError


@pytest.fixture(autouse=True)
def fallbacks(caplog):
    """A function that lists the fallbacks so far, each as the pass's name and the reason.

    A fallback would hide a broken pass from its tests, so one that no test has asked about fails.
    """
    caplog.set_level(logging.INFO, LOG.name)
    seen = []

    def so_far():
        records = [record for record in caplog.get_records("call") if record.name == LOG.name]
        seen.append(len(records))
        return [record.args for record in records]

    yield so_far
    asked = max(seen, default=0)
    assert not [why for _, why in so_far()[asked:] if not isinstance(why, UnsupportedError)]
