"""From an observation in steps to a solver's problem, and from its tree to a checked result."""

import math
from collections.abc import Iterator
from dataclasses import replace

from cascinfer.data.answer import Objective
from cascinfer.data.cascade import depths
from cascinfer.data.graph import Graph
from cascinfer.data.observation import Observation
from cascinfer.data.result import Result
from cascinfer.errors import InputError, NeedsTimed
from cascinfer.inference.consistency import find_inconsistency
from cascinfer.inference.estimates import on_the_fit, sigma_in_words
from cascinfer.inference.known_steps import Contradiction, assumed_sources, described, graph_knowing, problem_knowing
from cascinfer.solvers.problem import Problem, Solution
from cascinfer.solvers.registry import Solver
from cascinfer.solvers.shared.trace import Event
from cascinfer.solvers.shared.unknown_source import solve_from_any_source
from cascinfer.support.control import Control
from cascinfer.support.wording import counted, named


def solve_in_steps(
    graph: Graph,
    observation: Observation,
    solver: Solver,
    *,
    objective: Objective,
    sigma: float | None,
    seed: int,
    control: Control,
    trace: list[Event] | None,
) -> Result:
    edited = graph_knowing(graph, observation.facts)
    _check_steps(edited, observation)
    try:
        problem = problem_knowing(edited, _within(edited, observation), bounded=solver.bounded)
    except Contradiction as contradiction:
        return Result("infeasible", solver.name, reason=str(contradiction))
    problem = replace(problem, listed=graph, objective=objective, seed=seed, sigma=sigma, control=control, trace=trace)
    solution = solver(problem) if solver.finds_source else solve_from_any_source(problem, solver)
    result = checked_result(problem, observation, solver, solution)
    if not result.has_tree:
        result = _blaming_facts(result, observation, solver)
    notices = (*_left_out(observation), *_on_facts(graph, observation), *_on_estimates(result), *result.notices)
    return replace(result, notices=notices)


def _check_steps(graph: Graph, observation: Observation) -> None:
    try:
        graph.locate([*observation, *observation.unreached])
    except InputError as error:
        raise NeedsTimed(f"{error} The solver 'timed' keeps such nodes.") from None
    if not observation:
        raise NeedsTimed("No node has a step or a time. Only the solver 'timed' can do without.")


def _within(graph: Graph, observation: Observation) -> Observation:
    """An undated case from outside need not be in the graph. It is left out like any other undated case."""
    strangers = {node for node in observation.facts.parents if node not in graph}
    return observation.knowing(facts=observation.facts.without(strangers))


def _blaming_facts(result: Result, observation: Observation, solver: Solver) -> Result:
    """A solver's reason speaks of the graph that it was given, which the facts have changed."""
    if not (facts := described(observation.facts)):
        return result
    result = replace(result, reason=f"{result.reason} This is with {facts}.")
    if assumed := assumed_sources(observation, bounded=solver.bounded):
        return replace(result, status="not_found", reason=f"{result.reason} Taken as a source: {named(assumed)}.")
    return result


def _left_out(observation: Observation) -> Iterator[str]:
    linked = {node for link in observation.facts.parents.items() if link[1] is not None for node in link}
    if undated := sorted(observation.undated - observation.keys() - linked, key=str):
        yield f"Left out {counted(len(undated), 'case')} with no date, which only 'timed' can use: {named(undated)}."


def _on_facts(graph: Graph, observation: Observation) -> Iterator[str]:
    facts = observation.facts
    links = ((parent, child) for child, parent in facts.parents.items() if parent is not None)
    if added := [f"{parent} → {child}" for parent, child in links if graph.arc(parent, child) is None]:
        yield f"Added {counted(len(added), 'known link')} that the network lacks: {named(added)}."
    kinds = {"the dates of contacts": graph.contacts, "windows of time": facts.windows, "ends of spreading": facts.ends}
    if unused := [kind for kind, given in kinds.items() if given]:
        yield f"A solver in steps cannot use {' or '.join(unused)}. 'timed' does."


def _on_estimates(result: Result) -> Iterator[str]:
    if result.posterior is None:
        return
    if result.posterior.sigma_estimated:
        yield f"σ was not given. The hidden share of the cascade is estimated at {sigma_in_words(result.posterior)}."
    yield from on_the_fit(result.posterior.fit)


def checked_result(problem: Problem, observation: Observation, solver: Solver, solution: Solution) -> Result:
    """Put names on a solution, and refuse to hand out a tree that is not consistent."""
    result = Result(solution.status, solver.name, problem.objective, solution.reason, notices=solution.notices)
    if not solution.has_tree:
        return result
    name = problem.name
    try:
        steps = (problem.with_roots_at_start() if solver.bounded else problem).steps_in(solution)
    except InputError as error:
        raise _bug(solver, str(error)) from None
    order = sorted(steps, key=steps.__getitem__)
    result = replace(
        result,
        parents={name(node): name(solution.parents[node]) for node in order if node in solution.parents},
        sources=tuple(name(node) for node in order if node not in solution.parents),
        steps={name(node): steps[node] for node in order},
        source_ranking=tuple(map(name, solution.source_ranking or _implied_source(problem, observation))),
    )
    if fault := _find_fault(problem.graph, observation, result, bounded=solver.bounded):
        raise _bug(solver, fault)
    weight = problem.graph.weight_of(result.parents)
    result = replace(result, weight=weight, gap=_gap(solution, len(result.parents), weight, problem.objective))
    if solution.posterior is None:
        return result
    by_node = solution.posterior.step_probability.items()
    chances = {node: min(1.0, math.fsum(by_step.values())) for node, by_step in by_node}
    return replace(result, posterior=solution.posterior, node_probability=chances, draws=solution.draws)


def _implied_source(problem: Problem, observation: Observation) -> list[int]:
    """Where nothing was seen at step 0 and the facts settle the source, it is the only candidate."""
    return [] if 0 in observation.values() else problem.sources.tolist()


def _bug(solver: Solver, fault: str) -> RuntimeError:
    return RuntimeError(f"{solver.name} built an inconsistent tree, which is a bug in cascinfer: {fault}.")


def _find_fault(graph: Graph, observation: Observation, result: Result, *, bounded: bool) -> str | None:
    facts = observation.facts
    for child, parent in facts.parents.items():
        if child in graph and (child not in result.steps or result.parents.get(child) != parent):
            return f"it lacks the known link {parent} → {child}"
    if facts.parents:
        # Count each node's steps from its own root, which may have come from outside after step 0.
        depth = depths(result.sources, result.parents)
        late = {node: step - depth[node] for node, step in result.steps.items()}
        steps = {node: max(0, step - late.get(node, 0)) for node, step in observation.items()}
        observation = Observation(steps | dict.fromkeys(result.sources, 0), observation.unreached)
    return find_inconsistency(graph, observation, result.sources, result.parents, bounded=bounded)


def _gap(solution: Solution, size: int, weight: float, objective: Objective) -> float | None:
    if solution.status == "optimal":
        return 0.0
    if solution.lower_bound is None:
        return None
    cost = size if objective == "size" else weight
    return max(0.0, 1 - solution.lower_bound / cost) if cost else 0.0
