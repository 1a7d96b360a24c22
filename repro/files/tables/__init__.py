"""Tables of two columns, in a mechanism file or in a text file beside it."""
