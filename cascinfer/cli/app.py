"""With no command, open the app in a browser."""

import argparse
import os
import subprocess
import sys

from cascinfer.errors import InputError
from cascinfer.locations import app_folder


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=int, metavar="N", help="default: 8501, or the next free one")
    parser.add_argument(
        "--host", default="127.0.0.1", help="the address to listen on; the default serves this machine only"
    )
    parser.add_argument("--no-browser", action="store_true", help="only start the server")


def run(args: argparse.Namespace) -> int:
    command = streamlit_command(args)
    if os.name != "nt":  # On Windows, exec would return to the prompt while the server runs on.
        os.execv(command[0], command)
    return subprocess.call(command)


def streamlit_command(args: argparse.Namespace) -> list[str]:
    """Streamlit finds the theme and the other settings in .streamlit/ beside app.py."""
    command = [sys.executable, "-m", "streamlit", "run", str(app_folder() / "app.py"), f"--server.address={args.host}"]
    if args.port is not None:
        if not 0 < args.port < 2**16:
            raise InputError(f"The port is {args.port}; it must be from 1 to 65535.")
        command.append(f"--server.port={args.port}")
    if args.no_browser:
        command.append("--server.headless=true")
    if args.host in ("0.0.0.0", "::"):
        # Without an address to print, Streamlit would ask an outside service for this machine's public one.
        command.append("--browser.serverAddress=localhost")
    return command
