"""The shaking loads of many designs at once."""
