"""The graph-based parser and its training. It scores all arcs, finds the best tree and labels it.

Training is global. The whole sentence is parsed with the current weights. Then MIRA moves the
weights away from the tree that was found, and towards the gold tree (McDonald, Crammer and Pereira
2005).
"""

import random
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from malt_ref.graph import ROOT, Sentence, arcs_of
from malt_ref.learners.options import read_flags, whole
from malt_ref.mst.features import ArcFeatures, score_table
from malt_ref.mst.labeller import Labeller, train_labeller
from malt_ref.mst.mira import UNIT, Mira, Weights
from malt_ref.mst.nonprojective import chu_liu_edmonds
from malt_ref.mst.projective import eisner
from malt_ref.support import limits
from malt_ref.support.dispatcher import fast_or_plain
from malt_ref.support.errors import MaltError, unknown
from malt_ref.support.progress import track

DECODERS = {"eisner": eisner, "chu-liu-edmonds": chu_liu_edmonds}

Scorer = Callable[[Weights, ArcFeatures], list[list[int]]]

EPOCHS = 4
# Parses get a single root if this share of the training trees has one. The rest count as errors.
SINGLE_ROOT_SHARE = 0.95


@dataclass(frozen=True)
class GraphParser:
    """A trained graph-based parser: its decoder's name, its arc weights, and its labeller."""

    decoder: str
    single_root: bool
    weights: Weights = field(repr=False)
    labeller: Labeller = field(repr=False)
    score_table: Scorer = field(default_factory=lambda: fast_or_plain(score_table), repr=False)

    def __post_init__(self) -> None:
        _require_decoder(self.decoder)

    def scores(self, sentence: Sentence) -> list[list[int]]:
        """Return the score of every possible arc h → d in the sentence, as `table[h][d]`."""
        limits.WORDS.check(len(sentence), sentence.place)
        return self.score_table(self.weights, ArcFeatures(sentence))

    def parse(self, sentence: Sentence) -> Sentence:
        """Return the sentence with its best labelled tree. Any arcs that it had are ignored."""
        heads = DECODERS[self.decoder](self.scores(sentence), single_root=self.single_root)
        unlabelled = sentence.with_arcs(heads, [None] * len(heads))
        return sentence.with_arcs(heads, self.labeller.label(unlabelled))


def train(
    sentences: Iterable[Sentence], decoder: str, options: str = "", seed: int = 1
) -> GraphParser:
    """Train a graph-based parser on sentences with gold trees, and return it.

    `decoder` is "eisner" or "chu-liu-edmonds". The only option is `-i N`, the number of epochs.
    """
    _require_decoder(decoder)
    epochs = EPOCHS
    for flag, value in read_flags(options, "MIRA", ["-i"]):
        epochs = whole(flag, value, least=1)
    treebank = [tree for tree in sentences if tree.words]
    if not treebank:
        raise MaltError("there are no sentences to learn from; give a treebank that has some")
    for tree in treebank:
        limits.WORDS.check(len(tree), tree.place)

    with_one_root = sum(len(tree.dependents[ROOT]) == 1 for tree in treebank)
    single_root = with_one_root >= SINGLE_ROOT_SHARE * len(treebank)
    shuffler = random.Random(seed)
    examples = [tree for _ in range(epochs) for tree in shuffler.sample(treebank, len(treebank))]
    weights = _train_arcs(track(examples, "learning arcs"), decoder, single_root)
    labeller = train_labeller(treebank, track(examples, "learning labels"))
    return GraphParser(decoder, single_root, weights, labeller)


def _train_arcs(examples: Iterable[Sentence], decoder: str, single_root: bool) -> Weights:
    """Learn the weights of the arc features with MIRA, and return their average."""
    mira, score = Mira(), fast_or_plain(score_table)
    for tree in examples:
        f = ArcFeatures(tree)
        scores = score(mira.weights, f)
        right = arcs_of(tree.heads, tree.labels)
        # Lower the scores of the gold arcs. The decoder then finds the tree that violates the
        # margin most, even if the gold tree already wins (Crammer et al. 2006, "max-loss").
        for h, d, _ in right:
            scores[h][d] -= UNIT
        heads = DECODERS[decoder](scores, single_root=single_root)
        # Leave out the arcs that both trees have, since their features would cancel out.
        errors = [(a, b) for a, b in zip(right, arcs_of(heads, tree.labels)) if a != b]
        mira.learn(
            right=[feature for arc, _ in errors for feature in f(arc.head, arc.dependent)],
            wrong=[feature for _, arc in errors for feature in f(arc.head, arc.dependent)],
            loss=len(errors),
        )
    return mira.averaged()


def _require_decoder(name: str) -> None:
    if name not in DECODERS:
        raise unknown("decoder", name, DECODERS)
