"""Split a student's code into Python statements, so that each one can be run, or fail, alone.

IPython's commands, such as `%time`, `!ls` and `len?`, are not Python. A line is taken for such a
command only if Python reports a syntax error there. So `% 2` inside brackets stays as it is.
"""

import ast
import re
import textwrap
import warnings
from collections.abc import Iterator
from typing import NamedTuple

from malt_ref.teaching.running.source import Source

MOST_REPAIRS = 200  # the most syntax errors that are handled in one cell
# The first lines of cells whose other lines are Python code to run.
PYTHON_CELL = re.compile(r"%%(?:time|capture|prun)\b.*|%%(?:writefile|file)\b.*?(\w+)\.py\W*")
# Each IPython command, and the Python code that replaces it.
COMMANDS = {
    r"((?:[\w, ]+=\s*)?)%time\s+(.+)": r"\1\2",
    r"%run\s+(?:-i\s+)?(?:\./)?(\w+)(?:\.py)?\s*": r"from \1 import *",
    r"([\w., ]+=\s*)[!%].*": r"\1[]",
    r"[!?].*|%+[A-Za-z].*|[\w.*]+\?+\s*|(?:pip|conda|cd|ls)\s+[\w./-].*": "pass",
}
# In an export from Colab, a cell that starts with %% is commented out.
COMMENTED_CELL = re.compile(r"(?m)^# Commented out IPython magic.*\n# %%.*(?:\n#.*)*")


class Statement(NamedTuple):
    """One top-level statement: its first line's number, its text, and its syntax tree.

    If the statement has a syntax error, `tree` is that error.
    """

    line: int
    text: str
    tree: ast.stmt | SyntaxError


def statements(source: Source, path: str) -> Iterator[Statement]:
    """Yield the top-level statements of a student's code. `path` is the file's name, for errors.

    A syntax error in a script is raised. In a notebook, it affects only its own statement.
    """
    lines_before = 0
    for cell in source.cells:
        code = COMMENTED_CELL.sub(_uncommented, _without_cell_command(cell))
        yield from _parse(code.split("\n"), lines_before, path, source.from_notebook)
        lines_before += cell.count("\n") + 1


def _without_cell_command(cell: str) -> str:
    """Return the Python code of a cell that may start with a command such as `%%time`.

    A cell in another language, such as `%%bash`, has none. The code under `%%writefile NAME.py` is
    run, and can then be imported as NAME. The line numbers do not change.
    """
    if not (found := re.match(r"(\s*)(%%.*)", cell)):
        indented = cell.lstrip("\n").startswith((" ", "\t"))
        return textwrap.dedent(cell) if indented else cell
    if not (python := PYTHON_CELL.fullmatch(found[2])):
        return ""
    alias = f"import sys; sys.modules[{python[1]!r}] = sys.modules[__name__]" if python[1] else ""
    return "\n" * found[1].count("\n") + alias + cell[found.end() :]


def _uncommented(cell: re.Match[str]) -> str:
    """Return the Python code of a cell that Colab has commented out, in as many lines."""
    lines = [line[2:] for line in cell[0].split("\n")[1:]]
    return "\n" + (_without_cell_command("\n".join(lines)) or "\n" * (len(lines) - 1))


def _parse(lines: list[str], lines_before: int, path: str, forgiving: bool) -> list[Statement]:
    """Return the statements of one cell, which has `lines_before` lines of other cells above it.

    If `forgiving` is set, a statement with a syntax error is returned too, instead of raising it.
    """
    found = []
    for _ in range(MOST_REPAIRS):
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                body = ast.parse("\n" * lines_before + "\n".join(lines), path).body
            break
        except SyntaxError as error:
            row = min(max((error.lineno or 0) - lines_before, 1), len(lines)) - 1
            if _replace_command(lines, row):
                continue
            if not forgiving:
                raise
            start, text = _remove_statement(lines, row, error)
            found.append(Statement(lines_before + start + 1, text, error))
    else:
        raise SyntaxError(f"this code has over {MOST_REPAIRS} syntax errors")
    for node in body:
        text = "\n".join(lines[node.lineno - lines_before - 1 : node.end_lineno - lines_before])  # type: ignore[operator]
        found += (Statement(node.lineno, text, each) for each in _single_imports(node))
    return sorted(found, key=lambda statement: statement.line)


def _replace_command(lines: list[str], row: int) -> bool:
    """If `lines[row]` is an IPython command, replace it with Python code and return True."""
    command = lines[row].lstrip()
    for pattern, python in COMMANDS.items():
        if found := re.fullmatch(pattern, command):
            end = row
            while lines[end].endswith("\\") and end + 1 < len(lines):
                end += 1
            indent = lines[row][: -len(command)]
            lines[row : end + 1] = [indent + found.expand(python), *[""] * (end - row)]
            return True
    return False


def _remove_statement(lines: list[str], row: int, error: SyntaxError) -> tuple[int, str]:
    """Blank the top-level statement that has an error in `lines[row]`. Return its row and text.

    The code cannot be parsed, so a statement is taken to start at each line that is not indented.
    """
    starts = [k for k, line in enumerate(lines) if re.match(r"[^\s#)\]}]", line)]
    if error.msg.startswith("expected an indented block") and row in starts[1:]:
        row -= 1  # Python reports the line after the empty block
    start = max((k for k in starts if k <= row), default=0)
    end = min((k for k in starts if k > row), default=len(lines))
    text = "\n".join(lines[start:end])
    lines[start:end] = [""] * (end - start)
    return start, text


def _single_imports(node: ast.stmt) -> Iterator[ast.stmt]:
    """Split `import a, b` into two statements, so that one can succeed if the other fails."""
    if isinstance(node, ast.Import):
        yield from (ast.copy_location(ast.Import([name]), node) for name in node.names)
    elif isinstance(node, ast.ImportFrom):
        for name in node.names:
            yield ast.copy_location(ast.ImportFrom(node.module, [name], node.level), node)
    else:
        yield node
