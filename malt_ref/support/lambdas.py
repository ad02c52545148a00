"""Lets a lambda or an inner function from a user's file be sent to a worker process.

No code is sent. The worker has run the same file, so it is told which function of that file to use.
"""

import sys
from collections.abc import Iterator
from types import CellType, CodeType, FunctionType
from typing import Any

from malt_ref.support.user_files import compiled, files


def how_to_send(value: object) -> Any:
    """Return how another process can rebuild a lambda or an inner function from a user's file.

    Python itself can send only a function that has a name at the top of its module. The result is
    as for `__reduce__`, or NotImplemented for any other value.
    """
    if not isinstance(value, FunctionType) or "<" not in value.__qualname__:
        return NotImplemented
    if (path := value.__code__.co_filename) not in files:
        return NotImplemented
    closure = [cell.cell_contents for cell in value.__closure__ or ()]
    names = "__name__", "__defaults__", "__kwdefaults__", "__dict__"
    attributes = {name: getattr(value, name) for name in names}
    number = list(_nested(compiled[path])).index(value.__code__)
    return _function, (path, number, closure, attributes)


def _function(path: str, number: int, closure: list[Any], attributes: dict[str, Any]) -> Any:
    """Rebuild a function from the description that `how_to_send` made."""
    namespace = vars(sys.modules[files[path].module])
    code = list(_nested(compiled[path]))[number]
    function = FunctionType(code, namespace, closure=tuple(map(CellType, closure)))
    for name, value in attributes.items():
        setattr(function, name, value)
    return function


def _nested(code: CodeType) -> Iterator[CodeType]:
    """Yield some compiled code, and that of every function and class inside it."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)
