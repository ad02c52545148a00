"""Make a student's starter file from the solution.py of an assignment's folder.

Only the module's docstring, and the signature and docstring of each part, are copied.
"""

import ast
from pathlib import Path

from malt_ref.support.errors import MaltError, Place
from malt_ref.teaching.assignments.folder import public_functions


def make_starter(solution: Path, command: str) -> str:
    """Return the text of the starter file. `command` is the command that checks a solution."""
    tree = ast.parse(solution.read_bytes())
    first, _, rest = (ast.get_docstring(tree) or "").partition("\n\n")
    about = "\n\n".join(filter(None, [first, f"Check your work with:  {command}", rest]))
    functions = [_unwritten(function, solution) for function in public_functions(tree)]
    names = {n.id for f in functions for n in ast.walk(f) if isinstance(n, ast.Name)}
    imports = "\n".join(filter(None, (_needed_import(node, names) for node in tree.body)))
    top = "\n\n".join(filter(None, [ast.unparse(_with_docstring(about + "\n")), imports]))
    return "\n\n\n".join([top, *map(ast.unparse, functions)]) + "\n"


def _with_docstring(text: str) -> ast.Module:
    return ast.Module([ast.Expr(ast.Constant(text))], [])


def _unwritten(function: ast.FunctionDef, solution: Path) -> ast.FunctionDef:
    """Replace a function's code, but not its docstring, with `raise NotImplementedError`."""
    for default in filter(None, [*function.args.defaults, *function.args.kw_defaults]):
        if any(isinstance(node, ast.Name) for node in ast.walk(default)):
            cause = f"the default {ast.unparse(default)} uses a name that students will not have"
            raise MaltError(
                f"{cause}; write its value instead", Place(str(solution), default.lineno)
            )
    docstring = function.body[:1] if ast.get_docstring(function) else []
    function.body = [*docstring, *ast.parse("raise NotImplementedError").body]
    function.decorator_list = []
    return function


def _needed_import(node: ast.stmt, names: set[str]) -> str:
    """Return an import of those `names` that the statement imports, or "" if it imports none.

    These are the names that the type hints use.
    """
    if not isinstance(node, ast.Import | ast.ImportFrom):
        return ""
    node.names = [n for n in node.names if (n.asname or n.name).partition(".")[0] in names]
    return ast.unparse(node) if node.names else ""
