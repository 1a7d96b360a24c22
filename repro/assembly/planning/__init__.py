"""Finding the steps that put a file's mechanism together, on the branch that the file chooses."""
