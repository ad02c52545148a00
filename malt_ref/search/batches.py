"""Parses many sentences together, with one call of the classifier for each step.

A classifier that uses a library such as NumPy spends most of a small call on fixed costs. So each
step collects an instance from every unfinished sentence, and ranks them all with `rank_batch`. The
trees are the same as when the sentences are parsed one by one.
"""

from collections.abc import Sequence
from copy import copy

from malt_ref.graph import Sentence
from malt_ref.guide import Guide, first_legal, forced_move
from malt_ref.learners.optional import rank_batch
from malt_ref.parser import tree_of
from malt_ref.systems.failures import endless, most_moves


class BatchGuide(Guide):
    """A guide whose classifier has the method `rank_batch`."""

    def parse(self, sentence: Sentence) -> Sentence:
        return self.parse_all([sentence])[0]

    def parse_all(self, sentences: Sequence[Sentence]) -> list[Sentence]:
        """Parse the sentences, and return their trees."""
        # A user's system may store data about its sentence, so each sentence gets its own copy.
        systems = [copy(self.system) for _ in sentences]
        configs = [system.initial(sentence) for system, sentence in zip(systems, sentences)]
        unfinished = list(range(len(sentences)))
        for _ in range(max(map(most_moves, sentences), default=1)):
            unfinished = [k for k in unfinished if not systems[k].terminal(configs[k])]
            if not unfinished:
                return list(map(tree_of, configs))
            forced = {k: forced_move(systems[k], configs[k]) for k in unfinished}
            instances = {k: self.features(configs[k]) for k in unfinished if not forced[k]}
            rankings = dict(zip(instances, rank_batch(self.classifier, list(instances.values()))))
            for k in unfinished:
                move = forced[k] or first_legal(rankings[k], systems[k].legal(configs[k]))
                configs[k] = systems[k].apply(configs[k], move)
        raise endless(self.system, sentences[unfinished[0]])
