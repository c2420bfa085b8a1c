"""Learning from a share of a dataset's cascades, so that the others can be scored fairly."""

from dataclasses import replace

from cascinfer.errors import InputError
from cascinfer.learning import SMOOTHING, Learned, fit
from cascinfer.session.workspace import Dataset
from cascinfer.support.control import Control
from cascinfer.support.randomness import random_generator


def learn_from_share(
    dataset: Dataset,
    share: float,
    *,
    seed: int = 0,
    smoothing: float = SMOOTHING,
    cut_off: bool = False,
    control: Control | None = None,
) -> tuple[Dataset, Learned]:
    """Learn from a random share of the cascades. The new dataset names them, and experiments score only the others."""
    order = random_generator(seed).permutation(len(dataset.cascades))
    seen = [dataset.cascades[position] for position in sorted(order[: share_size(len(order), share)])]
    learned = fit(dataset.graph, seen, smoothing=smoothing, cut_off=cut_off, control=control)
    return replace(dataset, graph=learned.graph, learned_from=frozenset(cascade.name for cascade in seen)), learned


def share_size(cascades: int, share: float) -> int:
    """How many cascades a share is: at least one, and below a share of 1 never all of several."""
    if not 0 < share <= 1:
        raise InputError(f"The share of cascades to learn from is {share!r}; it must be above 0 and at most 1.")
    return cascades if share == 1 else max(1, min(cascades - 1, round(share * cascades)))
