"""The twins of the tagger and the tokeniser: their loops as tasks, which run in lockstep.

The features are those of the plain code, which runs as it is.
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
    def filled_all(
        self, sentences: Sequence[Sentence], kept: Sequence[Collection[str]]
    ) -> list[Sentence]:
        return batching.run(map(self._filling, sentences, kept))

    def _filling(self, sentence: Sentence, kept: Collection[str]) -> Task[Sentence]:
        if any(word.xpos != BLANK for word in sentence):  # these narrow the choice, and are rare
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
    """Unless a token may hold a space, each stretch between spaces is a task of its own."""

    @cached_property
    def _doubts(self) -> Memo[list[int]]:
        splits = set(self.splits)
        return Memo(lambda stretch: list(tokeniser._places(stretch, splits))[:-1])

    def _spans(self, text: str) -> Iterator[Span]:
        if self.spaced:
            yield from super()._spans(text)
            return
        stretches, ruled = list(re.finditer("[^ ]+", text)), tokeniser._ruled(text)
        doubtful = [stretch for stretch in stretches if self._doubts[stretch[0]]]
        cut = dict(zip(doubtful, batching.run(self._cutting(s, ruled) for s in doubtful)))
        for stretch in stretches:
            yield from cut.get(stretch) or [stretch.span()]

    def _cutting(self, stretch: re.Match[str], ruled: set[int]) -> Task[list[Span]]:
        start, spans = stretch.start(), []
        for k in [start + place for place in self._doubts[stretch[0]]]:
            instance = tokeniser._at(stretch.string, k, start, self.lexicon, k in ruled)
            if (yield from _best(self.tokens, instance)) == END:
                spans.append((start, k))
                start = k
        return [*spans, (start, stretch.end())]


def _best(weights: Any, instance: Instance) -> Task[str]:
    scores = yield weights, instance
    name: str = weights.classes[scores.index(max(scores))]
    return name
