"""Infer who else a cascade reached, and from whom.

The names in __all__ are the public interface, described in docs/library.md. The submodules are internal.
"""

from cascinfer.errors import InputError, Notice
from cascinfer.inference import infer

__all__ = ["InputError", "Notice", "infer"]
