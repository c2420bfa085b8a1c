"""Run every benchmark in turn: python -m benchmarks [FOLDER]"""

import argparse
import subprocess
import sys

NEED_CASES = ("accuracy",)
ON_CASES = ("solvers", "study", "sources")
ON_OWN_DATA = ("untold", "guessed", "findings", "contacts", "scale", "growth", "loading", "sweep", "app", "classroom")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", help="cases to use instead of generated ones")
    folder = parser.parse_args().folder
    failed = []
    for name in (*(NEED_CASES if folder else ()), *ON_CASES, *ON_OWN_DATA):
        print(f"\n==== {name}", flush=True)
        arguments = [folder] if folder and name not in ON_OWN_DATA else []
        if subprocess.call([sys.executable, "-m", f"benchmarks.{name}", *arguments]):
            failed.append(name)
    sys.exit(f"Failed: {', '.join(failed)}" if failed else 0)


if __name__ == "__main__":
    main()
