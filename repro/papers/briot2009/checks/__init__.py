"""What briot2009 prints, and our checks of it: claims, misprints, figures, simulations."""
