"""A user's learner with every optional method, and features of a user's own."""

from collections import Counter
from math import log

from malt_ref import get_features
from malt_ref.learners import Table


class Minimal:
    def fit(self, instances, classes):
        self.seen = {}
        for x, move in zip(instances, classes):
            for n in range(4):
                self.seen.setdefault(str(x[:n]), Counter())[move] += 1
        return self

    def scores(self, x):
        votes = Counter()
        for n in range(4):
            votes.update({m: 20**n * k for m, k in self.seen.get(str(x[:n]), {}).items()})
        return votes

    def rank(self, x):
        return [move for move, _ in self.scores(x).most_common()]


class Full(Minimal):
    def for_features(self, features):
        self.features = features
        return self

    def state(self):
        return {"seen": self.seen, "names": self.features.names}

    def restore(self, state):
        assert list(self.features.names) == state["names"]
        self.seen = state["seen"]
        return self

    def rank_batch(self, instances):
        return [Minimal.rank(self, x) for x in instances]

    def log_probabilities(self, x):
        votes = self.scores(x)
        total = votes.total()
        return {move: log(n / total) for move, n in votes.items()}

    def explain(self, x, names):
        return [Table("What I saw", ("feature", "value"), tuple(zip(names, x)))]


def depth(c):
    return min(len(c.stack), 3)


def ending(n):
    return lambda c: c.sentence.word(c.buffer[0]).form[-n:] if c.buffer else ""


few = ["p(stack[0])", "p(input[0])", depth, ending(2)]
more = get_features("phi2").plus(depth)
