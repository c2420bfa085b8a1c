"""Check an installed cascinfer command from an empty folder: python -m scripts.check_install PATH/TO/cascinfer"""

import sys
import tomllib

import psutil

from cascinfer.locations import app_folder
from scripts.driving import linked_view, new_tab, running_app, running_browser, switch_page

PAGES = ("Compare", "Learn", "Experiments", "Data")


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
    check(sys.argv[1])
