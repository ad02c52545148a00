"""Load a user's own transition system, given as `--system FILE.py:CLASS`.

This is the only code that runs a file as a system. It is in `cli` so that only a command line can
name code to run. A model file or an experiment plan never can.
"""

import importlib.util
import os
import sys
import traceback
from pathlib import Path
from types import ModuleType

from malt_ref.graph import Sentence, Word
from malt_ref.support import overwrites
from malt_ref.support.errors import MaltError, Place
from malt_ref.systems import Config, Move, TransitionSystem, get_system

_loaded: dict[str, str] = {}  # maps each loaded file's full path to the name that the user typed


def system_named(name: str) -> TransitionSystem | str:
    """Load and return the user's system if `name` is FILE.py:CLASS. Otherwise return `name`."""
    file, _, cls = name.rpartition(":")
    if name.endswith(".py"):
        raise MaltError(
            f"name the class too: write it after the file, as in --system {name}:MySystem"
        )
    if not file.endswith(".py"):
        return name
    module = _module(file)
    if not hasattr(module, cls):
        own = (
            n for n, v in vars(module).items() if getattr(v, "__module__", "") == module.__name__
        )
        raise MaltError(
            f"there is no class {cls!r}; this file defines {', '.join(own) or 'none'}", Place(file)
        )
    found = getattr(module, cls)
    try:
        system = get_system(found)
        if "name" not in getattr(found, "__dict__", {}):  # do not inherit the parent's name
            vars(system)["name"] = cls
        _check_types(system)
    except Exception as error:
        raise as_user_error(error, file) from None
    return system


def own_code() -> list[Path]:
    """Return the paths of the user's --system file and of the imported Python files beside it."""
    folder = Path([*_loaded][-1]).parent
    files = (getattr(module, "__file__", None) for module in list(sys.modules.values()))
    return sorted({Path(f) for f in [*_loaded, *files] if f and Path(f).parent == folder})


def as_user_error(error: BaseException, name: str) -> MaltError:
    """Convert an exception from the user's system into a `MaltError` for the user.

    The error points to the innermost line of the traceback that is in the user's file. If there is
    no such line, it points to `name`.
    """
    frames = [(f.filename, f.lineno) for f in traceback.extract_tb(error.__traceback__)]
    frames += [(error.filename or "", error.lineno)] if isinstance(error, SyntaxError) else []
    for file, line in reversed(frames):
        if file in _loaded:
            return MaltError(f"{_error_text(error)}; fix this line", Place(_loaded[file], line))
    cause = error.cause if isinstance(error, MaltError) else _error_text(error)
    return MaltError(
        f"{cause}; docs/systems.md says what a transition system must define", Place(name)
    )


def _error_text(error: BaseException) -> str:
    """Return a one-line description of an exception."""
    if isinstance(error, NotImplementedError):
        return f"{traceback.extract_tb(error.__traceback__)[-1].name} is not written yet"
    return traceback.format_exception_only(error)[-1].strip()


def _module(file: str) -> ModuleType:
    """Run the user's Python file, and return it as a module."""
    path = os.path.abspath(file)
    if not os.path.isfile(path):
        raise MaltError("there is no such file; --system takes FILE.py:CLASS", Place(file))
    overwrites.use(path, overwrites.READ)
    # Name the module after the file, and add its folder to `sys.path`, so that the worker processes
    # of --jobs can import it too. If another module has that name, add a prefix.
    name, folder = Path(path).stem, os.path.dirname(path)
    taken = getattr(sys.modules[name], "__file__", "") if name in sys.modules else None
    if name in sys.stdlib_module_names or taken not in (None, *_loaded):
        name = f"own_{name}"
    if folder not in sys.path:
        sys.path.append(folder)
    _loaded.pop(path, None)
    _loaded[path] = file
    spec = importlib.util.spec_from_file_location(name, path)
    assert spec
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    try:
        exec(compile(Path(path).read_bytes(), path, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        raise as_user_error(error, file) from None
    return module


def _check_types(system: TransitionSystem) -> None:
    """Try the system on a two-word sentence, and raise an error if it returns the wrong types.

    Without this check, the mistake would cause a confusing error much later.
    """
    if isinstance(system.kinds, str) or not system.kinds:
        raise MaltError(
            "the system's class must set `kinds` to a tuple of its kinds of move, such as ('SH', "
            "'LA', 'RA')"
        )
    agenda = [system.initial(Sentence((Word("word"),) * 2))]
    for c in agenda:
        if not isinstance(c, Config):
            raise MaltError(f"`initial` and `effect` must return a Config, not {c!r}")
        if not isinstance(c.stack, tuple) or not isinstance(c.buffer, tuple):
            raise MaltError("the stack and the buffer of a Config must be tuples")
        if len(agenda) < 100:
            agenda += (system.effect(c, Move(kind)) for kind in system.legal(c))
