"""A real server on loopback, in which any use of another address is refused and logged."""

import os
import signal
import socket
import subprocess
import sys
from contextlib import contextmanager
from http.client import HTTPConnection

import pytest

from cascinfer.support.locations import app_folder

LOOPBACK_ONLY = """
import sys

def refuse(event, arguments):
    if event in ("socket.connect", "socket.sendto", "socket.getaddrinfo"):
        host = arguments[0] if event == "socket.getaddrinfo" else arguments[1][0]
        if host not in ("127.0.0.1", "::1", "localhost"):
            print("OUTSIDE", host, flush=True)
            raise OSError("This test allows loopback only.")

sys.addaudithook(refuse)
"""
NO_BROWSER = """
import streamlit.cli_util
streamlit.cli_util.open_browser = lambda url: print("browser at", url, flush=True)
"""
COMMANDS = {
    "cascinfer": ["-m", "cascinfer", "--port"],
    "streamlit run": ["-m", "streamlit", "run", "app.py", "--server.port"],
}


@contextmanager
def server(command, folder):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    (folder / "sitecustomize.py").write_text(LOOPBACK_ONLY + NO_BROWSER)
    environment = {"PYTHONPATH": str(folder), "STREAMLIT_SERVER_HEADLESS": "false", "no_proxy": "*"}
    with subprocess.Popen(
        [sys.executable, *COMMANDS[command], str(port)],
        cwd=app_folder(),
        env=os.environ | environment | {"HOME": str(folder)},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    ) as process:
        try:
            yield process, port
        finally:
            process.kill()


def handshake(port, host, origin):
    connection = HTTPConnection("127.0.0.1", port)
    upgrade = {"Connection": "Upgrade", "Upgrade": "websocket", "Sec-WebSocket-Version": "13"}
    headers = upgrade | {"Sec-WebSocket-Key": "A" * 22 + "==", "Host": host, "Origin": origin}
    try:
        connection.request("GET", "/_stcore/stream", headers=headers)
        return connection.getresponse().status
    finally:
        connection.close()


@pytest.mark.skipif(os.name != "posix", reason="It sends a signal.")
@pytest.mark.parametrize(("command", "stop"), [("cascinfer", signal.SIGINT), ("streamlit run", signal.SIGTERM)])
def test_the_server_says_only_its_address_asks_nobody_outside_and_ends_cleanly(command, stop, tmp_path):
    with server(command, tmp_path) as (process, port):
        url = f"http://127.0.0.1:{port}"
        greeting = [process.stdout.readline().strip() for _ in range(3)]
        assert greeting == [f"cascinfer is running at {url}", "Press Ctrl-C to stop.", f"browser at {url}"]
        # As from a proxy that rewrites Host, and from one that passes it on.
        assert handshake(port, f"127.0.0.1:{port}", "http://class.test") == 403
        assert handshake(port, "class.test", "http://class.test") == 101
        process.send_signal(stop)
        rest = process.communicate(timeout=600)[0]
    assert process.returncode == 0
    assert [line for line in rest.splitlines() if "disallowed Origin" not in line] == []
