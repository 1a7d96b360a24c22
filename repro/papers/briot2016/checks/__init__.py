"""What briot2016 prints, and our checks of it: claims, misprints, figures, simulations."""
