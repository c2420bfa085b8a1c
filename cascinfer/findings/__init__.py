"""What people come to ask of a cascade, each answer measured on every draw so that it has a range."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cascinfer.data.answer import Answer
from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph
from cascinfer.data.graph_facts import merged
from cascinfer.errors import InputError
from cascinfer.findings import check_next, groups, reached, reproduction, spreaders, ties
from cascinfer.findings.evidence import Evidence
from cascinfer.findings.finding import Findings
from cascinfer.preparing.arguments import as_graph
from cascinfer.preparing.renaming import cascade_spelled_as_in
from cascinfer.solvers.registry import SOLVERS

if TYPE_CHECKING:
    import networkx as nx

NAMES = ("reached", "reproduction", "spreaders", "check_next", "groups", "ties")


def describe(
    graph: Graph | nx.Graph, result: Answer, truth: Cascade | None = None, *, by: str | None = None
) -> Findings:
    """Say how many were reached, who spread it, whether it was slowing, where it went and whom to check next.

    From "posterior" and "timed" each number is a mean over result.draws, with a 90% range. From the other solvers it
    comes from their one tree, and has no range.

    Args:
        graph: The network that was given to `infer`.
        result: What `infer` returned.
        truth: The true cascade, if it is known. Its value then stands beside each estimate.
        by: The column whose groups are compared. By default, the one whose groups kept most to themselves.

    Returns:
        A mapping, which prints as text, of "reached", "spreaders", "reproduction", "groups", "ties" and "check_next" to
        a finding. Those that the data cannot give are left out. A finding has a `sentence`, a `note`, the `nodes` that
        it is about, a `figure` (with `estimate`, `low`, `high` and `true`), and `to_frame()` for its table.

    Example:
        >>> import cascinfer
        >>> graph = cascinfer.Graph.from_edges([("Ann", "Bo", 0.5), ("Bo", "Cy", 0.5), ("Bo", "Di", 0.5)])
        >>> result = cascinfer.infer(graph, {"Ann": 0, "Cy": 2, "Di": 2})
        >>> findings = cascinfer.describe(graph, result)
        >>> findings["reached"].figure.estimate
        4.0
        >>> findings["spreaders"].to_frame()
          node   seen  estimate
        0   Bo  False       2.0
        1  Ann   True       1.0
    """
    if not isinstance(result, Answer) or result.observed is None:
        raise InputError("describe takes the graph, and then the result that infer returned.")
    if not isinstance(truth, Cascade | None):
        raise InputError(f"truth must be a Cascade, not a {type(truth).__name__}.")
    if not result.has_tree:
        raise InputError(f"There is no tree to describe. {result.reason}")
    network, _ = as_graph(graph)
    truth = None if truth is None else cascade_spelled_as_in(network, truth)
    evidence = Evidence(result, result.observed, truth)
    columns = groups.groupings_of(evidence, merged([network.attributes, result.observed.attributes]), by)
    names = [grouping.column for grouping in columns]
    if by is not None and by not in names:
        others = f" Choose one of: {', '.join(names)}." if names else ""
        raise InputError(f"There is no column {by!r} with a value at both ends of a link.{others}")
    found = (
        reached.reached(evidence, network),
        reproduction.reproduction(evidence),
        spreaders.spreaders(evidence),
        check_next.check_next(evidence),
        groups.groups(evidence, columns[0]) if columns else None,
        ties.ties(evidence, network),
    )
    given = {name: finding for name, finding in zip(NAMES, found, strict=True) if finding is not None}
    return Findings(_basis(result), given, tuple(names))


def _basis(result: Answer) -> str:
    if result.draws is not None:
        rough = "" if result.sampled is None or result.sampled.chains_agree else " The sampling had not settled."
        return f"Taken from {len(result.draws):,} possible trees. Nine in ten of them fall within each range.{rough}"
    if result.sampled:
        return "Taken from one tree, so these have no range. Solve again to get ranges."
    return (
        f"Taken from the one tree of {SOLVERS[result.solver].label}, so these have no range. "
        "The posterior and timed solvers give ranges."
    )
