"""What a cascade file holds, in the Data page's words."""

from collections.abc import Iterator
from dataclasses import dataclass

from cascinfer.clocks.clock import Clock
from cascinfer.data.cascade import Cascade
from cascinfer.data.observation import Observation
from cascinfer.io.cascades.reading import CascadeReading
from cascinfer.support.wording import counted


@dataclass(frozen=True, eq=False)
class Records:
    """Either cascades or one observation."""

    cascades: list[Cascade]
    observation: Observation | None
    notices: list[str]

    @classmethod
    def of(cls, reading: CascadeReading) -> "Records":
        if reading.is_observation:
            return cls([], *reading.as_observation())
        # Trees on one calendar are the clusters of one outbreak.
        cascades, notices = reading.as_cascades(split=reading.groups[0].clock is None)
        return cls(cascades, None, notices)

    def __iter__(self) -> Iterator[Cascade | Observation]:
        return iter(self.cascades if self.observation is None else [self.observation])

    @property
    def clock(self) -> Clock | None:
        return next((record.clock for record in self if record.clock), None)

    def describe(self) -> str:
        if (seen := self.observation) is not None:
            missed = f", and {len(seen.unreached):,} not reached" if seen.unreached else ""
            when = self._period() or f" at steps {min(seen.values()):,} to {max(seen.values()):,}"
            return f"an observation of {counted(len(seen.reached), 'node')}{when}{missed}."
        trees = sum(cascade.parents is not None for cascade in self.cascades)
        truth = f"{trees:,} with true parents" if trees < len(self.cascades) else "with true parents"
        return (
            f"{counted(len(self.cascades), 'cascade')} of {self._sizes()} nodes{self._period()}, "
            f"{truth if trees else 'without parents'}."
        )

    def _period(self) -> str:
        if (clock := self.clock) is None:
            return ""
        times = [time for record in self if record.clock for time in record.times.values()]
        return f" from {'' if clock.dated else 'time '}{clock.label(min(times))} to {clock.label(max(times))}"

    def _sizes(self) -> str:
        sizes = [f"{size:,}" for size in sorted(map(len, self.cascades), reverse=True)]
        if len(sizes) > 5:
            return " to ".join(dict.fromkeys([sizes[-1], sizes[0]]))
        return " and ".join(", ".join(sizes).rsplit(", ", 1))
