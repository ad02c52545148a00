"""The fast version of a trained guide, which parses many sentences at once with packed weights.

Parsing a sentence is a task for `batching`. The scores are the same whole numbers as in the plain
version, and ties are broken in the same way, so the trees are the same. To explain a decision, the
weights are unpacked and the plain code runs.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

from malt_ref.fast import FastVersion, batching
from malt_ref.fast.batching import Task
from malt_ref.fast.features.codes import Codes
from malt_ref.fast.search.beam import BatchSearch
from malt_ref.fast.search.weights import RowWeights
from malt_ref.fast.systems import Encoder
from malt_ref.features import FeatureModel
from malt_ref.features.terms import AND
from malt_ref.graph import Sentence
from malt_ref.learners.linear import Dimension, Linear
from malt_ref.learners.linear.factored import Factored
from malt_ref.learners.linear.packed import BITS, Tables, row, stored, tables
from malt_ref.search import packed
from malt_ref.search.beam import BeamGuide
from malt_ref.support import dispatcher
from malt_ref.support.stored import State
from malt_ref.systems import SYSTEMS, Move, TransitionSystem
from malt_ref.systems.failures import most_moves


class FastGuide(BeamGuide, FastVersion):
    """The fast version of `BeamGuide`, the trained perceptron parser.

    Only `parse` and `parse_all` are faster. `steps` and `decide` are the plain methods.
    """

    def __init__(
        self, system: TransitionSystem, features: FeatureModel, width: int, saved: State
    ) -> None:
        self.system, self.features, self.width, self.saved = system, features, width, saved
        self.encoder = Encoder(system, features, Codes(saved["symbols"], closed=True))
        layout = self.encoder.layout

        def keys(feature: int, texts: str) -> Any:
            return layout.form.stored(texts, len(layout.places[feature]))

        def read(weights: State) -> RowWeights:
            return RowWeights(layout, weights["classes"], tables(weights, len(features), keys))

        self.kinds = read(saved["kinds"])
        self.labels = {kind: read(saved["labels"][kind]) for kind in system.kinds}
        self.kind_index = {kind: self.kinds.classes.index(kind) for kind in system.kinds}
        self.moves = {kind: list(map(Move.read, w.classes)) for kind, w in self.labels.items()}

    @cached_property
    def classifier(self) -> Factored:  # type: ignore[override]
        """The plain classifier with the same weights, which are unpacked when they are read."""

        def plain(weights: RowWeights) -> Linear:
            rows: Any = Unpacked(weights, self.features)
            return Linear("perceptron", weights.classes, rows)

        return Factored(plain(self.kinds), {kind: plain(w) for kind, w in self.labels.items()})

    def parse(self, sentence: Sentence) -> Sentence:
        return self.parse_all([sentence])[0]

    def parse_all(self, sentences: Sequence[Sentence]) -> list[Sentence]:
        if self.width > 1:
            return self._beam(sentences)
        return batching.run(map(self._greedy, sentences), self.live)

    @property
    def live(self) -> int:
        """The most configurations that are in progress at once.

        A user's system may store data about the current sentence, so it gets one at a time.
        """
        return batching.LIVE if type(self.system) in SYSTEMS.values() else 1

    def _greedy(self, sentence: Sentence) -> Task[Sentence]:
        """The task (a generator for `batching.run`) that parses one sentence greedily."""
        system, row_of, kind_index = self.encoder.system, self.encoder.row, self.kind_index
        c = system.initial(sentence)
        for _ in range(most_moves(sentence)):
            if not (legal := system.legal(c)):
                break
            kind, row = legal[0], None
            if len(legal) > 1:
                scores = yield self.kinds, (row := row_of(c))
                for other in legal:
                    if scores[kind_index[other]] > scores[kind_index[kind]]:
                        kind = other
            moves, k = self.moves[kind], 0
            if len(moves) > 1:
                scores = yield self.labels[kind], row or row_of(c)
                k = scores.index(max(scores))
            c = system.apply(c, moves[k])
        return self.tree_at(sentence, c)

    def _beam(self, sentences: Sequence[Sentence]) -> list[Sentence]:
        ends = BatchSearch(self).best_all(sentences)
        return [self.tree_at(sentence, c) for sentence, (c, _) in zip(sentences, ends)]

    def tree_at(self, sentence: Sentence, c: Any) -> Sentence:
        """Return the tree of the final configuration c. If c is not terminal, run plain code.

        A user's system may have no legal move, or may never end. The plain code reports which.
        """
        return self.encoder.tree(c) if self.encoder.system.terminal(c) else super().parse(sentence)

    def packed_state(self) -> State:
        return self.saved

    def __repr__(self) -> str:
        return f"<FastGuide {self.system.name}, {len(self.features)} features, beam {self.width}>"

    def __reduce__(self) -> tuple[Any, ...]:
        """Return how to rebuild this guide in a worker process.

        The worker uses the fast version of the system only if this process does.
        """
        code = dispatcher.FAST if self.encoder.has_fast_system else dispatcher.PLAIN
        parts = code, self.system, self.features, self.width, self.saved
        return _rebuild, parts, {"trained_width": self.trained_width}


class Unpacked(Mapping[Dimension, dict[str, float]]):
    """A read-only mapping from (feature, value) to its weight for each class.

    The weights stay packed in integers. One sentence needs only a few of them, so each entry is
    unpacked when it is read.
    """

    def __init__(self, weights: RowWeights, features: FeatureModel) -> None:
        self.weights, self.layout = weights, weights.layout
        self.text = _texts(features, self.layout.codes)

    def __getitem__(self, dimension: Dimension) -> dict[str, float]:
        key = self.layout.form.key(self.text(dimension))
        return row(self.weights.classes, self.weights.tables[dimension[0]][key])

    def __iter__(self) -> Iterator[Dimension]:
        texts = [dict.fromkeys(map(self.layout.form.text, t), 0) for t in self.weights.tables]
        return iter(packed.linear([], texts, self.layout.codes.known).weights)

    def __len__(self) -> int:
        return sum(map(len, self.weights.tables))


def pack(
    system: TransitionSystem, features: FeatureModel, classifier: Factored, width: int
) -> BeamGuide:
    """Return a fast guide for a classifier that the plain code has trained.

    `width` is the beam's width. The fast guide packs the weights of all the classes into one
    integer. If that is impossible, return a plain guide. That happens if there is a bias, or if a
    weight is too large or is not an integer.
    """
    stages, codes = [classifier.kinds, *classifier.within.values()], Codes()
    weights = (w for stage in stages for each in stage.weights.values() for w in each.values())
    if any(s.bias for s in stages) or not all(type(w) is int and abs(w) < 2**20 for w in weights):
        return BeamGuide(system, features, classifier, width)
    text = _texts(features, codes)

    def store(stage: Linear) -> State:
        found: Tables = [{} for _ in features]
        shift = {name: BITS * k for k, name in enumerate(stage.classes)}
        for dimension, weights in stage.weights.items():
            vector = sum(int(w) << shift[name] for name, w in weights.items())
            found[dimension[0]][text(dimension)] = vector
        return stored(stage.classes, found)

    return FastGuide(system, features, width, packed_state(classifier, store, codes))


def packed_state(classifier: Factored, store: Callable[[Any], State], codes: Codes) -> State:
    """Return the parser's weights in the form that a model file stores.

    `store` converts each classifier: the one for the kind of move, and those for the labels. The
    feature values that `codes` encodes are saved too.
    """
    kinds = store(classifier.kinds)
    labels = {kind: store(stage) for kind, stage in classifier.within.items()}
    return {"symbols": codes.symbols(), "kinds": kinds, "labels": labels}


def _texts(features: FeatureModel, codes: Codes) -> Callable[[Dimension], str]:
    """Return a function that encodes a (feature index, value) pair as a short string.

    The string has one character for each part of the value that the feature joins with `&`.
    """
    joined = [getattr(feature, "name", None) == AND for feature in features]
    return lambda d: "".join(map(codes.__getitem__, _parts(d[1]) if joined[d[0]] else [d[1]]))


def _parts(symbol: str) -> list[str]:  # the inverse of `conjoin`
    """Split the value of a feature with `&`, such as "DET~NOUN", into its parts."""
    if "\\" not in symbol:
        return symbol.split("~")
    parts = re.findall(r"((?:\\.|[^\\~])*)~", symbol + "~", re.DOTALL)
    return [re.sub(r"\\(.)", r"\1", part) for part in parts]


def _rebuild(code: str, *parts: Any) -> FastGuide:
    with dispatcher.requesting(code):
        return FastGuide(*parts)
