"""Build the documentation site: `python docs/site/build.py [FOLDER]`. Any warning is an error.

The Markdown pages are written to be read in the repository, so they hold nothing for Sphinx. This
script copies them to a temporary folder and adds what the site needs: the navigation, an API page
made from the docstrings, a page for each source file that is linked to, and the lab.
"""

import argparse
import os
import re
import shutil
import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from pydoc import locate

from sphinx.cmd.build import build_main

from malt_ref.cli import main as malt_ref

HERE = Path(__file__).resolve().parent
PROJECT = HERE.parents[1]
README, API, LAB = Path("README.md"), Path("docs/api.md"), Path("docs/lab.md")
MARKING_GUIDE = Path("docs/marking.md")  # it has model answers, so it is not published

# A code block or a code span, which is left alone; or else a link to a file of the project.
LINK = re.compile(
    r"^```.*?^```$|`[^`\n]*`|(?P<image>!?)\[(?P<text>(?:`[^`\n]*`|[^\[\]`])*)\]"
    r"\((?!https?:)(?P<file>[^)#\s]+)(?P<anchor>#[^)]*)?\)",
    re.MULTILINE | re.DOTALL,
)
LANGUAGES = {".py": "python", ".ini": "ini", ".toml": "toml", ".yml": "yaml"}


def pages() -> list[Path]:
    """Return the Markdown files that the site holds, relative to the project."""
    patterns = "README.md", "CONTRIBUTING.md", "docs/**/*.md", "tutorials/**/*.md", "data/**/*.md"
    found = (path.relative_to(PROJECT) for pattern in patterns for path in PROJECT.glob(pattern))
    return sorted(set(found) - {MARKING_GUIDE})


def site_path(file: Path) -> Path:
    """Return the path of the site's page for a file or folder of the project."""
    if file == README:
        return Path("index.md")
    if file.suffix == ".md":
        return file
    return Path("source", *(part.lstrip(".") for part in f"{file.as_posix()}.md".split("/")))


def target(page: Path, link: re.Match[str]) -> Path:
    return Path(os.path.normpath(page.parent / link["file"]))


def relative(file: Path, page: Path) -> str:
    """Return the address of a file's page, as seen from another page."""
    return Path(os.path.relpath(site_path(file), site_path(page).parent)).as_posix()


def write(folder: Path, path: Path, text: str) -> None:
    (folder / path).parent.mkdir(parents=True, exist_ok=True)
    (folder / path).write_text(text, encoding="utf-8")


def copy_page(page: Path, folder: Path) -> str:
    """Copy the pictures and source files that a page links to. Return its text for the site."""

    def relinked(link: re.Match[str]) -> str:
        if not link["file"]:
            return link[0]
        file = target(page, link)
        if link["image"]:
            (folder / file).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(PROJECT / file, folder / file)
            return link[0]
        if file == MARKING_GUIDE:
            return f"{link['text']} (`{file.as_posix()}`, in the repository only)"
        if file.suffix != ".md":
            write_source_page(file, folder)
        return f"[{link['text']}]({relative(file, page)}{link['anchor'] or ''})"

    return LINK.sub(relinked, (PROJECT / page).read_text(encoding="utf-8"))


def write_source_page(file: Path, folder: Path) -> None:
    """Write a page that shows a source file, or that lists the files of a folder."""
    if (PROJECT / file).is_dir():
        body = ""
        for path in sorted((PROJECT / file).iterdir()):
            if path.suffix in (".py", ".fspec") or (path / "__init__.py").exists():
                write_source_page(file / path.name, folder)
                body += f"- [`{path.name}`]({relative(file / path.name, file)})\n"
            elif path.name != "__pycache__":
                body += f"- `{path.name}`\n"
    else:
        source = (PROJECT / file).read_text(encoding="utf-8")
        body = f"````````{LANGUAGES.get(file.suffix, 'text')}\n{source}\n````````\n"
    header = "---\norphan: true\nnosearch: true\nhide-toc: true\n---\n"
    write(folder, site_path(file), f"{header}# `{file.as_posix()}`\n\n{body}")


def toctree(entries: list[str], caption: str = "") -> str:
    options = f":hidden:\n:caption: {caption}" if caption else ":hidden:"
    return "\n\n```{toctree}\n" + options + "\n\n" + "\n".join(entries) + "\n```\n"


def navigation(published: list[Path]) -> dict[Path, str]:
    """Return the `toctree` to add to each page that has other pages under it.

    The sections are the rows of the README's table of pages. A page that is not in that table goes
    under the README of its own folder, or of the folder above.
    """
    added: dict[Path, str] = defaultdict(str)
    placed = {README}

    def add(parent: Path, text: str, caption: str = "") -> None:
        links = {target(parent, x): x["text"] for x in LINK.finditer(text) if x["file"]}
        children = [file for file in links if file in published and file not in placed]
        if caption:
            entries = [f"{links[file]} <{relative(file, parent)}>" for file in children]
        else:
            children = [file for file in children if parent.parent in file.parents]
            deeper = [file for file in children if file.parent != parent.parent]
            children = [x for x in children if x not in deeper] + sorted(deeper, key=links.get)
            entries = [relative(file, parent) for file in children]
        if API in children:
            entries.insert(children.index(API) + 1, "docs/functions")
        placed.update(children)
        if entries:
            added[parent] += toctree(entries, caption)

    table = (PROJECT / README).read_text(encoding="utf-8").partition("\n## Pages\n")[2]
    for caption, row in re.findall(r"^\| (.*?) \| (.*) \|$", table, re.MULTILINE):
        add(README, row, caption)
    for page in published:
        if page.name == README.name and page != README:
            add(page, (PROJECT / page).read_text(encoding="utf-8"))
    return added


def api_page() -> str:
    """Return a page that shows the docstrings of the public names, and of no others."""
    lines = (PROJECT / "tests/surface.txt").read_text(encoding="utf-8").splitlines()
    names = [line.rpartition(".") for line in lines if re.fullmatch(r"\w+(\.\w+)+", line)]
    members = defaultdict(list)
    for owner, _, name in names:
        members[owner].append(name)
    text = (
        "Functions and classes\n=====================\n\n"
        "This page is made from the docstrings. :doc:`api` is a shorter overview.\n\n"
    )
    for module in (owner for owner in list(members) if owner.startswith("malt_ref")):
        text += f"{module}\n{'-' * len(module)}\n\n.. currentmodule:: {module}\n\n"
        for name in sorted(members[module], key=lambda name: (name[0].isupper(), name)):
            kind = "class" if isinstance(locate(f"{module}.{name}"), type) else "function"
            # Users get objects such as a `Model` from a function, so their arguments are hidden.
            hidden = members[name] and not any(x.startswith(f"{module}.{name} ") for x in lines)
            text += f".. auto{kind}:: {name}{'()' if hidden else ''}\n"
            if members[name]:
                text += f"   :members: {', '.join(members[name])}\n   :undoc-members:\n"
            text += "\n"
    return text


def with_lab_button(text: str, page: Path) -> str:
    """Return a page with a link to the lab under its title."""
    address = "../" * (len(page.parts) - 1) + "lab.html"
    button = f'<p><a class="lab" href="{address}">Open the lab</a> to parse in your browser.</p>'
    return text.replace("\n", f"\n\n{button}\n", 1)


def build(site: Path) -> int:
    """Write the site into a folder, and return the exit status."""
    published = pages()
    toctrees = navigation(published)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "pages")
        for page in published:
            text = copy_page(page, folder) + toctrees[page]
            if page in (README, LAB):
                text = with_lab_button(text, page)
            write(folder, site_path(page), text)
        write(folder, Path("docs/functions.rst"), api_page())
        options = "--fail-on-warning", "--quiet", "--conf-dir", HERE, "-d", Path(scratch, "cache")
        status = build_main([*map(str, (*options, folder, site))])
    return status or malt_ref(["lab", "--no-open", "-o", str(site / "lab.html")])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Build the documentation site.")
    parser.add_argument("folder", nargs="?", default="build/site", help="(default: build/site)")
    sys.exit(build(Path(parser.parse_args().folder)))
