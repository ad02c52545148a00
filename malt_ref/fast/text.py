"""The fast versions of the tagger and the tokeniser, which work in batches.

Their loops are rewritten as tasks for `batching`, which scores the instances of many tasks
together. The features are computed by the plain code, so the answers are the same.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from malt_ref.fast import FastVersion, batching
from malt_ref.fast.batching import Task
from malt_ref.fast.features.codes import Memo
from malt_ref.graph import BLANK, Sentence, Word
from malt_ref.learners.base import Instance
from malt_ref.text import tokeniser
from malt_ref.text.evidence import EDGE
from malt_ref.text.rules import Span
from malt_ref.text.tagger import Tagger, Words
from malt_ref.text.tokeniser import END, LearntTokeniser


class FastTagger(Tagger, FastVersion):
    """A tagger that tags many sentences in one batch."""

    def filled_all(
        self, sentences: Sequence[Sentence], kept: Sequence[Collection[str]]
    ) -> list[Sentence]:
        return batching.run(map(self._filling, sentences, kept))

    def _filling(self, sentence: Sentence, kept: Collection[str]) -> Task[Sentence]:
        """The task (a generator for `batching.run`) that fills in a sentence's blank columns."""
        if any(word.xpos != BLANK for word in sentence):  # rare; a given XPOS limits the choice
            return self.filled(sentence, kept)
        words, t, d = Words(sentence, self.lexicon), [EDGE, EDGE], [EDGE, EDGE]
        for i, word in zip(words.places, sentence):
            given = getattr(word, self.column)
            t.append(
                given if given != BLANK else (yield from _best(self.tags, words.for_tag(i, t)))
            )
        t += [EDGE, EDGE]
        found, open_ = [], [k for k in range(1, 5) if Word._fields[k] not in kept]
        for i, word in zip(words.places, sentence):
            if details := self.details.get(t[i]):
                d.append((yield from _best(details, words.for_details(i, t, d))))
            else:
                d.append(f"{BLANK}\t{word.feats}")
            guesses = [word.form, self.lemmas.lemma(word.form, t[i]), BLANK, *d[i].split("\t")]
            guesses[Word._fields.index(self.column)] = t[i]
            columns: list[Any] = [*word]
            for k in open_:
                if columns[k] == BLANK:
                    columns[k] = guesses[k]
            found.append(tuple.__new__(Word, columns))
        return replace(sentence, words=tuple(found))


class FastTokeniser(LearntTokeniser, FastVersion):
    """A tokeniser that processes many chunks of text in one batch. A chunk lies between spaces.

    If a token may contain a space, the chunks are not independent, so the plain code runs.
    """

    @cached_property
    def _candidates(self) -> Memo[list[int]]:
        """A cache of the positions inside each chunk of text at which a token might end."""
        splits = set(self.splits)
        return Memo(lambda chunk: list(tokeniser._places(chunk, splits))[:-1])

    def _spans(self, text: str) -> Iterator[Span]:
        if self.spaced:
            yield from super()._spans(text)
            return
        chunks, ruled = list(re.finditer("[^ ]+", text)), tokeniser._ruled(text)
        uncertain = [chunk for chunk in chunks if self._candidates[chunk[0]]]
        cut = dict(zip(uncertain, batching.run(self._tokenising(s, ruled) for s in uncertain)))
        for chunk in chunks:
            yield from cut.get(chunk) or [chunk.span()]

    def _tokenising(self, chunk: re.Match[str], ruled: set[int]) -> Task[list[Span]]:
        """Divide a chunk of text between spaces into tokens, and return their spans.

        It is a generator for `batching.run`. `ruled` has the positions at which the rule-based
        tokeniser ends a token.
        """
        start, spans = chunk.start(), []
        for k in [start + place for place in self._candidates[chunk[0]]]:
            instance = tokeniser._at(chunk.string, k, start, self.lexicon, k in ruled)
            if (yield from _best(self.tokens, instance)) == END:
                spans.append((start, k))
                start = k
        return [*spans, (start, chunk.end())]


def _best(weights: Any, instance: Instance) -> Task[str]:
    """Return the class with the highest score for an instance.

    It is a generator for `batching.run`: it yields the weights and the instance, and is sent the
    scores.
    """
    scores = yield weights, instance
    name: str = weights.classes[scores.index(max(scores))]
    return name
