"""Score a parse against gold trees, as the MaltParser papers and the CoNLL shared tasks do.

`verdicts` compares each parsed word with its gold word, and `metrics` defines each score from those
comparisons. `scores` adds them up, overall and for the `kinds` of arc. If the parse and the gold
are tokenised differently, `alignment` finds the words that match, and `aligned` scores those.
For significance tests, `counts` keeps the results of each sentence, and `resampling` uses them.
"""

from collections.abc import Callable, Iterable

from malt_ref.evaluation.aligned import AlignedScores
from malt_ref.evaluation.alignment import same_words, segments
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
    """Return the scores (UAS, LAS and others) of parsed sentences against their gold trees.

    The sentences are read one at a time. If the two sides are tokenised differently, the words are
    aligned first and the results are F scores.

    `punct` is "include" or "exclude": whether punctuation is scored. `subtypes` is "keep", or "cut"
    to read nmod:poss as nmod. `label_map` is a function that renames the labels of both sides.

    >>> from malt_ref.graph import Word
    >>> gold = Sentence([Word("Dogs", head=2, label="nsubj"), Word("bark", head=0, label="root")])
    >>> scores = evaluate([gold], [gold.with_arcs(gold.heads, [None, "obj", "root"])])
    >>> scores.uas, scores.las
    (100.0, 50.0)
    """
    scores = Scores(Conventions(punct, subtypes, label_map))
    aligned, same = AlignedScores(scores.conventions), True
    for gold_segment, parsed_segment in segments(gold, parsed, scores.conventions):
        aligned.align(gold_segment, parsed_segment)
        if same := same and same_words(gold_segment, parsed_segment):
            scores.add(
                judge(gold_segment.sentences[0], parsed_segment.sentences[0], scores.conventions)
            )
    return scores if same else aligned
