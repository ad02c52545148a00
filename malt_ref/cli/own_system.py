"""`--system FILE.py:CLASS`. This is the one place that runs a file as a system.

It is in `cli` so that only a command line can name code to run, and never a model or a plan.
"""

import importlib.util
import os
import sys
import traceback
from pathlib import Path
from types import ModuleType

from malt_ref.graph import Sentence, Word
from malt_ref.support import spared
from malt_ref.support.errors import MaltError, Place
from malt_ref.systems import Config, Move, TransitionSystem, get_system

_loaded: dict[str, str] = {}  # each file by its full path, and as the user spelt it


def system_named(name: str) -> TransitionSystem | str:
    """The user's own system, if the name is that of a file. Any other name stays as it is."""
    file, _, cls = name.rpartition(":")
    if name.endswith(".py"):
        raise MaltError(f"name the class too, as in --system {name}:MySystem")
    if not file.endswith(".py"):
        return name
    module = _module(file)
    if not hasattr(module, cls):
        own = (
            n for n, v in vars(module).items() if getattr(v, "__module__", "") == module.__name__
        )
        raise MaltError(
            f"there is no class {cls!r}; this has {', '.join(own) or 'none'}", Place(file)
        )
    found = getattr(module, cls)
    try:
        system = get_system(found)
        if "name" not in getattr(found, "__dict__", {}):  # or it would pass for its parent
            vars(system)["name"] = cls
        _try(system)
    except Exception as error:
        raise explained(error, file) from None
    return system


def own_code() -> list[Path]:
    """The file that was named last, and those beside it that have been imported."""
    folder = Path([*_loaded][-1]).parent
    files = (getattr(module, "__file__", None) for module in list(sys.modules.values()))
    return sorted({Path(f) for f in [*_loaded, *files] if f and Path(f).parent == folder})


def explained(error: BaseException, name: str) -> MaltError:
    """An exception as a fault of the user's own file, at its line if it passed through one."""
    frames = [(f.filename, f.lineno) for f in traceback.extract_tb(error.__traceback__)]
    frames += [(error.filename or "", error.lineno)] if isinstance(error, SyntaxError) else []
    for file, line in reversed(frames):
        if file in _loaded:
            return MaltError(f"{_said(error)}; mend this line", Place(_loaded[file], line))
    cause = error.cause if isinstance(error, MaltError) else _said(error)
    return MaltError(f"{cause}; see what docs/systems.md asks of a system", Place(name))


def _said(error: BaseException) -> str:
    if isinstance(error, NotImplementedError):
        return f"{traceback.extract_tb(error.__traceback__)[-1].name} is not written yet"
    return traceback.format_exception_only(error)[-1].strip()


def _module(file: str) -> ModuleType:
    path = os.path.abspath(file)
    if not os.path.isfile(path):
        raise MaltError("there is no such file; --system takes FILE.py:CLASS", Place(file))
    spared.use(path, spared.READ)
    # Under its own name, and with its folder on the path, the workers of --jobs can import it too.
    name, folder = Path(path).stem, os.path.dirname(path)
    taken = getattr(sys.modules[name], "__file__", "") if name in sys.modules else None
    name = "own_" * (name in sys.stdlib_module_names or taken not in (None, *_loaded)) + name
    sys.path += [folder] * (folder not in sys.path)
    _loaded.pop(path, None)
    _loaded[path] = file
    spec = importlib.util.spec_from_file_location(name, path)
    assert spec
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    try:
        exec(compile(Path(path).read_bytes(), path, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        raise explained(error, file) from None
    return module


def _try(system: TransitionSystem) -> None:
    """A wrong kind of answer would otherwise fail far from its cause."""
    if isinstance(system.kinds, str) or not system.kinds:
        raise MaltError("give it `kinds`, a tuple such as ('SH', 'LA', 'RA')")
    agenda = [system.initial(Sentence((Word("word"),) * 2))]
    for c in agenda:
        if not isinstance(c, Config):
            raise MaltError(f"`initial` and `effect` must return a Config, not {c!r}")
        if not isinstance(c.stack, tuple) or not isinstance(c.buffer, tuple):
            raise MaltError("the stack and the buffer must be tuples")
        if len(agenda) < 100:
            agenda += (system.effect(c, Move(kind)) for kind in system.legal(c))
