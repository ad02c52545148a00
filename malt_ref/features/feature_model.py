"""Φ = (φ1, …, φp): the function from a configuration to an instance."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from copy import copy
from functools import cached_property
from typing import Any

from malt_ref.features.functions import NODE, NULLS, compile_term, result_of
from malt_ref.features.notation import read_feature
from malt_ref.features.terms import Term
from malt_ref.learners.base import Instance, Value
from malt_ref.support.errors import MaltError, unknown
from malt_ref.systems import Config

Feature = Term | Callable[[Config], object]


class FeatureModel:
    """Features, each a term, its notation, or any function from a configuration to a symbol.

    >>> print(FeatureModel(["p(stack[0])", "w(input[0])"]))
    p(stack[0])
    w(input[0])
    """

    def __init__(self, features: Iterable[Feature | str], nulls: str = "one") -> None:
        if nulls not in NULLS:
            raise unknown("setting for nulls", nulls, NULLS)
        self.nulls = nulls
        self.features = tuple(read_feature(f) if isinstance(f, str) else f for f in features)
        if not self.features:
            raise MaltError("a feature model needs at least one feature, such as p(input[0])")
        for feature in self.features:
            if not (isinstance(feature, Term) or callable(feature)):
                raise MaltError(
                    f"{feature!r} is not a feature; give notation such as 'p(input[0])', or a "
                    "function of a configuration"
                )
        self.names = tuple(getattr(f, "__name__", None) or str(f) for f in self.features)

    @cached_property
    def functions(self) -> list[Callable[[Config], Value]]:
        nulls = NULLS[self.nulls]
        return [compile_term(f, nulls) if isinstance(f, Term) else _symbolic(f) for f in self]

    def __call__(self, c: Config) -> Instance:
        return tuple([function(c) for function in self.functions])

    def __len__(self) -> int:
        return len(self.features)

    def __iter__(self) -> Iterator[Feature]:
        return iter(self.features)

    def __str__(self) -> str:
        """The text of a feature file for this model."""
        return "\n".join([*([f"nulls = {self.nulls}"] if self.nulls != "one" else []), *self.names])

    def __getstate__(self) -> dict[str, Any]:
        """Closures cannot go to a worker process."""
        return {name: value for name, value in vars(self).items() if name != "functions"}

    def extended(self, more: Iterable[Feature | str], nulls: str) -> FeatureModel:
        """A copy, of the same class, with more features."""
        model = copy(self)
        FeatureModel.__init__(model, [*self, *more], nulls)
        return model

    @property
    def has_functions(self) -> bool:
        """Whether any feature is the user's own code, and not a term."""
        return not all(isinstance(feature, Term) for feature in self)

    @property
    def terms(self) -> list[Term]:
        """The features that are terms, and all the terms inside them."""
        return [term for f in self.features if isinstance(f, Term) for term in f.subterms()]

    def addressed(self, c: Config) -> list[list[int | None]]:
        """For each feature, the nodes that it reads; None where an address finds no node."""
        return [
            [compile_term(address, NULLS[self.nulls])(c) for address in _addresses(f)]
            for f in self.features
        ]


def _symbolic(function: Callable[[Config], object]) -> Callable[[Config], Value]:
    """Learners know only symbols, so a user's number or truth value is spelt out."""

    def feature(c: Config) -> Value:
        value = function(c)
        if isinstance(value, set | frozenset):
            return tuple(sorted(map(str, value)))
        return tuple(map(str, value)) if isinstance(value, tuple | list) else str(value)

    return feature


def _addresses(feature: object) -> list[Term]:
    if not isinstance(feature, Term):
        return []
    if result_of(feature) == NODE:
        return [feature]
    return list(dict.fromkeys(a for part in feature.arguments for a in _addresses(part)))
