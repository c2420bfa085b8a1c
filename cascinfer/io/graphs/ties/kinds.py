"""Who may have met whom, by shared groups and by distance. Each reason is a kind of tie with a rate of its own."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cascinfer.data.graph_facts import MOST_KINDS
from cascinfer.errors import InputError
from cascinfer.io import limits
from cascinfer.io.tables.table import quoted
from cascinfer.preparing.graph_building import Spans
from cascinfer.support.arrays import Floats, Ints

# Up to this many nodes, everyone is tied to everyone.
SMALL_LIST = 500
MOST_NEIGHBOURS = 60
_EARTH_METRES = 6_371_009
# A band reaches as far as a typical place's 3rd, 10th and 30th nearest other place.
_BAND_RANKS = (3, 10, 30)
_ROUND = np.array([1, 2, 3, 5, 10])
_FEW_NEAREST = 5

# Column -> value -> the nodes that have it.
Groups = Mapping[str, Mapping[str, Sequence[int]]]


class Kind(NamedTuple):
    name: str
    # Each pair stands once, in either order, or more often.
    these: Ints
    those: Ints
    # When each pair met. None if they always could.
    spans: Spans | None = None


@dataclass(frozen=True, eq=False)
class Places:
    nodes: Ints
    # A row for each of those nodes: x and y, or latitude and longitude.
    points: Floats
    on_globe: bool


def group_arcs(groups: Mapping[str, Sequence[int]]) -> int:
    return sum(len(members) * (len(members) - 1) for members in groups.values())


def group_kinds(columns: Groups, dated_count: int) -> list[Kind]:
    """A big group is a kind by itself, because a value such as class 0 may mean no group at all.

    dated_count says how many other columns take a kind each.
    """
    if (arcs := sum(map(group_arcs, columns.values()))) > limits.GROUP_EDGES:
        size, column, value = max(
            (len(members), column, value) for column, groups in columns.items() for value, members in groups.items()
        )
        raise InputError(
            f"The groups would make {arcs:,} edges, above the limit of {limits.GROUP_EDGES:,}. The largest is "
            f"{quoted(value)} in {quoted(column)}, with {size:,} members. Leave that column out, or split its groups.",
            option="groups",
        )
    most_apart = (MOST_KINDS - len(_BAND_RANKS) - 1 - dated_count) // max(1, len(columns)) - 1
    if most_apart < 0:
        raise InputError(f"Choose at most {MOST_KINDS - len(_BAND_RANKS) - 1} columns of groups.", option="groups")
    kinds = []
    for column, groups in columns.items():
        shared = sorted((value for value in groups if groups[value][1:]), key=lambda v: (-len(groups[v]), v))
        big = max(10, sum(map(len, groups.values())) / 10)
        apart = [value for value in shared[:most_apart] if len(groups[value]) >= big and shared[1:]]
        kinds += [_within(f"same {column} ({value})", [groups[value]]) for value in sorted(apart)]
        if rest := [groups[value] for value in shared[len(apart) :]]:
            kinds.append(_within(f"same {column}" + " (any other)" * bool(apart), rest))
    return kinds


def _within(name: str, groups: Sequence[Sequence[int]]) -> Kind:
    by_size: dict[int, list[Sequence[int]]] = {}
    for members in groups:
        by_size.setdefault(len(members), []).append(members)
    ends = [
        np.array(alike)[:, np.triu_indices(size, 1)].swapaxes(0, 1).reshape(2, -1) for size, alike in by_size.items()
    ]
    these, those = np.hstack(ends)
    return Kind(name, these, those)


def everyone(count: int) -> Kind:
    these, those = np.triu_indices(count, 1)
    return Kind("anyone else", these, those)


def distance_kinds(places: Places, count: int, notices: list[str]) -> list[Kind]:
    """Return nested bands of distance. In a long list each node is tied only to its nearest."""
    if len(places.nodes) < 2:
        return []
    is_small = count <= SMALL_LIST
    most = SMALL_LIST if is_small else max(_FEW_NEAREST, min(MOST_NEIGHBOURS, limits.GROUP_EDGES // count))
    distances, neighbours = _nearest(places.points, places.on_globe, most)
    these, those = np.broadcast_to(places.nodes[:, None], neighbours.shape), places.nodes[neighbours]
    radii = _radii(places)
    bands = {_band_name(radius, places.on_globe): distances <= radius * (1 + 1e-9) for radius in radii}
    if not is_small:
        if most < len(places.nodes) - 1 and (crowded := np.count_nonzero(distances[:, -1] <= radii[-1])):
            notices.append(
                f"Distance ties a node only to its {most} nearest, which leaves out some neighbours "
                f"{_band_name(radii[-1], places.on_globe)} for {crowded:,} of the nodes."
            )
        # Where nodes lie far apart, the bands would leave them with no tie.
        bands["nearest, but farther off"] = (distances > radii[-1] * (1 + 1e-9)) & (
            np.arange(distances.shape[1]) <= _FEW_NEAREST
        )
    kinds: list[Kind] = []
    for name, inside in bands.items():
        inside &= these != those
        if inside.any() and not (kinds and np.array_equal(kinds[-1].those, those[inside])):
            kinds.append(Kind(name, these[inside], those[inside]))
    return kinds


def _nearest(points: Floats, on_globe: bool, most: int) -> tuple[Floats, Ints]:
    """Return the distances to each point's nearest, itself among them, and their positions."""
    from scipy.spatial import KDTree

    if on_globe:
        latitude, longitude = np.radians(points).T
        points = np.c_[np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude), np.sin(latitude)]
    # Without the nudge, all who share one place would choose the same few of them, and the search would be quadratic.
    nudged = points + np.random.default_rng(0).normal(size=points.shape) * 1e-12 * (np.abs(points).max() or 1)
    _, neighbours = KDTree(nudged).query(nudged, range(1, min(most + 1, len(points)) + 1))
    distances = np.sqrt(sum((axis[neighbours] - axis[:, None]) ** 2 for axis in points.T))
    return 2 * _EARTH_METRES * np.arcsin(np.minimum(distances / 2, 1)) if on_globe else distances, neighbours


def _radii(places: Places) -> list[float]:
    distinct = np.unique(places.points, axis=0)
    if len(distinct) == 1:
        return [0.0]
    distances, _ = _nearest(distinct, places.on_globe, _BAND_RANKS[-1])
    # In a short list, the far ranks would take in nearly everyone.
    ranks = [rank for rank in _BAND_RANKS if 2 * rank < len(distinct)]
    return sorted({_rounded(float(np.median(distances[:, rank])), up=not ranks) for rank in ranks or [1]})


def _rounded(distance: float, *, up: bool) -> float:
    if not distance > 0:
        return 0.0
    choices = _ROUND * 10.0 ** np.floor(np.log10(distance))
    misses = np.log(choices / distance)
    return float(f"{choices[np.argmax(misses > -1e-9) if up else np.abs(misses).argmin()]:.0e}")


def _band_name(radius: float, on_globe: bool) -> str:
    if not radius:
        return "at the same place"
    if not on_globe:
        return f"within a distance of {radius:,.10g}"
    return f"within {radius / 1000:,g} km" if radius >= 1000 else f"within {radius:g} m"
