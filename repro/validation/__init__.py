"""Comparing print with computation: claims, tolerances, generated pages and the simulator."""
