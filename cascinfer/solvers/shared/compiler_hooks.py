"""Where numba's compiler needs help: with a broken cache, and with a program that ends while it compiles."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from numba.core import event
from numba.core.caching import FunctionCache

from cascinfer.support.control import EXITING


class ForgivingCache(FunctionCache):
    """A damaged file or a full disk only costs a compilation."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except Exception:  # Unpickling a damaged file can raise almost anything.
            self._forget()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        try:
            super().save_overload(sig, data)
        except Exception:
            # The index is written first, and may now name a file that holds older code.
            self._forget()

    def _forget(self) -> None:
        with suppress(OSError):
            Path(self._cache_file._index_path).unlink()


class _StopOnExit(event.Listener):
    def on_start(self, event: Any) -> None:
        if EXITING.is_set():
            raise SystemExit

    def on_end(self, event: Any) -> None:
        pass


event.register("numba:run_pass", _StopOnExit())
