"""The app's server: what it does as it starts and stops, under the cascinfer command and `streamlit run` alike."""

import asyncio
import math
import signal
import socket
import sys
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib import import_module

import psutil
import streamlit as st
import uvicorn
from plotly.subplots import make_subplots
from streamlit import cli_util, net_util
from streamlit.runtime import media_file_manager
from streamlit.web.cli import main as streamlit

from cascinfer.session.samples import DEFAULT_SAMPLE, load_sample
from cascinfer.support.control import EXITING
from cascinfer.support.locations import app_folder

_SLOW_TO_IMPORT = (
    "viz.trees.linked_view",
    "viz.charts.curve_charts",
    "viz.charts.experiment_charts",
    "experiments.sweep",
    "solvers.perfect.wpct",
)
_SECONDS_TO_FETCH = 120
_EVERY_INTERFACE = ("0.0.0.0", "::")


def serve(options: list[str]) -> None:
    """Run until interrupted. Streamlit finds the theme and its other settings in .streamlit/ beside app.py."""
    streamlit(["run", str(app_folder() / "app.py"), *options], prog_name="cascinfer")


@asynccontextmanager
async def lifespan(_: object) -> AsyncIterator[None]:
    # uvicorn has just taken the signals, and offers no other way to reach it.
    server = getattr(signal.getsignal(signal.SIGINT), "__self__", None)
    if not isinstance(server, uvicorn.Server):
        server = None
    if server:
        _end_quietly_on_signals(server)
    _forbid_address_lookups()
    _keep_downloads_until_fetched()
    _load_ahead()
    greeting = asyncio.create_task(_announce(server))
    try:
        yield
    finally:
        greeting.cancel()
        EXITING.code = 0
        EXITING.set()


def _end_quietly_on_signals(server: uvicorn.Server) -> None:
    """uvicorn would raise the signal again once it has stopped, which reads "Aborted!" and skips Python's clean-up."""

    def stop(*_: object) -> None:
        server.force_exit, server.should_exit = server.should_exit, True

    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, stop)


def _forbid_address_lookups() -> None:
    """Before it refuses a WebSocket from an unknown origin, Streamlit would ask an outside service for our address."""
    stand_ins = {"get_external_ip": lambda: None, "get_internal_ip": lambda: next(iter(_own_addresses()), None)}
    if missing := [name for name in stand_ins if not hasattr(net_util, name)]:
        print(
            f"Warning: this version of Streamlit has no {' or '.join(missing)}, so cascinfer cannot keep it from "
            "asking an outside service for this machine's address.",
            file=sys.stderr,
        )
    vars(net_util).update(stand_ins)


class _PatientFile(media_file_manager.MediaFileMetadata):
    _unused_since = math.inf

    @property
    def is_marked_for_delete(self) -> bool:
        return time.monotonic() - self._unused_since > _SECONDS_TO_FETCH

    def mark_for_delete(self) -> None:
        self._unused_since = min(self._unused_since, time.monotonic())


def _keep_downloads_until_fetched() -> None:
    """Streamlit drops a file that was made for a click once any two runs have ended, and progress lines run often."""
    vars(media_file_manager).update(MediaFileMetadata=_PatientFile)


def _load_ahead() -> None:
    """Done before the browser opens, so that the first visitor does not wait for it."""
    for module in _SLOW_TO_IMPORT:
        import_module(f"cascinfer.{module}")
    load_sample(DEFAULT_SAMPLE)
    make_subplots(2, 2).add_scatter().to_json()  # plotly loads its classes on first use


async def _announce(server: uvicorn.Server | None) -> None:
    """Streamlit's own greeting is switched off, as its adverts come with it."""
    while server and not server.started:
        await asyncio.sleep(0.02)
    address = st.get_option("server.address")
    shared = not address or address in _EVERY_INTERFACE
    url = _url("localhost" if shared else address)
    print(f"cascinfer is running at {url}")
    for other in _own_addresses() if shared else ():
        print(f"Others on your network can open {_url(other)}")
    print("Press Ctrl-C to stop.", flush=True)
    if not st.get_option("server.headless"):
        cli_util.open_browser(url)


def _url(host: str) -> str:
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    host = f"[{host}]" if ":" in host else host
    port, path = st.get_option("server.port"), st.get_option("server.baseUrlPath").strip("/")
    return f"{scheme}://{host}:{port}/{path}".rstrip("/")


def _own_addresses() -> list[str]:
    found = (entry for entries in psutil.net_if_addrs().values() for entry in entries)
    return [e.address for e in found if e.family == socket.AF_INET and not e.address.startswith(("127.", "169.254."))]
