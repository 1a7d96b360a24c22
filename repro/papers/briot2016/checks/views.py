"""The machine that moves in the report, with a slip that the chapter alone has."""

from repro.validation.showcases import Showcase

SHOWCASE = Showcase(
    "3-RPR robot with an idler loop",
    corrected="3-RPR with idler loop, balanced",
    printed="Idler loop, pistons' counterweights placed as printed",
    inputs="The trajectory is the chapter's. The counterweights' places are fitted to its results.",
)
