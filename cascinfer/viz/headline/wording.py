"""Numbers and statuses, as the headline and Compare's table spell them."""

from cascinfer.data.graph import Node
from cascinfer.data.result import Result
from cascinfer.session.case import Case
from cascinfer.session.runnable import strangers_in
from cascinfer.solvers.registry import SOLVERS
from cascinfer.support.wording import counted

_STATUSES = {"optimal": "Proved best", "feasible": "Tree found", "infeasible": "None exists", "not_found": "Gave up"}


def percent(share: float | None) -> str:
    return "–" if share is None else f"{share:.0%}"


def span(case: Case, length: float | None) -> str:
    """A length of time on the case's clock, or in steps where it has none."""
    if length is None:
        return "–"
    clock = case.observation.clock
    return clock.span(length) if clock else f"{length:.2g} step{'s' * (f'{length:.2g}' != '1')}"


def refused_nodes(case: Case, result: Result) -> list[Node]:
    """The seen nodes that the network lacks, if they kept the solver from running."""
    if result.has_tree or SOLVERS[result.solver].uses_times:
        return []
    return strangers_in(case.dataset.graph, case.observation)


def left_out(case: Case, result: Result) -> list[Node]:
    """The seen nodes that the tree does not hold."""
    return [node for node in case.observation.reached if node not in result.steps] if result.has_tree else []


def status_text(case: Case, result: Result) -> str:
    return "Cannot run" if refused_nodes(case, result) else _STATUSES[result.status]


def proof_remark(result: Result) -> str:
    if result.status == "optimal":
        return f"Proved: no tree of its kind is {'smaller' if result.objective == 'size' else 'likelier'}."
    return "" if result.gap is None else f"Not proved best: the gap is {result.gap:.1%}."


def fit_remark(case: Case, result: Result) -> str:
    whole = case.dataset.observation if case.hidden_from is None else None
    seen = case.observation if whole is None else whole
    if missing := sum(node not in result.steps for node in seen.reached):
        return f"It leaves out {counted(missing, 'seen node')}"
    return proof_remark(result) or "It fits all that was seen; others may too"
