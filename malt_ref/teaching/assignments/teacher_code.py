"""Run the Python files of an assignment's folder, and report their errors by file and line."""

import os
import signal
import sys
import threading
import traceback
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stdout
from pathlib import Path
from types import ModuleType
from typing import Any

from malt_ref.support import overwrites
from malt_ref.support.errors import MaltError, Place
from malt_ref.support.user_files import traceback_lines
from malt_ref.teaching.running.solution import UNEVALUATED_HINTS

PATIENCE = 10  # seconds for one step of a teacher's code, such as making one test case


def run_file(path: Path) -> ModuleType:
    """Run a Python file, and return it as a module that has the file's name."""
    overwrites.use(path, overwrites.READ)
    module = sys.modules[path.stem] = ModuleType(path.stem)
    module.__file__ = os.path.abspath(path)
    with errors_reported(path):
        exec(compile(path.read_bytes(), module.__file__, "exec", UNEVALUATED_HINTS), vars(module))
    return module


@contextmanager
def own_modules(folder: Path, importable: bool = True) -> Iterator[None]:
    """Forget the modules of this folder after the block, since another folder has the same names.

    If `importable` is set, the folder's files can import each other in the block.
    """
    home, before = os.path.abspath(folder), (sys.path[:], sys.dont_write_bytecode)
    names = {file.stem for file in folder.glob("*.py")} - sys.stdlib_module_names
    displaced = {name: sys.modules.pop(name) for name in names & sys.modules.keys()}
    others = [entry for entry in sys.path if os.path.abspath(entry) != home]
    sys.path[:], sys.dont_write_bytecode = [home, *others] if importable else others, True
    try:
        yield
    finally:
        sys.path[:], sys.dont_write_bytecode = before
        for name in names:
            sys.modules.pop(name, None)
        sys.modules.update(displaced)


@contextmanager
def errors_reported(path: Path, line: int | None = None, doing: str = "") -> Iterator[None]:
    """Turn an exception in the block into an error that names a line in the folder of `path`.

    If no such line was running, the error names `path` and `line`. `doing` is put before the cause.
    What the block prints goes to standard error, so that it cannot get into a sheet of marks.
    """
    try:
        with redirect_stdout(sys.stderr):
            yield
    except (Exception, SystemExit) as error:
        home, place = os.path.abspath(path.parent), Place(str(path), line)
        for file, number in traceback_lines(error):
            if os.path.dirname(file) == home:
                place = Place(str(path.with_name(os.path.basename(file))), number)
        cause = traceback.format_exception_only(error)[-1].strip()
        raise MaltError(f"{doing}{cause}; fix this line", place) from None


@contextmanager
def time_limited() -> Iterator[None]:
    """Raise TimeoutError in the block if it takes too long. Only the main thread is limited."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return

    def stop(*_: Any) -> None:
        raise TimeoutError(f"still running after {PATIENCE} seconds, perhaps in an endless loop")

    with ExitStack() as after:
        if sys.platform == "win32":  # it has no timer signal, so a thread sends another signal
            after.callback(signal.signal, signal.SIGTERM, signal.signal(signal.SIGTERM, stop))
            timer = threading.Timer(PATIENCE, signal.raise_signal, [signal.SIGTERM])
            timer.start()
            after.callback(timer.join)
            after.callback(timer.cancel)
        else:
            after.callback(signal.signal, signal.SIGALRM, signal.signal(signal.SIGALRM, stop))
            earlier = signal.setitimer(signal.ITIMER_REAL, PATIENCE)
            after.callback(signal.setitimer, signal.ITIMER_REAL, *earlier)
        yield
