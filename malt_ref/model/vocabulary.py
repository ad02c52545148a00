"""Find a normaliser for an older model, and let a derivation keep the words as written."""

from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any

from malt_ref.features import FeatureModel
from malt_ref.graph import Sentence
from malt_ref.guide import Guide
from malt_ref.learners.base import Instance
from malt_ref.systems import Config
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


class NormalFeatures(FeatureModel):
    """A feature model that reads the words of `normal`, in place of a configuration's own words."""

    def __init__(self, features: FeatureModel, normal: Sentence) -> None:
        vars(self).update(vars(features))
        self.original, self.normal = features, normal

    def __call__(self, c: Config) -> Instance:
        return self.original(c.but(sentence=self.normal))


def reading_from(guide: Guide, normal: Sentence) -> Guide:
    """Return a copy of the guide whose features read the words of `normal`.

    A derivation can then show the words as they were written, and explain the model's real moves.
    """
    copy = object.__new__(type(guide))  # `copy.copy` would unpack the weights again
    vars(copy).update(vars(guide), features=NormalFeatures(guide.features, normal))
    return copy
