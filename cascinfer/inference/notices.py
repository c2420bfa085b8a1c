"""What the timed solver assumed, estimated and could not tell, in plain sentences."""

from collections.abc import Iterator

from cascinfer.data.graph import Graph
from cascinfer.data.observation import Observation
from cascinfer.data.result import Result
from cascinfer.data.sampled import LEAST_LINKS, Timing, many_run_backwards
from cascinfer.inference.estimates import on_the_fit, sigma_in_words
from cascinfer.inference.timed_problem import usable_parents
from cascinfer.inference.timing import recorded_gaps
from cascinfer.solvers.timed.model.likeness import repeats_a_past_cascade
from cascinfer.solvers.timed.model.scale import Scale
from cascinfer.solvers.timed.problem import Estimate, TimedProblem
from cascinfer.support.wording import counted, named

# A smaller share of missing links is not worth a word.
NOTABLY_MISSING = 0.05


def notices_of(problem: TimedProblem, result: Result, estimate: Estimate, *, interval_learned: bool) -> tuple[str, ...]:
    from cascinfer.solvers.shared import chains

    graph, timing, seen = problem.graph, result.timing, result.observed
    assert timing and seen is not None
    return (
        *_on_past_cascades(problem),
        *_on_contacts(problem),
        *_on_the_interval(problem, timing, seen, estimate, interval_learned),
        *_on_an_interval_that_fits_no_gap(problem),
        *_on_the_lag(timing),
        *on_the_fit(timing.fit),
        *_on_missing_links(timing),
        *_on_sigma(graph, timing, seen),
        *_on_the_cases(graph, timing, seen),
        *_on_links_of_the_unreached(seen),
        *_on_backward_links(graph, timing),
        *chains.notices(timing.chains_agree, estimate.finished),
    )


def _on_past_cascades(problem: TimedProblem) -> Iterator[str]:
    if repeats_a_past_cascade(problem):
        yield "The network learned from a cascade that holds these very cases at these times. The answer leans on it."


def _on_contacts(problem: TimedProblem) -> Iterator[str]:
    if not (problem.graph.contacts and len(problem.marks)):
        return
    if problem.contacts is None:
        dated, other = ("cases", "links") if problem.clock.dated else ("links", "cases")
        yield f"The {dated} have dates and the {other} plain numbers, so every link is taken as always open."
        return
    (opened, closed), scale = problem.contacts, Scale.of(problem)
    if not ((opened < scale.closing) & (closed > scale.opening)).any():
        yield "No dated contact falls in the time of the cases. Check that both files count time in the same way."


def _on_an_interval_that_fits_no_gap(problem: TimedProblem) -> Iterator[str]:
    """It was most likely meant in another unit."""
    gaps = recorded_gaps(problem)[2]
    if problem.interval is None or len(gaps := gaps[gaps > 0]) < 2:
        return
    mean, deviation = problem.interval
    slack = 5 * deviation + problem.resolution + 3 * (problem.lag or 0)
    if gaps.min() > 2 * mean + slack or gaps.max() + problem.resolution < mean / 20:
        span = problem.clock.span
        yield (
            f"An interval of {span(mean)} fits no gap between linked cases: those run from {span(gaps.min())} to "
            f"{span(gaps.max())}. Check the interval's unit, or leave it out to have it estimated."
        )


def _on_the_lag(timing: Timing) -> Iterator[str]:
    if timing.lag_estimated and timing.lag:
        yield (
            f"Cases are taken to be recorded some time after they were reached: {timing.clock.span(timing.lag)} on "
            "average, as estimated. Give the lag if you know it, or 0 if their times are those of the passing itself."
        )


def _on_missing_links(timing: Timing) -> Iterator[str]:
    if timing.missing_share >= NOTABLY_MISSING:
        yield (
            f"About {timing.missing_share:.0%} of the spread seems to have run along links that the network lacks. "
            "Parents' probabilities allow for that."
        )


def _on_links_of_the_unreached(seen: Observation) -> Iterator[str]:
    usable = usable_parents(seen)
    if links := [
        f"{parent} → {child}"
        for child, parent in seen.facts.parents.items()
        if child not in usable and parent is not None
    ]:
        yield f"These known links were not used, since one end was not reached or both are the same: {named(links)}."


def _on_the_interval(
    problem: TimedProblem, timing: Timing, seen: Observation, estimate: Estimate, learned: bool
) -> Iterator[str]:
    span = timing.clock.span if seen.clock else lambda length: f"{length:.2g} steps"
    if not (seen.times or len(problem.marks)):
        yield "No case has a date, so the forest follows the links alone, and its times mean nothing."
    elif timing.interval is None:
        yield "No two cases could be linked, so nothing shows the time from one case to the next."
    elif learned or timing.interval_estimated:
        mean, deviation = map(span, timing.interval)
        origin = "was learned from past cascades:" if learned else "was not given, and is estimated at"
        yield f"The time from one case to the next {origin} {mean}, give or take {deviation}."
        if not timing.interval_determined:
            low, high = map(span, estimate.interval_range)
            links = round(estimate.through.sum())
            few = f"it rests on {counted(max(1, links), 'link')}"
            why = few if links <= LEAST_LINKS else f"its mean may be anything from {low} to {high}"
            yield f"These data hardly show that time: {why}. Give the interval if you know it."


def _on_sigma(graph: Graph, timing: Timing, seen: Observation) -> Iterator[str]:
    unseen = len(graph) - sum(node in graph for node in (*seen.reached, *seen.unreached))
    if not unseen and (timing.sigma or timing.sigma_estimated):
        yield "Every node of the network is in the list, so no hidden case can be named, though there may be some."
    elif timing.sigma_estimated:
        yield (
            f"σ was not given. Among the network's nodes, the hidden share is estimated at {sigma_in_words(timing)}."
        )
    elif timing.sigma < 1 and (wanted := len(seen.reached) * timing.sigma / (1 - timing.sigma)) > unseen + 1:
        yield f"σ = {timing.sigma:.2g} means {wanted:,.0f} hidden cases, but the network has room for only {unseen:,}."


def _on_the_cases(graph: Graph, timing: Timing, seen: Observation) -> Iterator[str]:
    if timing.unlinked:
        yield (
            f"Kept {counted(len(timing.unlinked), 'case')} with no link in the network, without a parent: "
            f"{named(timing.unlinked)}."
        )
    if alike := [f"{node!r} and {name!r}" for node, name in graph.look_alikes(timing.unlinked).items()]:
        yield f"These are spelled differently in the list and in the network, and were kept apart: {named(alike)}."
    undated = sorted(seen.undated.difference(timing.unlinked, seen.facts.windows), key=str)
    if undated and seen.times:
        yield f"Estimated a time for {counted(len(undated), 'case')} with no date: {named(undated)}."
    if strangers := sorted((node for node in seen.unreached if node not in graph), key=str):
        yield f"Marked as not reached, but not in the network, so of no effect: {named(strangers)}."


def _on_backward_links(graph: Graph, timing: Timing) -> Iterator[str]:
    if count := len(timing.backwards):
        links = named([f"{tail} → {head}" for tail, head in timing.backwards])
        many = many_run_backwards(timing, graph)
        advice = " If links only say who met whom, read the network as undirected." if many else ""
        yield f"Could not use {counted(count, 'listed link')} whose dates run backwards: {links}.{advice}"
