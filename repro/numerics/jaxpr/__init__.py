"""The passes that read a traced program, or rely on the internals of JAX and XLA."""
