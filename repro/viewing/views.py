"""A view as HTML: its data, and the script and style that any number of views share."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib.resources import files
from typing import Any

import numpy as np

from repro.kinetics import kinematics
from repro.model import Mechanism, Motion
from repro.numerics import Real
from repro.viewing.loads import Regressor, tunables
from repro.viewing.series import significant
from repro.viewing.shapes import Sketch, poses


@dataclass(frozen=True)
class Panel:
    """One mechanism in motion. Its masses are not checked, so they may be unphysical."""

    mechanism: Mechanism
    motion: Motion
    duration: float  #: s; 0 for one instant
    title: str = ""


@dataclass(frozen=True)
class Variant:
    """One position of a view's switch, with the panels that it shows side by side."""

    name: str
    panels: Sequence[Panel]
    note: str = ""


def _panel_data(panel: Panel, time: Real, digits: int, tracks: list[Any]) -> dict[str, Any]:
    """Adds the panel's poses to ``tracks``, unless they are there already."""
    mechanism = panel.mechanism
    trajectory = kinematics(mechanism, panel.motion, time)
    track = poses(mechanism, trajectory)
    if track not in tracks:
        tracks.append(track)
    sketch = Sketch(mechanism, trajectory)
    regressor = Regressor(mechanism, trajectory, sketch.span, digits)
    parts = [
        sketch.local(part.kind, part.link, part.at, name=part.name)
        | {"mass": significant(part.body.mass, digits), "loads": regressor.share(part)}
        for part in tunables(mechanism, sketch.scene.wheels)
    ]
    return {
        "title": panel.title,
        "step": significant(time[1], 9) if len(time) > 1 else 0,
        "track": tracks.index(track),
        "shapes": list(sketch.shapes()),
        "springs": sketch.springs(),
        "mass": significant(mechanism.total_mass, digits),
        "loads": regressor.whole(),
        "parts": parts,
    }


def view_data(
    variants: Sequence[Variant],
    *,
    title: str = "",
    frames: int = 120,
    digits: int = 7,
    repeats: bool = True,
) -> dict[str, Any]:
    """All that a view shows, as plain data for `embed`. All its panels share their scales.

    The frames are equal steps. They leave out the end if the motion ``repeats``. Each load keeps
    so many ``digits`` of its peak.
    """
    if not any(panel.duration for variant in variants for panel in variant.panels):
        frames = 1
    shares = np.linspace(0.0, 1.0, frames, endpoint=not repeats)
    tracks: list[Any] = []
    shown = [
        {
            "name": variant.name,
            "note": variant.note,
            "panels": [_panel_data(k, shares * k.duration, digits, tracks) for k in variant.panels],
        }
        for variant in variants
    ]
    return {"title": title, "frames": frames, "tracks": tracks, "variants": shown}


def embed(data: Mapping[str, Any]) -> str:
    """A view as an HTML fragment, which `assets` brings to life."""
    # Without a "<", no name can end the element that holds the data.
    text = json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", r"\u003c")
    return (
        '<div class="repro-view tex2jax_ignore mathjax_ignore">'
        f'<script type="application/json">{text}</script>'
        "<p>This view needs JavaScript, and a notebook must be trusted to run it.</p></div>"
    )


def assets() -> str:
    """The style and the script: needed once, anywhere in a page, and harmless if repeated."""
    style, script = (
        (files("repro.viewing") / name).read_text("utf-8") for name in ("view.css", "view.js")
    )
    return f"<style>\n{style}</style>\n<script>\n{script}</script>"
