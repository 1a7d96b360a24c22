"""Changed copies of a loaded mechanism, each treated as its own file would be."""
