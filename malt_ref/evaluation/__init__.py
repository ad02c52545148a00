"""How good a parse is: the scores of the MaltParser papers and of the CoNLL shared tasks.

`verdicts` lines a parse up with the gold trees and judges each word, `metrics` defines each score
on those verdicts, and `scores` adds them up. Unlike the CoNLL 2018 scorer, this does not align two
different tokenisations: both sides must have the same words.
"""

from collections.abc import Callable, Iterable

from malt_ref.evaluation.scores import Scores
from malt_ref.evaluation.verdicts import Conventions, judge, line_up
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
    """Score a parse, holding one sentence at a time. `Conventions` explains the options.

    >>> from malt_ref.graph import Word
    >>> gold = Sentence([Word("Dogs", head=2, label="nsubj"), Word("bark", head=0, label="root")])
    >>> scores = evaluate([gold], [gold.with_arcs(gold.heads, [None, "obj", "root"])])
    >>> scores.uas, scores.las
    (100.0, 50.0)
    """
    scores = Scores(Conventions(punct, subtypes, label_map))
    for tree, parse in line_up(gold, parsed):
        scores.add(judge(tree, parse, scores.conventions))
    return scores
