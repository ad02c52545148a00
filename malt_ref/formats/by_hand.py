"""Make a sentence or a tree from text that the user types, without a file."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from malt_ref.formats import rows, tagged, text
from malt_ref.formats.tables.evidence import UNIVERSAL_TAG, most
from malt_ref.graph import BLANK, Sentence, Word
from malt_ref.support import limits, textio
from malt_ref.support.errors import MaltError
from malt_ref.wellformed import faults


def sentence(
    words: str | Iterable[str],
    heads: str | Iterable[int] | None = None,
    labels: str | Iterable[str] | None = None,
    tags: str | Iterable[str] | None = None,
) -> Sentence:
    """Make a `Sentence` from its words, and optionally their heads, labels and tags.

    Each argument has one item for each word, as a list or as a string with spaces between the
    items. A head is the position of a word, counted from 1, or 0 for the root. A label names the
    arc from that head, so `labels` needs `heads`. The tags are parts of speech: they go in the UPOS
    column if at least half are universal tags, and otherwise in XPOS. Raise `MaltError` if the
    heads do not form a tree.

    >>> sentence("The dog barked", heads=[2, 3, 0], labels="det nsubj root").word(2).label
    'nsubj'
    """
    forms = words.split() if isinstance(words, str) else list(words)
    if not forms or not all(isinstance(form, str) and form for form in forms):
        raise MaltError('give some words, as in "The dog barked"')
    limits.WORDS.check(len(forms), None)
    if labels is not None and heads is None:
        raise MaltError("labels belong to arcs, so give the heads too")
    bare = Sentence(tuple(map(Word, forms)))
    given = _one_per_word(bare, "tag", tags)
    column = "upos" if most(re.fullmatch(f"_|{UNIVERSAL_TAG}", tag) for tag in given) else "xpos"
    found = []
    arcs = _one_per_word(bare, "head", heads), _one_per_word(bare, "label", labels)
    columns = zip(forms, *arcs, given)
    for node, (form, head, label, tag) in enumerate(columns, 1):
        if not rows.is_head(head):
            remedy = "give the position of a word, counted from 1, or 0 for the root"
            raise MaltError(f"the head of {bare.name(node)} is {head[:40]!r}; {remedy}")
        word = Word(form, head=rows.head_from(head), label=rows.label_from(label))
        found.append(word._replace(upos=tag) if column == "upos" else word._replace(xpos=tag))
    tree = Sentence(tuple(found), format="by hand", tag_column=column)
    if heads is not None and (fault := next(faults(tree), None)):
        raise MaltError(f"these heads do not form a tree: {fault.witness}")
    return tree


def sentences(typed: str, tokeniser: text.Tokeniser, name: str) -> Iterator[Sentence]:
    """Return the sentences of typed text, which is plain or tagged as in "Dogs/NOUN bark/VERB".

    Only plain text needs the `tokeniser`. `name` is what error messages call the text.
    """
    if tagged.joiner_of(lines := textio.lines_of(typed)):
        return (replace(found, place=None) for found in tagged.read(lines, name, lines))
    return text.read(lines, None, tokeniser)


def _one_per_word(bare: Sentence, what: str, values: str | Iterable[object] | None) -> list[str]:
    """Return `values` as a list with one string for each word. A wrong number is an error.

    `bare` is the sentence. `what` is "head", "label" or "tag". None becomes "_" for every word.
    """
    if values is None:
        return [BLANK] * len(bare)
    if isinstance(values, str):
        values = (re.sub(r"[][,]", " ", values) if what == "head" else values).split()
    found = [BLANK if value is None else str(value) for value in values]
    if len(found) < len(bare):
        cause = f"{bare.name(len(found) + 1)} has no {what}"
    elif len(found) > len(bare):
        cause = f"the {what} {found[len(bare)]!r} comes after the last word, {bare.name(len(bare))}"
    else:
        return found
    remedy = "give one for each word, and put spaces around punctuation that is a word"
    raise MaltError(f"{cause} (words: {len(bare)}, {what}s: {len(found)}); {remedy}")
