"""Second-order cone programs, solved by Clarabel."""

import clarabel
import numpy as np
from scipy import sparse

from repro.errors import BalanceError
from repro.numerics import Real

#: A design aims at this share of each limit, so that a solver's rounding cannot cross the limit.
INSIDE = 1 - 1e-6
#: Short of Clarabel's own 1e-8, a solution counts if its duality gap and residuals are below this.
_NEAR_ENOUGH = 1e-7
#: The solver tries these settings in turn, for as long as it stalls or nearly misses.
_ATTEMPTS: tuple[dict[str, float], ...] = (
    {},
    {"equilibrate_enable": False, "max_step_fraction": 0.9},
    {"static_regularization_constant": 1e-11, "max_step_fraction": 0.8},
)


class StalledError(BalanceError):
    """The solver found neither the optimum nor a proof that there is none."""


class ConeProgram:
    """Constraints on affine expressions. Each is a row of the factors of x, then a constant."""

    def __init__(self, unknowns: int) -> None:
        #: Each unknown, and the constant 1, as an expression.
        *self.x, self.one = np.eye(unknowns + 1)
        self._rows: list[Real] = []
        self._cones: list[object] = []

    def _add(self, rows: Real, cones: list[object]) -> None:
        self._rows.append(np.reshape(rows, (-1, len(self.one))))
        self._cones += cones

    def zero(self, rows: Real) -> None:
        self._add(rows, [clarabel.ZeroConeT(np.size(rows) // len(self.one))])

    def not_negative(self, rows: Real) -> None:
        self._add(rows, [clarabel.NonnegativeConeT(np.size(rows) // len(self.one))])

    def norms_below(self, bound: Real, vectors: Real) -> None:
        """Require |v| <= ``bound`` for each v of ``vectors``, as [vector, component, term]."""
        count, size, terms = np.shape(vectors)
        rows = np.concatenate([np.broadcast_to(bound, (count, 1, terms)), vectors], axis=1)
        self._add(rows, [clarabel.SecondOrderConeT(size + 1)] * count)

    def product_above(self, first: Real, second: Real, *parts: Real) -> None:
        """Require ``first`` x ``second`` >= the sum of squares of ``parts``, and both >= 0."""
        self.norms_below(first + second, [[first - second, *(2 * part for part in parts)]])

    def minimise(self, cost: Real) -> Real | None:
        """Return (x, 1) at the minimum, so that ``row @ result`` is a value; None if infeasible.

        A near miss is never returned: if other settings do not mend it, it raises `StalledError`.
        """
        rows, count = np.vstack(self._rows), len(self.x)
        matrices = sparse.csc_matrix((count, count)), cost[:-1], sparse.csc_matrix(-rows[:, :-1])
        for attempt in _ATTEMPTS:
            settings = clarabel.DefaultSettings()
            for name, value in {"verbose": False, **attempt}.items():
                setattr(settings, name, value)
            found = clarabel.DefaultSolver(*matrices, rows[:, -1], self._cones, settings).solve()
            status = str(found.status)
            if status == "PrimalInfeasible":
                return None
            gap = abs(found.obj_val - found.obj_val_dual) / max(1.0, abs(found.obj_val))
            near = all(error < _NEAR_ENOUGH for error in (gap, found.r_prim, found.r_dual))
            if status == "Solved" or (status == "AlmostSolved" and near):
                return np.append(found.x, 1.0)
        raise StalledError(f"the optimiser gave up ({status}); try less extreme limits")
