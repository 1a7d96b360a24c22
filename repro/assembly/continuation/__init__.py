"""Following a planned mechanism along its motion, to see how far it gets."""
