"""Briot, Bonev, Gosselin and Arakelian (2009): balanced parallel robots with prismatic pairs."""
