"""The interactive view of a mechanism in motion, for a page, a notebook or the report."""

from repro.viewing.views import MovingPanel, Variant, assets, embed, view_data

__all__ = ["MovingPanel", "Variant", "assets", "embed", "view_data"]
