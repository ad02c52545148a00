"""The one door to `fast/`.

The plain code is the program. A twin is a cache of it: it gives the same answers sooner, and it is
never used once it is stale. `twin` decides between the two, and nothing else reaches into `fast/`.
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
RECORD = PACKAGE / "fast/fingerprints.txt"  # of the plain files, as the twins were tested with them


@dataclass
class Request:
    """Which code some work asks for, and what it got."""

    code: str | None = None  # PLAIN, FAST, or None for the twins unless they are stale
    quiet: bool = False
    slow: bool = False
    said: list[str] = field(default_factory=list)


_request: ContextVar[Request | None] = ContextVar("request", default=None)


def fast_or_plain(plain: T, *parts: object) -> T:
    """The fast twin of a class or a function; or that itself, if no twin may stand in for it.

    `parts` are objects that the plain code would call and the twin would not.
    """
    code = current().code
    if code == FAST and not RECORD.exists():
        raise MaltError(f"there are no fast twins, since {RECORD} is missing; leave out --fast")
    if code == PLAIN or not RECORD.exists():
        fall_back()
        return plain
    twins = import_module("malt_ref.fast").FAST_VERSIONS
    names = (f"{c.__module__}.{c.__qualname__}" for c in getattr(plain, "__mro__", [plain]))
    if not (name := next((name for name in names if name in twins), None)):
        return plain
    path, files = twins[name]
    if reason := _subclassed(plain, *map(type, parts)) or (code != FAST and _edited(files)):
        fall_back(reason)
        return plain
    module, _, member = path.rpartition(".")
    found: T = getattr(import_module(f"malt_ref.fast.{module}"), member)
    return found


def map_method(part: Any, method: str, *arguments: Sequence[Any]) -> list[Any]:
    """Map a method over its arguments. A twin may do that sooner, with its `method_all`."""
    if at_once := getattr(part, f"{method}_all", None) if is_fast(part) else None:
        return list(at_once(*arguments))
    return list(map(getattr(part, method), *arguments))


def is_fast(part: object) -> bool:
    return type(part).__module__.startswith("malt_ref.fast.")


@contextmanager
def requesting(code: str | None, quiet: bool = False) -> Iterator[Request]:
    """Ask for PLAIN or FAST code in the enclosed work. None leaves it as it was."""
    outer = current()
    request = replace(outer, code=code or outer.code, quiet=quiet or outer.quiet, slow=False)
    token = _request.set(request)
    try:
        with progress.watched_by(progress.watcher.get()):
            yield request
    finally:
        _request.reset(token)


def fall_back(reason: str = "") -> None:
    """Plain code is about to run. Say why, unless it was asked for, and show how it gets on."""
    if reason and current().code != PLAIN:
        note_once(
            f"note: {reason}, so the plain code runs in place of its fast twin, and is slower"
        )
    if request := _request.get():
        request.slow = True
        progress.show()


def note_once(line: str) -> None:
    request = current()
    if line not in request.said:
        request.said.append(line)
        if not request.quiet:
            print(line, file=sys.stderr)


def current() -> Request:
    plain = os.environ.get("MALT_REF_PLAIN", "") not in ("", "0")
    return _request.get() or Request(PLAIN if plain else None)


def _edited(files: list[str]) -> str:
    recorded = RECORD.read_text(encoding="utf-8").splitlines()
    edited = (file for file in files if f"{fingerprint(file)} {file}" not in recorded)
    return next((f"malt_ref/{file} has been edited" for file in edited), "")


def _subclassed(*classes: Any) -> str:
    for own in classes:
        ours = [c for c in getattr(own, "__mro__", ()) if c.__module__.startswith("malt_ref.")]
        if ours and ours[0] is not own:
            return f"{own.__name__} is a subclass of {ours[0].__name__}"
    return ""
