"""Counterweights that cancel the shaking force, or leave the least of a load."""

from repro.balancing.counterweights.design import balance_force, minimise, trade_off

__all__ = ["balance_force", "minimise", "trade_off"]
