"""The tree program's linear relaxation, tightened with cuts until it is as strong as the flow formulation."""

from dataclasses import dataclass

import highspy
import numpy as np
from scipy.sparse import csr_array, vstack
from scipy.sparse.csgraph import breadth_first_order, maximum_flow

from cascinfer.solvers.exact.tree_program import contested_nodes, tree_program
from cascinfer.solvers.shared.backbone import Backbone
from cascinfer.solvers.shared.highs import INFEASIBLE, Unresponsive, run
from cascinfer.solvers.shared.program import TOLERANCE
from cascinfer.support.arrays import Floats
from cascinfer.support.control import Control

# scipy's maximum flow takes whole numbers.
_UNIT = 1_000_000
_VIOLATED_BELOW = 0.99 * _UNIT
_ROUNDS = 60


@dataclass(frozen=True)
class Relaxation:
    """Every tree costs at least bound plus the reduced costs of its arcs."""

    bound: float
    share: Floats
    reduced: Floats
    # The cuts that hold the bound up.
    cuts: csr_array
    # What a second level would be worth to each contested node.
    penalty: dict[int, float]


def relax(backbone: Backbone, enough: float, control: Control) -> Relaxation | None:
    """Solve the relaxation, or stop once its bound is enough. A bound of inf means infeasible; None, a time-out."""
    program, arcs = tree_program(backbone), len(backbone.cost)
    highs = highspy.Highs()
    highs.silent()
    columns = len(program.cost)
    highs.addVars(columns, np.zeros(columns), np.ones(columns))
    highs.changeColsCost(columns, np.arange(columns), program.cost)
    exact = np.arange(len(program.at_least)) < program.equalities
    _add_rows(highs, program.rows, program.at_least, np.where(exact, program.at_least, np.inf))

    cuts, best, contested = csr_array((0, arcs)), None, contested_nodes(backbone)
    for _ in range(_ROUNDS):
        try:
            run(highs, control)
        except Unresponsive:
            break
        if highs.getModelStatus() in INFEASIBLE:
            return Relaxation(np.inf, np.zeros(arcs), np.zeros(arcs), cuts, {})
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            break
        solution = highs.getSolution()
        reduced, of_slot = np.maximum(solution.col_dual, 0), np.zeros(len(backbone.node))
        of_slot[~backbone.observed] = reduced[arcs:]
        row_dual, cut_dual = np.split(np.maximum(solution.row_dual, 0), [len(exact)])
        best = Relaxation(
            highs.getInfo().objective_function_value,
            np.array(solution.col_value[:arcs]),
            reduced[:arcs] + of_slot[backbone.head],
            cuts[cut_dual > 0],
            dict(zip(contested.tolist(), row_dual[len(exact) - len(contested) :].tolist(), strict=True)),
        )
        if best.bound >= enough or (violated := _violated_cuts(backbone, best.share, control)) is None:
            break
        _add_rows(highs, violated, np.ones(violated.shape[0]), np.full(violated.shape[0], np.inf))
        cuts = vstack([cuts, violated], format="csr")
    return best


def _add_rows(highs: highspy.Highs, rows: csr_array, at_least: Floats, at_most: Floats) -> None:
    highs.addRows(rows.shape[0], at_least, at_most, rows.nnz, rows.indptr[:-1], rows.indices, rows.data)


def _violated_cuts(backbone: Backbone, share: Floats, control: Control) -> csr_array | None:
    """For each terminal that the roots cannot send a whole unit to, find the cut nearest to it."""
    root = len(backbone.node)
    tail = np.where(backbone.observed[backbone.tail], root, backbone.tail)
    # A little capacity on every arc favours cuts of few arcs, which are the strong ones.
    capacity = np.round(share * _UNIT).astype(np.int32) + 1
    network = csr_array((capacity, (tail, backbone.head)), shape=(root + 1, root + 1))
    # Only a terminal below a fractional arc can be short of flow.
    doubtful = np.zeros(root + 1, dtype=bool)
    fractional = (share > TOLERANCE) & (share < 1 - TOLERANCE)
    for arcs in backbone.levels():
        below = fractional[arcs] | (doubtful[tail[arcs]] & (share[arcs] > TOLERANCE))
        doubtful[backbone.head[arcs][below]] = True

    cuts = {}
    for terminal in backbone.terminals[doubtful[backbone.terminals]]:
        if control.stopped():
            return None
        flow = maximum_flow(network, root, terminal)
        if flow.flow_value < _VIOLATED_BELOW:
            residual = (network - flow.flow) > 0
            near = np.zeros(root + 1, dtype=bool)
            near[breadth_first_order(residual.T, terminal, return_predecessors=False)] = True
            entering = near[backbone.head] & ~near[tail]
            cuts[entering.tobytes()] = entering
    return csr_array(np.array(list(cuts.values())), dtype=float) if cuts else None
