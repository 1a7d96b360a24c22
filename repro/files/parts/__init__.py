"""The entries of a mechanism file, one module for each family of parts."""
