"""``repro balance``: its options, the methods that they choose, and what it prints."""

from repro.cli.balance.command import balance

__all__ = ["balance"]
