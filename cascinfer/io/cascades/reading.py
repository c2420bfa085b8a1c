"""From a parsed cascade file and the user's choices to cascades, or to an observation."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from cascinfer.clocks.clock import spell_length
from cascinfer.data.cascade import Cascade
from cascinfer.data.observation import Observation, seen_whole
from cascinfer.errors import InputError
from cascinfer.io.cascades.building.attributes import attributes_by_cascade
from cascinfer.io.cascades.building.facts import FactReader, with_exported_links
from cascinfer.io.cascades.building.gathering import knowing, only_bounded, steps_of, true_trees, without_trees
from cascinfer.io.cascades.building.sense import note_strays
from cascinfer.io.cascades.building.trees import split_by_source
from cascinfer.io.cascades.cascade_file import CascadeFile
from cascinfer.io.cascades.columns.sightings import NEGATIVE, Sightings, sightings_in
from cascinfer.io.cascades.columns.time_roles import BOUNDS
from cascinfer.io.cascades.exported import CLOCK, KNOWN_PARENT, RULED_OUT
from cascinfer.io.cascades.matching import from_step_0
from cascinfer.io.cascades.options import CascadeOptions
from cascinfer.io.cascades.rows import way_out
from cascinfer.io.cascades.times.steps import Steps
from cascinfer.io.cascades.times.timeline import Timeline, read_timeline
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
    # The columns that were read, by their positions in the file's table: one for each role, and those that stood in.
    roles: Mapping[str, int] = field(default_factory=dict)
    also_read: tuple[int, ...] = ()
    # Those of the notices that speak of steps, which matter only to the solvers that work in them.
    step_notices: list[str] = field(default_factory=list)
    # The heading of the parents, if they are a record and not a solver's answer.
    recorded_in: str | None = None
    # One of our exports, whose reported times are what was seen.
    is_export: bool = False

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
            raise InputError(
                f"{wrong}. The file holds {len(choices):,}: {listing}. Choose one by name.", option="cascade"
            )
        group, notices = chosen[0], self.notices.copy()
        recorded = (group.parents or {}) if self.recorded_in else {}
        facts = replace(group.facts, parents={**group.facts.parents, **recorded})
        if recorded:
            notices.append(
                f"Took {counted(len(recorded), 'parent')} in {self.recorded_in!r} as known. {way_out('parent')}"
            )
        if group.name in self.as_written:
            group = replace(self.as_written[group.name], attributes=group.attributes)
            notices.append("The steps were kept as written, and not counted from the parents.")
        elif group.parents is not None:
            notices += self.tree_notices
            if group.parents and not recorded:
                notices.append("The parents were inferred, so they served only to count the generations.")
        whole = seen_whole(group if self.is_export else replace(group, reported=None))
        observation = whole.keeping(group.reached, self.unreached.get(group.name, ())).knowing(facts=facts)
        # How many steps lie between a source with no time and the rest is not known.
        if self.untimed_sources and group.undated and group.clock and group.clock.step_length:
            observation = observation.with_step_length(group.clock.step_length)
        return observation, notices

    def as_cascades(self, *, split: bool = True) -> tuple[list[Cascade], list[str]]:
        """split makes each tree a cascade of its own, where the file names no cascades."""
        if not (groups := [group for group in self.groups if group.steps]):
            raise InputError("The file only bounds the times, so it is an observation and holds no whole cascade.")
        cascades, notices = [from_step_0(group) for group in groups], self.notices + self.tree_notices
        if untimed := len(self.groups) - len(groups):
            notices.append(f"Left out {counted(untimed, 'cascade')} in which no node has a time.")
        if late := sum(cascade is not group for cascade, group in zip(cascades, groups, strict=True)):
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
    facts = FactReader(seen, line, options, notices).by_cascade()
    cascades, partial = true_trees(seen, line, tree_notices)
    as_written = {}
    if partial and line.steps is not None:
        as_written = without_trees(seen, partial, Steps(line.steps, line.times.clock if line.times else None), line, [])
    cascades |= only_bounded(seen, line, [name for name in facts if facts[name].windows and name not in cascades])
    clock, other_lengths, step_notices = None, tuple[str, ...](), list[str]()
    if untreed := [name for name in seen.rows if name not in cascades]:
        steps = steps_of(seen, line, options.step_length, file.untimed_sources, step_notices)
        notices += step_notices
        cascades |= without_trees(seen, untreed, steps, line, notices)
        clock, other_lengths = steps.clock, steps.other_lengths
    attributes = attributes_by_cascade(seen)
    cascades |= {name: replace(cascades[name], attributes=attributes[name]) for name in cascades if attributes[name]}
    cascades |= {name: knowing(cascades[name], facts[name], seen, line, notices) for name in facts if name in cascades}
    if not (groups := [cascades[name] for name in seen.rows if name in cascades]):
        raise InputError("No row has both a node and its step.")
    if seen.roles.keys() & {KNOWN_PARENT, RULED_OUT}:
        groups[0] = replace(groups[0], facts=with_exported_links(groups[0].facts, seen))
    roles, also_read = _columns_read(file, seen, line)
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
        roles=roles,
        also_read=also_read,
        step_notices=step_notices,
        recorded_in=seen.table.names[seen.roles["parent"]] if "parent" in seen.roles and not file.is_inferred else None,
        is_export=CLOCK in seen.roles,
    )


def _columns_read(file: CascadeFile, seen: Sightings, line: Timeline) -> tuple[dict[str, int], tuple[int, ...]]:
    if file.wide and seen.table.names != file.table.names:
        return dict(file.roles), tuple(file.wide)
    roles = {role: at for role, at in seen.roles.items() if role not in (*BOUNDS, NEGATIVE)}
    others = [*seen.spares.get("parent", ()), *seen.spares.get("step", ())]
    for role in filter(line.bounds.columns.__contains__, BOUNDS):
        roles[role], *rest = line.bounds.columns[role]
        others += rest
    others += range(roles.get(CLOCK, 0))
    others += file.spares.get("parts", ()) if len(file.table.columns) - 1 in roles.values() else ()
    return roles, tuple(sorted(set(others).difference(roles.values())))
