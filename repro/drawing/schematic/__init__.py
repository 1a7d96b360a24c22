"""Drawings of a mechanism to scale: still ones with labels and dimensions, and animations."""
