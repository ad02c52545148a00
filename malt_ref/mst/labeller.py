"""Label the arcs of a finished tree: the second stage of McDonald, Lerman and Pereira (2006).

The tree is already known, so features may look at other arcs. The paper labels the dependents of a
head as a sequence; here each arc is classified on its own, with weights learned by MIRA.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from malt_ref.graph import ROOT, Sentence, arcs_of
from malt_ref.mst.features import attributes, direction, distance
from malt_ref.mst.mira import UNIT, Mira, Weights


class Labeller(NamedTuple):
    """A linear classifier that chooses a label for each arc of an unlabelled tree."""

    weights: Weights  # context → label → weight
    root_labels: list[str]  # the labels seen in training on arcs from node 0
    word_labels: list[str]  # the labels seen in training on arcs from words

    def label(self, tree: Sentence) -> list[str | None]:
        """Return the best label for each node of the tree.

        It is None for node 0, and if training saw no label on that kind of arc (from node 0, or
        from a word).
        """
        labels: list[str | None] = [None]
        for h, _, context in contexts(tree):
            scores = self.scores(h, context)
            labels.append(max(scores, key=scores.__getitem__, default=None))
        return labels

    def scores(self, h: int, context: list[str]) -> dict[str, int]:
        """Return the score of each possible label for an arc from the head h.

        `context` is a list of strings that describe the arc, such as the tags of its two words.
        """
        scores = dict.fromkeys(self.root_labels if h == ROOT else self.word_labels, 0)
        for row in filter(None, map(self.weights.get, context)):
            for label, weight in row.items():
                if label in scores:
                    scores[label] += weight
        return scores


def train_labeller(treebank: Sequence[Sentence], examples: Iterable[Sentence]) -> Labeller:
    """Train a labeller with MIRA, and return it.

    `treebank` gives the set of labels. `examples` are its trees in training order, for all epochs.
    """
    arcs = [arc for tree in treebank for arc in arcs_of(tree.heads, tree.labels)]
    mira = Mira()
    labeller = Labeller(
        mira.weights,
        sorted({label for h, _, label in arcs if label is not None and h == ROOT}),
        sorted({label for h, _, label in arcs if label is not None and h != ROOT}),
    )
    for tree in examples:
        for h, d, context in contexts(tree):
            if (right := tree.labels[d]) is not None:
                scores = labeller.scores(h, context)
                scores[right] -= UNIT  # so the gold label stays best only if it wins by the margin
                best = max(scores, key=scores.__getitem__)
                if best == right:  # no update, but the example counts towards the average
                    mira.learn([], [], loss=0)
                else:
                    mira.learn([(c, right) for c in context], [(c, best) for c in context], loss=1)
    return labeller._replace(weights=mira.averaged())


def contexts(tree: Sentence) -> Iterator[tuple[int, int, list[str]]]:
    """Yield (head, dependent, context) for each arc of the tree.

    The context is a list of strings that describe the arc, such as the tags of its two words. The
    labeller has a weight for each pair of such a string and a label.
    """
    of_nodes = attributes(tree)
    w, lemma, s, p, m = (of_nodes[name] for name in "wlspm")
    for h, d, _ in arcs_of(tree.heads, tree.labels):
        arc = f"{direction(h, d)}\t{p[h]}\t{p[d]}"
        context = [
            f"arc {arc}",
            f"distance {arc}\t{distance(h, d)}",
            f"p(d) {direction(h, d)}\t{p[d]}",
            f"w(d) {w[d]}",
            f"m(d) {p[d]}\t{m[d]}",
            f"s(d) {p[d]}\t{s[d]}",
            f"l(h) l(d) {lemma[h]}\t{lemma[d]}",
            f"arc l(d) {arc}\t{lemma[d]}",
            f"arc m(d) {arc}\t{m[d]}",
            f"arc l(h) {arc}\t{lemma[h]}",
            f"arc m(h) {arc}\t{m[h]}",
            f"arc p(d-1) {arc}\t{of_nodes['p-1'][d]}",
            f"arc p(d+1) {arc}\t{of_nodes['p+1'][d]}",
            f"arc w(d-1) {arc}\t{of_nodes['w-1'][d]}",
            f"arc p(h(h)) {arc}\t{p[tree.heads[h] or ROOT]}",
            f"arc leaf {arc}\t{not tree.dependents[d]}",
        ]
        for child in tree.dependents[d]:
            context.append(f"child p {arc}\t{direction(d, child)}\t{p[child]}")
            context.append(f"child l {p[d]}\t{direction(d, child)}\t{lemma[child]}")
        for sibling in tree.dependents[h]:
            if sibling != d:
                where = direction(h, sibling) + direction(d, sibling)
                context.append(f"sibling p {arc}\t{where}\t{p[sibling]}")
                if not tree.dependents[sibling]:  # a leaf, which is usually a function word
                    context.append(f"sibling l {p[d]}\t{where}\t{lemma[sibling]}")
        yield h, d, list(dict.fromkeys(context))
