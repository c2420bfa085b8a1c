"""Lesson: why steps fail on a dated outbreak, and what the timed solver does. Every number comes from a run."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from cascinfer.cascade import Cascade
from cascinfer.clock import Clock
from cascinfer.control import Control
from cascinfer.delays import Interval
from cascinfer.graph import Graph, Node
from cascinfer.graph_building import counted
from cascinfer.inference import solve
from cascinfer.metrics import count
from cascinfer.observation import Observation, hide
from cascinfer.result import Result
from cascinfer.viz.lessons.calendar import DatedSlide, dated_deck, day_name
from cascinfer.viz.lessons.slides import Edge, EdgeKind, Figure, NodeKind, listed

STEP_LENGTHS = (2, 4, 6, 8)
SIGMA = 0.5
_SECONDS = 10
_LEAST_CHANCE = 0.05
_CASES: dict[NodeKind, str] = {"observed": "A case", "fresh": "Came from outside"}
_MARKED: dict[EdgeKind, str] = {"tree": "Right parent", "failed": "Wrong parent"}


@dataclass(frozen=True)
class _Outbreak:
    graph: Graph
    truth: Cascade
    parents: Mapping[Node, Node]
    clock: Clock
    # Every case, on the day it was reported.
    seen: Observation
    interval: Interval
    lag: float | None
    control: Control

    def solved(self, solver: str, seen: Observation, sigma: float = 0.0) -> Result:
        told: dict[str, Any] = {"sigma": sigma, "interval": self.interval, "lag": self.lag, "control": self.control}
        return solve(self.graph, seen, solver, time_limit=_SECONDS, **told)

    @property
    def links(self) -> list[Edge]:
        return [(parent, child) for child, parent in self.parents.items()]

    def right_parents(self, result: Result) -> int:
        return len(result.parents.items() & self.parents.items())

    def marked(self, result: Result) -> dict[Edge, EdgeKind]:
        return {(u, v): "tree" if self.parents.get(v) == u else "failed" for v, u in result.parents.items()}


def dates_lesson(
    graph: Graph, truth: Cascade, interval: Interval, lag: float | None, control: Control
) -> dict[str, Any]:
    """The cascade has parents, and times in days."""
    assert truth.clock is not None
    outbreak = _Outbreak(graph, truth, truth.parents or {}, truth.clock, hide(truth, 0), interval, lag, control)
    timed = outbreak.solved("timed", outbreak.seen)
    slides = [
        _what_happened(outbreak),
        _what_was_seen(outbreak),
        _rounded(outbreak),
        _in_steps(outbreak),
        _one_case(outbreak, timed),
        _timed_forest(outbreak, timed),
        _half_hidden(outbreak),
    ]
    return dated_deck(truth, truth.clock, slides)


def _what_happened(outbreak: _Outbreak) -> DatedSlide:
    truth = outbreak.truth
    gaps = [truth.times[v] - truth.times[u] for u, v in outbreak.links]
    return DatedSlide(
        f"A simulated outbreak in a school: {len(truth)} cases, brought in by {listed(truth.sources)}",
        "The paper's model has one source, and every link takes exactly one step. Here it comes in "
        f"{counted(len(truth.sources), 'time')}, and a link takes anything from {min(gaps):g} to {max(gaps):g} days.",
        "Who infected whom, and when",
        truth.times,
        dict.fromkeys(truth.sources, "fresh"),
        dict.fromkeys(outbreak.links, "tree"),
        [
            *(Figure(str(source), day_name(outbreak.clock, truth.times[source])) for source in truth.sources),
            Figure("From one case to the next", f"{sum(gaps) / len(gaps):.1f} days on average"),
        ],
        named=truth.sources,
        node_legend=_CASES,
        edge_legend={"tree": "Infected"},
    )


def _what_was_seen(outbreak: _Outbreak) -> DatedSlide:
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


def _rounded(outbreak: _Outbreak) -> DatedSlide:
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


def _in_steps(outbreak: _Outbreak) -> DatedSlide:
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
        f"{solver.upper()} with steps of {length} days",
        {**seen.times, **{node: first + length * result.steps[node] for node in added}},
        dict.fromkeys(added, "candidate"),
        outbreak.marked(result),
        [
            Figure(
                f"{run[0].upper()}, {run[1]} days",
                f"{outbreak.right_parents(answer)} right" if answer.has_tree else "no tree",
                "current" if run == best else "" if answer.has_tree else "bad",
            )
            for run, answer in runs.items()
        ],
        node_legend={"observed": "A report", "candidate": "Added wrongly"},
        edge_legend=_MARKED,
        step_borders=_step_borders(seen, length),
    )


def _one_case(outbreak: _Outbreak, timed: Result) -> DatedSlide:
    days = outbreak.seen.times
    likely = {
        node: {parent: chance for parent, chance in chances.items() if chance >= _LEAST_CHANCE}
        for node, chances in (timed.parent_probability or {}).items()
    }
    # A case with a favourite and real doubt, and with few enough suspects to draw.
    case = min(
        sorted(likely, key=str),
        key=lambda node: (abs(len(likely[node]) - 3), abs(max(likely[node].values(), default=1) - 0.6)),
    )
    chances = dict(sorted(likely[case].items(), key=lambda item: -item[1]))
    suspects = [parent for parent in chances if parent is not None]
    mean, spread = outbreak.interval

    def evidence(parent: Node | None) -> str:
        if parent is None:
            return f"{chances[parent]:.0%}"
        gap = days[case] - days[parent]
        when = f"{counted(round(abs(gap)), 'day')} {'earlier' if gap >= 0 else 'later'}"
        return f"{chances[parent]:.0%}: reported {when}, edge {outbreak.graph.probability(parent, case):g}"

    return DatedSlide(
        f"The timed solver keeps the dates, and weighs each suspect. Who infected {case.rstrip('.')}?",
        f"A suspect counts for more if their edge is strong and the gap is near {mean:g} ± {spread:g} days. Any report "
        "may be late, and any case may have come from outside, so no date can rule out the whole answer.",
        "One case and its likely parents",
        days,
        {node: "fresh" if node == case else "observed" if node in suspects else "plain" for node in days},
        {(parent, case): "candidate" for parent in suspects},
        [
            Figure(
                str(parent or "From outside"), evidence(parent), "good" if parent == outbreak.parents.get(case) else ""
            )
            for parent in chances
        ]
        + [Figure("In truth", str(outbreak.parents.get(case, "from outside")))],
        named=[case, *suspects],
        edge_labels={(parent, case): f"{chances[parent]:.0%}" for parent in suspects},
        node_legend={"fresh": "The case", "observed": "A suspect", "plain": "Other reports"},
        edge_legend={"candidate": "May have infected"},
    )


def _timed_forest(outbreak: _Outbreak, timed: Result) -> DatedSlide:
    found, right = set(timed.sources) & set(outbreak.truth.sources), outbreak.right_parents(timed)
    return DatedSlide(
        f"Its forest holds every case, and {right} of {len(outbreak.parents)} parents are right.",
        "It was told the true interval and lag, and that the list is complete. It moves each case back to the day it "
        "likely began. Where several contacts fell ill together, dates cannot tell which one passed it on.",
        "The timed solver's forest, on its estimated dates",
        timed.times or {},
        dict.fromkeys(timed.sources, "fresh"),
        outbreak.marked(timed),
        [
            Figure("Introductions found", f"{len(found)} of {len(outbreak.truth.sources)}"),
            Figure("Wrongly taken for one", str(len(timed.sources) - len(found))),
        ],
        named=timed.sources,
        node_legend=_CASES,
        edge_legend=_MARKED,
    )


def _half_hidden(outbreak: _Outbreak) -> DatedSlide:
    truth, seen = outbreak.truth, hide(outbreak.truth, SIGMA)
    timed = outbreak.solved("timed", seen, SIGMA)
    counts = count(truth, seen, timed)
    wrong = counts.guessed - counts.hits
    kinds: dict[Node, NodeKind] = {node: "plain" for node in truth.times if node not in seen}
    kinds |= {node: "inferred" if node in truth.times else "candidate" for node in timed.steps if node not in seen}
    figures = [Figure("Found", f"{counts.hits} of {counts.hidden}", "good")]
    figures.append(Figure("Added wrongly", str(wrong), "bad"))
    if counts.timed_hits:
        figures.append(
            Figure("The found ones' dates are off by", outbreak.clock.span(counts.time_error / counts.timed_hits))
        )
    return DatedSlide(
        f"With half unreported, it finds {counts.hits} of those {counts.hidden}, and adds {wrong} wrongly.",
        "A long gap between two reports hints at an unseen case between them, and a sick child at a sick family. "
        "These are guesses: on Explore, choose the school and click a node to see how sure each one is.",
        "The timed solver's forest from half of the reports",
        {**truth.times, **(timed.times or {})},
        kinds,
        outbreak.marked(timed),
        figures,
        node_legend={"observed": "Reported", "inferred": "Found", "plain": "Missed", "candidate": "Added wrongly"},
        edge_legend=_MARKED,
    )
