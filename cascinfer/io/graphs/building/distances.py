"""Weights that say how far apart two nodes are. The nearer is the likelier."""

from dataclasses import replace

import numpy as np

from cascinfer.errors import InputError
from cascinfer.io.graphs.columns.measures import MAY_BE_DISTANCES, names_a_distance
from cascinfer.io.graphs.columns.time_columns import TIME_ROLES
from cascinfer.io.graphs.graph_file import GraphFile
from cascinfer.io.options import GraphOptions
from cascinfer.io.vocabulary import rank
from cascinfer.preparing.graph_building import EdgeList, uses_weights
from cascinfer.support.arrays import Floats
from cascinfer.support.wording import counted

# The triangle inequality is tried through this many nodes.
_DETOURS = 20


def says_distances(file: GraphFile, options: GraphOptions) -> bool | None:
    """Return what the user, or else the file's title, says the weights are. None if neither does."""
    if options.distances is not None:
        return options.distances
    return True if options.max_distance is not None or file.holds_distances else None


def are_distances(file: GraphFile, edges: EdgeList, options: GraphOptions, notices: list[str]) -> bool:
    said = says_distances(file, options)
    if edges.weights is None:
        if (options.distances or options.max_distance is not None) and uses_weights(options.probabilities):
            listing = file.table.listing()
            raise InputError(
                f"No column of distances was found among {listing}. Choose it as the weight.", option="columns"
            )
        return False
    if said is not None or names_a_distance(edges.weight_name):
        return said is not False
    # R and pandas call the cells of any matrix that they melt "value".
    names_a_strength = rank(edges.weight_name, "weight") is not None and edges.weight_name.casefold() != "value"
    if names_a_strength or edges.spans or file.with_zeros:
        return False
    if (matrix := _full_matrix(edges, edges.weights)) is None:
        return False
    if not (np.diagonal(matrix) == 0).all() or not _is_metric(matrix) or edges.weights.max() <= 1:
        notices.append(MAY_BE_DISTANCES)
        return False
    notices.append(
        "Every pair has a value, and each node has 0 with itself. If these are no distances, turn distances off."
    )
    return True


def are_mutual(file: GraphFile, roles: dict[str, int], options: GraphOptions) -> bool:
    """A distance holds both ways, unless the file or the user gives its links a direction, as a dated move has."""
    if options.undirected is not None or file.undirected is not None or roles.keys() & {"direction", *TIME_ROLES}:
        return bool(file.undirected if options.undirected is None else options.undirected)
    return rank(file.table.names[roles["source"]], "parent") is None


def _full_matrix(edges: EdgeList, weights: Floats) -> Floats | None:
    """Return the weights by pair if every pair has one, the same both ways, and no node has more than 0 with itself."""
    count = len(edges.names)
    if count < 3 or not count * (count - 1) / 2 <= len(weights) <= count**2 or len(np.unique(weights)) < 3:
        return None
    matrix = np.full((count, count), np.nan)
    matrix[edges.heads, edges.tails] = weights
    matrix[edges.tails, edges.heads] = weights
    is_full = (~np.isnan(matrix) | np.eye(count, dtype=bool)).all()
    is_symmetric = np.array_equal(matrix, matrix.T, equal_nan=True)
    return matrix if is_full and is_symmetric and not (np.diagonal(matrix) > 0).any() else None


def _is_metric(matrix: Floats) -> bool:
    """No detour is much shorter than the direct way. Gaps in genomes let a few be a little shorter."""
    return all((matrix <= 1.1 * (through[:, None] + through) + 1).all() for through in matrix[:_DETOURS])


def by_closeness(edges: EdgeList, greatest: float | None, is_mutual: bool, notices: list[str]) -> EdgeList:
    """Turn distances into strengths that do not depend on their unit. A distance of 0 is the strongest, but finite."""
    distances = edges.weights
    assert distances is not None
    least = distances[distances > 0].min(initial=np.finfo(float).max)
    with np.errstate(all="ignore"):
        strengths = np.where(distances < 0, distances, 1 / (1 + distances / least))
    kept = edges.tails != edges.heads
    said = f"{edges.weight_name!r} was read as a distance{', the same both ways' * is_mutual}: nearer is likelier."
    if greatest is None:
        farthest = np.nanmax(distances)
        said += f" Even pairs {farthest:g} apart are linked, unless you set a greatest distance (max_distance)."
    elif far := int((kept & (distances > greatest)).sum()):
        said += f" Left out {counted(far, 'row')} with a distance above {greatest:g}."
        kept &= ~(distances > greatest)
    notices.append(said)
    if is_mutual and not edges.spans:
        # A pair that is listed both ways must not count twice.
        lower, higher = np.minimum(edges.tails, edges.heads), np.maximum(edges.tails, edges.heads)
        pairs = lower.astype(np.int64) * len(edges.names) + higher
        nearest_first = np.lexsort((distances, pairs))
        kept[nearest_first[np.diff(pairs[nearest_first], prepend=-1) == 0]] = False
    undirected = True if is_mutual else edges.undirected
    return replace(edges, weights=strengths, undirected=undirected).taking(np.flatnonzero(kept))
