"""Numbers and names as a finding's sentence spells them."""

from collections.abc import Sequence


def whole(number: float) -> str:
    return f"{number:,.0f}"


def rough(number: float) -> str:
    """A mean of counts: "0.7", "3" or "26"."""
    return whole(number) if number >= 10 else f"{number:.1f}".removesuffix(".0")


def percent(share: float) -> str:
    return f"{share:.0%}"


def listed(things: Sequence[object]) -> str:
    *rest, last = map(str, things)
    return f"{', '.join(rest)} and {last}" if rest else last


def called(nodes: Sequence[object]) -> str:
    """Names that are bare numbers would read as counts."""
    are_numbers = all(str(node).isdigit() for node in nodes)
    return f"node{'s' * (len(nodes) > 1)} {listed(nodes)}" if are_numbers else listed(nodes)


def others(spelled_count: str) -> str:
    return f"{spelled_count} other{'s' * (spelled_count != '1')}"


def was(count: float) -> str:
    return "was" if whole(count) == "1" else "were"
