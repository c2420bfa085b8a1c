"""From a parsed cascade file and the user's choices to cascades, or to an observation."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from cascinfer.clocks.clock import spell_length
from cascinfer.data.cascade import Cascade
from cascinfer.data.observation import Observation, seen_whole
from cascinfer.errors import InputError
from cascinfer.io.cascades.building.attributes import attributes_by_cascade
from cascinfer.io.cascades.building.gathering import steps_of, true_trees, without_trees
from cascinfer.io.cascades.building.sense import note_strays
from cascinfer.io.cascades.building.trees import split_by_source
from cascinfer.io.cascades.cascade_file import CascadeFile
from cascinfer.io.cascades.columns.sightings import sightings_in
from cascinfer.io.cascades.matching import from_step_0
from cascinfer.io.cascades.options import CascadeOptions
from cascinfer.io.cascades.times.steps import Steps
from cascinfer.io.cascades.times.timeline import read_timeline
from cascinfer.support.wording import counted


@dataclass(frozen=True, eq=False)
class CascadeReading:
    # One for each value of the cascade column, or one in all. The steps are as read: none need be 0.
    groups: list[Cascade]
    unreached: Mapping[str, frozenset[str]]
    has_names: bool
    # Set where times were binned, and spelled as the option step_length reads them.
    step_length: str | None
    other_lengths: tuple[str, ...]
    notices: list[str]
    # What was done to make trees of the parents.
    tree_notices: list[str] = field(default_factory=list)
    # By name: the steps that the file gives for a tree in which some later node has no parent.
    as_written: Mapping[str, Cascade] = field(default_factory=dict)
    untimed_sources: bool = False

    @property
    def is_observation(self) -> bool:
        """One list of nodes and steps is a partial view; with parents or in numbers, they are what happened."""
        return len(self.groups) == 1 and self.groups[0].parents is None

    def as_observation(self, name: str | None = None) -> tuple[Observation, list[str]]:
        choices = self.groups if self.has_names or name is None else self.as_cascades()[0]
        chosen = [group for group in choices if name is None or group.name == str(name)]
        if len(chosen) != 1:
            listing = ", ".join(repr(group.name) for group in choices[:8]) + ", …" * (len(choices) > 8)
            wrong = "An observation is of one cascade" if name is None else f"There is no cascade {name!r}"
            raise InputError(f"{wrong}. The file holds {len(choices):,}: {listing}. Choose one by name.")
        group, notices = chosen[0], self.notices.copy()
        if group.name in self.as_written:
            group = replace(self.as_written[group.name], attributes=group.attributes)
            notices.append("An observation has no parents, so the steps were kept as written.")
        elif group.parents is not None:
            notices += self.tree_notices
            notices += ["An observation has no parents, so they served only to count the generations."] * bool(
                group.parents
            )
        observation = seen_whole(group).keeping(group.reached, self.unreached.get(group.name, ()))
        # How many steps lie between a source with no time and the rest is not known.
        if self.untimed_sources and group.undated and group.clock and group.clock.step_length:
            observation = observation.with_step_length(group.clock.step_length)
        return observation, notices

    def as_cascades(self, *, split: bool = True) -> tuple[list[Cascade], list[str]]:
        """split makes each tree a cascade of its own, where the file names no cascades."""
        cascades, notices = [from_step_0(group) for group in self.groups], self.notices + self.tree_notices
        if late := sum(cascade is not group for cascade, group in zip(cascades, self.groups, strict=True)):
            notices.append(f"Moved the steps of {counted(late, 'cascade')} so that the earliest is 0.")
        if count := sum(map(len, self.unreached.values())):
            notices.append(
                f"Left out {counted(count, 'node')} marked as not reached: a cascade lists only those it did reach."
            )
        if split and not self.has_names and cascades[0].parents is not None:
            cascades = split_by_source(cascades[0])
            if cascades[1:]:
                notices.append(f"{len(cascades):,} nodes have no parent. Each starts a cascade, named after it.")
        return cascades, notices


def read_cascade_file(file: CascadeFile, options: CascadeOptions) -> CascadeReading:
    notices, tree_notices = list(file.notices), list[str]()
    seen = sightings_in(file, options, notices)
    line = read_timeline(seen, options, notices)
    note_strays(seen, line, notices)
    cascades, partial = true_trees(seen, line, tree_notices)
    as_written = {}
    if partial and line.steps is not None:
        as_written = without_trees(seen, partial, Steps(line.steps, line.times.clock if line.times else None), line, [])
    clock, other_lengths = None, tuple[str, ...]()
    if untreed := [name for name in seen.rows if name not in cascades]:
        steps = steps_of(seen, line, options.step_length, file.untimed_sources, notices)
        cascades |= without_trees(seen, untreed, steps, line, notices)
        clock, other_lengths = steps.clock, steps.other_lengths
    attributes = attributes_by_cascade(seen)
    cascades |= {name: replace(cascades[name], attributes=attributes[name]) for name in cascades if attributes[name]}
    if not (groups := [cascades[name] for name in seen.rows if name in cascades]):
        raise InputError("No row has both a node and its step.")
    return CascadeReading(
        groups,
        seen.unreached,
        has_names="cascade" in seen.roles,
        step_length=spell_length(clock.step_length, clock.unit) if clock and clock.step_length else None,
        other_lengths=other_lengths,
        notices=notices,
        tree_notices=tree_notices,
        as_written=as_written,
        untimed_sources=file.untimed_sources,
    )
