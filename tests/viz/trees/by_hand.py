"""A small dated outbreak with a timed answer, both written by hand."""

from dataclasses import replace
from datetime import date

import numpy as np

from cascinfer.data.cascade import Cascade, depths
from cascinfer.data.contacts import Contacts
from cascinfer.data.draws import NO_PARENT, Draws
from cascinfer.data.graph import Graph
from cascinfer.data.observation import Observation
from cascinfer.data.result import Result
from cascinfer.data.sampled import Timing

MARCH_0 = (date(2024, 3, 1) - date(1970, 1, 1)).days - 1
WARD = '<img src=x onerror="ward">'
# Days of March 2024. Hal is unseen, Uma and Una have no date, and the last three have no link.
DAYS = {"Ada": 1, "Ben": 5, "Hal": 6, "Cy": 11, "Uma": 9, "Dot": 14, "=Eve": 18, "Lone": 7, "007": 12, "Una": 10}
PARENTS = {"Ben": "Ada", "Hal": "Ada", "Cy": "Hal", "Uma": "Ben", "=Eve": "Dot"}
CHANCES = {
    "Ben": {"Ada": 0.95, None: 0.05},
    "Hal": {"Ada": 0.8, None: 0.2},
    "Cy": {"Hal": 0.55, "Ben": 0.35, None: 0.1},
    "Uma": {"Ben": 1.0},
    "=Eve": {"Dot": 0.9, None: 0.1},
}
UNLINKED = ("Lone", "007", "Una")
WARDS = dict.fromkeys(["Ada", "Ben", "Cy", "Lone"], "north") | dict.fromkeys(["Dot", "=Eve", "007"], "=cmd|</text>")

GRAPH = Graph.from_edges(
    [*((parent, child, 0.5) for child, parent in PARENTS.items()), ("Ben", "Cy", 0.2), ("Cy", "Zed", 0.1)]
).knowing(attributes={WARD: {"Hal": "south"}})
SEEN = Observation.from_times(
    {name: None if name in ("Uma", "Una") else date(2024, 3, day) for name, day in DAYS.items() if name != "Hal"}
).knowing({WARD: WARDS})


def timed_result(seen, times, parents, *, ranges=(), unlinked=(), chances=None, unseen=()):
    roots = tuple(node for node in times if node not in parents)
    spans = {node: (time, time) for node, time in times.items()} | dict(ranges)
    return Result(
        "feasible",
        "timed",
        parents=parents,
        sources=roots,
        steps=depths(roots, parents),
        weight=1.0,
        node_probability=dict.fromkeys(times, 1.0) | dict(unseen),
        times=times,
        parent_probability={node: {parents.get(node): 1.0} for node in times} | (chances or {}),
        timing=Timing(
            clock=seen.clock,
            ranges=spans,
            interval=(5.0, 2.0),
            interval_estimated=False,
            interval_determined=True,
            lag=None,
            sigma=0.1,
            sigma_estimated=False,
            chains_agree=True,
            disagreement=0.0,
            unlinked=unlinked,
        ),
        observed=seen,
    )


RESULT = timed_result(
    SEEN,
    {name: float(MARCH_0 + day) for name, day in DAYS.items()},
    PARENTS,
    ranges={"Hal": (MARCH_0 + 4, MARCH_0 + 8), "Uma": (MARCH_0 + 7, MARCH_0 + 13)},
    unlinked=UNLINKED,
    chances=CHANCES,
    unseen={"Hal": 0.6},
)


def draws_of(trees, times, clock=None):
    """Each tree is node -> its parent or None."""
    names = list(dict.fromkeys(node for tree in trees for node in tree))
    place = {node: row for row, node in enumerate(names)} | {None: NO_PARENT}
    columns = [
        ([place[node] for node in tree], [place[parent] for parent in tree.values()], [times[node] for node in tree])
        for tree in trees
    ]
    return Draws.of(names, [tuple(map(np.array, draw)) for draw in columns], clock)


# The answer itself; then Cy from Ben, with no Hal; then Zed as well, and Eve from outside.
_ANSWER = dict.fromkeys(DAYS) | PARENTS
DRAWN_TREES = [
    _ANSWER,
    {node: parent for node, parent in (_ANSWER | {"Cy": "Ben"}).items() if node != "Hal"},
    _ANSWER | {"Zed": "Cy", "=Eve": None},
]
WITH_DRAWS = replace(
    RESULT,
    draws=draws_of(DRAWN_TREES, {**RESULT.times, "Zed": MARCH_0 + 20}, SEEN.clock),
    node_probability={**RESULT.node_probability, "Zed": 0.3},
)

# Hal was really reached later and by Ben, Zed was missed, and Cy is dated before its parent.
_TRUE_PARENTS = PARENTS | {"Hal": "Ben", "Zed": "Cy"}
TRUTH = Cascade(
    "truth",
    depths(RESULT.sources, _TRUE_PARENTS),
    _TRUE_PARENTS,
    times={**SEEN.times, "Hal": MARCH_0 + 12, "Zed": MARCH_0 + 16},
    clock=SEEN.clock,
    undated=SEEN.undated,
)

# Ada met Ben on the 4th and long after, and Hal on the 2nd and from the 4th to the 6th. Other links are always open.
_MEETINGS = [("Ben", 4, 4), ("Ben", 90, 90), ("Hal", 2, 2), ("Hal", 4, 6)]
MAILED = GRAPH.knowing(
    contacts=Contacts.of(
        GRAPH.edge_count,
        np.array([GRAPH.arc("Ada", name) for name, _, _ in _MEETINGS]),
        np.array([MARCH_0 + first for _, first, _ in _MEETINGS], dtype=float),
        np.array([MARCH_0 + last for _, _, last in _MEETINGS], dtype=float),
        np.ones(len(_MEETINGS)),
        SEEN.clock,
    )
)
