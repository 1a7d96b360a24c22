import gc
import sys
from concurrent.futures import ThreadPoolExecutor

from repro.numerics.formulas import parse, symbols_in


def test_threads_can_parse_at_once():
    """JAX runs Python code at each garbage collection, which lets threads switch within a parse."""
    formula = "+".join(f"a{n}*sin(b)" for n in range(40))

    def parsed(depth):
        return parsed(depth - 1) if depth else [parse(formula) for _ in range(300)][-1]

    interval, thresholds = sys.getswitchinterval(), gc.get_threshold()
    sys.setswitchinterval(1e-6)
    gc.set_threshold(20, 10**6, 10**6)
    try:
        with ThreadPoolExecutor(4) as pool:
            trees = list(pool.map(parsed, [1, 5, 9, 13]))
    finally:
        sys.setswitchinterval(interval)
        gc.set_threshold(*thresholds)
    assert [len(list(symbols_in(tree))) for tree in trees] == [80] * 4
