"""Where the app's scripts and samples are."""

from pathlib import Path


def app_folder() -> Path:
    """Return the folder that holds app.py: the checkout if we run from one, else the copy inside the wheel."""
    package = Path(__file__).resolve().parents[1]
    return package / "_app" if (package / "_app" / "app.py").is_file() else package.parent
