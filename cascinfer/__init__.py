"""Infer who else a cascade reached, and from whom.

The names in __all__ are the public interface, described in docs/reference/library.md. The submodules are internal.
"""

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph
from cascinfer.data.observation import Observation, hide
from cascinfer.data.result import Result
from cascinfer.errors import InputError, Notice
from cascinfer.findings import describe
from cascinfer.inference import infer
from cascinfer.io import read_cascades, read_graph, read_observation
from cascinfer.learning import learn
from cascinfer.metrics import score
from cascinfer.simulation import simulate
from cascinfer.viz.trees.view import show

__all__ = [
    "Cascade",
    "Graph",
    "InputError",
    "Notice",
    "Observation",
    "Result",
    "describe",
    "hide",
    "infer",
    "learn",
    "read_cascades",
    "read_graph",
    "read_observation",
    "score",
    "show",
    "simulate",
]
