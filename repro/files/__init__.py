"""Mechanism files in and out. The format is in docs/format.md."""
