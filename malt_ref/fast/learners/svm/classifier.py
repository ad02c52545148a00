"""One-versus-one voting that holds only the duels which can matter.

No class can overtake one that has lost none of its duels, so the other duels need not be held. More
generally, the losses seen so far are a lower bound on a class's losses. So we hear one class at a
time, holding all its duels, and the ranking comes out lazily and exactly as from a full count.
A parser hears about two classes a decision, out of dozens.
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

Panel = Callable[[Point], Iterable[float]]


class FastSVMClassifier(SVMClassifier, FastVersion):
    def __getstate__(self) -> dict[str, object]:
        """Go to another process without the panels."""
        return {name: value for name, value in vars(self).items() if name != "panels"}

    @cached_property
    def panels(self) -> dict[int, tuple[list[ClassPair], Panel]]:
        """Each class's panel is built when first needed, so that a model loads at once."""
        return {}

    @cached_property
    def promise(self) -> list[int]:
        """The classes, those with the most support vectors first: a guess at the likeliest."""
        support = [0] * len(self.classes)
        for (a, b), machine in self.machines.items():
            positive = sum(β > 0 for β in machine.β)
            support[a] += positive
            support[b] += len(machine.β) - positive
        return sorted(range(len(support)), key=lambda c: -support[c])

    def duels_of(self, c: int, x: Point) -> Iterator[tuple[ClassPair, float]]:
        """The decision values of all the duels of class c, or of REST."""
        if c not in self.panels:
            duels = [duel for duel in self.machines if c in duel]
            if c != REST:  # the likeliest rivals first
                duels.sort(key=lambda duel: self.promise.index(sum(duel) - c))
            self.panels[c] = duels, panel([self.machines[duel] for duel in duels], self.kernel)
        duels, values = self.panels[c]
        return zip(duels, values(x))

    def decision_values(self, x: Point) -> dict[ClassPair, float]:
        heard = [REST] if self.one_versus_all else range(len(self.classes) - 1)
        return {duel: f for c in heard for duel, f in self.duels_of(c, x)}

    def rank(self, instance: Instance) -> Iterable[str]:
        if self.sigmoids or self.one_versus_all:
            return super().rank(instance)
        return self._ranked(self.point(instance))

    def _ranked(self, x: Point) -> Iterator[str]:
        """Mostly only the winner is wanted, and mostly it is unbeaten."""
        if (winner := self.unbeaten(x)) is not None:
            yield self.classes[winner]
        yield from islice(self.by_votes(x), winner is not None, None)

    def unbeaten(self, x: Point) -> int | None:
        """The class that wins each duel by more than rounding could change, if it is soon found."""
        heard, c = set(), self.promise[0]
        while c not in heard:
            heard.add(c)
            margins = ((f, b) if a == c else (-f, a) for (a, b), f in self.duels_of(c, x))
            close = (pair for pair in margins if pair[0] <= 1e-8)
            # Where all the duels come at one price, the worst defeat is the best omen.
            at_once = isinstance(self.panels[c][1], Expansion)
            if not (defeat := min(close, default=None) if at_once else next(close, None)):
                return c
            c = defeat[1]
        return None

    def by_votes(self, x: Point) -> Iterator[str]:
        classes = range(len(self.classes))
        losses, lead = [0 for _ in classes], [0.0 for _ in classes]
        unranked, unheard, heard = list(classes), self.promise[:], set()
        c = unheard[0]
        while unranked:
            for (a, b), f in self.duels_of(c, x):
                if a not in heard and b not in heard:
                    winner, loser = (a, b) if f > 0 else (b, a)
                    losses[loser] += 1
                    lead[winner] += abs(f)
            unheard.remove(c)
            heard.add(c)
            # The count of a class that was heard is final, and the others can only fall back.
            while unranked and (leader := min(unranked, key=losses.__getitem__)) in heard:
                unranked.remove(leader)
                yield self.classes[leader]
            # Whom we hear next affects only the time. Wide margins are a good omen.
            c = min(unheard, key=lambda rival: (losses[rival], -lead[rival]), default=c)


def panel(machines: Sequence[Machine], K: Kernel) -> Panel:
    """The decision values of several machines at once."""
    quadratic = K.kind == "linear" or (K.kind == "polynomial" and K.d <= 2)
    return Expansion(machines, K) if quadratic else KernelSums(machines, K)


class Expansion:
    """For kernels of degree 1 or 2 (Kudo and Matsumoto 2003).

    If two points share m dimensions, such a kernel is c0 + c1 m + c2 m(m − 1)/2: a constant, so
    much for each shared dimension, and so much for each shared pair. The constant drops out, as
    Σβ = 0. A decision value is then a sum of weights on the dimensions of x and on their pairs,
    where a weight is the sum of β over the support vectors that have that dimension or pair.

    A pair belongs to its rarer dimension, whose weights are worked out when first needed. For a
    very rare one it is cheaper to visit its support vectors (Goldberg and Elhadad 2008). Each β
    and weight is one `int` with a fixed-point lane for each machine, so the panel adds as one.
    """

    RARE = 12  # support vectors
    WIDTH = 8  # bytes

    def __init__(self, machines: Sequence[Machine], K: Kernel) -> None:
        K0, K1, K2 = (K.of(m, m, m) for m in range(3))
        self.β: dict[Point, int] = defaultdict(int)
        self.factors = []
        for lane, machine in enumerate(machines):
            # No sum can pass this bound, and with this unit the bound takes a quarter of a lane.
            bound = sum(abs(β) * len(xs) ** 2 for xs, β in zip(machine.vectors, machine.β))
            unit = 2.0 ** (math.frexp(bound)[1] + 2 - 8 * self.WIDTH)
            for xs, β in zip(machine.vectors, machine.β):
                self.β[xs] += round(β / unit) << 8 * self.WIDTH * lane
            self.factors.append(((K1 - K0) * unit, (K2 - 2 * K1 + K0) * unit, machine.ρ))
        self.having: dict[int, list[Point]] = defaultdict(list)
        for xs in self.β:
            for d in xs:
                self.having[d].append(xs)
        self.weights: dict[int, dict[int, int]] = {}
        self.linear = K.kind == "linear"  # then pairs weigh nothing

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
        """The weights of d itself and of its pairs with commoner dimensions, unless d is rare."""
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
    """For any kernel: Σ β K − ρ as defined, with K looked up by the count of shared dimensions.

    A common dimension has a column with a lane for each support vector, 1 where it has the
    dimension, so the counts are a sum of columns. Rare dimensions are added one by one.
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
        """Each value is worked out only if it is asked for."""
        common = sum(self.columns[d] for d in x if d in self.columns)
        shared = packed_integers.unpack(common, len(self.sizes), self.width)
        for d in x:
            for s in self.rare.get(d, ()):
                shared[s] += 1
        K = list(map(getitem, self.tables_for(len(x)), shared))
        return (sum(map(mul, β, used(K))) - ρ for used, β, ρ in self.machines)

    def tables_for(self, xx: int) -> list[list[float]]:
        """For each support vector, K by the count that it shares with a point of size xx."""
        if xx not in self.tables:
            by_size = {
                ss: [self.K.of(m, ss, xx) for m in range(min(ss, xx) + 1)] for ss in set(self.sizes)
            }
            self.tables[xx] = [by_size[ss] for ss in self.sizes]
        return self.tables[xx]


def _picker(positions: list[int]) -> Callable[[list[float]], Iterable[float]]:
    return itemgetter(*positions) if len(positions) > 1 else lambda K: [K[s] for s in positions]
