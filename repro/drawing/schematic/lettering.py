"""Labels set from glyph outlines, so that an SVG holds each glyph once and needs no font."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cache, partial
from typing import NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgba
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D, IdentityTransform

from repro.drawing.rounding import steady
from repro.drawing.style import INK
from repro.numerics import Real

FONT_SIZE = 9.0


def symbol(name: str) -> str:
    """Set a name such as ``A1`` or ``S_CP2`` as mathematics, with its ending as a subscript."""
    letter, index, primes = re.fullmatch(r"(.)_?([^']*)('*)", name).groups()  # type: ignore[union-attr]
    upright = index if index.isdigit() else rf"\mathrm{{{index}}}"
    below = f"_{{{upright}}}" if index else ""
    above = "^{" + r"\prime" * len(primes) + "}" if primes else ""
    return f"${letter}{below}{above}$"


class _Glyph(NamedTuple):
    key: tuple[str, float]  #: glyphs of the same shape and size share this
    outline: Path  #: in points
    offset: Real  #: from the label's centre


@cache
def _typeset(text: str, size: float) -> tuple[list[_Glyph], Real]:
    layout, shapes, _ = text_to_path.get_glyphs_mathtext(FontProperties(), text)
    to_points = size / text_to_path.FONT_SCALE
    glyphs, corners = [], []
    for name, x, y, scale in layout:
        vertices, codes = shapes[name]
        if len(vertices):
            outline, origin = vertices * scale * to_points, np.array([x, y]) * to_points
            glyphs.append(_Glyph((name, scale * size), Path(outline, codes), origin))
            corners.append(origin + outline[codes != Path.CLOSEPOLY])
    low, high = np.vstack(corners).min(axis=0), np.vstack(corners).max(axis=0)
    centred = [glyph._replace(offset=steady(glyph.offset - (low + high) / 2)) for glyph in glyphs]
    return centred, steady((high - low) / 2)


def half_size(text: str) -> Real:
    """Return half the width and height of a label, in points."""
    return _typeset(text, FONT_SIZE)[1]


class Lettering(Artist):
    """Texts that are each centred on a point. This is much faster than Matplotlib's own text."""

    zorder = 7

    def __init__(self, labels: Sequence[tuple[str, Real]], size: float = FONT_SIZE) -> None:
        super().__init__()
        self.labels, self.size = labels, size

    def draw(self, renderer: RendererBase) -> None:
        scale: Real = renderer.points_to_pixels(1.0)
        outlines, places = {}, defaultdict(list)
        for text, centre in self.labels:
            origin = self.get_transform().transform(centre)
            for glyph in _typeset(text, self.size)[0]:
                outlines[glyph.key] = glyph.outline
                places[glyph.key].append(origin + scale * glyph.offset)
        pen = renderer.new_gc()
        pen.set_linewidth(0)
        stamp = renderer.draw_markers
        if isinstance(renderer, RendererAgg):  # Agg's method would snap each glyph to a pixel
            stamp = partial(RendererBase.draw_markers, renderer)
        for key, outline in outlines.items():
            where = Path(np.array(places[key]))
            stamp(pen, outline, Affine2D().scale(scale), where, IdentityTransform(), to_rgba(INK))
        pen.restore()
