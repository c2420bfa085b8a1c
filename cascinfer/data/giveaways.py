"""The columns of a cascade that would give its true tree away, judged by their values and not by their names."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from contextlib import suppress
from datetime import date

from cascinfer.clocks.clock import DAY, EPOCH, Clock
from cascinfer.data.graph import Node
from cascinfer.data.graph_facts import Attributes

# Records have slips, so a rule need not hold for every node.
_NEARLY_ALL = 0.95
# Fewer agreements than this show nothing.
_ENOUGH = 2
_Column = Mapping[Node, str]
_Parents = Mapping[Node, Node]


def harmless(
    attributes: Attributes,
    parents: _Parents,
    steps: Mapping[Node, int],
    times: Mapping[Node, float],
    clock: Clock | None,
) -> Attributes:
    """Return the columns that neither follow from a node's place in the tree nor repeat something of its parent."""
    if not parents or not attributes:
        return attributes
    if clock and clock.dated and clock.unit:
        times = {node: (time * clock.unit - clock.time_of_day) / DAY for node, time in times.items()}
    places, measures = _places(parents, steps), _measures(parents, steps, times)

    def gives_away(values: _Column) -> bool:
        if len({values.get(node) for node in steps}) < 2:
            return False
        numbers = _as_numbers(values)
        return (
            _names_the_parent(values, parents)
            or any(_follows_from(values, place, steps) for place in places)
            or any(_goes_with(numbers, measure) for measure in measures)
            or any(_is_the_parents(values, other, parents) for other in attributes.values() if other is not values)
        )

    return {name: values for name, values in attributes.items() if not gives_away(values)}


def _places(parents: _Parents, steps: Mapping[Node, int]) -> list[Mapping[Node, Hashable]]:
    """Return the ways to group the nodes: as siblings, by generation, by tree, and as all who have a parent."""
    source: dict[Node, Node] = {}
    for node in sorted(steps, key=steps.__getitem__):
        source[node] = source.get(parents[node]) if node in parents else node
    return [parents, {node: steps.get(node) for node in parents}, source, dict.fromkeys(parents)]


def _follows_from(values: _Column, place: Mapping[Node, Hashable], nodes: Iterable[Node]) -> bool:
    """A generation, a cluster, an import flag or an infector's age is the same for all in one place. A ward is not."""
    groups: dict[Hashable, Counter[str | None]] = {}
    for node, key in place.items():
        groups.setdefault(key, Counter())[values.get(node)] += 1
    repeats = len(place) - len(groups)
    slips = sum(counts.total() - max(counts.values()) for counts in groups.values())
    # The commonest value agrees by itself, so the others must bear the rule out, or be kept for those outside it.
    overall = Counter(map(values.get, nodes))
    ((usual, usual_count),) = overall.most_common(1)
    others = [count for counts in groups.values() for value, count in counts.items() if value != usual]
    if others and max(others) < _ENOUGH:
        return False
    allowed = (1 - _NEARLY_ALL) * min(repeats, overall.total() - usual_count)
    return repeats - slips >= _ENOUGH and slips <= allowed


def _measures(parents: _Parents, steps: Mapping[Node, int], times: Mapping[Node, float]) -> list[Mapping[Node, float]]:
    """Return each node's generation, its number of children, its parent's time and the time since then."""
    children = Counter(parents.values())
    before = {node: times[parent] for node, parent in parents.items() if parent in times}
    intervals = {node: times[node] - time for node, time in before.items() if node in times}
    return [steps, {node: children[node] for node in steps}, before, intervals]


def _as_numbers(values: _Column) -> dict[Node, float]:
    numbers = {value: _number(value) for value in set(values.values())}
    return {node: number for node, value in values.items() if (number := numbers[value]) is not None}


def _number(text: str) -> float | None:
    with suppress(ValueError):
        return float(text)
    with suppress(ValueError):
        return (date.fromisoformat(text[:10]) - EPOCH.date()).days
    return None


def _goes_with(numbers: Mapping[Node, float], measure: Mapping[Node, float]) -> bool:
    """Generations may count from 0 or from 1."""
    both = [node for node in numbers if node in measure]
    if len({measure[node] for node in both}) < 2:
        return False
    return any(_nearly_all([abs(numbers[node] - measure[node] - shift) < 1e-6 for node in both]) for shift in (0, 1))


def _names_the_parent(values: _Column, parents: _Parents) -> bool:
    """Tell a second column of infectors, a list of contacts, or a remark such as "wife of P1"."""
    said = [(values[node], str(parent)) for node, parent in parents.items() if node in values]
    named = sum(name in text and (name == text or name in re.split(r"[\s,;/|()]+", text)) for text, name in said)
    return 2 * named > len(said)


def _is_the_parents(values: _Column, other: _Column, parents: _Parents) -> bool:
    """Tell the infector's own value in another column, where that differs from the node's."""
    differing = [v for v, u in parents.items() if v in values and u in other and other[u] != other.get(v)]
    return _nearly_all([values[node] == other[parents[node]] for node in differing])


def _nearly_all(agreements: list[bool]) -> bool:
    return sum(agreements) >= max(_ENOUGH, _NEARLY_ALL * len(agreements))
