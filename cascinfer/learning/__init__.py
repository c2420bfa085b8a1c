"""Learning from past cascades: the edges' probabilities, who comes from outside, and with real times the interval."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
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
    """Return the graph with what these cascades teach. Its present probabilities are not used.

    smoothing pulls each edge towards the rate of similar edges. cut_off says that the cascades were stopped before
    their end, so that their last tries prove nothing.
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
    method = fit_times if all(cascade.clock for cascade in cascades) else fit_steps
    learned = method(graph, cascades, smoothing, cut_off, control or Control())
    if strangers := list(dict.fromkeys(node for cascade in cascades for node in cascade.reached if node not in graph)):
        left_out = f"Left out {counted(len(strangers), 'node')} that the network lacks: {named(strangers)}."
        return replace(learned, notices=(left_out, *learned.notices))
    return learned
