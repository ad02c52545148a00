"""A tokeniser that is learnt from a treebank's own text, by two perceptrons.

The first goes over the places between characters, and says at each whether a token ends. So it
needs no spaces, and a space need not end a token. The second goes over the tokens, and says after
each whether the sentence ends. `multiwords` then splits the tokens that are several words.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import ceil

from malt_ref.graph import Sentence
from malt_ref.learners.base import Instance
from malt_ref.learners.linear.perceptron import Perceptron
from malt_ref.text import rules
from malt_ref.text.evidence import EDGE, Chooser, held_out, kind_of, learnt, shape
from malt_ref.text.rules import Span
from malt_ref.text.tokens import Token
from malt_ref.text.tokens import tokens as tokens_of

# These were chosen on the English, Turkish and Vietnamese development sets.
TOKENS = Perceptron(epochs=6, margin=20, lightest=10)
SENTENCES = Perceptron(epochs=5, margin=100, lightest=10)
END, ON = "end", "on"
VIEW = 20  # the most characters that a feature holds

Treebank = Sequence[tuple[list[Token], Sequence[str]]]  # tokens, and tags by node
# For a token in small letters: roughly how often it was seen; how often with a capital, though no
# sentence began; and its commonest tag.
Lexicon = dict[str, Sequence[str]]
UNSEEN = "0", "0", "?"


@dataclass(repr=False)
class LearntTokeniser:
    splits: list[str]  # the pairs of characters that were parted, though `_seldom_parted`
    spaced: bool  # whether tokens may hold a space
    lexicon: Lexicon
    tokens: Chooser
    sentences: Chooser

    @classmethod
    def train(cls, trees: Sequence[Sentence], seed: int = 1) -> LearntTokeniser:
        treebank = [(tokens_of(tree), tree.tags) for tree in trees if tree]
        every = [token for sentence, _ in treebank for token in sentence]
        text, ends = _written(every)
        splits = sorted({pair for k in ends if _seldom_parted(pair := text[k - 1 : k + 1])})
        spaced = any(" " in token.form for token in every)
        examples = _token_examples(treebank, text, ends, set(splits), spaced)
        tokens = learnt(examples, replace(TOKENS, seed=seed))
        sentences = learnt(_sentence_examples(treebank), replace(SENTENCES, seed=seed))
        return cls(splits, spaced, _lexicon(treebank), tokens, sentences)

    def cut(self, text: str) -> Iterator[list[Span]]:
        """The tokens of each sentence of a text that has single spaces."""
        spans, first = list(self._spans(text)), 0
        tokens = Tokens([(text[a:b], text[b : b + 1] in " ") for a, b in spans], self.lexicon)
        for k in range(len(spans)):
            ends = tokens.may_end(k) and self.sentences.best(tokens.after(k, first))[0] == END
            if ends or k + 1 == len(spans):
                yield spans[first : k + 1]
                first = k + 1

    def _spans(self, text: str) -> Iterator[Span]:
        start, ruled = 0, _ruled(text)
        for k in _places(text, set(self.splits)):
            sure = k == len(text) or (text[k] == " " and not self.spaced)
            if sure or self.tokens.best(_at(text, k, start, self.lexicon, k in ruled))[0] == END:
                yield start, k
                start = k + (text[k : k + 1] == " ")


def _seldom_parted(pair: str) -> bool:
    """Most places lie inside a word or a number. Not to ask about them saves most of the time."""
    return "".join(map(kind_of, pair)) in ("aa", "Aa", "AA", "99")


def _places(text: str, splits: set[str]) -> Iterator[int]:
    """Where a token might end."""
    for k in range(1, len(text) + 1):
        pair = text[k - 1 : k + 1]
        if pair[0] != " " and (pair in splits or not _seldom_parted(pair)):
            yield k


def _ruled(text: str) -> set[int]:
    """Where `rules` would end a token. They know of web addresses, which few treebanks teach."""
    return {end for spans in rules.sentences(text) for _, end in spans}


def _at(text: str, k: int, start: int, lexicon: Lexicon, ruled: bool) -> Instance:
    """The features of the place before character k, in a token that began at `start`."""
    before, after = text[max(k - 2 * VIEW, 0) : k], text[k : k + 2 * VIEW]
    b, a = before[-4:].rjust(4, EDGE), after[:4].ljust(4, EDGE)
    kb, ka = "".join(map(kind_of, b)), "".join(map(kind_of, a))
    token = text[max(start, k - VIEW) : k]
    *_, earlier, left = ["", *before.split(" ")]
    right, later, *_ = [*after.removeprefix(" ").split(" "), ""]
    gap = " " * (a[0] == " ")
    small, piece = token.lower(), re.match(r"\w{1,20}|.?", right)[0]  # type: ignore[index]
    longer = small + gap + piece.lower()
    known = [_often(x, lexicon) for x in (small, longer, piece, f"{piece} {later}")]
    looks = f"{shape(token)}|{gap}{shape(right)}"
    return (
        *(b[-1:], b[-2:], b[-3:], b, a[:1], a[:2], a[:3], a),
        *(b[-1:] + a[:1], b[-2:] + a[:1], b[-1:] + a[:2], b[-2:] + a[:2]),
        *(kb[-1:] + ka[:1], kb[-2:] + ka[:2], kb + ka[:1], kb[-1:] + ka, kb + ka),
        *(small + a[0], gap + piece.lower(), f"{small}|{gap}{piece}".lower(), looks),
        *(left.lower() + gap, right.lower(), f"{left}|{gap}{right}".lower(), earlier.lower()),
        *(f"{shape(left)}|{gap}{shape(right)}", f"{shape(earlier)} {looks}"),
        *(f"{looks} {known[0]}{known[1]}", f"{ka[0]}{token.count(' ')}{''.join(known)}"),
        *(f"{ka[0]}{known[1]}", f"{ka[0]}{known[3]}", f"{a[0]}{min(len(token), 6)}{known[0]}"),
        f"{ka[0]}{_often(f'{longer} {later}', lexicon)}",
        *(f"{ruled}", f"{ruled}{kb[-1]}{ka[0]}", f"{ruled}{ka[0]}{known[0]}{known[2]}"),
        f"{ruled}{shape(text[start : min(k, start + 5)])}{ka[0]}",
    )


def _often(form: str, lexicon: Lexicon) -> str:
    return lexicon.get(form.lower(), UNSEEN)[0]


class Tokens:
    """Tokens as the features of a sentence's end see them."""

    def __init__(self, tokens: Sequence[tuple[str, bool]], lexicon: Lexicon) -> None:
        forms = [*(form for form, _ in tokens), EDGE, EDGE, EDGE]
        self.form, self.lower = forms, [form.lower() for form in forms]
        self.space = [*(" " * space for _, space in tokens), "", "", ""]
        self.shape = [shape(form) + space for form, space in zip(forms, self.space)]
        # A capital tells most on a word that seldom has one inside a sentence.
        entries = [lexicon.get(word, UNSEEN) for word in self.lower]
        self.habit = [s[0] + seen + capitals for s, (seen, capitals, _) in zip(self.shape, entries)]
        self.tag = [s[0] + tag for s, (_, _, tag) in zip(self.shape, entries)]

    def may_end(self, k: int) -> bool:
        """Between two words in small letters there is too little to go by."""
        return not self.shape[k].rstrip() == self.shape[k + 1].rstrip() == "a"

    def after(self, k: int, first: int) -> Instance:
        """The features of the place after token k, in a sentence that began at token `first`."""
        f, w, s, h, t = self.form, self.lower, self.shape, self.habit, self.tag
        length = str((k - first + 1).bit_length())
        so_far = "".join(form for form in f[max(first, k - 60) : k + 1] if len(form) == 1)
        opened = f"{so_far.count(chr(34)) % 2}{so_far.count('(') > so_far.count(')')}"
        return (
            *(w[k - 1], f[k], f[k + 1], w[k + 2], w[k][-2:], f[k + 1][:1] + w[k + 1][-2:]),
            *(f"{w[k - 1]} {w[k]}", f"{w[k]} {f[k + 1]}", f"{f[k + 1]} {w[k + 2]}"),
            *(s[k], s[k + 1], s[k] + s[k + 1], s[k - 1] + s[k], s[k + 1] + s[k + 2] + s[k + 3]),
            *(s[k - 1] + s[k] + s[k + 1], s[k] + s[k + 1] + s[k + 2], w[k] + s[k + 1]),
            *(s[k] + f[k + 1], h[k + 1], s[k] + h[k + 1], h[k] + h[k + 1], h[k + 1] + h[k + 2]),
            *(w[k] + h[k + 1], h[k - 1] + h[k] + h[k + 1], h[k + 1] + w[k + 2]),
            *(length, length + s[k], length + h[k + 1], length + f[first], f[first] + s[k]),
            *(opened + s[k] + s[k + 1], s[first] + s[k] + length + s[k + 1]),
            *(t[k], t[k] + t[k + 1], t[k - 1] + t[k] + t[k + 1], t[k] + t[k + 1] + t[k + 2]),
            *(t[k + 1] + t[k + 2], t[k] + f[k + 1], t[k] + h[k + 1], t[first] + length + t[k + 1]),
        )


def _lexicon(treebank: Treebank) -> Lexicon:
    tags: dict[str, Counter[str]] = defaultdict(Counter)
    capitals: Counter[str] = Counter()
    for sentence, tag in treebank:
        for form, nodes, _ in sentence:
            tags[form.lower()][tag[nodes[0]]] += 1
            if form[:1].isupper() and nodes[0] > 1:
                capitals[form.lower()] += 1
    return {
        word: [
            str(min(n.total().bit_length(), 3)),
            str(ceil(3 * capitals[word] / n.total())),
            max(n, key=n.__getitem__),
        ]
        for word, n in tags.items()
    }


def _written(tokens: Sequence[Token]) -> tuple[str, set[int]]:
    """The text of some tokens, and where each ends."""
    pieces, ends, length = [], set(), 0
    for token in tokens:
        ends.add(length + len(token.form))
        pieces.append(token.form + " " * token.space_after)
        length += len(pieces[-1])
    return "".join(pieces), ends


def _token_examples(
    treebank: Treebank, text: str, ends: set[int], splits: set[str], spaced: bool
) -> Iterator[tuple[Instance, str]]:
    offset, ruled = 0, _ruled(text)
    for (sentence, _), lexicon in held_out(treebank, _lexicon):
        own, start = _written(sentence)[0], offset
        for k in (offset + place for place in _places(own, splits)):
            if k < len(text) and (spaced or text[k] != " "):
                yield _at(text, k, start, lexicon, k in ruled), END if k in ends else ON
            if k in ends:
                start = k + (text[k : k + 1] == " ")
        offset += len(own)


def _sentence_examples(treebank: Treebank) -> Iterator[tuple[Instance, str]]:
    for k, ((sentence, _), lexicon) in enumerate(held_out(treebank, _lexicon)):
        # A short sentence must not run out into EDGE, or a text's last word would look like one.
        before = treebank[k - 1][0][-1:]
        after = [token for j in (1, 2, 3) for token in treebank[(k + j) % len(treebank)][0][:3]]
        tokens = Tokens([(t.form, t.space_after) for t in (*before, *sentence, *after)], lexicon)
        for place in filter(tokens.may_end, range(1, len(sentence) + 1)):
            yield tokens.after(place, 1), END if place == len(sentence) else ON
