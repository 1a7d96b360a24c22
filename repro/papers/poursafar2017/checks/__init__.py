"""What poursafar2017 prints, and our checks of it: claims, misprints, figures, simulations."""
