"""The twin of a trained guide. It parses with packed weights, and explains with plain ones."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from typing import Any

from malt_ref.fast import Twin
from malt_ref.fast.features.codes import Codes
from malt_ref.fast.learners.linear import Packed
from malt_ref.fast.systems import Machine
from malt_ref.features import FeatureModel
from malt_ref.features.terms import AND
from malt_ref.graph import Sentence
from malt_ref.learners.linear import Dimension, Linear
from malt_ref.learners.linear.packed import BITS, Tables, row, stored, tables
from malt_ref.search import packed
from malt_ref.search.beam import BeamGuide, Search
from malt_ref.search.stages import Factored
from malt_ref.support import twins
from malt_ref.support.stored import State
from malt_ref.systems import Move, TransitionSystem
from malt_ref.systems.failures import most_moves


class FastGuide(BeamGuide, Twin):
    """Only `parse` is fast. `steps` and `decide` are the plain ones, unchanged."""

    def __init__(
        self,
        system: TransitionSystem,
        features: FeatureModel,
        width: int,
        codes: Codes,
        kinds: Packed,
        labels: dict[str, Packed],
    ) -> None:
        self.system, self.features, self.width = system, features, width
        self.codes, self.kinds, self.labels = codes, kinds, labels
        self.machine = Machine(system, features, codes)
        self.moves = {name: Move.read(name) for w in labels.values() for name in w.classes}

    @cached_property
    def classifier(self) -> Factored:  # type: ignore[override]
        def plain(weights: Packed) -> Linear:
            rows: Any = Unpacked(weights, self.features, self.codes)
            return Linear("perceptron", weights.classes, rows)

        return Factored(plain(self.kinds), {kind: plain(w) for kind, w in self.labels.items()})

    def parse(self, sentence: Sentence) -> Sentence:
        machine = self.machine
        if self.width > 1:
            search = Search(machine.system, machine.features, self.kinds, self.labels, self.width)  # type: ignore[arg-type]
            return machine.tree(search.best(sentence).c)
        system, features, kinds, labels = machine.system, machine.features, self.kinds, self.labels
        c = system.initial(sentence)
        for _ in range(most_moves(sentence)):
            if not (legal := system.legal(c)):
                break
            keys = features(c)
            kind = max(legal, key=kinds.sums(keys).__getitem__) if len(legal) > 1 else legal[0]
            c = system.apply(c, self.moves[labels[kind].best(keys)[0]])
        # A user's system may be stuck, or go round in a circle. The plain code says which.
        return machine.tree(c) if system.terminal(c) else super().parse(sentence)

    def packed_state(self) -> State:
        return {
            "symbols": self.codes.symbols(),
            "kinds": stored(self.kinds.classes, self.kinds.tables),
            "labels": {kind: stored(w.classes, w.tables) for kind, w in self.labels.items()},
        }

    def __repr__(self) -> str:
        return f"<FastGuide {self.system.name}, {len(self.features)} features, beam {self.width}>"

    def __reduce__(self) -> tuple[Any, ...]:
        """In a worker process, the system's twin is chosen as it was here."""
        code = twins.FAST if self.machine.has_twin else twins.PLAIN
        return _arrive, (code, self.system, self.features, self.width, self.packed_state())


class Unpacked(Mapping[Dimension, dict[str, float]]):
    """The plain weights. One sentence needs few of them, so each is unpacked when it is read."""

    def __init__(self, weights: Packed, features: FeatureModel, codes: Codes) -> None:
        self.weights, self.key, self.codes = weights, _keys(features, codes), codes

    def __getitem__(self, dimension: Dimension) -> dict[str, float]:
        return row(self.weights.classes, self.weights.tables[dimension[0]][self.key(dimension)])

    def __iter__(self) -> Iterator[Dimension]:
        return iter(packed.linear([], self.weights.tables, self.codes.known).weights)

    def __len__(self) -> int:
        return sum(map(len, self.weights.tables))


def restore(
    system: TransitionSystem, features: FeatureModel, width: int, saved: State
) -> FastGuide:
    def read(weights: State) -> Packed:
        return Packed(weights["classes"], tables(weights, len(features)))

    codes = Codes(saved["symbols"], closed=True)
    labels = {kind: read(saved["labels"][kind]) for kind in system.kinds}
    return FastGuide(system, features, width, codes, read(saved["kinds"]), labels)


def pack(
    system: TransitionSystem, features: FeatureModel, classifier: Factored, width: int
) -> BeamGuide:
    """The guide for weights that the plain code has learnt, unless they do not fit in lanes."""
    stages, codes = [classifier.kinds, *classifier.within.values()], Codes()
    weights = (w for stage in stages for each in stage.weights.values() for w in each.values())
    if any(s.bias for s in stages) or not all(type(w) is int and abs(w) < 2**20 for w in weights):
        return BeamGuide(system, features, classifier, width)
    key = _keys(features, codes)

    def pack_one(stage: Linear) -> Packed:
        found: Tables = [{} for _ in features]
        shift = {name: BITS * k for k, name in enumerate(stage.classes)}
        for dimension, weights in stage.weights.items():
            vector = sum(int(w) << shift[name] for name, w in weights.items())
            found[dimension[0]][key(dimension)] = vector
        return Packed(stage.classes, found)

    kinds, *labels = map(pack_one, stages)
    closed = Codes(codes.symbols(), closed=True)
    return FastGuide(system, features, width, closed, kinds, dict(zip(classifier.within, labels)))


def _keys(features: FeatureModel, codes: Codes) -> Callable[[Dimension], str]:
    joined = [getattr(feature, "name", None) == AND for feature in features]
    return lambda d: "".join(map(codes.__getitem__, _parts(d[1]) if joined[d[0]] else [d[1]]))


def _parts(symbol: str) -> list[str]:
    """The inverse of `conjoin`."""
    if "\\" not in symbol:
        return symbol.split("~")
    parts = re.findall(r"((?:\\.|[^\\~])*)~", symbol + "~", re.DOTALL)
    return [re.sub(r"\\(.)", r"\1", part) for part in parts]


def _arrive(code: str, *parts: Any) -> FastGuide:
    with twins.asking(code):
        return restore(*parts)
