"""Learning from past cascades: the edges' probabilities, who comes from outside, and with real times the interval."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph
from cascinfer.errors import InputError, warn_all
from cascinfer.learning.delayed_spread import fit_times
from cascinfer.learning.learned import SMOOTHING, Learned
from cascinfer.learning.stepwise_spread import fit_steps
from cascinfer.preparing.arguments import as_graph
from cascinfer.preparing.renaming import cascade_spelled_as_in
from cascinfer.support.control import Control
from cascinfer.support.wording import counted, named

if TYPE_CHECKING:
    import networkx as nx

__all__ = ["SMOOTHING", "Learned", "fit", "learn"]


def learn(
    graph: Graph | nx.Graph, cascades: Iterable[Cascade], *, smoothing: float = SMOOTHING, cut_off: bool = False
) -> Graph:
    """Learn a network's edge probabilities from past cascades.

    From real times it also learns the interval and who comes from outside, which the timed solver then uses. It then
    takes listed parents as certain, and gives a dated link neither credit nor blame while it was closed.

    Args:
        graph: The network, as a Graph or from networkx. Its present probabilities are not used.
        cascades: Whole cascades, as `read_cascades` or `simulate` returns them.
        smoothing: How far each edge is pulled towards the rate of similar edges. 0 trusts its own tries alone.
        cut_off: The cascades were stopped before their end, so their last tries prove nothing.

    Returns:
        A new Graph with the same edges. It records who took part in each cascade, but not when.
        Whatever was left out or assumed is raised as a Notice.

    Example:
        >>> import cascinfer
        >>> true = cascinfer.Graph.from_edges([("Ann", "Bill", 0.8), ("Ann", "Mary", 0.2)])
        >>> past = [cascinfer.simulate(true, seed=seed) for seed in range(500)]
        >>> learned = cascinfer.learn(true, past)
        >>> round(learned.probability("Ann", "Bill"), 1), round(learned.probability("Ann", "Mary"), 1)
        (0.8, 0.2)
    """
    graph, notices = as_graph(graph)
    given = list(cascades) if isinstance(cascades, Iterable) else [cascades]
    if wrong := [one for one in given if not isinstance(one, Cascade)]:
        raise InputError(
            f"Learning needs cascades, as read_cascades returns them, and not a {type(wrong[0]).__name__}."
        )
    learned = fit(graph, [cascade_spelled_as_in(graph, one) for one in given], smoothing=smoothing, cut_off=cut_off)
    warn_all([*notices, *learned.notices])
    return learned.graph


def fit(
    graph: Graph,
    cascades: Sequence[Cascade],
    *,
    smoothing: float = SMOOTHING,
    cut_off: bool = False,
    control: Control | None = None,
) -> Learned:
    """learn() for the app's own use: it can be cancelled, and says how it went."""
    if not 0 <= smoothing < math.inf:
        raise InputError(f"The smoothing is {smoothing!r}; it is a number of imagined tries, from 0.")
    if not cascades:
        raise InputError("Learning needs cascades, and there are none. Load or simulate some first.")
    timed = [cascade for cascade in cascades if cascade.clock]
    in_time = 2 * len(timed) >= len(cascades)
    method, used = (fit_times, timed) if in_time else (fit_steps, cascades)
    learned = method(graph, used, smoothing, cut_off, control or Control())
    return replace(learned, notices=(*_left_out(graph, cascades, in_time), *learned.notices))


def _left_out(graph: Graph, cascades: Sequence[Cascade], in_time: bool) -> Iterator[str]:
    """Steps and real times cannot be learned from together, so the commoner kind decides."""
    others = [cascade.name for cascade in cascades if bool(cascade.clock) != in_time]
    if others and in_time:
        yield f"Left out {counted(len(others), 'cascade')} with only steps, as the rest have times: {named(others)}."
    elif others:
        yield (
            f"Most cascades have only steps, so the times of {counted(len(others), 'cascade')} were not used: "
            f"{named(others)}. Learn from those alone to use their times."
        )
    if graph.contacts and not in_time:
        yield "Steps do not say when the contacts were, so every link was taken as always open."
    if strangers := list(dict.fromkeys(node for cascade in cascades for node in cascade.reached if node not in graph)):
        yield f"Left out {counted(len(strangers), 'node')} that the network lacks: {named(strangers)}."
