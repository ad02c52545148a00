"""Convert arguments and answers to JSON and back, to send them between processes or save them.

JSON has no tuples or sets, and its objects have only strings as keys. So each of these values is
written as an object that names its type.

>>> to_json([(1, 2), {3}, {4: None}])
[{'tuple': [1, 2]}, {'set': [3]}, {'dict': [[4, None]]}]
>>> from_json('[{"tuple": [1, 2]}]'), from_json_as_lists('[{"tuple": [1, 2]}]')
([(1, 2)], [[1, 2]])
"""

import json
from collections import deque
from collections.abc import Callable, Iterator, Mapping, MappingView
from itertools import islice
from numbers import Integral, Real
from typing import Any

MOST_ITEMS, DEEPEST = 100_000, 50  # the limits on the size of one value, and on its nesting
_SIMPLE = {type(None), bool, int, float, str}
_TYPES: dict[str, Callable[[Any], object]] = {
    "tuple": tuple,
    "set": set,
    "frozenset": frozenset,
    "dict": dict,
    "other": lambda _: object(),  # it is equal to no right answer
}


def to_json(value: object, strict: bool = True) -> Any:
    """Return a copy of a value that `json.dumps` can write and `from_json` can read.

    The value may hold None, numbers, strings, lists, tuples, sets and dicts. Other types, or too
    much data, raise a ValueError if `strict` is set, and are otherwise replaced by a placeholder.
    """
    room = MOST_ITEMS

    def convert(value: Any, depth: int) -> Any:
        nonlocal room
        kind = type(value)
        if kind is list or kind is tuple:
            room -= len(value)
            if room < 0 or depth > DEEPEST:
                return unsupported("a value that is too large or too deeply nested")
            is_flat = strict and _SIMPLE.issuperset(map(type, value))  # the commonest argument
            items = list(value) if is_flat else [convert(item, depth + 1) for item in value]
            return items if kind is list else {"tuple": items}
        if (kind is int and abs(value) < 1e300) or value is None or kind in (bool, float):
            return value
        if isinstance(value, str):
            return value if len(value) <= MOST_ITEMS else unsupported("a string that is too long")
        if hasattr(value, "tolist"):  # a NumPy array or number
            return convert(value.tolist(), depth + 1)
        if isinstance(value, Real) and abs(value) < 1e300:  # type: ignore[operator]
            return int(value) if isinstance(value, Integral) else float(value)
        if isinstance(value, tuple):
            return convert(tuple(value), depth)
        if isinstance(value, list | deque | range | MappingView):
            return convert(list(islice(value, MOST_ITEMS + 1)), depth)  # type: ignore[arg-type]
        if isinstance(value, set | frozenset):
            tag = "set" if isinstance(value, set) else "frozenset"
            return tagged(tag, convert(sorted(value, key=repr), depth))
        if isinstance(value, Mapping):
            return tagged("dict", convert([list(pair) for pair in value.items()], depth))
        return unsupported(f"a value of the type {kind.__name__}")

    def tagged(tag: str, items: Any) -> Any:
        return {tag: items} if isinstance(items, list) and room >= 0 else {"other": None}

    def unsupported(what: str) -> Any:
        if strict:
            raise ValueError(what)
        return {"other": None}

    return convert(value, 0)


def listed_if_lazy(answer: object) -> object:
    """Return the items of a generator or other iterator as a list. Return other values as is."""
    return list(islice(answer, MOST_ITEMS + 1)) if isinstance(answer, Iterator) else answer


def _original(tagged: dict[str, Any]) -> object:
    [(tag, items)] = tagged.items()
    return _TYPES[tag](items)


def _as_list(tagged: dict[str, Any]) -> object:
    [(tag, items)] = tagged.items()
    return {} if tag in ("dict", "other") else items


# Both functions read the JSON text of a value from `to_json`. The first restores the value's types.
# The second makes each tuple or set a list, and each dict or unsupported value an empty dict.
from_json = json.JSONDecoder(object_hook=_original).decode
from_json_as_lists = json.JSONDecoder(object_hook=_as_list).decode
