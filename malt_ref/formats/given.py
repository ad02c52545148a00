"""Check that what a caller passes as a sentence, or as a list of sentences, really is one.

A list of sentences, a sentence and a string are all sequences. Without these checks, passing the
wrong one would fail much later, with a confusing message.
"""

from collections.abc import Iterable, Iterator

from malt_ref.graph import ROOT, Sentence, Word
from malt_ref.support.errors import MaltError
from malt_ref.wellformed import require_tree

_REMEDY = "`read(path)` gives a list of sentences, and `Sentence([Word(form), …])` makes one"


def sentence(value: object) -> Sentence:
    """Return the value if it is a `Sentence` of `Word`s, and otherwise raise an error."""
    if not isinstance(value, Sentence):
        raise MaltError(f"expected one Sentence, not a {type(value).__name__}; {_REMEDY}")
    if value.words and not isinstance(value.words[0], Word):
        raise MaltError(f"a Sentence holds Words, not a {type(value.words[0]).__name__}; {_REMEDY}")
    return value


def sentences(value: object) -> Iterator[Sentence]:
    """Return an iterator over the given sentences, which checks the type of each as it is read.

    A single `Sentence` is treated as a list of one.
    """
    if isinstance(value, Sentence):
        value = [value]
    if isinstance(value, str | bytes) or not isinstance(value, Iterable):
        raise MaltError(f"expected a list of sentences, not a {type(value).__name__}; {_REMEDY}")
    return map(sentence, value)


def require_valid_heads(sentences: Iterable[Sentence]) -> Iterator[Sentence]:
    """Yield the sentences, but raise an error for a cycle or for a head outside its sentence.

    Missing heads are allowed.
    """
    for sentence in sentences:
        heads = sentence.heads[1:]
        if None in heads:
            completed = [None, *[head or ROOT for head in heads]]
            require_tree(sentence.with_arcs(completed, sentence.labels))
        else:
            require_tree(sentence)
        yield sentence
