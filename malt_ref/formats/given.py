"""What a caller gave as a sentence, or as sentences.

A sentence is a sequence of words and a string is one of letters, so the wrong one of them would
fail only deep inside, with a message about neither.
"""

from collections.abc import Iterable, Iterator

from malt_ref.graph import ROOT, Sentence, Word
from malt_ref.support.errors import MaltError
from malt_ref.wellformed import require_tree

_REMEDY = "`read(path)` gives a list of sentences, and `Sentence([Word(form), …])` makes one"


def sentence(value: object) -> Sentence:
    if not isinstance(value, Sentence):
        raise MaltError(f"expected one Sentence, not a {type(value).__name__}; {_REMEDY}")
    if value.words and not isinstance(value.words[0], Word):
        raise MaltError(f"a Sentence holds Words, not a {type(value.words[0]).__name__}; {_REMEDY}")
    return value


def sentences(value: object) -> Iterator[Sentence]:
    """Each is checked as it is read. One sentence alone stands for a list of one."""
    if isinstance(value, Sentence):
        value = [value]
    if isinstance(value, str | bytes) or not isinstance(value, Iterable):
        raise MaltError(f"expected a list of sentences, not a {type(value).__name__}; {_REMEDY}")
    return map(sentence, value)


def sound(sentences: Iterable[Sentence]) -> Iterator[Sentence]:
    """Pass on sentences that may lack heads; refuse a cycle, or a head that names no word."""
    for sentence in sentences:
        heads = sentence.heads[1:]
        if None in heads:
            completed = [None, *[head or ROOT for head in heads]]
            require_tree(sentence.with_arcs(completed, sentence.labels))
        else:
            require_tree(sentence)
        yield sentence
