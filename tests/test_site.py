"""What the documentation site holds. `.ci/run` builds it, with warnings as errors."""

import re
import runpy
from pathlib import Path
from types import SimpleNamespace

import pytest

import malt_ref
from tests.pages import PROJECT


@pytest.fixture(scope="module")
def site():
    pytest.importorskip("sphinx", reason="needs the docs extra")
    return SimpleNamespace(**runpy.run_path(str(PROJECT / "docs/site/build.py")))


def test_the_marking_guide_is_neither_published_nor_linked(site, tmp_path):
    assert Path("docs/teachers.md") in site.pages()
    assert Path("docs/marking.md") not in site.pages()
    assert not any("marking.md)" in site.copy_page(page, tmp_path) for page in site.pages())
    assert list(tmp_path.rglob("marking*")) == []


def test_the_api_page_has_every_name_that_the_package_exports(site):
    documented = re.findall(r"auto\w+:: (\w+)", site.api_page())
    assert set(malt_ref.__all__) <= set(documented)
