"""What there is to draw of a mechanism, for the schematic, the animation and the page alike."""
