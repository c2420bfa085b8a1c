"""The four figures above the trees: scores where the truth is known, and else what the answer is made of."""

from collections import Counter
from dataclasses import dataclass

from cascinfer.data.node_table import clusters
from cascinfer.data.result import Result
from cascinfer.data.sampled import Timing
from cascinfer.metrics import METRICS, TIME_ERROR, Counts
from cascinfer.session.case import Case
from cascinfer.support.wording import counted
from cascinfer.viz.headline.wording import fit_remark, percent, span, status_text


@dataclass(frozen=True)
class Tile:
    title: str
    value: str
    explanation: str
    # The paper's name for it and its definition.
    hint: str = ""
    share: float | None = None


@dataclass(frozen=True)
class Forest:
    """What a timed answer consists of."""

    # The sizes of the trees that have more than one node, the largest first.
    clusters: list[int]
    introductions: int
    unlinked: int
    undated: int

    @classmethod
    def of(cls, case: Case, result: Result, timing: Timing) -> "Forest":
        sizes = Counter(clusters(result.steps, result.parents).values()).values()
        return cls(
            sorted((size for size in sizes if size > 1), reverse=True),
            len(set(result.sources).difference(timing.unlinked)),
            len(timing.unlinked),
            len(case.observation.undated),
        )

    def tiles(self) -> tuple[Tile, ...]:
        largest = (
            f"trees of 2 or more; the largest has {self.clusters[0]:,}" if self.clusters else "no case led to another"
        )
        return (
            Tile("Cluster" + "s" * (len(self.clusters) != 1), f"{len(self.clusters):,}", largest),
            Tile(
                "Introduction" + "s" * (self.introductions != 1),
                f"{self.introductions:,}",
                "with links, but reached by none of them",
            ),
            Tile("Unlinked", f"{self.unlinked:,}", "cases with no link in the network"),
            Tile("Undated", f"{self.undated:,}", "cases with no recorded time"),
        )

    def sentence(self) -> str:
        parts = [counted(len(self.clusters), "cluster"), counted(self.introductions, "introduction")]
        parts += [
            counted(n, noun) for n, noun in ((self.unlinked, "unlinked case"), (self.undated, "undated case")) if n
        ]
        return f"Its answer has {', '.join(parts[:-1])} and {parts[-1]}."


def tree_tiles(case: Case, result: Result) -> tuple[Tile, ...]:
    return (
        Tile("Nodes", f"{len(result.steps):,}", "seen and inferred together"),
        Tile("Depth", f"{max(result.steps.values()):,}", "steps from the source to the last node"),
        Tile("Weight", f"{result.weight:,.2f}", "−log probability; lower is likelier"),
        Tile("Status", status_text(case, result), fit_remark(case, result)),
    )


def score_tiles(case: Case, result: Result, counts: Counts) -> tuple[Tile, ...]:
    scores = counts.scores()
    explanations = {
        "prec": (f"{counts.hits:,} of {counts.guessed:,} added nodes were reached", "No node was added"),
        "rec": (f"{counts.hits:,} of {counts.hidden:,} hidden nodes were found", "No node was hidden"),
        "prec_v": (f"{counts.same_step:,} of {counts.hits:,} found are at their true step", "No hidden node was found"),
        "prec_e": (f"{counts.edge_hits:,} of {counts.edges:,} inferred edges are true", "No edge was inferred"),
    }
    tiles = {
        name: Tile(
            METRICS[name].title,
            percent(scores[name]),
            said[scores[name] is None],
            f"{name}: {METRICS[name].meaning}",
            scores[name],
        )
        for name, said in explanations.items()
    }
    if result.times is not None:
        error = scores.get("time_error")
        said = "No hidden node was found" if error is None else f"on average, over the {counts.timed_hits:,} found"
        tiles["prec_v"] = Tile(TIME_ERROR.title, span(case, error), said, TIME_ERROR.meaning)
    if case.truth and case.truth.parents is None:
        del tiles["prec_e"]
    return tuple(tiles.values())
