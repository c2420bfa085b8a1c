"""Where a command's result and its progress go."""

import argparse
import codecs
import shutil
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from cascinfer.errors import InputError
from cascinfer.support.control import Control

# Quick work shows nothing.
_QUIET_SECONDS = 1.0
_REFRESH_SECONDS = 0.2


def add_output_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--output", "-o", metavar="FILE", help="write here instead of to standard output")


def write(args: argparse.Namespace, data: bytes) -> None:
    if args.output:
        write_file(args.output, data)
    else:
        # The byte-order mark is for spreadsheets, and would only trouble a pipe.
        sys.stdout.buffer.write(data.removeprefix(codecs.BOM_UTF8))
        sys.stdout.flush()


def write_file(path: str | Path, data: bytes) -> None:
    try:
        Path(path).write_bytes(data)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from error


@contextmanager
def showing_progress(label: str) -> Iterator[Control]:
    """Give a control whose progress shows on one line of a terminal, and is wiped at the end. Pipes get nothing."""
    control, ended = Control(), threading.Event()
    if not sys.stderr.isatty():
        yield control
        return
    painter = threading.Thread(target=_paint, args=(label, control, ended), daemon=True)
    painter.start()
    try:
        yield control
    finally:
        ended.set()
        painter.join()


def _paint(label: str, control: Control, ended: threading.Event) -> None:
    began, width = time.monotonic(), 0
    while not ended.wait(_REFRESH_SECONDS if width else _QUIET_SECONDS):
        parts = (label, f"{time.monotonic() - began:.0f} s", control.progress)
        # A node's name may hold anything, and a line that wraps cannot be overwritten.
        line = "".join(filter(str.isprintable, ", ".join(filter(None, parts))))[
            : shutil.get_terminal_size().columns - 1
        ]
        print(f"\r{line:{width}}", end="", file=sys.stderr, flush=True)
        width = len(line)
    if width:
        print(f"\r{'':{width}}\r", end="", file=sys.stderr, flush=True)
