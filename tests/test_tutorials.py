"""Each tutorial opens as a notebook, runs from top to bottom, and shows what it really gives."""

import re
from itertools import pairwise

import pytest

from tests.notebooks import BLOCK, TUTORIALS, run_tutorial
from tests.pages import PROJECT

each = pytest.mark.parametrize("path", TUTORIALS, ids=lambda path: path.stem)


@each
def test_a_tutorial_shows_what_its_cells_give(path, tmp_path, monkeypatch, program):
    if re.search(r"(?m)^\$ .* [|<>] ", path.read_text(encoding="utf-8")):
        program("bash")
    monkeypatch.chdir(tmp_path)  # with no data folder, as for a reader who has only installed it
    files = run_tutorial(path)
    assert any(file.suffix == ".svg" for file in files)
    for file, text in files.items():
        remedy = "run `python -m tests.notebooks`, and then reread the prose"
        assert file.read_text(encoding="utf-8") == text, f"{file.name} is out of date: {remedy}"


def test_each_tutorial_ends_with_a_link_to_the_next():
    for path, following in pairwise(TUTORIALS):
        last = path.read_text(encoding="utf-8").splitlines()[-1]
        assert last.startswith("Next: ") and following.name in last, path.name


def test_the_notebooks_hold_the_cells_that_were_run_and_no_copied_output(cli, tmp_path):
    nbformat = pytest.importorskip("nbformat")
    assert cli("tutorials", tmp_path).out.startswith(f"Wrote {len(TUTORIALS)} notebooks.")
    for path in TUTORIALS:
        notebook = nbformat.read(tmp_path / f"{path.stem}.ipynb", 4)
        nbformat.validate(notebook)
        blocks = BLOCK.finditer(path.read_text(encoding="utf-8"))
        cells = [cell.source + "\n" for cell in notebook.cells if cell.cell_type == "code"]
        saving = {None: ""}
        assert cells == [
            saving.get(block["file"], f"%%writefile {block['file']}\n") + block["code"]
            for block in blocks
            if block["code"]
        ]
        prose = "".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
        assert not re.search(r"!\[|```text|</?details", prose)
        links = re.findall(r"\]\((?!https:)(.*?)\)", prose)
        assert all((tmp_path / link).is_file() for link in links)


def test_a_notebook_with_work_in_it_is_left_alone(cli, tmp_path):
    (mine := tmp_path / f"{TUTORIALS[0].stem}.ipynb").write_text("mine")
    assert "skipped 1 that" in cli("tutorials", tmp_path).out
    assert mine.read_text() == "mine"
    assert cli("tutorials", mine).status == 2


@each
def test_no_output_is_shown_unchecked(path):
    rest = BLOCK.sub("", path.read_text(encoding="utf-8"))
    assert "```text" not in rest and "![" not in rest


def test_every_tutorial_is_listed_and_every_picture_used():
    index = (PROJECT / "tutorials/README.md").read_text(encoding="utf-8")
    assert re.findall(r"\]\((\d[\w-]+\.md)\)", index) == [path.name for path in TUTORIALS]
    texts = "".join(path.read_text(encoding="utf-8") for path in TUTORIALS)
    pictures = {path.name for path in (PROJECT / "tutorials/images").iterdir()}
    assert pictures == set(re.findall(r"\]\(images/(.*)\)", texts))
