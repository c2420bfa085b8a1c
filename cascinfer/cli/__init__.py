"""The cascinfer command. Exit codes: 0 success or a tree, 1 no tree, 2 bad input, 130 interrupted."""

import argparse
import sys
import warnings
from collections.abc import Sequence
from importlib.metadata import PackageNotFoundError, version

from cascinfer.cli import app, evaluate, findings, infer, learn, simulate
from cascinfer.errors import InputError
from cascinfer.support.control import EXITING

_COMMANDS = {"infer": infer, "describe": findings, "simulate": simulate, "evaluate": evaluate, "learn": learn}


def main(arguments: Sequence[str] | None = None) -> int:
    args = _parser().parse_args(arguments)
    args.typed = list(sys.argv[1:] if arguments is None else arguments)
    code = _run(args)
    if arguments is None:
        EXITING.code = code
    return code


def _run(args: argparse.Namespace) -> int:
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: print(f"Notice: {message}", file=sys.stderr)
        warnings.simplefilter("always", UserWarning)
        try:
            return args.run(args)
        except InputError as error:
            print(f"Error: {error}", file=sys.stderr)
            return 2
        except BrokenPipeError:  # The reader, such as head, has seen enough.
            sys.stderr.close()
            return 0
        except KeyboardInterrupt:
            return 130


def _parser() -> argparse.ArgumentParser:
    # Abbreviated flags would stop working whenever a new flag began alike.
    parser = argparse.ArgumentParser(prog="cascinfer", description=app.__doc__, epilog=__doc__, allow_abbrev=False)
    parser.add_argument("--version", action="version", version=f"cascinfer {_version()}")
    app.add_arguments(parser)
    parser.set_defaults(run=app.run)
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, module in _COMMANDS.items():
        command = commands.add_parser(name, help=module.__doc__, description=module.__doc__, allow_abbrev=False)
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    return parser


def _version() -> str:
    try:
        return version("cascinfer")
    except PackageNotFoundError:
        return "(not installed)"
