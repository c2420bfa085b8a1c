"""A solver's answer as the library hands it out."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from cascinfer.data.answer import Answer
from cascinfer.data.node_table import node_table

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd


@dataclass(frozen=True, repr=False)
class Result(Answer):
    """One solver's answer to one observation. With no tree, weight is None and reason says why."""

    def to_frame(self) -> pd.DataFrame:
        """Return a row for each node: seen or inferred, when, from whom and how surely, and the user's own columns."""
        return node_table(self).to_frame()

    def to_networkx(self) -> nx.DiGraph:
        """Return the forest, with the columns of to_frame() on its nodes. Dates are text, so that it can be saved."""
        return node_table(self).to_networkx()

    def __repr__(self) -> str:
        if not self.has_tree:
            return f"<Result of {self.solver}: {self.status}. {self.reason}>"
        nodes, roots = len(self.steps), len(self.sources)
        facts = [self.status, f"{nodes:,} node{'s' * (nodes != 1)}"]
        if self.observed is not None:
            facts[-1] += f" ({len(self.steps.keys() - self.observed.reached):,} inferred)"
        facts.append(f"source {self.sources[0]!r}" if roots == 1 else f"{roots:,} sources")
        if self.timing and self.times:
            clock, times = self.timing.clock, self.times.values()
            facts.append(f"{clock.label(min(times))} to {clock.label(max(times))}")
            if self.timing.interval:
                facts.append(f"interval {clock.span(self.timing.interval[0])}")
        else:
            facts.append(f"depth {max(self.steps.values(), default=0)}")
        return f"<Result of {self.solver}: {', '.join(facts)}>"
