"""Parsing backwards, from the last word to the first.

The parser itself does not change. It is trained and run on sentences whose words are reversed.
"""

from dataclasses import replace

from malt_ref.features import FeatureModel
from malt_ref.features.terms import Term
from malt_ref.graph import Sentence, Word

PAIRS = ("lc", "rc"), ("lc2", "rc2"), ("lval", "rval"), ("llabels", "rlabels")
OPPOSITE = dict(PAIRS) | {right: left for left, right in PAIRS}


def reverse(sentence: Sentence) -> Sentence:
    """Return the sentence with its words in the opposite order. Each word keeps its head.

    Reversing twice gives the original sentence.

    >>> backwards = reverse(Sentence([Word("Dogs", head=2), Word("bark", head=0)]))
    >>> str(backwards), backwards.heads
    ('bark Dogs', (None, 0, 1))
    """
    end = len(sentence) + 1
    words = [
        Word._make((*word[:5], end - word.head, *word[6:])) if word.head else word
        for word in reversed(sentence.words)
    ]
    return replace(sentence, words=tuple(words))


def mirrored(features: FeatureModel) -> FeatureModel:
    """Return the feature model with the left and right children of the stack's words exchanged.

    The built-in features look mostly at left children, such as a noun's preposition. In a reversed
    sentence, those words are right children. The buffer's words are not changed, since in most
    systems they have no right children yet.

    >>> print(mirrored(FeatureModel(["w(lc(stack[0])) & d(lc(input[0]))"])))
    w(rc(stack[0])) & d(lc(input[0]))
    """

    def mirror(term: Term) -> Term:
        parts = tuple(mirror(part) if isinstance(part, Term) else part for part in term.arguments)
        of_stack = isinstance(parts[0], Term) and parts[0].name == "stack"
        return Term(OPPOSITE.get(term.name, term.name) if of_stack else term.name, parts)

    model = FeatureModel(
        [mirror(f) if isinstance(f, Term) else f for f in features], features.nulls
    )
    model.title = f"mirrored {features.title}"
    return model
