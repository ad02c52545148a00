"""Fast one-versus-one voting, which evaluates only the pairwise classifiers that can matter.

A class that wins against every other class has the most votes, so the other pairs need not be
evaluated. More generally, the losses counted so far are a lower bound on a class's losses. So we
evaluate one class at a time, against all the others. A class is yielded as soon as no other class
can rank before it, so the ranking is exactly the one that a full count gives.

For each decision, a parser evaluates about two classes out of dozens.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from operator import getitem, itemgetter, mul

from malt_ref.fast import FastVersion
from malt_ref.fast.learners import packed_integers
from malt_ref.learners.base import Instance
from malt_ref.learners.svm.classifier import REST, ClassPair, SVMClassifier
from malt_ref.learners.svm.kernel import Kernel, Point
from malt_ref.learners.svm.smo import Machine

Evaluator = Callable[[Point], Iterable[float]]  # returns the decision values of several machines


class FastSVMClassifier(SVMClassifier, FastVersion):
    def __getstate__(self) -> dict[str, object]:
        """Return the attributes to send to a worker process: all but the cache `evaluators`."""
        return {name: value for name, value in vars(self).items() if name != "evaluators"}

    @cached_property
    def evaluators(self) -> dict[int, tuple[list[ClassPair], Evaluator]]:
        """A cache of the pairwise classifiers that involve each class.

        An entry has the pairs of classes, and a function that returns their decision values at a
        point. It is made when it is first needed, so that a model loads quickly.
        """
        return {}

    @cached_property
    def likeliest_first(self) -> list[int]:
        """The class numbers, sorted so that the class with the most support vectors is first.

        This is a guess at which classes are most likely to win.
        """
        support = [0] * len(self.classes)
        for (a, b), machine in self.machines.items():
            positive = sum(β > 0 for β in machine.β)
            support[a] += positive
            support[b] += len(machine.β) - positive
        return sorted(range(len(support)), key=lambda c: -support[c])

    def values_of(self, c: int, x: Point) -> Iterator[tuple[ClassPair, float]]:
        """Return (pair of classes, decision value at x) for each pair that includes class c.

        In one-versus-all, c can be `REST`, which means "all the other classes" and is in every
        pair.
        """
        if c not in self.evaluators:
            pairs = [pair for pair in self.machines if c in pair]
            if c != REST:  # start with the classes that are most likely to beat c
                pairs.sort(key=lambda pair: self.likeliest_first.index(sum(pair) - c))
            machines = [self.machines[pair] for pair in pairs]
            self.evaluators[c] = pairs, evaluator_for(machines, self.kernel)
        pairs, values = self.evaluators[c]
        return zip(pairs, values(x))

    def decision_values(self, x: Point) -> dict[ClassPair, float]:
        evaluated = [REST] if self.one_versus_all else range(len(self.classes) - 1)
        return {pair: f for c in evaluated for pair, f in self.values_of(c, x)}

    def rank(self, instance: Instance) -> Iterable[str]:
        if self.sigmoids or self.one_versus_all:
            return super().rank(instance)
        return self._ranked(self.point(instance))

    def _ranked(self, x: Point) -> Iterator[str]:
        """Yield the classes by their votes, best first.

        Usually only the first is needed, and usually it beats every other class. So the votes are
        counted only if that fails, or if more classes are needed.
        """
        if (winner := self.clear_winner(x)) is not None:
            yield self.classes[winner]
        yield from islice(self.by_votes(x), winner is not None, None)

    def clear_winner(self, x: Point) -> int | None:
        """Return the class that beats every other class, or None if a quick search finds none.

        Each margin must be too large for rounding errors to change the result. The search starts at
        the likeliest class, and moves on to a class that beats it.
        """
        evaluated, c = set(), self.likeliest_first[0]
        while c not in evaluated:
            evaluated.add(c)
            margins = ((f, b) if a == c else (-f, a) for (a, b), f in self.values_of(c, x))
            close = (result for result in margins if result[0] <= 1e-8)
            # Try a class that beat c next. If all the values are computed at once, choose the one
            # with the largest margin. Otherwise choose the first, to avoid computing the rest.
            at_once = isinstance(self.evaluators[c][1], Expansion)
            if not (loss := min(close, default=None) if at_once else next(close, None)):
                return c
            c = loss[1]
        return None

    def by_votes(self, x: Point) -> Iterator[str]:
        """Yield the classes by their votes for point x, best first.

        A pairwise classifier is evaluated only when the ranking needs its vote.
        """
        classes = range(len(self.classes))
        losses, margins_won = [0 for _ in classes], [0.0 for _ in classes]
        unranked, unevaluated, evaluated = list(classes), self.likeliest_first[:], set()
        c = unevaluated[0]
        while unranked:
            for (a, b), f in self.values_of(c, x):
                if a not in evaluated and b not in evaluated:
                    winner, loser = (a, b) if f > 0 else (b, a)
                    losses[loser] += 1
                    margins_won[winner] += abs(f)
            unevaluated.remove(c)
            evaluated.add(c)
            # An evaluated class has its final count of losses. The other counts can only grow.
            while unranked and (best := min(unranked, key=losses.__getitem__)) in evaluated:
                unranked.remove(best)
                yield self.classes[best]
            # This choice affects only the speed. A class with large margins is likely to win.
            c = min(unevaluated, key=lambda other: (losses[other], -margins_won[other]), default=c)


def evaluator_for(machines: Sequence[Machine], K: Kernel) -> Evaluator:
    """Return a function that computes the decision values of these two-class SVMs at a point."""
    quadratic = K.kind == "linear" or (K.kind == "polynomial" and K.d <= 2)
    return Expansion(machines, K) if quadratic else KernelSums(machines, K)


class Expansion:
    """Computes the decision values of several SVMs from explicit weights, without the kernel.

    This works for kernels of degree 1 or 2 (Kudo and Matsumoto 2003). If two points share m
    dimensions, such a kernel is c0 + c1 m + c2 m(m − 1)/2. That is a constant, plus c1 for each
    shared dimension, plus c2 for each shared pair of dimensions. The constant cancels, because the
    support vectors' coefficients β sum to 0. So a point's decision value is a sum of weights on its
    dimensions and on their pairs. Each weight is the sum of β over the support vectors that have
    that dimension or pair.

    A pair's weight is stored under its rarer dimension, and is computed when first needed. For a
    very rare dimension it is faster to visit its support vectors (Goldberg and Elhadad 2008). Each
    β and each weight is a packed integer with a fixed-point field for each SVM, so one addition
    works for all the SVMs.
    """

    RARE = 12  # a dimension is rare if at most this many support vectors have it
    WIDTH = 8  # the bytes in each machine's field

    def __init__(self, machines: Sequence[Machine], K: Kernel) -> None:
        K0, K1, K2 = (K.of(m, m, m) for m in range(3))
        self.β: dict[Point, int] = defaultdict(int)
        self.factors = []
        for field, machine in enumerate(machines):
            # No sum can exceed this bound. The unit makes it at most a quarter of a field's range.
            bound = sum(abs(β) * len(xs) ** 2 for xs, β in zip(machine.vectors, machine.β))
            unit = 2.0 ** (math.frexp(bound)[1] + 2 - 8 * self.WIDTH)
            for xs, β in zip(machine.vectors, machine.β):
                self.β[xs] += round(β / unit) << 8 * self.WIDTH * field
            self.factors.append(((K1 - K0) * unit, (K2 - 2 * K1 + K0) * unit, machine.ρ))
        self.having: dict[int, list[Point]] = defaultdict(list)
        for xs in self.β:
            for d in xs:
                self.having[d].append(xs)
        self.weights: dict[int, dict[int, int]] = {}
        self.linear = K.kind == "linear"  # then pairs of dimensions have no weights

    def __call__(self, x: Point) -> list[float]:
        singles = pairs = 0
        commoner: list[int] = []
        for d in sorted(x):
            if weights := self.weights.get(d) or self.expand(d):
                singles += weights[d]
                pairs = sum(filter(None, map(weights.get, commoner)), pairs)
            else:
                for xs in self.having.get(d, ()):
                    singles += self.β[xs]
                    pairs += self.β[xs] * len(xs.intersection(commoner))
            if not self.linear:
                commoner.append(d)
        sums = [
            packed_integers.signed(vector, len(self.factors), self.WIDTH)
            for vector in (singles, pairs)
        ]
        return [
            c1 * single + c2 * pair - ρ for (c1, c2, ρ), single, pair in zip(self.factors, *sums)
        ]

    def expand(self, d: int) -> dict[int, int] | None:
        """Compute and cache the weights of dimension d, alone and paired with other dimensions.

        Return them, keyed by the other dimension, or by d for its own weight. The other dimensions
        are those that come before d when the most frequent is first. Return None if few support
        vectors have d.
        """
        if len(self.having.get(d, ())) <= self.RARE:
            return None
        weights: dict[int, int] = {}
        for xs in self.having[d]:
            β = self.β[xs]
            for e in (d,) if self.linear else xs:
                if e <= d:
                    weights[e] = weights[e] + β if e in weights else β
        self.weights[d] = weights
        return weights


class KernelSums:
    """Computes the decision values of several two-class SVMs at a point x, for any kernel.

    The kernel's value depends on the number of dimensions that x shares with a support vector. To
    count these, each frequent dimension has a packed integer with a field for each support vector,
    which is 1 if the vector has that dimension. Adding these integers gives all the counts at once.
    Rare dimensions are counted one by one.
    """

    def __init__(self, machines: Sequence[Machine], K: Kernel) -> None:
        number: dict[Point, int] = {}
        self.machines = [
            (_picker([number.setdefault(xs, len(number)) for xs in vectors]), β, ρ)
            for vectors, β, ρ in machines
        ]
        self.K = K
        self.sizes = [len(xs) for xs in number]
        self.width = 1 if max(self.sizes, default=0) < 256 else 4
        self.rare: dict[int, list[int]] = defaultdict(list)
        for xs, s in number.items():
            for d in xs:
                self.rare[d].append(s)
        self.columns = {}
        for d in [d for d, having in self.rare.items() if len(having) > len(number) / 100]:
            column = bytearray(len(number) * self.width)
            for s in self.rare.pop(d):
                column[s * self.width] = 1
            self.columns[d] = int.from_bytes(column, "little")
        self.tables: dict[int, list[list[float]]] = {}

    def __call__(self, x: Point) -> Iterator[float]:
        """Return an iterator that computes the decision value of each two-class SVM at point x."""
        common = sum(self.columns[d] for d in x if d in self.columns)
        shared = packed_integers.unpack(common, len(self.sizes), self.width)
        for d in x:
            for s in self.rare.get(d, ()):
                shared[s] += 1
        K = list(map(getitem, self.tables_for(len(x)), shared))
        return (sum(map(mul, β, used(K))) - ρ for used, β, ρ in self.machines)

    def tables_for(self, xx: int) -> list[list[float]]:
        """Return, for each support vector, its possible kernel values with a point x.

        `xx` is the number of dimensions on which x is 1. Each list of values is indexed by the
        number of those dimensions on which the support vector is also 1.
        """
        if xx not in self.tables:
            by_size = {
                ss: [self.K.of(m, ss, xx) for m in range(min(ss, xx) + 1)] for ss in set(self.sizes)
            }
            self.tables[xx] = [by_size[ss] for ss in self.sizes]
        return self.tables[xx]


def _picker(positions: list[int]) -> Callable[[list[float]], Iterable[float]]:
    """Return a function that takes a list and returns its items at these positions."""
    return itemgetter(*positions) if len(positions) > 1 else lambda K: [K[s] for s in positions]
