"""The second half of the lesson on dates: what the timed solver makes of the outbreak."""

from collections import Counter

from cascinfer.data.graph import Node
from cascinfer.data.observation import hide
from cascinfer.data.result import Result
from cascinfer.metrics import count
from cascinfer.support.wording import counted
from cascinfer.viz.lessons.calendar import DatedSlide
from cascinfer.viz.lessons.outbreak import CASE_LEGEND, PARENT_LEGEND, Outbreak
from cascinfer.viz.lessons.slides import Edge, EdgeKind, Figure, NodeKind

SIGMA = 0.5
_LEAST_CHANCE = 0.05
# A link is sure if this share of the draws has it. So many draws are shown.
_SURE, _DRAWS_SHOWN = 0.8, 20


def one_case(outbreak: Outbreak, timed: Result) -> DatedSlide:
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


def timed_forest(outbreak: Outbreak, timed: Result) -> DatedSlide:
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
        node_legend=CASE_LEGEND,
        edge_legend=PARENT_LEGEND,
    )


def other_trees(outbreak: Outbreak, timed: Result) -> DatedSlide:
    days = timed.times or {}
    trees = [[(u, v) for v, u in (draw.parents or {}).items() if u in days and v in days] for draw in timed.draws or ()]
    sure = {
        link for link, count in Counter(link for tree in trees for link in tree).items() if count >= _SURE * len(trees)
    }
    shown: list[dict[Edge, EdgeKind]] = [
        {link: "tree" if link in sure else "candidate" for link in tree}
        for tree in trees[:: max(1, len(trees) // _DRAWS_SHOWN)][:_DRAWS_SHOWN]
    ]
    others = set(outbreak.marked(timed)) - sure
    return DatedSlide(
        "That forest is one of many. Press Play: what is sure stands still.",
        f"The solver drew {len(trees):,} possible trees, each as likely as the next. Every case keeps its place here, "
        "so the doubtful links flicker. On Explore, “Other possible trees” does the same for your own data.",
        "Other possible trees",
        days,
        {},
        shown[0] if shown else {},
        [_how_many_true(outbreak, "Sure links", sure), _how_many_true(outbreak, "The forest's other links", others)],
        node_legend=CASE_LEGEND,
        edge_legend={"tree": f"Sure: in at least {_SURE:.0%} of the trees", "candidate": "Doubtful"},
        draws=shown,
    )


def _how_many_true(outbreak: Outbreak, title: str, links: set[Edge]) -> Figure:
    return Figure(title, f"{len(links.intersection(outbreak.links))} of {len(links)} are true")


def half_hidden(outbreak: Outbreak) -> DatedSlide:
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
        edge_legend=PARENT_LEGEND,
    )
