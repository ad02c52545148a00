"""Write commands and keys in messages so that they are right for the user's operating system."""

import os
import re
import shlex
import shutil
import sys

WINDOWS = sys.platform == "win32"
END_OF_INPUT = "Ctrl-Z and then Enter" if WINDOWS else "Ctrl-D"


def quoted(argument: str) -> str:
    """Return an argument of a command as the user must type it, with quotes if it needs them.

    Double quotes are used where possible, since Windows's Command Prompt has no single quotes.

    >>> print(quoted("övning/1.py"), quoted("my class"), quoted("{group}/{student}"))
    övning/1.py "my class" "{group}/{student}"
    """
    if re.fullmatch(r"[\w+=:./\\-]+" if WINDOWS else r"[\w+=:./-]+", argument):
        return argument
    if WINDOWS:  # a backslash before the closing quote must be doubled
        return '"' + re.sub(r"\\+$", r"\g<0>\g<0>", argument) + '"'
    return shlex.quote(argument) if re.search(r'[$`"\\!]', argument) else f'"{argument}"'


def python() -> str:
    """Return the command that starts Python: `python3`, or on Windows `python` or `py`.

    The installer from python.org adds only `py` to the PATH, unless the user asks for more.
    """
    if not WINDOWS:
        return "python3"
    found = os.path.normcase(shutil.which("python") or "")
    return "py" if found != os.path.normcase(sys.executable) and shutil.which("py") else "python"


def is_old_console() -> bool:
    """Return whether this may be the old console of Windows, which prints colour codes as text.

    Windows Terminal, VS Code and Git Bash each set one of these variables.
    """
    return WINDOWS and not any(map(os.environ.get, ("WT_SESSION", "TERM_PROGRAM", "TERM")))
