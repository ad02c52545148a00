"""Tokens that are several words, such as Spanish `del` for `de el`, or `don't` for `do n't`.

A known token is split as it usually was. Another is split before an ending that usually came off.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from malt_ref.graph import Sentence
from malt_ref.text import rules
from malt_ref.text.tokens import tokens

LONGEST_ENDING = 8
ENOUGH = 3  # different tokens, to trust an ending


class Multiwords(NamedTuple):
    known: dict[str, list[str]]  # by the token in small letters; one word, if an ending misleads
    endings: dict[str, list[int]]  # the lengths of the words that come off; maybe none

    @classmethod
    def train(cls, trees: Sequence[Sentence]) -> Multiwords:
        seen: dict[str, Counter[tuple[str, ...]]] = defaultdict(Counter)
        for tree in trees if any(tree.extras for tree in trees) else ():
            for token in tokens(tree):
                words = (tree.word(node).form.lower() for node in token.nodes)
                seen[token.form.lower()][tuple(words)] += 1
        usual = {form: counts.most_common(1)[0][0] for form, counts in seen.items()}
        votes: dict[str, Counter[tuple[int, ...]]] = defaultdict(Counter)
        for form, parts in usual.items():
            lengths = tuple(map(len, parts[1:])) if "".join(parts) == form else ()
            for ending in _endings(form):
                votes[ending][lengths if sum(lengths) <= len(ending) else ()] += 1
        best = {e: n.most_common(1)[0][0] for e, n in votes.items() if n.total() >= ENOUGH}
        endings = {e: list(x) for e, x in best.items() if x or any(map(best.get, _endings(e)))}
        by_ending = cls({}, endings).words
        return cls({f: list(x) for f, x in usual.items() if list(x) != by_ending(f)}, endings)

    def words(self, token: str) -> list[str]:
        if parts := self.known.get(token.lower()):
            if "".join(parts) == token.lower():
                return _cut(token, [len(part) for part in parts[1:]])  # with its own capitals
            first = parts[0].capitalize() if token[0].isupper() else parts[0]
            return [first, *parts[1:]] if len(parts) > 1 else [token]
        found = (self.endings[e] for e in _endings(token.lower()) if e in self.endings)
        return _cut(token, next(found, []))

    def by_rules(self, line: str) -> Iterator[list[rules.Span]]:
        """The rules part `do` from `n't`. Where the treebank makes one token of them, so do we."""
        for spans in rules.sentences(line):
            joined = spans[:1]
            for start, end in spans[1:]:
                first, last = joined[-1]
                parts = [line[first:last], line[start:end]]
                if last == start and self.words(line[first:end]) == parts:
                    joined[-1] = first, end
                else:
                    joined.append((start, end))
            yield joined


def _endings(form: str) -> list[str]:
    """From the longest down."""
    return [form[k:] for k in range(max(len(form) - LONGEST_ENDING, 1), len(form))]


def _cut(token: str, lengths: list[int]) -> list[str]:
    words, rest = [], token
    for length in reversed(lengths):
        words.append(rest[-length:])
        rest = rest[:-length]
    words.append(rest)
    return words[::-1] if all(word and word == word.strip() for word in words) else [token]
