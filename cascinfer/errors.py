"""What cascinfer raises and warns with."""

import warnings
from collections.abc import Iterable


class InputError(ValueError):
    """A file, graph, observation or option cannot be used. The message names the cause and the place."""


class Notice(UserWarning):
    """Something was assumed or dropped, and the work went on."""


def warn_all(notices: Iterable[str]) -> None:
    """Raise notices as warnings that point at the caller of a public function."""
    for notice in notices:
        warnings.warn(notice, Notice, stacklevel=3)
