"""How good a parse is: the scores of the MaltParser papers and of the CoNLL shared tasks.

`verdicts` lines a parse up with the gold trees and judges each word, `metrics` defines each score
on those verdicts, and `scores` adds them up, also by the `kinds` of arc. Where the two sides cut
their text differently, `alignment` finds the words that match, and `aligned` scores those.
"""

from collections.abc import Callable, Iterable

from malt_ref.evaluation.aligned import AlignedScores
from malt_ref.evaluation.alignment import same_words, stretches
from malt_ref.evaluation.scores import Scores
from malt_ref.evaluation.verdicts import Conventions, judge
from malt_ref.graph import Sentence

__all__ = ["Scores", "evaluate"]


def evaluate(
    gold: Iterable[Sentence],
    parsed: Iterable[Sentence],
    *,
    punct: str = "include",
    subtypes: str = "keep",
    label_map: Callable[[str], str] | None = None,
) -> Scores:
    """Score a parse as it comes. `Conventions` explains the options.

    >>> from malt_ref.graph import Word
    >>> gold = Sentence([Word("Dogs", head=2, label="nsubj"), Word("bark", head=0, label="root")])
    >>> scores = evaluate([gold], [gold.with_arcs(gold.heads, [None, "obj", "root"])])
    >>> scores.uas, scores.las
    (100.0, 50.0)
    """
    scores = Scores(Conventions(punct, subtypes, label_map))
    aligned, same = AlignedScores(scores.conventions), True
    for ours, theirs in stretches(gold, parsed):
        aligned.align(ours, theirs)
        if same := same and same_words(ours, theirs):
            scores.add(judge(ours.sentences[0], theirs.sentences[0], scores.conventions))
    return scores if same else aligned
