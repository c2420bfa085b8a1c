"""What cascinfer raises and warns with."""

import warnings
from collections.abc import Iterable, Sequence


class InputError(ValueError):
    """A file, graph, observation or option cannot be used. The message names the cause and the place."""


class NeedsTimed(InputError):
    """The paper's solvers cannot take this observation, but the timed solver can."""


class Notice(UserWarning):
    """Something was assumed or dropped, and the work went on."""


def warn_all(notices: Iterable[str]) -> None:
    """Raise notices as warnings that point at the caller of a public function."""
    for notice in notices:
        warnings.warn(notice, Notice, stacklevel=3)


def named(things: Sequence[object], most: int = 5) -> str:
    """List the first few, and count the rest."""
    rest = f" and {len(things) - most:,} more" if len(things) > most else ""
    return ", ".join(map(str, things[:most])) + rest
