"""What briot2012 prints, and our checks of it: claims, misprints, figures, simulations."""
