"""Match the words of a parse with the gold words, when the same text is tokenised differently.

This is the method of the CoNLL 2018 shared task (Zeman and others 2018). With its spaces removed,
the text is the same on both sides. Two words match if they cover the same characters. The words
inside a multiword token have no character positions, so they are matched by the longest common
subsequence of their forms.
"""

import unicodedata
from collections import deque
from collections.abc import Iterable, Iterator
from os.path import commonprefix
from typing import NamedTuple

from malt_ref.evaluation.verdicts import Conventions, checked, length_error, word_error
from malt_ref.graph import ROOT, Sentence, Word
from malt_ref.text.tokens import tokens

Span = tuple[int, int]


class PlacedWord(NamedTuple):
    """A word with its position in a `Segment` (one or more consecutive sentences).

    `number` is the word's position and `head` is its head's, counted from 1 through all those
    sentences. `start` and `end` are the character offsets of the word's token.
    """

    word: Word
    number: int
    head: int
    start: int
    end: int
    in_multiword: bool  # whether the word is part of a multiword token


class Segment:
    """Consecutive sentences of the gold or of the parse, with their text joined without spaces."""

    def __init__(self) -> None:
        self.sentences: list[Sentence] = []
        self.text = ""
        self.words: list[PlacedWord] = []
        self.spans: dict[str, set[Span]] = {"tokens": set(), "sentences": set()}

    def add(self, sentence: Sentence) -> None:
        """Append a sentence, and record the character spans of the sentence and its tokens."""
        before, first, text = len(self.words), len(self.text), self.text
        for form, nodes, _ in tokens(sentence):
            start, text = len(text), text + _without_spaces(form)
            self.spans["tokens"].add((start, len(text)))
            for node in nodes:
                word = sentence.words[node - 1]
                head = before + word.head if word.head else ROOT
                place = start, len(text), len(nodes) > 1
                self.words.append(PlacedWord(word, before + node, head, *place))
        self.spans["sentences"].add((first, len(text)))
        self.sentences.append(sentence)
        self.text = text

    def at(self, character: int) -> tuple[int, Sentence, int]:
        """Find the word at this character offset in the segment's text.

        Return the index of its sentence, that sentence, and the word's node number. If the offset
        is past the end of the text, the node is one more than the last word's.
        """
        node = next((w.number for w in self.words if w.end > character), len(self.words) + 1)
        for k, sentence in enumerate(self.sentences):
            if node <= len(sentence) or k + 1 == len(self.sentences):
                break
            node -= len(sentence)
        return k, sentence, node


def segments(
    gold: Iterable[Sentence], parsed: Iterable[Sentence], conventions: Conventions | None = None
) -> Iterator[tuple[Segment, Segment]]:
    """Divide the gold and the parsed sentences into groups that have the same text.

    Yield each group of gold sentences with its group of parsed sentences. The groups end wherever
    both sides end a sentence. Raise `MaltError` if the texts differ.
    """
    trees, parses = checked(gold, parsed, conventions)
    number = 1
    while (tree := next(trees, None), parse := next(parses, None)) != (None, None):
        if tree is None or parse is None:
            raise length_error(number, tree, parse)
        ours, theirs = Segment(), Segment()
        ours.add(tree)
        theirs.add(parse)
        while ours.text != theirs.text and not same_words(ours, theirs):
            short, rest = (ours, trees) if len(ours.text) < len(theirs.text) else (theirs, parses)
            agreed = ours.text.startswith(theirs.text) or theirs.text.startswith(ours.text)
            if not agreed or (more := next(rest, None)) is None:
                at = len(commonprefix([ours.text, theirs.text]))  # noqa: RUF071
                unseen = ours.text[at : at + 1] + theirs.text[at : at + 1]
                if at and any(unicodedata.category(c) in ("Cf", "Mn", "Mc") for c in unseen):
                    at -= 1  # an accent or an invisible character may end the word before
                k, parse, node = theirs.at(at)
                raise word_error(number + k, *ours.at(at)[1:], parse, node)
            short.add(more)
        yield ours, theirs
        number += len(theirs.sentences)


def same_words(gold: Segment, parsed: Segment) -> bool:
    """Whether `gold` and `parsed` each hold one sentence, and the two have the same word forms.

    Their words can then be paired in order, even if only one side records multiword tokens.
    """
    if not len(gold.sentences) == len(parsed.sentences) == 1:
        return False
    return [word.form for word in gold.sentences[0]] == [word.form for word in parsed.sentences[0]]


def matches(gold: Segment, parsed: Segment) -> Iterator[tuple[PlacedWord, PlacedWord]]:
    """Yield each gold word with the parsed word at the same place in the text, if there is one."""
    if same_words(gold, parsed):
        yield from zip(gold.words, parsed.words)
        return
    a, b = deque(gold.words), deque(parsed.words)
    while a and b:
        if a[0].in_multiword or b[0].in_multiword:
            yield from _common_subsequence(*_around_multiwords(a, b))
        elif (a[0].start, a[0].end) == (b[0].start, b[0].end):
            yield a.popleft(), b.popleft()
        else:
            _earlier(a, b).popleft()


def _earlier(a: deque[PlacedWord], b: deque[PlacedWord]) -> deque[PlacedWord]:
    """Return the queue whose first word starts earlier in the text; `a` if they tie."""
    return a if a and (not b or a[0].start <= b[0].start) else b


def _around_multiwords(
    a: deque[PlacedWord], b: deque[PlacedWord]
) -> tuple[list[PlacedWord], list[PlacedWord]]:
    """Remove and return, from each queue, the words in the span of the next multiword token.

    The span grows to include any other multiword token that overlaps it.
    """
    own, other = (a, b) if a[0].in_multiword else (b, a)
    end = own[0].end
    if not other[0].in_multiword and other[0].start < own[0].start:
        other.popleft()

    def inside(side: deque[PlacedWord]) -> bool:
        return bool(side) and (side[0].start < end if side[0].in_multiword else side[0].end <= end)

    taken: tuple[list[PlacedWord], list[PlacedWord]] = [], []
    while inside(a) or inside(b):
        side = _earlier(a, b)
        taken[side is b].append(word := side.popleft())
        end = max(end, word.end) if word.in_multiword else end
    return taken


def _common_subsequence(
    a: list[PlacedWord], b: list[PlacedWord]
) -> Iterator[tuple[PlacedWord, PlacedWord]]:
    """Yield the pairs of words in a longest common subsequence of the forms, ignoring case."""
    x, y = ([_without_spaces(placed.word.form).lower() for placed in side] for side in (a, b))
    # longest[i][j] is the length of a longest common subsequence of x[i:] and y[j:].
    longest = [[0] * (len(y) + 1) for _ in range(len(x) + 1)]
    for i in reversed(range(len(x))):
        for j in reversed(range(len(y))):
            with_both = longest[i + 1][j + 1] + (x[i] == y[j])
            longest[i][j] = max(with_both, longest[i + 1][j], longest[i][j + 1])
    i = j = 0
    while i < len(x) and j < len(y):
        if x[i] == y[j]:
            yield a[i], b[j]
            i, j = i + 1, j + 1
        elif longest[i][j] == longest[i + 1][j]:
            i += 1
        else:
            j += 1


def _without_spaces(form: str) -> str:
    """Return the form with all space characters removed."""
    if form.isprintable():  # the ASCII space is the only space that counts as printable
        return form.replace(" ", "")
    return "".join(c for c in form if unicodedata.category(c) != "Zs")
