"""Remake the pictures in docs/images: python -m scripts.screenshots [FOLDER]"""

import argparse
from pathlib import Path

from cascinfer.support.locations import app_folder
from scripts.driving import finish_work, new_tab, running_app, running_browser

SCALE = 1.5
# name -> (address, dark theme)
SHOTS = {
    "explore": ("/", False),
    "posterior": ("/?solver=posterior&node=Enjolras", True),
    "outbreak": ("/?data=school&sigma=0.25", False),
    "compare": ("/compare", False),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=app_folder() / "docs" / "images")
    folder = parser.parse_args().folder
    # Without the flag, Chromium draws the trees' frame unscaled and enlarges it.
    with running_app() as server, running_browser(f"--force-device-scale-factor={SCALE}") as browser:
        for name, (address, dark) in SHOTS.items():
            page = new_tab(browser, server.url, dark=dark, scale=SCALE)
            page.goto(address)
            finish_work(page)
            page.screenshot(path=folder / f"{name}.png")
            page.context.close()


if __name__ == "__main__":
    main()
