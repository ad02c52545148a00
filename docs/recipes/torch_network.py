"""The full network of Chen and Manning (2014) in PyTorch, as a learner for malt-ref."""

from array import array
from collections import Counter

import torch
from torch import nn

SIZE, HIDDEN, DROPOUT, RATE, L2 = 50, 200, 0.5, 0.01, 1e-8  # as in the paper
BATCH, EPOCHS, RARE = 256, 10, 8


class ChenManning:
    """The learner and its classifier. Each feature must have one symbol as its value, not a set."""

    def defaults(self):
        return {"system": "arc-standard-stack", "features": "chen-manning"}

    def for_features(self, features):
        self.kinds = features.kinds
        return self

    def build(self, symbols, classes):
        """Make a network for these (kind, value) pairs. The value None stands for unknown ones."""
        self.ids, self.classes = {tuple(pair): k for k, pair in enumerate(symbols)}, classes
        self.layers = nn.ModuleDict()
        self.layers["E"] = nn.Embedding(len(symbols), SIZE)
        self.layers["W1"] = nn.Linear(len(self.kinds) * SIZE, HIDDEN)
        self.layers["W2"] = nn.Linear(HIDDEN, len(classes), bias=False)
        nn.init.uniform_(self.layers.E.weight, -0.01, 0.01)

    def encode(self, instances):
        ids = self.ids
        rows = [[ids.get((k, v), ids[k, None]) for k, v in zip(self.kinds, x)] for x in instances]
        return torch.tensor(rows)

    def forward(self, ids, training=False):
        h = self.layers.W1(self.layers.E(ids).flatten(1)) ** 3
        return self.layers.W2(nn.functional.dropout(h, DROPOUT, training))

    def fit(self, instances, classes):
        torch.manual_seed(1)
        counts = Counter(pair for x in instances for pair in zip(self.kinds, x))
        unknown = [(kind, None) for kind in dict.fromkeys(self.kinds)]
        self.build([*unknown, *counts], sorted(set(classes)))
        X, y = self.encode(instances), torch.tensor([self.classes.index(c) for c in classes])
        # In training, a rare symbol is often replaced by the unknown symbol of its kind.
        chance = torch.tensor([RARE / (RARE + counts[pair]) for pair in self.ids])
        blank = self.encode([[None] * len(self.kinds)])
        optimiser = torch.optim.Adagrad(self.layers.parameters(), RATE, weight_decay=L2, eps=1e-6)
        for _ in range(EPOCHS):
            for batch in torch.randperm(len(X)).split(BATCH):
                ids = torch.where(chance[X[batch]].bernoulli().bool(), blank, X[batch])
                optimiser.zero_grad()
                nn.functional.cross_entropy(self.forward(ids, training=True), y[batch]).backward()
                optimiser.step()
        return self

    @torch.no_grad()
    def rank_batch(self, instances):
        orders = self.forward(self.encode(instances)).argsort(descending=True).tolist()
        return [[self.classes[k] for k in order] for order in orders]

    def rank(self, instance):
        return self.rank_batch([instance])[0]

    def state(self):
        numbers = nn.utils.parameters_to_vector(self.layers.parameters()).tolist()
        weights = array("f", numbers).tobytes()
        return {"symbols": list(map(list, self.ids)), "classes": self.classes, "weights": weights}

    def restore(self, state):
        self.build(state["symbols"], state["classes"])
        numbers = torch.frombuffer(bytearray(state["weights"]), dtype=torch.float32)
        nn.utils.vector_to_parameters(numbers, self.layers.parameters())
        return self
