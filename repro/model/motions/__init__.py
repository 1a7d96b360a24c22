"""Laws of motion. A law gives one coordinate against time; a motion has one law for each."""
