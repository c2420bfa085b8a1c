"""What the public functions accept in place of a Graph and an Observation."""

from collections.abc import Iterable, Mapping
from typing import Any

from cascinfer.clocks.moments import is_missing, is_moment, is_window
from cascinfer.data.graph import Graph, Node
from cascinfer.data.observation import Observation, is_step
from cascinfer.errors import InputError
from cascinfer.preparing.networkx_graphs import from_networkx


def as_graph(graph: Any) -> tuple[Graph, list[str]]:
    return (graph, []) if isinstance(graph, Graph) else from_networkx(graph)


def as_observation(observed: Any, unreached: Iterable[Node] = (), *, as_times: bool = False) -> Observation:
    """Take a mapping or a pandas Series. Dates, durations and windows are times, and with as_times all but steps."""
    if isinstance(unreached, str):
        raise InputError(f"unreached must be a collection of nodes, such as [{unreached!r}].")
    if isinstance(observed, Observation):
        return observed.keeping(observed.reached, {*unreached, *observed.unreached})
    is_series = hasattr(observed, "index") and getattr(observed, "ndim", None) == 1
    if is_series:
        if observed.index.has_duplicates:
            raise InputError(
                f"Node {observed.index[observed.index.duplicated()].tolist()[0]!r} is in the Series twice."
            )
        observed = observed.to_dict()
    if not isinstance(observed, Mapping):
        advice = " Pass a table through read_observation first." if hasattr(observed, "columns") else ""
        raise InputError(f"The observation must be a mapping of node to step, not a {type(observed).__name__}.{advice}")
    has_times = any(is_moment(value) or is_window(value) for value in observed.values())
    if has_times or (as_times and not all(map(is_step, observed.values()))):
        return Observation.from_times(observed, unreached)
    undated = {node for node, step in observed.items() if is_series and is_missing(step)}
    return Observation({v: step for v, step in observed.items() if v not in undated}, unreached, undated=undated)
