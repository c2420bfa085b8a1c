"""What cascinfer raises and warns with."""

import warnings
from collections.abc import Iterable


class InputError(ValueError):
    """A file, graph, observation or option cannot be used. The message names the cause and the place."""

    def __init__(self, *message: object, option: str | None = None) -> None:
        super().__init__(*message)
        # The readers' option that would mend it, such as "groups", so that a page can offer that.
        self.option = option


class NeedsTimed(InputError):
    """The paper's solvers cannot take this observation, but the timed solver can."""


class Notice(UserWarning):
    """Something was assumed or dropped, and the work went on."""


def warn_all(notices: Iterable[str]) -> None:
    """Raise notices as warnings that point at the caller of a public function."""
    for notice in notices:
        warnings.warn(notice, Notice, stacklevel=3)
