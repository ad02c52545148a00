"""The feature model Φ = (φ1, …, φp), which turns a configuration into an instance."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from copy import copy
from functools import cached_property
from typing import Any

from malt_ref.features.functions import NODE, NULLS, compile_term, result_of
from malt_ref.features.kinds import kind_of
from malt_ref.features.notation import read_feature
from malt_ref.features.own import as_value, name_of, without_gold
from malt_ref.features.terms import Term
from malt_ref.learners.base import Instance, Value
from malt_ref.learners.optional import FeatureInfo, FeatureList
from malt_ref.support.errors import MaltError, unknown
from malt_ref.systems import Config

Feature = Term | Callable[[Config], object]


class FeatureModel:
    """A list of features. Call it on a configuration to get the instance: a tuple of their values.

    Each item of `features` is a string in the feature notation, a `Term`, or any Python function of
    a configuration. The attribute `names` holds their names.

    `nulls` chooses a feature's value when there is nothing to read: there is no such node, the node
    is the root, or it has no label yet. "one" uses the same special value for all three cases.
    "rootnode" uses a second one for the last two, "novalue" has a different one for each case, and
    "none" gives the feature no value at all.

    >>> print(FeatureModel(["p(stack[0])", "w(input[0])"]))
    p(stack[0])
    w(input[0])
    """

    title = ""  # the name of the built-in model or the file, and of any features added by `plus`

    def __init__(self, features: Iterable[Feature | str], nulls: str = "one") -> None:
        if isinstance(features, str):
            raise MaltError(
                f"a FeatureModel takes a list of features, not the text {features!r}; for a "
                "built-in feature model or a file, use get_features"
            )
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
        self.names = tuple(str(f) if isinstance(f, Term) else name_of(f) for f in self.features)

    @cached_property
    def functions(self) -> list[Callable[[Config], Value]]:
        """For each feature, the Python function that computes its value in a configuration."""
        nulls = NULLS[self.nulls]
        return [compile_term(f, nulls) if isinstance(f, Term) else _as_feature(f) for f in self]

    def __call__(self, c: Config) -> Instance:
        return tuple([function(c) for function in self.functions])

    def __len__(self) -> int:
        return len(self.features)

    def __iter__(self) -> Iterator[Feature]:
        return iter(self.features)

    def __str__(self) -> str:
        """Return the model as the text of a feature file."""
        return "\n".join([*([f"nulls = {self.nulls}"] if self.nulls != "one" else []), *self.names])

    def __getstate__(self) -> dict[str, Any]:
        """Return the attributes to send to a worker process, without the compiled functions.

        Those are closures, which cannot be sent. The worker compiles them again.
        """
        return {name: value for name, value in vars(self).items() if name != "functions"}

    def plus(self, *features: Feature | str) -> FeatureModel:
        """Return a copy of this model with more features at the end.

        Each is a Python function of a configuration, or a string in the feature notation.
        """
        model = self.extended(features, self.nulls)
        model.title = " + ".join([self.title or "own", *model.names[len(self) :]])
        return model

    @property
    def info(self) -> FeatureList:
        """The name and the kind of each feature, as a learner's `for_features` receives them."""
        return FeatureList(map(FeatureInfo, self.names, map(kind_of, self)))

    def extended(self, more: Iterable[Feature | str], nulls: str) -> FeatureModel:
        """Return a copy of this model with more features at the end.

        `nulls` chooses the copy's values for a missing node or label, as in `FeatureModel`.
        """
        model = copy(self)
        FeatureModel.__init__(model, [*self, *more], nulls)
        return model

    @property
    def has_functions(self) -> bool:
        """Whether any feature is a user's Python function, and not a term of the notation."""
        return not all(isinstance(feature, Term) for feature in self)

    @property
    def terms(self) -> list[Term]:
        """Every function call in the features, such as both p(stack[0]) and stack[0].

        Features that are written in Python are left out.
        """
        return [term for f in self.features if isinstance(f, Term) for term in f.subterms()]

    def addressed(self, c: Config) -> list[list[int | None]]:
        """Return, for each feature, the nodes that it reads in the configuration c.

        An address that finds no node gives None. A feature that is a Python function gives [].
        """
        return [
            [compile_term(address, NULLS[self.nulls])(c) for address in _addresses(f)]
            for f in self.features
        ]


def _as_feature(function: Callable[[Config], object]) -> Callable[[Config], Value]:
    """Wrap a user's function so that it cannot see the gold tree, and returns a feature value."""
    return lambda c: as_value(function(without_gold(c)))


def _addresses(feature: object) -> list[Term]:
    """Return the outermost addresses in a feature, such as lc(stack[0]) in d(lc(stack[0]))."""
    if not isinstance(feature, Term):
        return []
    if result_of(feature) == NODE:
        return [feature]
    return list(dict.fromkeys(a for part in feature.arguments for a in _addresses(part)))
