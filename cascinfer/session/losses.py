"""What a change of the data does away with, so that the user can be told."""

from cascinfer.session.belonging import are_same_cases, records_of
from cascinfer.session.recorded_parents import twin_of
from cascinfer.session.workspace import Settings, Workspace
from cascinfer.support.wording import counted


def losses(before: Workspace, after: Workspace) -> list[str]:
    """List what is gone, but for what the user put something else in place of."""
    old, new = before.dataset, after.dataset
    names, twin = {cascade.name for cascade in new.cascades}, twin_of(old)
    lost = []
    # One form of recorded parents is no loss while the other is there.
    if gone := [one for one in old.cascades if one.name not in names and not (one is twin and new.observation)]:
        lost.append(counted(len(gone), "earlier cascade"))
    # Cases that take the place of others on the same network were asked for.
    is_replaced = old.graph is not new.graph and not are_same_cases(records_of(old), records_of(new))
    is_missing = new.observation is None and not (twin and twin.name in names)
    if old.observation is not None and (is_missing or is_replaced):
        lost.append(f"the observation of {counted(len(old.observation.reached), 'node')}")
    if old.graph.history and not new.graph.history:
        lost.append("what was learned from past cascades")
    if (undone := _by_hand(before.settings) - _by_hand(after.settings)) > 0:
        lost.append(f"your {counted(undone, 'correction')} of nodes and links")
    return lost


def _by_hand(chosen: Settings) -> int:
    return sum(map(len, (chosen.hidden, chosen.revealed, chosen.unreached, chosen.known, chosen.ruled_out)))
