"""Recorded parents are either taken as known, or are the truth that a solver is tested by.

The first is an observation with facts, and the second a cascade. Switching adds the other form and removes nothing.
"""

from dataclasses import replace
from itertools import count

from cascinfer.data.cascade import Cascade, depths
from cascinfer.data.graph import Node
from cascinfer.data.observation import Observation, seen_whole
from cascinfer.errors import InputError
from cascinfer.session.case import record_for
from cascinfer.session.starting import TIMED, without_marks
from cascinfer.session.workspace import Dataset, Workspace

_NAME = "recorded links"
# With more of the parents known than this, hardly anything is left to infer.
_NEARLY_ALL = 0.9


def recorded_links(record: Cascade | Observation | None) -> dict[Node, Node]:
    """Return child -> parent, from either form."""
    if isinstance(record, Observation):
        return {child: parent for child, parent in record.facts.parents.items() if parent is not None}
    return dict(record.parents or {}) if record else {}


def is_nearly_whole(cascade: Cascade) -> bool:
    """Whether nearly every node after the first has its parent, or is known to have come from outside."""
    return len({**cascade.facts.parents, **(cascade.parents or {})}) >= _NEARLY_ALL * (len(cascade) - 1)


def twin_of(dataset: Dataset) -> Cascade | None:
    """Return the cascade that is the observation's other form."""
    links = recorded_links(dataset.observation)
    return next((cascade for cascade in dataset.cascades if links and cascade.parents == links), None)


def switched(workspace: Workspace) -> Workspace | None:
    """Return the workspace with the chosen record's parents in their other role, or None if there is none."""
    dataset, chosen = workspace.dataset, without_marks(workspace.settings)
    record, twin = record_for(dataset, chosen), twin_of(dataset)
    if not recorded_links(record):
        return None
    if isinstance(record, Observation):
        if twin is None:
            if (twin := _as_truth(record, {cascade.name for cascade in dataset.cascades})) is None:
                return None
            dataset = replace(dataset, cascades=(*dataset.cascades, twin))
        # The solver sees the same nodes as before, and has to find the links.
        return Workspace(dataset, replace(chosen, cascade=twin.name, sigma=0.0))
    if record is not None and record is not twin:
        # An observation that no cascade can give back is not ours to replace.
        if dataset.observation is not None and not (twin and as_known(twin).key == dataset.observation.key):
            return None
        dataset = replace(dataset, observation=as_known(record))
    return Workspace(dataset, replace(chosen, cascade=None, solver=TIMED, delay=0, hide_source=False))


def as_known(cascade: Cascade) -> Observation:
    parents = {**cascade.facts.parents, **(cascade.parents or {})}
    return seen_whole(cascade).knowing(facts=replace(cascade.facts, parents=parents))


def _as_truth(seen: Observation, taken: set[str]) -> Cascade | None:
    links, nodes = recorded_links(seen), dict.fromkeys([*seen.reached, *seen.facts.reached])
    try:
        steps = depths((node for node in nodes if node not in links), links)
    except InputError:
        return None
    imports = {node: None for node, parent in seen.facts.parents.items() if parent is None}
    names = (_NAME if number == 1 else f"{_NAME} {number}" for number in count(1))
    return Cascade(
        next(name for name in names if name not in taken),
        steps,
        links,
        times=seen.times if seen.clock else {},
        clock=seen.clock,
        undated=frozenset(nodes).difference(seen.times) if seen.clock else frozenset(),
        attributes=seen.attributes,
        facts=replace(seen.facts.without_parents(), parents=imports),
    )
