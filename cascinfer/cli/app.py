"""With no command, open the app in a browser."""

import argparse

from cascinfer.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=int, metavar="N", help="default: 8501, or the next free one")
    parser.add_argument(
        "--host", default="127.0.0.1", help="the address to listen on; the default serves this machine only"
    )
    parser.add_argument("--no-browser", action="store_true", help="only start the server")


def run(args: argparse.Namespace) -> int:
    options = streamlit_options(args)
    from cascinfer.ui.server import serve

    serve(options)
    return 0


def streamlit_options(args: argparse.Namespace) -> list[str]:
    options = [f"--server.address={args.host}"]
    if args.port is not None:
        if not 0 < args.port < 2**16:
            raise InputError(f"The port is {args.port}; it must be from 1 to 65535.")
        options.append(f"--server.port={args.port}")
    if args.no_browser:
        options.append("--server.headless=true")
    return options
