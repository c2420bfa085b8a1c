"""Results whose draws are written out by hand."""

import math

import numpy as np

from cascinfer.data.draws import NO_PARENT, Draws
from cascinfer.data.graph import Graph
from cascinfer.data.observation import Observation
from cascinfer.data.result import Result
from cascinfer.data.sampled import Timing


def drawn(seen, *trees, unlinked=(), interval=None):
    """Each tree is node -> (parent, time). With a clock in seen, the result is the timed solver's."""
    seen = seen if isinstance(seen, Observation) else Observation(seen)
    names = list(dict.fromkeys(node for tree in trees for node in tree))
    arrays = [
        (
            np.array([names.index(node) for node in tree]),
            np.array([NO_PARENT if parent is None else names.index(parent) for parent, _ in tree.values()]),
            np.array([math.nan if time is None else time for _, time in tree.values()]),
        )
        for tree in trees
    ]
    timing = seen.clock and Timing(
        clock=seen.clock,
        ranges={},
        interval=interval,
        interval_estimated=False,
        interval_determined=True,
        lag=None,
        sigma=0,
        sigma_estimated=False,
        chains_agree=True,
        disagreement=0,
        unlinked=tuple(unlinked),
    )
    draws = Draws.of(names, arrays, seen.clock)
    return Result("feasible", "timed" if timing else "posterior", timing=timing, draws=draws, observed=seen)


def graph_of(result, others=()):
    """The network of every link that was drawn."""
    links = sorted({(parent, child) for tree in result.draws for child, parent in tree.parents.items()})
    return Graph.from_edges([(*link, 0.5) for link in links], others)


# Ann reached Cy and Di through Bo in 15 of 20 draws, and through Eve and Fay in the rest.
SEEN = {"Ann": 0, "Cy": 2, "Di": 2}
BY_BO = {"Ann": (None, 0), "Bo": ("Ann", 1), "Cy": ("Bo", 2), "Di": ("Bo", 2)}
BY_TWO = {"Ann": (None, 0), "Eve": ("Ann", 1), "Fay": ("Ann", 1), "Cy": ("Eve", 2), "Di": ("Fay", 2)}


def two_ways(seen=SEEN):
    return drawn(seen, *[BY_BO] * 15, *[BY_TWO] * 5)
