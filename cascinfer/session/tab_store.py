"""What tabs have loaded, held in memory for a while under each tab's secret, so that a reload loses nothing."""

import copy
import threading
import time
from collections import OrderedDict
from collections.abc import Callable
from dataclasses import dataclass, is_dataclass
from typing import Any

from cascinfer.session.workspace import Dataset

HOURS_KEPT = 8
MOST_TABS = 500
# In nodes, edges and sightings; a few hundred MB with the files that they were read from.
BUDGET = 5_000_000

Belongings = dict[str, Any]


@dataclass(frozen=True)
class _Entry:
    belongings: Belongings
    size: int
    used: float


class TabStore:
    """The tabs used least recently make room. The newest always stays, however large it is."""

    def __init__(
        self, most_tabs: int = MOST_TABS, budget: int = BUDGET, now: Callable[[], float] = time.monotonic
    ) -> None:
        self._most_tabs, self._budget, self._now = most_tabs, budget, now
        self._entries: OrderedDict[str, _Entry] = OrderedDict()
        self._lock = threading.Lock()

    def put(self, secret: str, belongings: Belongings, size: int) -> None:
        with self._lock:
            self._entries[secret] = _Entry(belongings, size, self._now())
            self._entries.move_to_end(secret)
            self._make_room()

    def get(self, secret: str) -> Belongings | None:
        with self._lock:
            self._make_room()
            return self._entries[secret].belongings if secret in self._entries else None

    def _make_room(self) -> None:
        entries, expired = self._entries, self._now() - HOURS_KEPT * 3600
        total = sum(entry.size for entry in entries.values())
        for secret, entry in list(entries.items()):
            too_large = total > self._budget and entry.size and secret != next(reversed(entries))
            if entry.used < expired or too_large:
                total -= entries.pop(secret).size
        # A crowd that only looks at the samples must not push out anybody's uploads.
        for secret in sorted(entries, key=lambda secret: entries[secret].size > 0)[: -self._most_tabs]:
            del entries[secret]


def own_copy(value: Any) -> Any:
    """Copy what a tab changes in place: dictionaries, and dataclasses that are not frozen. The data is immutable."""
    if type(value) is dict:
        return {name: own_copy(part) for name, part in value.items()}
    if not is_dataclass(value) or isinstance(value, type) or getattr(value, "__dataclass_params__").frozen:  # noqa: B009
        return value
    other = copy.copy(value)
    vars(other).update(own_copy(vars(value)))
    return other


def size_of(dataset: Dataset) -> int:
    sightings = sum(len(cascade.steps) for cascade in dataset.cascades) + len(dataset.observation or ())
    return len(dataset.graph) + dataset.graph.edge_count + sightings
