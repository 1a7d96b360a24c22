"""The steps that place links. Each places one link or one group from those placed before it."""
