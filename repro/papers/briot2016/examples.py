"""Sections 2.3, 3.1.2 and 3.2.4: the two papers' examples, in the chapter's inputs and symbols."""

from repro import papers
from repro.papers.briot2009 import examples as robots
from repro.papers.briot2012 import examples as six_bars
from repro.papers.example import renamed

_RECORD = papers.record("briot2016")
_ORIGINALS = six_bars.worked_examples(_RECORD) | robots.worked_examples(_RECORD)

_WEIGHTS = {f"r_cp{link}": f"r_cw{link}" for link in range(1, 7)}
_ROBOT = (
    _WEIGHTS | {f"I{link}": f"I_S{link}" for link in range(1, 7)} | {"Rb": "l_OA", "Rp": "l_CP"}
)
#: For each example, a map from the original paper's symbols to the chapter's.
_SYMBOLS = {
    "rrr": _WEIGHTS,
    "rrp": _WEIGHTS,
    "idler": _ROBOT | {"L1": "l_BC", "L5": "l_EF", "L6": "l_FP"},
    "scott_russell": _ROBOT | {"L1": "l_AB", "L3": "l3"},
}

EXAMPLES = {name: renamed(_ORIGINALS[name], symbols) for name, symbols in _SYMBOLS.items()}
