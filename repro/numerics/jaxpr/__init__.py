"""The passes that read a traced program (a jaxpr), or rely on the internals of JAX and XLA.

They only save time, and each has a plain `fallback`. Internal names of JAX are imported inside the
functions that use them, so that a missing name stops one pass and not the package.
"""
