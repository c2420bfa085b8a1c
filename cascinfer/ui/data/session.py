"""What the Data page remembers for one tab, and the only ways in which it changes the data in use."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph
from cascinfer.data.observation import Observation
from cascinfer.io.cascades.matching import find_gaps
from cascinfer.io.cascades.reading import CascadeReading
from cascinfer.session.workspace import Dataset, Workspace
from cascinfer.ui.data.draft import CascadeDraft, NetworkDraft, TiesDraft
from cascinfer.ui.shared import state, tab

SIMULATED = "simulated"
_GOOD_SIZES = range(20, 201)
T = TypeVar("T")


@dataclass
class Desk:
    network: NetworkDraft | None = None
    # In place of network, when it is built from a list of nodes.
    ties: TiesDraft | None = None
    cascades: CascadeDraft | None = None
    # The last upload, if it was given as the network but lists nodes.
    moved: NetworkDraft | None = None
    # The reading that the cascades in use came from.
    applied: CascadeReading | None = None
    # The workspace before the last change, and what was applied then.
    before: tuple[Workspace, CascadeReading | None] | None = None
    # Counts the uploads taken, so that each uploader comes back empty.
    uploads: int = 0
    answers: dict[str, tuple[Hashable, Any]] = field(default_factory=dict)

    def take_network(self, network: NetworkDraft | None = None, ties: TiesDraft | None = None) -> None:
        self.network, self.ties = network, ties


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


def _note_before() -> None:
    desk().before = state.own_workspace() or state.workspace(), desk().applied


def use(dataset: Dataset, cascade: str | None = None) -> None:
    _note_before()
    state.use_dataset(dataset, cascade)


def use_network(name: str, graph: Graph, description: str = "") -> None:
    """Switch to another network, keeping what the user loaded unless the network has none of its nodes."""
    old = Dataset(name, graph) if shows_sample() else state.dataset()
    cascades = tuple(cascade for cascade in old.cascades if not cascade.name.startswith(SIMULATED))
    kept = () if find_gaps(graph, cascades).nothing_matches else cascades
    observation = None if find_gaps(graph, (), old.observation).nothing_matches else old.observation
    if (draft := desk().cascades) and draft.reading:
        # The file waits for a network that it fits.
        draft.pending |= observation is None if draft.reading.is_observation else not kept
    chosen = state.settings().cascade
    use(Dataset(name, graph, kept, observation, description), chosen if any(c.name == chosen for c in kept) else None)


def use_records(cascades: Sequence[Cascade], observation: Observation | None, base: Dataset | None = None) -> None:
    """Put a file's cascades or its observation in place of the earlier ones.

    Those of the other kind stay, unless they are a sample's or do not fit the network and so were another outbreak's.
    """
    base = base or own_dataset()
    others = find_gaps(base.graph, (), base.observation) if cascades else find_gaps(base.graph, base.cascades)
    if shows_sample() or others.nodes:
        base = replace(base, cascades=(), observation=None)
    if observation is not None:
        use(replace(base, observation=observation))
    else:
        use(replace(base, cascades=tuple(cascades), learned_from=frozenset()), _telling(cascades).name)
        if len(cascades) == 1 and cascades[0].clock:
            # It is someone's own outbreak, and they expect to see all of it.
            state.change(sigma=0.0)
    if draft := desk().cascades:
        draft.pending, desk().applied = False, draft.reading


def _telling(cascades: Sequence[Cascade]) -> Cascade:
    """The first of a size that makes a good picture, or else the nearest to that."""
    return min(cascades, key=lambda cascade: max(0, _GOOD_SIZES[0] - len(cascade), len(cascade) - _GOOD_SIZES[-1]))


def reopen(workspace: Workspace) -> None:
    """Switch to a whole workspace, which the uploaded files no longer describe."""
    _note_before()
    desk().network = desk().ties = desk().cascades = None
    state.open_workspace(workspace)


def undo() -> None:
    """Go back one change, keeping only those uploads that describe the earlier data."""
    memory = desk()
    if memory.before is None:
        return
    (workspace, memory.applied), memory.before = memory.before, None
    network = memory.network or memory.ties
    if not (network and network.reading and network.reading.graph is workspace.dataset.graph):
        memory.take_network()
    if memory.cascades and memory.applied and memory.cascades.reading is memory.applied:
        memory.cascades.pending = False
    else:
        memory.cascades = None
    state.open_workspace(workspace)
