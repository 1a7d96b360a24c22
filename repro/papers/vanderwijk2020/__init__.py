"""Van der Wijk (2020): the Grand 4R four-bar based inherently balanced linkage architecture."""
