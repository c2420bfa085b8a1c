"""What the Data page remembers for one tab, and the only ways in which it changes the data in use."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph
from cascinfer.data.observation import Observation
from cascinfer.io.cascades.matching import find_gaps
from cascinfer.io.cascades.reading import CascadeReading
from cascinfer.session.belonging import is_same_network, nodes_of, records_of, shares_real_names
from cascinfer.session.losses import losses
from cascinfer.session.recorded_parents import twin_of
from cascinfer.session.time_unit import in_unit, number_clock
from cascinfer.session.workspace import Dataset, Workspace
from cascinfer.support.wording import counted
from cascinfer.ui.data.draft import CascadeDraft, NetworkDraft, TiesDraft
from cascinfer.ui.shared import state, tab

SIMULATED = "simulated"
_GOOD_SIZES = range(20, 201)
T = TypeVar("T")


@dataclass(frozen=True)
class Origin:
    """Where the user's own data came from."""

    # The file that the network was read from; None if it was generated, reopened or a sample's.
    network: bytes | None = None
    cascades: CascadeReading | None = None


@dataclass
class Desk:
    network: NetworkDraft | None = None
    # In place of network, when it is built from a list of nodes.
    ties: TiesDraft | None = None
    cascades: CascadeDraft | None = None
    # The last upload, if it was given as the network but lists nodes.
    moved: NetworkDraft | None = None
    origin: Origin = Origin()
    # Cases that were not carried over to a new network, with the one that they were on and its file.
    aside: tuple[Dataset, bytes | None] | None = None
    # What Undo goes back to. All changes in one run of the page count as one.
    before: tuple[Workspace, Origin] | None = None
    is_changing: bool = False
    # What the last change did beside what was asked for, and the dataset that it made.
    told: tuple[str, ...] = ()
    told_of: Dataset | None = None
    # Counts the uploads taken, so that each uploader comes back empty.
    uploads: int = 0
    answers: dict[str, tuple[Hashable, Any]] = field(default_factory=dict)

    def take_network(self, network: NetworkDraft | None = None, ties: TiesDraft | None = None) -> None:
        self.network, self.ties = network, ties

    @property
    def applied(self) -> CascadeDraft | None:
        """The file of cascades, if the cases that are in use or set aside came from it as it is now read."""
        draft = self.cascades
        return draft if draft and draft.reading and draft.reading is self.origin.cascades else None


def desk() -> Desk:
    return tab.kept().setdefault("data_desk", Desk())


def remembered(question: str, key: Hashable, work: Callable[[], T]) -> T:
    """Return work(), doing it again only if the key has changed since this question was last asked."""
    answers = desk().answers
    if question not in answers or answers[question][0] != key:
        answers[question] = key, work()
    return answers[question][1]


def shows_sample() -> bool:
    return state.sample_key(state.dataset()) is not None


def own_dataset() -> Dataset:
    """Return the data in use, as something to build on."""
    dataset = state.dataset()
    return replace(dataset, name=f"{dataset.name}, edited", description="") if shows_sample() else dataset


def without_simulated(dataset: Dataset) -> Dataset:
    return replace(dataset, cascades=tuple(one for one in dataset.cascades if not one.name.startswith(SIMULATED)))


def _own_workspace() -> Workspace | None:
    return state.own_workspace() if shows_sample() else state.workspace()


def _begin_change(new: Dataset) -> None:
    memory = desk()
    if not memory.is_changing:
        memory.before = _own_workspace() or state.workspace(), memory.origin
        memory.is_changing, memory.told = True, ()
    if shows_sample() and new.graph is state.dataset().graph:
        # What is built on a sample has nothing to do with the earlier uploads.
        memory.take_network()
        memory.cascades = memory.cascades if memory.cascades and memory.cascades.pending else None
        memory.origin, memory.aside = Origin(), None


def end_change() -> tuple[str, ...]:
    """Close this run's change. Returns what the user must be told of the data in use."""
    memory, now = desk(), state.workspace()
    if memory.is_changing and memory.before:
        before, _ = memory.before
        if memory.aside:
            # The cases are not lost, and the page says where they are.
            waiting, _ = memory.aside
            now = replace(now, dataset=replace(waiting, graph=now.dataset.graph))
        if state.sample_key(before.dataset) is None and (lost := losses(before, now)):
            memory.told += (f"No longer in use: {'; '.join(lost)}. Undo takes that back.",)
        memory.is_changing, memory.told_of = False, state.dataset()
    return memory.told if memory.told_of is state.dataset() else ()


def use(dataset: Dataset, cascade: str | None = None) -> None:
    _begin_change(dataset)
    state.use_dataset(dataset, cascade)


def use_workspace(workspace: Workspace) -> None:
    """Switch to the same data in another form, whose settings are already chosen."""
    _begin_change(workspace.dataset)
    state.open_workspace(workspace)


def use_network(name: str, graph: Graph, file: bytes | None, description: str = "") -> None:
    """Switch to another network. The user's cases come along if they belong on it, and are else set aside."""
    memory, new = desk(), Dataset(name, graph, description=description)
    own = _own_workspace()
    _begin_change(new)
    old, old_file = memory.aside or (without_simulated(own.dataset) if own else new, memory.origin.network)
    nodes = nodes_of(records_of(old))
    found = sum(node in graph for node in nodes)
    is_read_again = file is not None and file == old_file
    is_their_own = memory.applied is not None and file == memory.applied.data
    is_alike = bool(found) and (is_read_again or shares_real_names(graph, nodes) or is_same_network(old.graph, graph))
    memory.origin = replace(memory.origin, network=file)
    if is_alike or (found and is_their_own):
        _use_cases_of(old, new)
        if not (is_read_again or is_their_own):
            share = f"{found:,} of their {counted(len(nodes), 'node')}"
            memory.told += (f"The cases that were loaded are now on {name}, which has {share}.",)
        return
    state.use_dataset(new)
    memory.aside = (old, old_file) if nodes else None
    if draft := memory.applied:
        draft.pending, draft.accepted, draft.was_set_aside = True, False, True


def put_back() -> None:
    """Put the cases that were set aside on the network in use."""
    if aside := desk().aside:
        _begin_change(dataset := own_dataset())
        _use_cases_of(aside[0], dataset)


def discard_waiting() -> None:
    memory = desk()
    if memory.applied or not (memory.cascades and memory.cascades.pending):
        memory.aside = None
    memory.cascades = None


def _use_cases_of(old: Dataset, base: Dataset) -> None:
    chosen = state.settings().cascade
    is_there = any(cascade.name == chosen for cascade in old.cascades)
    state.use_dataset(replace(base, cascades=old.cascades, observation=old.observation), chosen if is_there else None)
    desk().aside = None
    if draft := desk().applied:
        draft.accept()


def use_records(cascades: Sequence[Cascade], observation: Observation | None) -> None:
    """Put a file's cascades or its observation in place of the earlier ones, and of their other form.

    Those of the other kind stay, unless they are a sample's or do not fit the network and so were another outbreak's.
    """
    base, memory = own_dataset(), desk()
    if shows_sample():
        base = replace(base, cascades=(), observation=None)
    new = Dataset(base.name, base.graph, tuple(cascades), observation)
    if (earlier := number_clock(base)) and (plain := number_clock(new)) and plain.unit is None:
        new = in_unit(new, earlier.unit)
    twin = twin_of(base)
    if observation is not None:
        others = tuple(cascade for cascade in base.cascades if cascade is not twin)
        fit = not find_gaps(base.graph, others).nodes
        use(replace(base, cascades=others if fit else (), observation=new.observation))
    else:
        fit = twin is None and not find_gaps(base.graph, (), base.observation).nodes
        base = replace(base, observation=base.observation if fit else None, learned_from=frozenset())
        use(replace(base, cascades=new.cascades), _telling(cascades).name)
        if len(cascades) == 1 and cascades[0].clock:
            # It is someone's own outbreak, and they expect to see all of it.
            state.change(sigma=0.0)
    memory.aside, memory.told = None, ()
    if draft := memory.cascades:
        draft.accept()
        memory.origin = replace(memory.origin, cascades=draft.reading)


def _telling(cascades: Sequence[Cascade]) -> Cascade:
    """The first of a size that makes a good picture, or else the nearest to that."""
    return min(cascades, key=lambda cascade: max(0, _GOOD_SIZES[0] - len(cascade), len(cascade) - _GOOD_SIZES[-1]))


def reopen(workspace: Workspace) -> None:
    """Switch to a whole workspace, which the uploaded files no longer describe."""
    use_workspace(workspace)
    memory = desk()
    memory.network = memory.ties = memory.cascades = memory.aside = None
    memory.origin, memory.is_changing = Origin(), False


def undo() -> None:
    """Go back one change, keeping only those uploads that describe the earlier data."""
    memory = desk()
    if memory.before is None:
        return
    (workspace, memory.origin), memory.before, memory.aside = memory.before, None, None
    network = memory.network or memory.ties
    if not (network and network.reading and network.reading.graph is workspace.dataset.graph):
        memory.take_network()
    memory.cascades = memory.applied if records_of(workspace.dataset) else None
    if memory.cascades:
        memory.cascades.accept()
    state.open_workspace(workspace)
