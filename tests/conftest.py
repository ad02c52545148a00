"""Fixtures for the whole suite. Those that need real treebanks or a peer skip without them."""

import gc
import os
import shutil
import subprocess
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from malt_ref.cli import main

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("seeded")

SHARED = Path(os.environ.get("MALT_REF_SHARED", Path(__file__).parents[2] / "shared"))
THOROUGH = bool(os.environ.get("MALT_REF_THOROUGH"))


def some(items, every, start=0):
    """A share of a long list of cases; or with MALT_REF_THOROUGH, all of it."""
    return list(items) if THOROUGH else list(items)[start::every]


def pytest_make_parametrize_id(val, argname):
    """Workers must agree on every test's name, and bytes may hold a timestamp or be random."""
    return argname if isinstance(val, bytes | bytearray) else None


def pytest_collection_modifyitems(items):
    """Run the longest tests first. If they came last, the other cores would wait for them."""
    items.sort(key=lambda item: item.path.name not in ("test_docs.py", "test_tutorials.py"))


def pytest_collection_finish():
    """Tell the garbage collector to skip the thousands of collected tests, which saves time."""
    gc.freeze()


@pytest.fixture(scope="session", autouse=True)
def _own_surroundings(tmp_path_factory):
    """The toy model is not cached in the user's home, and no answer depends on their terminal."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("COLUMNS", "80")
        patch.setenv("LINES", "24")
        patch.setenv("BROWSER", "true")  # a program that does nothing
        home = tmp_path_factory.getbasetemp()
        home = home.parent if "PYTEST_XDIST_WORKER" in os.environ else home  # which workers share
        patch.setenv("XDG_CACHE_HOME", str(home / "cache"))
        yield


def missing(reason):
    """Skip; but CI installs everything, so there a skip would hide a broken set-up."""
    if os.environ.get("MALT_REF_NO_SKIPS"):
        pytest.fail(reason)
    pytest.skip(reason)


@pytest.fixture(scope="session")
def shared():
    if not (SHARED / "treebanks").is_dir():
        missing("needs the real treebanks: set MALT_REF_SHARED to the folder that holds them")
    return SHARED


@pytest.fixture(scope="session")
def treebanks(shared):
    return shared / "treebanks"


@pytest.fixture(scope="session")
def program():
    """`program("timbl")` is the path of an installed program."""
    return lambda name: shutil.which(name) or missing(f"needs the program {name}")


@pytest.fixture(scope="session")
def maltparser(program):
    """The start of a command line that runs the Java MaltParser."""
    jar = os.environ.get("MALTPARSER_JAR") or missing("needs MaltParser: set MALTPARSER_JAR")
    return [program("java"), "-XX:TieredStopAtLevel=1", "-jar", jar]


@pytest.fixture
def java(maltparser, tmp_path, monkeypatch):
    """`java("-m", "learn", …)` runs MaltParser in a new current folder."""
    monkeypatch.chdir(tmp_path)

    def run(*words):
        done = subprocess.run([*maltparser, "-c", "java", *words], capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr

    return run


@pytest.fixture
def here(tmp_path, monkeypatch):
    """An empty current folder."""
    monkeypatch.chdir(tmp_path)


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capsys):
    """`cli("eval", gold, parsed)` runs a command in this process."""

    def run(*words):
        try:
            status = main([str(word) for word in words])
        except SystemExit as stop:
            status = stop.code
        return Outcome(status, *capsys.readouterr())

    return run
