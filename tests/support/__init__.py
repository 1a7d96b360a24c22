"""Strategies, assertions and mechanisms that several test modules share."""

from pathlib import Path

ROOT = Path(__file__).parents[2]
