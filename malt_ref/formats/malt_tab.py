"""Write Malt-TAB, MaltParser's first format: one word a line, and a blank line after a sentence.

    form  postag  head  deprel

Input for a parser has only the first two columns, and unlabelled trees have the first three. The
format has no comments, so `#` is a word like any other. `tables` reads it.
"""

from collections.abc import Iterable, Iterator

from malt_ref.formats import rows
from malt_ref.graph import BLANK, Sentence, Word


def write(sentences: Iterable[Sentence]) -> Iterator[str]:
    """Yield the Malt-TAB text of each sentence, without the head or label column if it is empty."""
    for sentence in sentences:
        has_labels = any(word.label for word in sentence)
        has_heads = any(word.head is not None for word in sentence)
        width = 4 if has_labels else 3 if has_heads else 2
        table = [_row(word)[:width] for word in sentence]
        yield "\n".join(rows.joined(table, sentence, "Malt-TAB")) + "\n\n"


def _row(word: Word) -> tuple[str, ...]:
    head = BLANK if word.head is None else str(word.head)
    return word.form, word.xpos, head, word.label or BLANK
