"""An old Python, such as the 3.9 that macOS includes, gets a message that says what to install."""

import ast
import os
import shutil
import subprocess
import sys

import pytest

from tests.pages import PROJECT

NEEDS = "malt-ref needs Python 3.10 or later, but this is Python 3.9.6; install a newer one"


@pytest.fixture
def old_python(tmp_path):
    """Return a function that runs a Python which says that its version is 3.9.6."""
    pretence = "import sys; sys.version_info, sys.version = (3, 9, 6), '3.9.6 (Apple)'"
    (tmp_path / "sitecustomize.py").write_text(pretence)
    env = {**os.environ, "PYTHONPATH": str(tmp_path)}

    def run(*words):
        command = [sys.executable, *words]
        done = subprocess.run(command, cwd=PROJECT, env=env, capture_output=True, text=True)
        assert done.returncode == 1
        return done.stderr

    return run


def test_the_command_prints_only_the_message(old_python):
    assert old_python("-m", "malt_ref", "demo").startswith(NEEDS)


def test_an_import_fails_with_the_message(old_python):
    assert f"ImportError: {NEEDS}" in old_python("-c", "import malt_ref")


def test_the_tests_make_no_environment(old_python, tmp_path):
    (tmp_path / "tests").mkdir()
    assert old_python(shutil.copy(PROJECT / "tests/run.py", tmp_path / "tests")).startswith(NEEDS)
    assert not (tmp_path / ".venv").exists()


@pytest.mark.parametrize("file", ["malt_ref/__init__.py", "tests/run.py"])
def test_the_files_that_check_the_version_have_no_newer_syntax(file):
    assert ast.parse((PROJECT / file).read_bytes(), feature_version=(3, 7)).body
