"""Which solvers can run on a dataset, so that the app offers no other by default."""

from collections.abc import Iterable

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph
from cascinfer.data.observation import Observation
from cascinfer.solvers.registry import SOLVERS

Record = Cascade | Observation


def suits_steps(graph: Graph, record: Record) -> bool:
    """The solvers that work in steps need a node with a step, and every such node to be in the network."""
    nodes = list(record.steps) if isinstance(record, Cascade) else list(record)
    ruled_out = () if isinstance(record, Cascade) else record.unreached
    return bool(nodes) and all(node in graph for node in (*nodes, *ruled_out))


def runnable(solvers: Iterable[str], graph: Graph, records: Iterable[Record]) -> tuple[str, ...]:
    """Return these solvers if they can run on any of the records, and else those that can."""
    if any(suits_steps(graph, record) for record in records):
        return tuple(solvers)
    return tuple(name for name, solver in SOLVERS.items() if solver.uses_times)
