"""Check an installed cascinfer command from an empty folder: python -m scripts.check_install PATH/TO/cascinfer"""

import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

import psutil

from cascinfer.support.locations import app_folder
from scripts.driving import linked_view, new_tab, running_app, running_browser, switch_page

PAGES = ("Compare", "Learn", "Experiments", "Data")
# Run by the installed Python, which must not see the checkout.
LIBRARY = """
import sys
import cascinfer
assert not {"streamlit", "numba", "pandas"} & sys.modules.keys(), "Importing cascinfer loads too much."

import pandas as pd
graph = cascinfer.read_graph(pd.DataFrame({"from": [1, 2], "to": [2, 3], "probability": 0.5}))
seen = cascinfer.read_observation(pd.DataFrame({"node": [1, 3], "step": [0, 2]}))
result = cascinfer.infer(graph, seen)
assert result.parents == {2: 1, 3: 2} and len(result.to_frame()) == 3
cascinfer.show(graph, seen, result).save("report.html")
assert "streamlit" not in sys.modules
"""


def check_library(command: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([Path(command).absolute().with_name("python"), "-c", LIBRARY], cwd=folder, check=True)
        assert "vis.Network" in (Path(folder) / "report.html").read_text(encoding="utf-8")
    print("The installed library goes from DataFrames to a report, without Streamlit.")


def check(command: str) -> None:
    theme = tomllib.loads((app_folder() / ".streamlit" / "config.toml").read_text())["theme"]
    with running_app(command) as server, running_browser() as browser:
        sockets = psutil.Process(server.pid).net_connections()
        addresses = {socket.laddr.ip for socket in sockets if socket.status == psutil.CONN_LISTEN}
        assert addresses == {"127.0.0.1"}, f"It listens on {addresses}."

        page = new_tab(browser, server.url)
        page.goto("/")
        linked_view(page)
        font_size = page.evaluate("getComputedStyle(document.documentElement).fontSize")
        assert font_size == f"{theme['baseFontSize']}px", "The theme is missing."
        for title in PAGES:
            switch_page(page, title)
            assert not (errors := page.get_by_test_id("stException").all_inner_texts()), f"{title}: {errors}"
        assert "Traceback" not in server.log.read_text(), server.log.read_text()
    print(f"The installed app opens on loopback with its samples, its theme and all {len(PAGES) + 1} pages.")


if __name__ == "__main__":
    check_library(sys.argv[1])
    check(sys.argv[1])
