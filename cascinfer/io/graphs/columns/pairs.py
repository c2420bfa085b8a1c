"""Two headings that name the two ends of a link together, though neither does alone."""

from collections.abc import Sequence

from cascinfer.io.vocabulary import END_PAIRS, SYNONYMS, words


def paired_ends(names: Sequence[str], columns: Sequence[int]) -> list[int] | None:
    """Return the source and the target among these columns, such as "from_farm, to_farm" or "sus, inf"."""
    said = {at: words(names[at]) for at in columns}
    return next(([one, other] for one in columns for other in columns if _are_ends(said[one], said[other])), None)


def _are_ends(source: list[str], target: list[str]) -> bool:
    differing = [pair for pair in zip(source, target, strict=False) if pair[0] != pair[1]]
    if len(source) != len(target) or len(differing) != 1:
        return False
    giver, taker = differing[0]
    return (giver, taker) in END_PAIRS or (giver in SYNONYMS["source"] and taker in SYNONYMS["target"])
