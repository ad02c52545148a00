"""Detect the likely ways in which a student's code could get its answers from malt_ref."""

import os
import re
import sys
import traceback
from types import FrameType
from typing import Any

HERE = os.path.dirname(os.path.realpath(__file__))
PACKAGE = os.path.dirname(os.path.dirname(HERE))
PROCESS_EVENTS = ("subprocess.Popen", "os.system", "os.exec", "os.posix_spawn")
FORBIDDEN = "a solution may not use malt_ref, which contains the answers; remove that import"

Stack = list[tuple[FrameType, int]]  # frames with their lines, the innermost first


class Guard:
    """Stops a student's solution from using malt_ref, by raising ImportError when it tries.

    `stack` is the call stack of the first attempt. It is kept even if the solution catches the
    error.
    """

    stack: Stack | None = None

    def find_spec(self, name: str, path: object = None, target: object = None) -> None:
        """Refuse any import of malt_ref. Python calls this for each module that it looks for."""
        if name.partition(".")[0] == "malt_ref":
            self.refuse()

    def audit(self, event: str, arguments: tuple[Any, ...]) -> None:
        """Raise ImportError if the student's code opens malt_ref's source or runs it as a program.

        `event` and `arguments` come from Python's audit hook (`sys.addaudithook`). These two
        actions could use the package without an `import` statement. The files of this folder may be
        opened, because Python reads them to print a call stack.
        """
        if event == "open" and not isinstance(arguments[0], int):
            path = os.fsdecode(arguments[0])
            if path.endswith((".py", ".pyc")):
                folder = os.path.dirname(os.path.realpath(path))
                if folder != HERE and (folder + os.sep).startswith(PACKAGE + os.sep):
                    self.refuse()
        elif event in PROCESS_EVENTS and re.search(r"malt[-_]ref(?![-/\\\w])", str(arguments[:2])):
            self.refuse()

    def refuse(self) -> None:
        """Raise ImportError to refuse a use of malt_ref. Save the call stack of the first use."""
        self.stack = self.stack or list(traceback.walk_stack(sys._getframe()))
        raise ImportError(FORBIDDEN)


def unload_package() -> dict[str, Any]:
    """Remove malt_ref from `sys.modules`, so that the guard sees any import of it.

    Return the modules that were removed.
    """
    ours = [name for name in sys.modules if name.startswith("malt_ref")]
    return {name: sys.modules.pop(name) for name in ours}
