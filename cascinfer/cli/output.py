"""Where a command's result goes."""

import argparse
import codecs
import sys
from pathlib import Path

from cascinfer.errors import InputError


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
