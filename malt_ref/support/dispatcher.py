"""Choose between the plain version of some code and its fast version in `fast/`.

The plain version defines what the program does. A fast version computes the same answers in less
time, and by default it is not used once its plain version has been edited. `fast_or_plain` makes
the choice, and no other module imports from `fast/`.
"""

import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from importlib import import_module
from typing import Any, TypeVar

from malt_ref.support import progress
from malt_ref.support.errors import MaltError
from malt_ref.support.resources import PACKAGE, fingerprint

T = TypeVar("T")

PLAIN, FAST = "plain", "fast"
# The checksums that the plain files had when the fast versions were last tested against them.
RECORD = PACKAGE / "fast/fingerprints.txt"


@dataclass
class Request:
    """The choice of plain or fast versions for one `requesting` block, and what happened in it."""

    code: str | None = None  # PLAIN, FAST, or None: fast unless the plain version was edited
    quiet: bool = False  # whether notes are only recorded, and not printed
    slow: bool = False  # whether the work has fallen back to a plain version
    notes: list[str] = field(default_factory=list)  # the notes so far


_request: ContextVar[Request | None] = ContextVar("request", default=None)


def fast_or_plain(plain: T, *parts: object) -> T:
    """Return the fast version of a class or function, or `plain` itself if that must be used.

    The plain version is used if it was asked for, has no fast version, has been edited, or is a
    user's subclass. `parts` are objects that the plain version would call and the fast version
    would not. If one of them is an instance of a user's subclass, the plain version is used too.
    """
    code = current().code
    if code == FAST and not RECORD.exists():
        raise MaltError(f"there are no fast versions, since {RECORD} is missing; leave out --fast")
    if code == PLAIN or not RECORD.exists():
        fall_back()
        return plain
    versions = import_module("malt_ref.fast").FAST_VERSIONS
    names = (f"{c.__module__}.{c.__qualname__}" for c in getattr(plain, "__mro__", [plain]))
    if not (name := next((name for name in names if name in versions), None)):
        return plain
    path, files = versions[name]
    if reason := _subclassed(plain, *map(type, parts)) or (code != FAST and _edited(files)):
        fall_back(reason)
        return plain
    module, _, member = path.rpartition(".")
    found: T = getattr(import_module(f"malt_ref.fast.{module}"), member)
    return found


def map_method(part: Any, method: str, *arguments: Sequence[Any]) -> list[Any]:
    """Call the named method of the object `part` on each item, and return the list of results.

    As with `map`, `arguments` has one sequence for each parameter. If `part` has a batch method,
    named `method` plus "_all", that is called once instead.
    """
    if at_once := getattr(part, f"{method}_all", None):
        return list(at_once(*arguments))
    return list(map(getattr(part, method), *arguments))


def is_fast(part: object) -> bool:
    """Return whether an object is a fast version: whether its class is in `malt_ref.fast`."""
    return type(part).__module__.startswith("malt_ref.fast.")


@contextmanager
def requesting(code: str | None, quiet: bool = False) -> Iterator[Request]:
    """Choose the plain or the fast versions for the `with` block, and yield the `Request`.

    `code` is PLAIN, FAST, or None to keep the current choice. If `quiet` is set, the notes that say
    why a plain version runs are not printed.
    """
    outer = current()
    request = replace(outer, code=code or outer.code, quiet=quiet or outer.quiet, slow=False)
    token = _request.set(request)
    try:
        with progress.watched_by(progress.watcher.get()):
            yield request
    finally:
        _request.reset(token)


def fall_back(reason: str = "") -> None:
    """Record that a plain version will run, and start showing progress, since it may be slow.

    If `reason` is given, it is printed to say why, unless the user asked for the plain version.
    """
    if reason and current().code != PLAIN:
        note_once(
            f"note: {reason}, so the plain version runs instead of the fast version, and is slower"
        )
    if request := _request.get():
        request.slow = True
        progress.show()


def note_once(line: str) -> None:
    """Print a note to standard error, and add it to the current `Request`, if it is not there.

    If that `Request` is quiet, the note is added but not printed.
    """
    request = current()
    if line not in request.notes:
        request.notes.append(line)
        if not request.quiet:
            print(line, file=sys.stderr)


def current() -> Request:
    """Return the `Request` that holds the current choice of plain or fast versions.

    Outside a `requesting` block, the environment variable MALT_REF_PLAIN makes the choice.
    """
    plain = os.environ.get("MALT_REF_PLAIN", "") not in ("", "0")
    return _request.get() or Request(PLAIN if plain else None)


def _edited(files: list[str]) -> str:
    """Return a message naming the first of these files that has been edited, or "" if none has."""
    recorded = RECORD.read_text(encoding="utf-8").splitlines()
    edited = (file for file in files if f"{fingerprint(file)} {file}" not in recorded)
    return next((f"malt_ref/{file} has been edited" for file in edited), "")


def _subclassed(*classes: Any) -> str:
    """Return a message naming the first class that is a user's subclass of one of ours, or ""."""
    for own in classes:
        ours = [c for c in getattr(own, "__mro__", ()) if c.__module__.startswith("malt_ref.")]
        if ours and ours[0] is not own:
            return f"{own.__name__} is a subclass of {ours[0].__name__}"
    return ""
