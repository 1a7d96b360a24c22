"""What vanderwijk2020 prints, and our checks of it: claims, misprints, figures, simulations."""
