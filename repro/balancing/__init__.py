"""Balance conditions and counterweight design for any mechanism."""
