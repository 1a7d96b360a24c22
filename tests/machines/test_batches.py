"""A table of designs gives back the designs that it was made from."""

import numpy as np

from repro.machines.variants.batches import Batch, padded
from tests.support.mechanisms import four_bar


def test_padding_is_the_least_that_leaves_four_binary_digits():
    allowed = np.unique(np.outer(np.arange(1, 16), 2 ** np.arange(10)))
    counts = range(1, 3000)
    assert list(map(padded, counts)) == allowed[np.searchsorted(allowed, counts)].tolist()


def test_designs_can_be_taken_singly_or_in_padded_blocks():
    cranks, rockers = np.array([0.1, 0.11, 0.12]), np.array([0.2, 0.21, 0.22])
    batch = Batch.of(four_bar(crank=cranks, rocker=rockers))
    assert batch.count == 3
    assert batch.take([2, 0]).design(0) == four_bar(crank=0.12, rocker=0.22)
    assert (batch.block(slice(1, 3), 5) == np.array([cranks, rockers])[:, [1, 2, 2, 2, 2]]).all()
