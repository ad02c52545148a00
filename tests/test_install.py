"""The package works once installed, away from the checkout, and from a clone with nothing else."""

import os
import shutil
import subprocess
import sys
import venv

import pytest

from tests.conftest import missing
from tests.pages import PROJECT

ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, env=ENVIRONMENT, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_the_demo_needs_only_the_standard_library():
    shown = run(sys.executable, "-S", "-m", "malt_ref", "demo", cwd=PROJECT)
    assert "LA+" in shown
    assert float(shown.partition("LAS")[2].partition(";")[0]) > 75


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_install_works_outside_the_checkout(source, tmp_path, program):
    if not os.environ.get("MALT_REF_TEST_INSTALL"):
        missing("downloads from the package index: set MALT_REF_TEST_INSTALL")
    venv.create(tmp_path / "env", symlinks=os.name != "nt")
    scripts = str(tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin"))
    pip = [sys.executable, "-m", "pip", "--python", shutil.which("python", path=scripts)]
    if source == "wheel":
        run(sys.executable, "-m", "build", "--outdir", tmp_path, PROJECT, cwd=tmp_path)
        [target] = tmp_path.glob("*.whl")
    else:
        program("git")
        target = f"git+{PROJECT.resolve().as_uri()}"
    run(*pip, "install", "--no-compile", target, cwd=tmp_path)
    installed = run(*pip, "list", "--format=freeze", cwd=tmp_path).split()
    assert [line.partition("==")[0] for line in installed] == ["graphviz", "malt-ref"]

    def malt_ref(*words):
        return run(shutil.which("malt-ref", path=scripts), *words, cwd=tmp_path)

    [package] = (tmp_path / "env").glob("[lL]ib/**/site-packages/malt_ref")
    assert (package / "py.typed").exists()
    news = package / "data/samples/economic-news.conllu"
    assert "LAS" in malt_ref("demo")
    assert len(malt_ref("instances", news, "--features", "phi5").splitlines()[0].split("\t")) == 15
    malt_ref("draw", news, "--system", "arc-eager", "-o", "steps.html")
    assert "addEventListener" in (tmp_path / "steps.html").read_text(encoding="utf-8")

    assert "lab/main.js" in malt_ref("lab", "-o", "-")
    assert malt_ref("tutorials").startswith("Wrote 13 notebooks")
    assert malt_ref("check", "transitions", "--starter").split()[1] == "transitions.py"
    check = [shutil.which("malt-ref", path=scripts), "check", "transitions", "transitions.py"]
    done = subprocess.run(check, cwd=tmp_path, env=ENVIRONMENT, capture_output=True)
    assert done.returncode == 1
    assert b"initial is not written yet" in done.stdout
