"""Which words of a parse are which gold words, when the two cut the same text differently.

This is the method of the CoNLL 2018 shared task (Zeman and others 2018). With its spaces taken out,
the text is the same on both sides. Two words match if they cover the same characters. The words of
a multiword token have none of their own, so there the longest common subsequence matches.
"""

import unicodedata
from collections import deque
from collections.abc import Iterable, Iterator
from os.path import commonprefix
from typing import NamedTuple

from malt_ref.evaluation.verdicts import checked, differing, ended
from malt_ref.graph import ROOT, Sentence, Word
from malt_ref.text.tokens import tokens

Span = tuple[int, int]


class Placed(NamedTuple):
    """A word of a stretch. `number` counts from 1 through all its sentences, and so does `head`."""

    word: Word
    number: int
    head: int
    start: int  # of its token
    end: int
    shared: bool  # whether that token has other words too


class Stretch:
    """Sentences of one side, in a row."""

    def __init__(self) -> None:
        self.sentences: list[Sentence] = []
        self.text = ""
        self.words: list[Placed] = []
        self.spans: dict[str, set[Span]] = {"tokens": set(), "sentences": set()}

    def add(self, sentence: Sentence) -> None:
        before, first, text = len(self.words), len(self.text), self.text
        for form, nodes, _ in tokens(sentence):
            start, text = len(text), text + _squeezed(form)
            self.spans["tokens"].add((start, len(text)))
            for node in nodes:
                word = sentence.words[node - 1]
                head = before + word.head if word.head else ROOT
                place = start, len(text), len(nodes) > 1
                self.words.append(Placed(word, before + node, head, *place))
        self.spans["sentences"].add((first, len(text)))
        self.sentences.append(sentence)
        self.text = text

    def at(self, character: int) -> tuple[int, Sentence, int]:
        """The index, the sentence and the node of a character's word, or of the one that is due."""
        node = next((w.number for w in self.words if w.end > character), len(self.words) + 1)
        for k, sentence in enumerate(self.sentences):
            if node <= len(sentence) or k + 1 == len(self.sentences):
                break
            node -= len(sentence)
        return k, sentence, node


def stretches(
    gold: Iterable[Sentence], parsed: Iterable[Sentence]
) -> Iterator[tuple[Stretch, Stretch]]:
    """The two sides, cut wherever both end a sentence. A difference in the text is an error."""
    trees, parses = checked(gold, parsed)
    number = 1
    while (tree := next(trees, None), parse := next(parses, None)) != (None, None):
        if tree is None or parse is None:
            raise ended(number, tree, parse)
        ours, theirs = Stretch(), Stretch()
        ours.add(tree)
        theirs.add(parse)
        while ours.text != theirs.text and not same_words(ours, theirs):
            short, rest = (ours, trees) if len(ours.text) < len(theirs.text) else (theirs, parses)
            agreed = ours.text.startswith(theirs.text) or theirs.text.startswith(ours.text)
            if not agreed or (more := next(rest, None)) is None:
                at = len(commonprefix([ours.text, theirs.text]))  # noqa: RUF071
                k, parse, node = theirs.at(at)
                raise differing(number + k, *ours.at(at)[1:], parse, node)
            short.add(more)
        yield ours, theirs
        number += len(theirs.sentences)


def same_words(gold: Stretch, parsed: Stretch) -> bool:
    """Then it is no matter if one side lacks the multiword tokens, as CoNLL-X must."""
    if not len(gold.sentences) == len(parsed.sentences) == 1:
        return False
    return [word.form for word in gold.sentences[0]] == [word.form for word in parsed.sentences[0]]


def matches(gold: Stretch, parsed: Stretch) -> Iterator[tuple[Placed, Placed]]:
    if same_words(gold, parsed):
        yield from zip(gold.words, parsed.words)
        return
    a, b = deque(gold.words), deque(parsed.words)
    while a and b:
        if a[0].shared or b[0].shared:
            yield from _common(*_around_multiwords(a, b))
        elif (a[0].start, a[0].end) == (b[0].start, b[0].end):
            yield a.popleft(), b.popleft()
        else:
            _earlier(a, b).popleft()


def _earlier(a: deque[Placed], b: deque[Placed]) -> deque[Placed]:
    return a if a and (not b or a[0].start <= b[0].start) else b


def _around_multiwords(a: deque[Placed], b: deque[Placed]) -> tuple[list[Placed], list[Placed]]:
    """Takes from each side the words of a multiword token, and of all those that overlap it."""
    own, other = (a, b) if a[0].shared else (b, a)
    end = own[0].end
    if not other[0].shared and other[0].start < own[0].start:
        other.popleft()

    def inside(side: deque[Placed]) -> bool:
        return bool(side) and (side[0].start < end if side[0].shared else side[0].end <= end)

    taken: tuple[list[Placed], list[Placed]] = [], []
    while inside(a) or inside(b):
        side = _earlier(a, b)
        taken[side is b].append(word := side.popleft())
        end = max(end, word.end) if word.shared else end
    return taken


def _common(a: list[Placed], b: list[Placed]) -> Iterator[tuple[Placed, Placed]]:
    """A longest common subsequence. longest[i][j] is the length of one for a[i:] and b[j:]."""
    x, y = ([_squeezed(placed.word.form).lower() for placed in side] for side in (a, b))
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


def _squeezed(form: str) -> str:
    if form.isprintable():  # of all the spaces, only the usual one is
        return form.replace(" ", "")
    return "".join(c for c in form if unicodedata.category(c) != "Zs")
