"""One plot style, drawings of mechanisms to scale, and animations."""
