"""A finding: one sentence, its figure with a range, and the table behind it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from cascinfer.data.graph import Node

if TYPE_CHECKING:
    import pandas as pd

# The name of a column of dates, which holds them as ISO text.
DATE = "date"


@dataclass(frozen=True)
class Figure:
    """A number's mean over the draws, its 90% range if there are draws, and its true value if that is known."""

    estimate: float
    low: float | None = None
    high: float | None = None
    true: float | None = None

    def spelled(self, spell: Callable[[float], str], words: str) -> str:
        """Such as "48 were reached (90% range 43 to 55)". A range of one value is left out."""
        said = f"{spell(self.estimate)} {words}"
        if self.low is None or self.high is None or spell(self.low) == spell(self.high):
            return said
        return f"{said} (90% range {spell(self.low)} to {spell(self.high)})"

    def really(self, spell: Callable[[float], str], words: str) -> str | None:
        """The true value and the words that follow it, as a sentence."""
        return None if self.true is None else f"Really, {spell(self.true)} {words}."


@dataclass(frozen=True, repr=False)
class Finding:
    """One answer. figure is the number in its sentence, and truth says what that number really was."""

    title: str
    sentence: str
    figure: Figure | None = None
    truth: str | None = None
    # What was left out, and how to read it.
    note: str = ""
    nodes: tuple[Node, ...] = ()
    # The table: a column's name -> its cells, with None for an empty one.
    columns: Mapping[str, list[Any]] = field(default_factory=dict)

    def rows(self) -> list[dict[str, Any]]:
        return [dict(zip(self.columns, cells, strict=True)) for cells in zip(*self.columns.values(), strict=True)]

    def to_frame(self) -> pd.DataFrame:
        """Return the table. It has low and high only where there are draws, and true only where that is known."""
        import pandas as pd

        frame = pd.DataFrame(dict(self.columns))
        if DATE in frame:
            frame[DATE] = pd.to_datetime(frame[DATE])
        return frame

    def __repr__(self) -> str:
        return " ".join(filter(None, (self.sentence, self.truth, self.note)))


@dataclass(frozen=True, repr=False, eq=False)
class Findings(Mapping[str, Finding]):
    """The findings by name. basis says what they were taken from."""

    basis: str
    _by_name: Mapping[str, Finding]
    # The columns that sort the nodes into groups. The finding "groups" is about the first.
    group_columns: tuple[str, ...] = ()

    def __getitem__(self, name: str) -> Finding:
        if name not in self._by_name:
            raise KeyError(f"There is no finding {name!r} here, only: {', '.join(self._by_name)}.")
        return self._by_name[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._by_name)

    def __len__(self) -> int:
        return len(self._by_name)

    def __repr__(self) -> str:
        return "\n\n".join([*(f"{finding.title}\n{finding}" for finding in self.values()), self.basis])
