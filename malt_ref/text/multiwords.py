"""Split tokens that hold several words, such as Spanish `del` (`de el`) or `don't` (`do n't`).

A known token is split in the way that was most common in training. An unknown token is split in the
same way as most training tokens with the same ending.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from malt_ref.graph import Sentence
from malt_ref.text import rules
from malt_ref.text.characters import joins
from malt_ref.text.tokens import tokens

LONGEST_ENDING = 8
ENOUGH = 3  # an ending is used only if at least this many different tokens have it


class Multiwords(NamedTuple):
    """Splits a multiword token, such as Spanish "del", into its words ("de" and "el").

    It looks up the whole token, or else the token's ending, in tables learnt from a treebank.
    """

    # The words of each lower-case token that `endings` alone would get wrong. There may be one.
    known: dict[str, list[str]]
    # For each ending, the lengths of the words to split off the end. An empty list means no split.
    endings: dict[str, list[int]]

    @classmethod
    def train(cls, trees: Sequence[Sentence]) -> Multiwords:
        """Learn how tokens and their endings are usually split, from the multiword ranges."""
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
        """Return the words of a token. Most tokens are a single word."""
        if parts := self.known.get(token.lower()):
            if "".join(parts) == token.lower():
                return _cut(token, [len(part) for part in parts[1:]])  # this keeps its capitals
            first = parts[0].capitalize() if token[0].isupper() else parts[0]
            return [first, *parts[1:]] if len(parts) > 1 else [token]
        found = (self.endings[e] for e in _endings(token.lower()) if e in self.endings)
        return _cut(token, next(found, []))

    def by_rules(self, line: str) -> Iterator[list[rules.Span]]:
        """Split a line by the fixed rules, and yield each sentence's (start, end) token positions.

        The rules split `don't` into `do` and `n't`. If the treebank has them as one token of two
        words, they are joined again.
        """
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
    """Return a word's suffixes, longest first. The whole word is not included."""
    return [form[k:] for k in range(max(len(form) - LONGEST_ENDING, 1), len(form))]


def _cut(token: str, lengths: list[int]) -> list[str]:
    """Split words of these lengths off the end of a token, and return all the words in order.

    If a word would be empty, begin or end with a space, or begin inside a character, the token is
    not split.
    """
    words, rest = [], token
    inside_characters = joins(token) if lengths else ()
    for length in reversed(lengths):
        if len(rest) - length in inside_characters:
            return [token]
        words.append(rest[-length:])
        rest = rest[:-length]
    words.append(rest)
    return words[::-1] if all(word and word == word.strip() for word in words) else [token]
