"""Counterweights and geared wheels that cancel both force and moment.

`candidates` lists the parts that may be used, `program` and `task` size them in one cone program,
`choosing` keeps few wheels, `placing` and `building` make the parts real, and `design` runs them.
"""

from repro.balancing.wheels.design import balance_both

__all__ = ["balance_both"]
