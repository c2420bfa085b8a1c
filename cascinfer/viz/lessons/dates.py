"""Lesson: why steps fail on a dated outbreak, and what the timed solver does. Every number comes from a run."""

from typing import Any

from cascinfer.clocks.delays import Interval
from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph
from cascinfer.data.observation import Observation, hide
from cascinfer.solvers.registry import SOLVERS
from cascinfer.support.control import Control
from cascinfer.support.wording import counted
from cascinfer.viz.lessons.calendar import DatedSlide, dated_deck, day_name
from cascinfer.viz.lessons.outbreak import CASE_LEGEND, PARENT_LEGEND, Outbreak
from cascinfer.viz.lessons.slides import Figure, listed
from cascinfer.viz.lessons.timed import half_hidden, one_case, other_trees, timed_forest

STEP_LENGTHS = (2, 4, 6, 8)


def dates_lesson(
    graph: Graph, truth: Cascade, interval: Interval, lag: float | None, control: Control
) -> dict[str, Any]:
    """The cascade has parents, and times in days."""
    assert truth.clock is not None
    outbreak = Outbreak(graph, truth, truth.parents or {}, truth.clock, hide(truth, 0), interval, lag, control)
    timed = outbreak.solved("timed", outbreak.seen)
    slides = [
        _what_happened(outbreak),
        _what_was_seen(outbreak),
        _rounded(outbreak),
        _in_steps(outbreak),
        one_case(outbreak, timed),
        timed_forest(outbreak, timed),
        other_trees(outbreak, timed),
        half_hidden(outbreak),
    ]
    return dated_deck(truth, truth.clock, slides)


def _what_happened(outbreak: Outbreak) -> DatedSlide:
    truth = outbreak.truth
    gaps = [truth.times[v] - truth.times[u] for u, v in outbreak.links]
    return DatedSlide(
        f"A simulated outbreak in a school: {len(truth)} cases, brought in by {listed(truth.sources)}",
        "The paper's model has one source, and every link takes exactly one step. Here there are "
        f"{counted(len(truth.sources), 'source')}, and a link takes anything from {min(gaps):g} to {max(gaps):g} days.",
        "Who infected whom, and when",
        truth.times,
        dict.fromkeys(truth.sources, "fresh"),
        dict.fromkeys(outbreak.links, "tree"),
        [
            *(Figure(str(source), day_name(outbreak.clock, truth.times[source])) for source in truth.sources),
            Figure("From one case to the next", f"{sum(gaps) / len(gaps):.1f} days on average"),
        ],
        named=truth.sources,
        node_legend=CASE_LEGEND,
        edge_legend={"tree": "Infected"},
    )


def _what_was_seen(outbreak: Outbreak) -> DatedSlide:
    truth, days = outbreak.truth, outbreak.seen.times
    backwards = [(u, v) for u, v in outbreak.links if days[v] <= days[u]]
    lateness = [days[node] - truth.times[node] for node in days]
    return DatedSlide(
        "The school knows only the day on which each case was reported.",
        f"Suppose that none was missed. Reports still come late, so {len(backwards)} of the {len(outbreak.links)} "
        "infected were reported no later than their own infector. The links, of course, are not seen at all.",
        "The same cases, on the day of the report",
        days,
        {},
        {link: "failed" if link in backwards else "plain" for link in outbreak.links},
        [
            Figure(
                "Reports are late by", f"{sum(lateness) / len(days):.1f} days on average, and up to {max(lateness):g}"
            )
        ],
        node_legend={"observed": "A report"},
        edge_legend={"plain": "A true link", "failed": "Reported out of order"},
    )


def _step_borders(seen: Observation, length: float) -> list[float]:
    """Step 0 is the first day alone, and every other day goes to the nearest step."""
    first = min(seen.times.values()) - 0.5
    return [first - length, first + 1, *(first + length * (step + 0.5) for step in range(1, max(seen.values()) + 1))]


def _rounded(outbreak: Outbreak) -> DatedSlide:
    length = outbreak.interval[0]
    steps = outbreak.seen.with_step_length(length)
    spans = {(u, v): steps[v] - steps[u] for u, v in outbreak.links}
    fitting, short = sum(span == 1 for span in spans.values()), sum(span < 1 for span in spans.values())
    return DatedSlide(
        f"Rounded to steps, only {fitting} of the {len(spans)} true links are one step long.",
        f"We take steps of {length:g} days, the true mean. A perfect tree may use only links that go exactly one step "
        "forward, and may start only at step 0. So the true tree is not even among those that a solver can choose.",
        f"The reports in steps of {length:g} days",
        steps.times,
        {},
        {link: "tree" if span == 1 else "failed" for link, span in spans.items()},
        [
            Figure("One step", str(fitting), "good"),
            Figure("The same step, or backwards", str(short), "bad"),
            Figure("Two steps or more", str(len(spans) - fitting - short), "bad"),
        ],
        edge_legend={"tree": "A link that fits the steps", "failed": "One that does not"},
        step_borders=_step_borders(steps, length),
    )


def _in_steps(outbreak: Outbreak) -> DatedSlide:
    binned = {length: outbreak.seen.with_step_length(length) for length in STEP_LENGTHS}
    runs = {
        (solver, length): outbreak.solved(solver, seen)
        for solver in ("wpct", "wbct")
        for length, seen in binned.items()
    }
    solver, length = best = max(runs, key=lambda run: outbreak.right_parents(runs[run]))
    result, seen, total = runs[best], binned[length], len(outbreak.parents)
    added = [node for node in result.steps if node not in seen]
    first = min(seen.times.values())
    return DatedSlide(
        f"Other step lengths do not save it: at best, {outbreak.right_parents(result)} of {total} parents are right.",
        f"{sum(not run.has_tree for run in runs.values())} of these {len(runs)} runs find no tree at all. The picture "
        f"is the best, which we can pick only because we know the truth. It adds {counted(len(added), 'case')} "
        "that never happened.",
        f"{SOLVERS[solver].label} with steps of {length} days",
        {**seen.times, **{node: first + length * result.steps[node] for node in added}},
        dict.fromkeys(added, "candidate"),
        outbreak.marked(result),
        [
            Figure(
                f"{SOLVERS[run[0]].short}, {run[1]} days",
                f"{outbreak.right_parents(answer)} right" if answer.has_tree else "no tree",
                "current" if run == best else "" if answer.has_tree else "bad",
            )
            for run, answer in runs.items()
        ],
        node_legend={"observed": "A report", "candidate": "Added wrongly"},
        edge_legend=PARENT_LEGEND,
        step_borders=_step_borders(seen, length),
    )
