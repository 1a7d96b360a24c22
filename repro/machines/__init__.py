"""A mechanism with its motion: checking it, analysing it, and sweeping its designs."""
