"""Fixtures for the tests of the lab.

A test that uses `lab` or `browser` runs in Chromium. It also runs in Firefox and WebKit if it is
marked `in_every_engine`, or if MALT_REF_THOROUGH is set.
"""

import os
from importlib.util import find_spec

import pytest

from malt_ref.cli import main
from malt_ref.lab import runtime
from tests.conftest import THOROUGH, missing

collect_ignore = ["browsers.py"]  # it has no tests, and it needs selenium

ENGINES = ["chromium", "firefox", "webkit"]
in_every_engine = pytest.mark.parametrize("browser", ENGINES, indirect=True)


@pytest.fixture(scope="session")
def packed(program, tmp_path_factory):
    """A folder with npm's packages of the runtime."""
    if not os.environ.get("MALT_REF_TEST_INSTALL"):
        missing("downloads from npm: set MALT_REF_TEST_INSTALL")
    program("npm")
    runtime.pack(folder := str(tmp_path_factory.mktemp("runtime")))
    return folder


@pytest.fixture(scope="session")
def page(packed, tmp_path_factory):
    """The address of the default lab page, which needs no network."""
    path = tmp_path_factory.mktemp("page") / "lab.html"
    assert main(["lab", "--runtime", packed, "--no-open", "-o", str(path)]) == 0
    assert path.stat().st_size < 15e6
    return path.as_uri()


@pytest.fixture(params=ENGINES if THOROUGH else ENGINES[:1])
def browser(request, packed, program, tmp_path, monkeypatch):
    """A `Visit` in a new browser, which has no page open yet."""
    if not find_spec("selenium"):
        missing("needs the package selenium")
    from tests.lab.browsers import Visit, started

    monkeypatch.chdir(tmp_path)
    (downloads := tmp_path / "downloads").mkdir()
    with started(request.param, program, downloads) as driver:
        yield (visit := Visit(driver, downloads))
        assert visit.run("return window.errors") == []


@pytest.fixture
def lab(browser, page):
    """A `Visit` of the default page."""
    browser.open(page)
    return browser


@pytest.fixture
def own_page(cli, packed, tmp_path):
    """`own_page("--hints", "none")` writes a page with these flags, and returns its address."""

    def write(*flags):
        status, _, err = cli("lab", "--runtime", packed, "-o", tmp_path / "own.html", *flags)
        assert status == 0, err
        return (tmp_path / "own.html").as_uri()

    return write
