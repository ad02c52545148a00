"""Find the normaliser for a model that was saved without one, from the words that it knows."""

from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any

from malt_ref.text.normal import Normaliser

MOST_STRINGS = 100_000  # enough to show how a model's words are written


def normaliser_for(*parts: object) -> Normaliser:
    """Return the normaliser that suits the words in these saved parts of an older model."""
    strings = (string for part in parts for string in islice(_strings(part), MOST_STRINGS))
    return Normaliser.for_vocabulary(strings)


def _strings(data: Any) -> Iterator[str]:
    """Yield every string in some JSON data, with the keys of its objects."""
    if isinstance(data, str):
        yield data
    elif isinstance(data, Mapping):
        yield from data
        for value in data.values():
            yield from _strings(value)
    elif isinstance(data, list) and data and not isinstance(data[0], int | float):
        for item in data:
            yield from _strings(item)
