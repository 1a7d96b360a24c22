"""The loads of one machine over its motion, and what follows from them."""
