"""A tokeniser that is learnt from a treebank's text, and consists of two perceptrons.

The first looks at the positions between characters, and decides at each whether a token ends there.
So the text needs no spaces, and a token may contain a space. The second decides after each token
whether the sentence ends. `multiwords` then splits the tokens that hold several words.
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
from malt_ref.text.characters import joins
from malt_ref.text.evidence import EDGE, TextClassifier, held_out, kind_of, learnt, shape
from malt_ref.text.rules import Span
from malt_ref.text.tokens import Token
from malt_ref.text.tokens import tokens as tokens_of

# These were chosen on the English, Turkish and Vietnamese development sets.
TOKENS = Perceptron(epochs=6, margin=20, prune_below=10)
SENTENCES = Perceptron(epochs=5, margin=100, prune_below=10)
END, ON = "end", "on"  # the two classes: the token or sentence ends here, or it continues
LONG_RUN = re.compile(r"(.)\1{200,}")
VIEW = 20  # the most characters that a feature holds

Treebank = Sequence[tuple[list[Token], Sequence[str]]]  # each sentence's tokens, and tags by node
# Three facts about each lower-case token: roughly how often it was seen, roughly how often it had a
# capital when it was not first in its sentence, and its most common tag.
Lexicon = dict[str, Sequence[str]]
UNSEEN = "0", "0", "?"


@dataclass(repr=False)
class LearntTokeniser:
    """Splits text into tokens and sentences, with one trained classifier for each of the two."""

    splits: list[str]  # the `_seldom_split` pairs of characters that the treebank does split
    spaced: bool  # whether tokens may hold a space
    lexicon: Lexicon
    tokens: TextClassifier
    sentences: TextClassifier

    @classmethod
    def train(cls, trees: Sequence[Sentence], seed: int = 1) -> LearntTokeniser:
        """Train both classifiers on the text that is rebuilt from the trees' tokens."""
        treebank = [(tokens_of(tree), tree.tags) for tree in trees if tree]
        every = [token for sentence, _ in treebank for token in sentence]
        text, ends = _written(every)
        splits = sorted({pair for k in ends if _seldom_split(pair := text[k - 1 : k + 1])})
        spaced = any(" " in token.form for token in every)
        examples = _token_examples(treebank, text, ends, set(splits), spaced)
        tokens = learnt(examples, replace(TOKENS, seed=seed))
        sentences = learnt(_sentence_examples(treebank), replace(SENTENCES, seed=seed))
        return cls(splits, spaced, _lexicon(treebank), tokens, sentences)

    def cut(self, text: str) -> Iterator[list[Span]]:
        """Split text into sentences, and yield the (start, end) positions of the tokens of each.

        The text must not have two spaces in a row.
        """
        spans, first = list(self._spans(text)), 0
        tokens = Tokens([(text[a:b], text[b : b + 1] in " ") for a, b in spans], self.lexicon)
        for k in range(len(spans)):
            ends = tokens.may_end(k) and self.sentences.best(tokens.after(k, first))[0] == END
            if ends or k + 1 == len(spans):
                yield spans[first : k + 1]
                first = k + 1

    def _spans(self, text: str) -> Iterator[Span]:
        """Yield the (start, end) position of each token in the text."""
        start, ruled = 0, _ruled(text)
        for k in _places(text, set(self.splits)):
            sure = k == len(text) or (text[k] == " " and not self.spaced)
            if sure or self.tokens.best(_at(text, k, start, self.lexicon, k in ruled))[0] == END:
                yield start, k
                start = k + (text[k : k + 1] == " ")


def _seldom_split(pair: str) -> bool:
    """Return whether two characters are probably inside one word or number, as in "ab" or "12".

    Most positions are like this, so skipping the classifier there saves most of the time.
    """
    return "".join(map(kind_of, pair)) in ("aa", "Aa", "AA", "99")


def _places(text: str, splits: set[str]) -> Iterator[int]:
    """Yield the positions in the text where a token might end.

    A position inside a word or number is skipped, unless the two characters around it are a pair in
    `splits`. So is a position inside a character, such as between a letter and its accent, or
    inside a very long run of one character, such as a line of dashes.
    """
    inner = joins(text)
    for run in LONG_RUN.finditer(text):
        inner.update(range(run.start() + 1, run.end()))
    for k in range(1, len(text) + 1):
        pair = text[k - 1 : k + 1]
        if pair[0] != " " and k not in inner and (pair in splits or not _seldom_split(pair)):
            yield k


def _ruled(text: str) -> set[int]:
    """Return the positions where the rule-based tokeniser in `rules` would end a token.

    They are used as a feature, since the rules handle web addresses, which few treebanks contain.
    """
    return {end for spans in rules.sentences(text) for _, end in spans}


def _at(text: str, k: int, start: int, lexicon: Lexicon, ruled: bool) -> Instance:
    """Return the features for deciding whether the token that began at `start` ends at position k.

    `ruled` says whether the rule-based tokeniser ends a token there.
    """
    before, after = text[max(k - 2 * VIEW, 0) : k], text[k : k + 2 * VIEW]
    b, a = before[-4:].rjust(4, EDGE), after[:4].ljust(4, EDGE)
    kb, ka = "".join(map(kind_of, b)), "".join(map(kind_of, a))
    token = text[max(start, k - VIEW) : k]
    *_, earlier, left = ["", *before.split(" ")]
    right, later, *_ = [*after.removeprefix(" ").split(" "), ""]
    gap = " " if a[0] == " " else ""
    small, piece = token.lower(), re.match(r"\w{1,20}|.?", right)[0]  # type: ignore[index]
    longer = small + gap + piece.lower()
    known = [_frequency(x, lexicon) for x in (small, longer, piece, f"{piece} {later}")]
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
        f"{ka[0]}{_frequency(f'{longer} {later}', lexicon)}",
        *(f"{ruled}", f"{ruled}{kb[-1]}{ka[0]}", f"{ruled}{ka[0]}{known[0]}{known[2]}"),
        f"{ruled}{shape(text[start : min(k, start + 5)])}{ka[0]}",
    )


def _frequency(form: str, lexicon: Lexicon) -> str:
    """Return how often a token was seen in training, on a scale from "0" (never) to "3"."""
    return lexicon.get(form.lower(), UNSEEN)[0]


class Tokens:
    """A list of tokens, prepared for the features that predict where a sentence ends.

    Each token is given as its form, and whether a space follows it.
    """

    def __init__(self, tokens: Sequence[tuple[str, bool]], lexicon: Lexicon) -> None:
        forms = [*(form for form, _ in tokens), EDGE, EDGE, EDGE]
        self.form, self.lower = forms, [form.lower() for form in forms]
        self.space = [*(" " if space else "" for _, space in tokens), "", "", ""]
        self.shape = [shape(form) + space for form, space in zip(forms, self.space)]
        # A capital is the best sign of a new sentence when the word seldom has one elsewhere.
        entries = [lexicon.get(word, UNSEEN) for word in self.lower]
        self.capitalisation = [
            s[0] + seen + capitals for s, (seen, capitals, _) in zip(self.shape, entries)
        ]
        self.tag = [s[0] + tag for s, (_, _, tag) in zip(self.shape, entries)]

    def may_end(self, k: int) -> bool:
        """Return whether a sentence may end after token k.

        It may not end between two lower-case words, where the classifier has too little evidence.
        """
        return not self.shape[k].rstrip() == self.shape[k + 1].rstrip() == "a"

    def after(self, k: int, first: int) -> Instance:
        """Return the features for deciding whether the sentence ends after token k.

        `first` is the index of the sentence's first token.
        """
        f, w, s, h, t = self.form, self.lower, self.shape, self.capitalisation, self.tag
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
    """Return each lower-case token's rough frequency, rate of capitalisation and commonest tag."""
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
    """Join tokens into text. Return the text, and the set of positions where a token ends."""
    pieces, ends, length = [], set(), 0
    for token in tokens:
        ends.add(length + len(token.form))
        pieces.append(token.text)
        length += len(pieces[-1])
    return "".join(pieces), ends


def _token_examples(
    treebank: Treebank, text: str, ends: set[int], splits: set[str], spaced: bool
) -> Iterator[tuple[Instance, str]]:
    """Yield the features of each position where a token might end, with the class END or ON.

    ON means that the token continues. `text` is the whole treebank's text, and `ends` holds the
    true ends of its tokens. `splits` has the pairs of letters or digits that the treebank sometimes
    splits, and `spaced` says whether a token may contain a space.
    """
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
    """Yield the features of each token that might end a sentence, with the class END or ON.

    ON means that the sentence continues.
    """
    for k, ((sentence, _), lexicon) in enumerate(held_out(treebank, _lexicon)):
        # Add enough following tokens that no feature is EDGE. Otherwise EDGE would be seen only
        # with very short sentences, and the last word of a text would be split off as one.
        before = treebank[k - 1][0][-1:]
        after = [token for j in (1, 2, 3) for token in treebank[(k + j) % len(treebank)][0][:3]]
        tokens = Tokens([(t.form, t.space_after) for t in (*before, *sentence, *after)], lexicon)
        for place in filter(tokens.may_end, range(1, len(sentence) + 1)):
            yield tokens.after(place, 1), END if place == len(sentence) else ON
