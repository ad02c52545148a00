"""Runs the Python files that a user names on the command line, and finds errors' lines in them.

Only `cli` calls `run` with a new file, so a model file or a plan can never cause code to run. A
worker process runs the same files again, so that it can receive the objects that they define.
"""

import os
import sys
import traceback
from importlib.util import find_spec
from pathlib import Path
from types import CodeType, ModuleType
from typing import NamedTuple

from malt_ref.support.errors import MaltError, Place


class UserFile(NamedTuple):
    """A user's Python file: its name as typed, its full path, and the name of its module."""

    typed: str
    path: str
    module: str


files: dict[str, UserFile] = {}  # those that have been run, by path
compiled: dict[str, CodeType] = {}  # the code of each, by path


def run(file: str) -> ModuleType:
    """Run a user's Python file, and return it as a module. A file is run only once."""
    path = os.path.abspath(file)
    if path not in files:
        run_as(UserFile(file, path, _free_name(Path(path))))
    return sys.modules[files[path].module]


def run_as(file: UserFile) -> None:
    """Run a user's file as the module `file.module`. It can import the files beside it."""
    if (folder := os.path.dirname(file.path)) not in sys.path:
        sys.path.append(folder)
    files[file.path] = file
    module = sys.modules[file.module] = ModuleType(file.module)
    module.__file__ = file.path
    try:
        code = compile(Path(file.path).read_bytes(), file.path, "exec", dont_inherit=True)
        compiled[file.path] = code
        exec(code, vars(module))
    except (Exception, SystemExit) as error:
        raise located(error) or MaltError(describe(error), Place(file.typed)) from None


def forget() -> None:
    """Forget the files that have been run, so that a later command runs their newest text."""
    for file in files.values():
        sys.modules.pop(file.module, None)
    files.clear()


def with_imports(path: str) -> list[Path]:
    """Return the path of a user's file, and those of the imported Python files beside it."""
    found = (getattr(module, "__file__", None) for module in list(sys.modules.values()))
    beside = {Path(f) for f in found if f and os.path.dirname(f) == os.path.dirname(path)}
    return sorted({Path(path), *beside})


def located(error: BaseException) -> MaltError | None:
    """Return an error that points to the user's line that raised an exception, or None if none did.

    That is the innermost line of the traceback in a user's file, or in a file beside one.
    """
    if isinstance(error, RuntimeError) and isinstance(error.__cause__, StopIteration):
        error = error.__cause__
    folders = {os.path.dirname(file.path): os.path.dirname(file.typed) for file in files.values()}
    for path, line in reversed(traceback_lines(error)):
        folder, name = os.path.split(path)
        if folder in folders:
            typed = files[path].typed if path in files else os.path.join(folders[folder], name)
            return MaltError(f"{describe(error)}; fix this line", Place(typed, line))
    return None


def traceback_lines(error: BaseException) -> list[tuple[str, int | None]]:
    """Return the file and line of each call that led to an exception, the innermost last."""
    lines = [(f.filename, f.lineno) for f in traceback.extract_tb(error.__traceback__)]
    return lines + (
        [(error.filename or "", error.lineno)] if isinstance(error, SyntaxError) else []
    )


def describe(error: BaseException) -> str:
    """Return a short description of an exception."""
    if isinstance(error, MaltError):
        return str(error)
    if isinstance(error, NotImplementedError):
        return f"{traceback.extract_tb(error.__traceback__)[-1].name} is not written yet"
    return traceback.format_exception_only(error)[-1].strip()


def is_from_user_code(error: BaseException) -> bool:
    """Return whether an exception came through code outside malt-ref and the standard library."""
    modules = (f.f_globals.get("__name__", "") for f, _ in traceback.walk_tb(error.__traceback__))
    ours = {"malt_ref", *sys.stdlib_module_names}
    return any(module.partition(".")[0] not in ours for module in modules)


def _free_name(path: Path) -> str:
    """Return a name for a file's module: the file's own name, unless another module has that."""
    name = path.stem.replace(".", "_")
    while name in sys.modules or ((spec := find_spec(name)) and spec.origin != str(path)):
        name = f"own_{name}"
    return name
