"""A 0/1 program given as a sparse matrix, built in PuLP and solved by HiGHS, with an honest status."""

from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
import pulp
from scipy.sparse import csr_array

from cascinfer.arrays import Floats, Mask
from cascinfer.control import Control
from cascinfer.result import Status

# Costs closer than this count as equal.
TOLERANCE = 1e-6


@dataclass(frozen=True)
class Outcome:
    status: Status
    chosen: Mask | None
    lower_bound: float


class _StartedHiGHS(pulp.HiGHS):
    """PuLP ignores warm starts for HiGHS, and HiGHS alone can overrun its time limit by seconds."""

    def __init__(self, control: Control, variables: list[Any], start: Mask | None) -> None:
        super().__init__(msg=False, gapRel=0, gapAbs=TOLERANCE)
        self.control, self.variables, self.start = control, variables, start

    def callSolver(self, lp: Any) -> None:
        highs = lp.solverModel
        highs.setOptionValue("time_limit", max(self.control.remaining(), 1e-3))
        for hook in (highs.cbMipInterrupt, highs.cbSimplexInterrupt):
            hook.subscribe(lambda event: event.interrupt(self.control.stopped()))
        if self.start is not None:
            columns = np.array([variable.index for variable in self.variables], dtype=np.int32)
            highs.setSolution(len(columns), columns, self.start.astype(float))
        highs.run()


def minimise(cost: Floats, rows: csr_array, at_least: Floats, control: Control, start: Mask | None = None) -> Outcome:
    """Minimise cost · x over 0/1 vectors x with rows · x ≥ at_least."""
    model = pulp.LpProblem("tree", pulp.LpMinimize)
    variables = [model.add_variable(f"x{column:07}", 0, 1, cat="Binary") for column in range(len(cost))]
    model += pulp.lpSum(weight * variable for weight, variable in zip(cost.tolist(), variables, strict=True))
    starts, columns, values = rows.indptr.tolist(), rows.indices.tolist(), rows.data.tolist()
    for row, bound in enumerate(at_least.tolist()):
        if control.stopped():
            return Outcome("not_found", None, 0.0)
        terms = [(variables[columns[entry]], values[entry]) for entry in range(starts[row], starts[row + 1])]
        model += pulp.LpAffineExpression(terms) >= bound
    model.solve(_StartedHiGHS(control, variables, start))

    status, info = model.solverModel.getModelStatus(), model.solverModel.getInfo()
    if status == highspy.HighsModelStatus.kInfeasible:
        return Outcome("infeasible", None, np.inf)
    bound = max(0.0, info.mip_dual_bound) if np.isfinite(info.mip_dual_bound) else 0.0
    if info.primal_solution_status != highspy.kSolutionStatusFeasible:
        return Outcome("not_found", None, bound)
    chosen = np.array([(variable.value() or 0) > 0.5 for variable in variables])
    return Outcome("optimal" if status == highspy.HighsModelStatus.kOptimal else "feasible", chosen, bound)
