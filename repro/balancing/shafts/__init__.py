"""Balance shafts that cancel chosen orders of the shaking force, at constant speed."""

from repro.balancing.shafts.design import balance_orders

__all__ = ["balance_orders"]
