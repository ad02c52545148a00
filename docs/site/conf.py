"""Sphinx's settings. `build.py` prepares the pages, and runs Sphinx with these."""

from typing import Any, ClassVar

from pygments.lexer import RegexLexer
from pygments.token import Generic, Text
from sphinx.application import Sphinx
from sphinx.highlighting import lexers

import malt_ref

project = html_title = "malt-ref"
release = malt_ref.__version__

extensions = ["myst_parser", "sphinx.ext.autodoc"]
myst_heading_anchors = 4  # so that links to headings work as they do in the repository
smartquotes = False  # it would turn the -- of a flag into a dash

default_role = "code"  # docstrings put code between single backticks, as Markdown does
autodoc_member_order = "bysource"
autodoc_typehints = "none"  # most of the types are not public, so the page could not explain them
add_module_names = False
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_static_path = ["static"]
html_css_files = ["site.css"]
html_copy_source = html_show_copyright = html_use_index = False


class ConsoleLexer(RegexLexer):
    """Colours a terminal session. Pygments' own lexer takes a CoNLL-U comment for a command."""

    tokens: ClassVar = {"root": [(r"^\$ (.*\\\n)*.*\n", Generic.Prompt), (r".*\n", Text)]}


lexers["console"] = ConsoleLexer()


def drop_generated_docstring(*event: Any) -> None:
    """Remove a docstring that Python made up, as it does for the fields of a named tuple."""
    lines = event[-1]
    if lines and lines[0].startswith(("Alias for field number", "Call self as a function")):
        lines.clear()


def setup(app: Sphinx) -> None:
    app.connect("autodoc-process-docstring", drop_generated_docstring)
