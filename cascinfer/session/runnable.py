"""Which solvers can run on a dataset, so that the app offers no other by default."""

from collections.abc import Iterable

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph, Node
from cascinfer.data.observation import Observation, seen_whole
from cascinfer.solvers.registry import SOLVERS

Record = Cascade | Observation


def suits_steps(graph: Graph, record: Record) -> bool:
    """The solvers that work in steps need a node with a step, and no stranger to the network."""
    seen = seen_whole(record) if isinstance(record, Cascade) else record
    return bool(seen) and not strangers_in(graph, seen)


def strangers_in(graph: Graph, seen: Observation) -> list[Node]:
    """The nodes with a step, or marked as not reached, that neither the network nor a known link holds."""
    linked = {node for link in seen.facts.parents.items() if link[1] is not None for node in link}
    return [node for node in (*seen, *sorted(seen.unreached, key=str)) if node not in graph and node not in linked]


def runnable(solvers: Iterable[str], graph: Graph, records: Iterable[Record]) -> tuple[str, ...]:
    """Return these solvers if they can run on any of the records, and else those that can."""
    if any(suits_steps(graph, record) for record in records):
        return tuple(solvers)
    return tuple(name for name, solver in SOLVERS.items() if solver.uses_times)
