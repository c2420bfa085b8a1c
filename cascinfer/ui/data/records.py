"""What a cascade file holds, in the Data page's words."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from cascinfer.clocks.clock import Clock
from cascinfer.data.cascade import Cascade
from cascinfer.data.observation import Observation
from cascinfer.io.cascades.reading import CascadeReading
from cascinfer.session.recorded_parents import is_nearly_whole, recorded_links
from cascinfer.support.wording import counted


@dataclass(frozen=True, eq=False)
class Records:
    """Either cascades or one observation."""

    cascades: list[Cascade]
    observation: Observation | None
    notices: list[str]

    @classmethod
    def of(cls, reading: CascadeReading) -> "Records":
        """One list with some of its parents is what the user knows. With nearly all, it is a truth to test by."""
        if reading.is_observation:
            return cls([], *reading.as_observation())
        if reading.recorded_in and len(reading.groups) == 1 and not is_nearly_whole(reading.groups[0]):
            # The page itself says what becomes of the parents.
            return cls([], reading.as_observation()[0], reading.notices + reading.tree_notices)
        # Trees on one calendar are the clusters of one outbreak.
        cascades, notices = reading.as_cascades(split=reading.groups[0].clock is None)
        return cls(cascades, None, notices)

    def __iter__(self) -> Iterator[Cascade | Observation]:
        return iter(self.cascades if self.observation is None else [self.observation])

    @property
    def clock(self) -> Clock | None:
        return next((record.clock for record in self if record.clock), None)

    @cached_property
    def has_links(self) -> bool:
        return any(map(recorded_links, self))

    def describe(self, unit: float | None = None) -> str:
        """unit is the one that the user gave to plain numbers."""
        period = self._period(unit)
        if (seen := self.observation) is not None:
            missed = f", and {len(seen.unreached):,} not reached" if seen.unreached else ""
            steps = f" at steps {min(seen.values()):,} to {max(seen.values()):,}" if seen else ""
            return f"an observation of {counted(len(seen.reached), 'node')}{period or steps}{missed}."
        trees = sum(cascade.parents is not None for cascade in self.cascades)
        truth = f"{trees:,} with parents" if trees < len(self.cascades) else "with parents"
        return (
            f"{counted(len(self.cascades), 'cascade')} of {self._sizes()} nodes{period}, "
            f"{truth if trees else 'without parents'}."
        )

    def _period(self, unit: float | None) -> str:
        times = [time for record in self if record.clock for time in record.times.values()]
        if (clock := self.clock) is None or not times:
            return ""
        if clock.unit is None and unit:
            return f" over {replace(clock, unit=unit).span(max(times) - min(times))}"
        return f" from {'' if clock.dated else 'time '}{clock.label(min(times))} to {clock.label(max(times))}"

    def _sizes(self) -> str:
        sizes = [f"{size:,}" for size in sorted(map(len, self.cascades), reverse=True)]
        if len(sizes) > 5:
            return " to ".join(dict.fromkeys([sizes[-1], sizes[0]]))
        return " and ".join(", ".join(sizes).rsplit(", ", 1))
