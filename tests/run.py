"""`python3 tests/run.py [PYTEST ARGUMENTS]` runs the tests, and sets up what they need in .venv."""

import os
import subprocess
import sys
import venv
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[1]
HOME = PROJECT / ".venv"
PYTHON = HOME / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def succeeds(*command):
    return subprocess.run(command, cwd=PROJECT, capture_output=True).returncode == 0


def pip():
    """A pip for the environment. Debian's Python cannot put one in, so the outer one may serve."""
    if succeeds(PYTHON, "-m", "pip", "--version") or succeeds(PYTHON, "-m", "ensurepip"):
        return [PYTHON, "-m", "pip"]
    if succeeds(sys.executable, "-m", "pip", "--version"):
        return [sys.executable, "-m", "pip", "--python", PYTHON]
    sys.exit("this Python has no pip; install it (on Debian or Ubuntu: apt install python3-venv)")


def main():
    if not PYTHON.exists():
        if sys.version_info < (3, 10):  # noqa: UP036
            sys.exit(
                f"malt-ref needs Python 3.10 or later, but this is Python {sys.version.split()[0]}"
                "; install a newer one from https://www.python.org/downloads/"
            )
        venv.create(HOME, symlinks=os.name != "nt")
    if not succeeds(PYTHON, "-c", "import graphviz, hypothesis, pytest, xdist"):
        if not succeeds(PYTHON, "-c", "import sys; sys.exit(sys.version_info < (3, 10))"):
            sys.exit(f"malt-ref needs Python 3.10 or later; delete {HOME}, which has an older one")
        print(f"installing the test tools in {HOME}", flush=True)
        if subprocess.call([*pip(), "install", "--quiet", "--editable", ".[test]"], cwd=PROJECT):
            sys.exit("the test tools could not be installed; pip's message above says why")
    # The tests start hundreds of Pythons, and each would compile all that it imports.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    arguments = sys.argv[1:] or ["-q", "--numprocesses=auto", "--dist=worksteal"]
    return subprocess.call([PYTHON, "-m", "pytest", *arguments], cwd=PROJECT)


if __name__ == "__main__":
    sys.exit(main())
