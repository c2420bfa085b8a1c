"""A 0/1 program given as a sparse matrix, built in PuLP and solved by HiGHS, with an honest status."""

import time
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
import pulp
from scipy.sparse import csr_array

from cascinfer.data.answer import Status
from cascinfer.solvers.shared.highs import INFEASIBLE, Unresponsive, run
from cascinfer.support.arrays import Floats, Mask
from cascinfer.support.control import Control

# Costs closer than this count as equal.
TOLERANCE = 1e-6


@dataclass(frozen=True)
class Program:
    """Minimise cost · x over 0/1 vectors x with rows · x ≥ at_least, where the first few rows are equalities."""

    cost: Floats
    rows: csr_array
    at_least: Floats
    equalities: int = 0


@dataclass(frozen=True)
class Outcome:
    status: Status
    chosen: Mask | None
    lower_bound: float


class _StartedHiGHS(pulp.HiGHS):
    """PuLP ignores warm starts for HiGHS."""

    def __init__(self, control: Control, start: Mask | None) -> None:
        super().__init__(msg=False, gapRel=0, gapAbs=TOLERANCE)
        self.control, self.start = control, start

    def callSolver(self, lp: Any, **options: Any) -> None:
        highs = lp.solverModel
        if self.start is not None:
            highs.setSolution(len(self.start), np.arange(len(self.start), dtype=np.int32), self.start.astype(float))
        run(highs, self.control)


def minimise(program: Program, control: Control, start: Mask | None = None) -> Outcome:
    """Solve a program in which every variable stands in some row, as PuLP 3 drops the others."""
    began = time.monotonic()
    model = pulp.LpProblem("tree", pulp.LpMinimize)
    # PuLP 3 orders its columns by name.
    variables = [model.add_variable(f"x{column:07}", 0, 1, cat="Binary") for column in range(len(program.cost))]
    model += pulp.lpSum(cost * variable for cost, variable in zip(program.cost.tolist(), variables, strict=True))
    starts, columns, values = program.rows.indptr.tolist(), program.rows.indices.tolist(), program.rows.data.tolist()
    for row, bound in enumerate(program.at_least.tolist()):
        # Handing the model to HiGHS takes as long again, and cannot be interrupted.
        if control.remaining() <= time.monotonic() - began:
            return Outcome("not_found", None, 0.0)
        entries = range(starts[row], starts[row + 1])
        total = pulp.lpSum(values[entry] * variables[columns[entry]] for entry in entries)
        model += total == bound if row < program.equalities else total >= bound
    try:
        model.solve(_StartedHiGHS(control, start))
    except Unresponsive:
        return Outcome("not_found", None, 0.0)

    status, info = model.solverModel.getModelStatus(), model.solverModel.getInfo()
    if status in INFEASIBLE:
        return Outcome("infeasible", None, np.inf)
    bound = max(0.0, info.mip_dual_bound) if np.isfinite(info.mip_dual_bound) else 0.0
    if info.primal_solution_status != highspy.kSolutionStatusFeasible:
        return Outcome("not_found", None, bound)
    chosen = np.array(model.solverModel.getSolution().col_value) > 0.5
    return Outcome("optimal" if status == highspy.HighsModelStatus.kOptimal else "feasible", chosen, bound)
