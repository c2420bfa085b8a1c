import io
import sys
import threading

import pytest

from cascinfer.cli import output


class Screen(io.StringIO):
    def __init__(self, is_terminal):
        super().__init__()
        self.isatty, self.shown = lambda: is_terminal, threading.Event()

    def flush(self):
        if "half" in self.getvalue():
            self.shown.set()


@pytest.mark.parametrize("is_terminal", [True, False])
def test_progress_shows_on_a_terminal_only_and_is_wiped(is_terminal, monkeypatch):
    monkeypatch.setattr(sys, "stderr", screen := Screen(is_terminal))
    monkeypatch.setattr(output, "_QUIET_SECONDS", 0)
    with output.showing_progress("Solving") as control:
        control.progress = "half\x1b way"
        screen.shown.wait(60 if is_terminal else 0.1)
    if is_terminal:
        *_, line, blank, rest = screen.getvalue().split("\r")
        assert line.startswith("Solving, ") and line.endswith(" s, half way")
        assert (blank, rest) == (" " * len(line), "")
    else:
        assert screen.getvalue() == ""
