"""Every example in the docs and in `--help` is run, and every link leads somewhere."""

import re
import subprocess
import sys
from importlib import import_module

import pytest

from malt_ref.cli import COMMANDS
from tests import glossary
from tests.copies import PackageCopy
from tests.pages import FENCE, PROJECT, anchor_of, furnish, run_commands, run_page

PAGES = [*sorted(PROJECT.glob("*.md")), *sorted((PROJECT / "docs").rglob("*.md"))]
ALL_PAGES = [*PAGES, *(PROJECT / "tutorials").rglob("*.md"), *(PROJECT / "data").rglob("*.md")]
RUN = ("sh", "console", "python", "pycon")
NEEDS = {"recipes.md": ("nltk", "conllu", "sklearn"), "pictures.md": ("graphviz",)}


def short(path):
    return str(path.relative_to(PROJECT))


def blocks(page):
    return FENCE.findall(page.read_text(encoding="utf-8"))


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    furnish(tmp_path)
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if any(b[1] in RUN for b in blocks(page))], ids=short
)
def test_a_page_does_what_it_says(page, scratch, program):
    for package in NEEDS.get(page.name, ()):
        pytest.importorskip(package)
        if package == "graphviz":
            program("dot")
    if any(re.search(r" [|<>] ", body) for _, language, _, body in blocks(page) if language in RUN):
        program("bash")
    assert run_page(page) > 0


def test_the_example_of_each_command_runs(scratch, program):
    program("bash")
    examples = {name: import_module(f"malt_ref.cli.{name}").EXAMPLE for name in COMMANDS}
    assert all(f"malt-ref {name}" in example for name, example in examples.items())
    lines = dict.fromkeys("\n".join(examples.values()).splitlines())
    need_dot = [line for line in lines if "--layout lattice" in line]
    run_commands("\n".join(line for line in lines if line not in need_dot))
    program("dot")  # without it, only the remaining examples are skipped
    run_commands("\n".join(need_dot))


@pytest.mark.parametrize("name", COMMANDS)
def test_help_shows_the_example(cli, name):
    status, out, _ = cli(name, "--help")
    assert status == 0
    assert f"malt-ref {name}" in out.partition("example:")[2]


def test_help_needs_no_heavy_import():
    heavy = {"graphviz", "multiprocessing", "concurrent.futures", "distributed"}
    code = "from malt_ref.cli import *; [*map(command_parser, COMMANDS)]; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=PROJECT, text=True).split()
    assert heavy & set(loaded) == set()


@pytest.mark.parametrize("page", ALL_PAGES, ids=short)
def test_links_lead_somewhere(page):
    prose = re.sub(r"`[^`\n]*`", "", FENCE.sub("", page.read_text(encoding="utf-8")))
    broken = []
    for target in re.findall(r"\]\((?!https?:)([^)\s]+)\)", prose):
        file, _, anchor = target.partition("#")
        path = page.parent / file if file else page
        if not path.exists() or (anchor and anchor not in anchors(path)):
            broken.append(target)
    assert broken == []


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return [anchor_of(heading) for heading in headings]


@pytest.mark.parametrize("page", glossary.PAGES, ids=short)
def test_the_first_use_of_each_term_links_to_the_glossary(page):
    remedy = "run `python -m tests.glossary`, and read what it linked"
    assert page.read_text(encoding="utf-8") == glossary.linked(page), remedy


def test_every_page_is_listed():
    for index, prefix in (PROJECT / "README.md", "docs/"), (PROJECT / "docs/inside/README.md", ""):
        text, pages = index.read_text(encoding="utf-8"), (index.parent / prefix).glob("*.md")
        assert [p.name for p in pages if p != index and f"({prefix}{p.name})" not in text] == []


def test_each_definition_is_where_a_page_says():
    text = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    rows = re.findall(r"\[`([\w.]+)(?<!\.py)`\]\([./]*(malt_ref/[\w/]+)\.py\)", text)
    assert len(rows) > 60
    for name, file in rows:
        found = import_module(file.replace("/", ".").removesuffix(".__init__"))
        for part in name.split("."):
            found = getattr(found, part)


@pytest.mark.parametrize(
    "page", [page for page in ALL_PAGES if any(b[1] == "diff" for b in blocks(page))], ids=short
)
def test_an_edit_has_the_effect_that_its_page_says(page, tmp_path):
    before, diff, after = re.split(
        r"```diff\n(.*?)```", page.read_text(encoding="utf-8"), flags=re.S
    )
    command = re.findall(r"demo --quick[\w -]*", before)[-1].split()
    file, old, new = (line[1:] for line in diff.splitlines())
    copy = PackageCopy(tmp_path)
    scores = re.findall(r"LAS (\S+);", copy.run(*command).stdout)
    copy.edit(file.removeprefix("-- malt_ref/"), old, new)
    scores += re.findall(r"LAS (\S+);", copy.run(*command).stdout)
    after = re.sub(r"\[LAS\]\([^)]*\)", "LAS", after)  # it may link to the glossary
    assert f"LAS goes from {' to '.join(scores)}" in after and len(set(scores)) == 2
