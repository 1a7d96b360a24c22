"""Figs. 1, 9 and 10: each scheme is sized along one motion, and tested along another."""

from collections.abc import Iterator
from functools import partial

from repro.model import Mechanism
from repro.papers.bench import Bench, all_reactionless
from repro.papers.briot2009.checks import schemes
from repro.validation.balance import follow, seconds
from repro.validation.claims import Basis, Identity
from repro.validation.probing import Trial
from repro.validation.tolerance import Check

_SIZE = schemes.Dimensions()
#: One probe for each robot: only the 3-RPR has piston1, and only the 3-PRR has upper1.
_ONE_OF_EACH = "links.piston1.counterweights.0.mass", "links.upper1.counterweights.0.mass"
_OURS = "As we read the text, in dimensions of our own."
_as_we_read_it = partial(Identity, note=_OURS, inferred=Basis.OVERDETERMINED)


def _balanced(*blank: Mechanism) -> Trial[Check]:
    x, y, phi = schemes.SURVEY
    run = partial(follow, motion=(y, x, phi), time=seconds(1.0))
    return all_reactionless(*(Bench(schemes.sized(scheme)[0], run) for scheme in blank))


def revolute() -> Identity:
    """Check that the robots of Fig. 1 can be balanced."""
    both = _balanced(schemes.rrr_with_counter_rotations(_SIZE), schemes.rrr_with_four_bars(_SIZE))
    return _as_we_read_it(
        "schemes-rrr",
        "A 3-RRR can be balanced by counter-rotations, or by added four-bars.",
        both.probing("links.upper1 wheel.inertia", "links.upper1 rocker.inertia"),
    )


def prismatic() -> Iterator[Identity]:
    """Check that the robots of Figs. 9 and 10 can be balanced."""
    both = _balanced(schemes.rpr_one_leg_modified(_SIZE), schemes.prr_one_leg_modified(_SIZE))
    yield _as_we_read_it(
        "schemes-modified-leg",
        "A 3-RPR or 3-PRR with one RRR leg can be balanced through that leg.",
        both.probing(*_ONE_OF_EACH),
    )
    yield Identity(
        "schemes-modified-leg-prp",
        "A 3-PRP with one RRR leg can be balanced through that leg.",
        _balanced(schemes.prp_one_leg_modified(_SIZE, linkages=())),
        note="The figure, which we have not seen, decides it. In our reading the sliders move"
        " relative to the platform, so their mass cannot be brought to C3. With a Scott-Russell"
        " mechanism on each slider, which the figure may well show, it balances.",
        undecided=True,
    )
    both = _balanced(schemes.rpr_one_scott_russell(_SIZE), schemes.prr_one_scott_russell(_SIZE))
    yield _as_we_read_it(
        "schemes-fewer",
        "A 3-RPR or 3-PRR can be balanced with one Scott-Russell mechanism.",
        both.probing(*_ONE_OF_EACH),
    )
    yield Identity(
        "schemes-fewer-prp",
        "A 3-PRP can be balanced with fewer than three Scott-Russell mechanisms.",
        _balanced(schemes.prp_scott_russells(_SIZE, linkages=(1, 2))),
        note="The figure, which we have not seen, decides it. We tried two of them and an idler"
        " loop, which leaves the third slider's mass. With three and the loop it balances.",
        undecided=True,
    )
