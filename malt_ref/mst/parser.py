"""The graph-based parser: score every arc, decode, label. And how it is trained.

Training is global: the whole sentence is parsed with the weights so far, and MIRA moves them away
from the tree that was found and towards the right one (McDonald, Crammer and Pereira 2005).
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
SINGLE_ROOT_SHARE = 0.95  # of the training trees; a few with more roots are taken for slips


@dataclass(frozen=True)
class GraphParser:
    decoder: str
    single_root: bool
    weights: Weights = field(repr=False)
    labeller: Labeller = field(repr=False)
    score_table: Scorer = field(default_factory=lambda: fast_or_plain(score_table), repr=False)

    def __post_init__(self) -> None:
        _require_decoder(self.decoder)

    def scores(self, sentence: Sentence) -> list[list[int]]:
        """The score table of a sentence, on which either decoder can be called."""
        limits.WORDS.check(len(sentence), sentence.place)
        return self.score_table(self.weights, ArcFeatures(sentence))

    def parse(self, sentence: Sentence) -> Sentence:
        """The sentence under its best tree. Any heads and labels that it had play no part."""
        heads = DECODERS[self.decoder](self.scores(sentence), single_root=self.single_root)
        unlabelled = sentence.with_arcs(heads, [None] * len(heads))
        return sentence.with_arcs(heads, self.labeller.label(unlabelled))


def train(
    sentences: Iterable[Sentence], decoder: str, options: str = "", seed: int = 1
) -> GraphParser:
    """Learn from sentences that are trees. The one option is `-i`, the number of epochs."""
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
    lessons = [tree for _ in range(epochs) for tree in shuffler.sample(treebank, len(treebank))]
    weights = _train_arcs(track(lessons, "learning arcs"), decoder, single_root)
    labeller = train_labeller(treebank, track(lessons, "learning labels"))
    return GraphParser(decoder, single_root, weights, labeller)


def _train_arcs(lessons: Iterable[Sentence], decoder: str, single_root: bool) -> Weights:
    mira, score = Mira(), fast_or_plain(score_table)
    for tree in lessons:
        f = ArcFeatures(tree)
        scores = score(mira.weights, f)
        right = arcs_of(tree.heads, tree.labels)
        # With a handicap on the right arcs, the decoder finds the tree that falls furthest short
        # of the margin, even when the right tree already wins (Crammer et al. 2006, "max-loss").
        for h, d, _ in right:
            scores[h][d] -= UNIT
        heads = DECODERS[decoder](scores, single_root=single_root)
        # Arcs that both trees have would cancel out.
        errors = [(a, b) for a, b in zip(right, arcs_of(heads, tree.labels)) if a != b]
        mira.learn(
            right=[feature for arc, _ in errors for feature in f(arc.head, arc.dependent)],
            rival=[feature for _, arc in errors for feature in f(arc.head, arc.dependent)],
            loss=len(errors),
        )
    return mira.averaged()


def _require_decoder(name: str) -> None:
    if name not in DECODERS:
        raise unknown("decoder", name, DECODERS)
