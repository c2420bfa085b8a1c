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
    *others, last = map(str, things)
    return f"{', '.join(others)} and {last}" if others else last


def was(count: float) -> str:
    return "was" if whole(count) == "1" else "were"
