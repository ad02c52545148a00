"""The columns that a model was trained on, and whether its input has them."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice
from typing import NamedTuple

from malt_ref.graph import BLANK, Sentence
from malt_ref.support.errors import MaltWarning

OTHER = {"upos": "xpos", "xpos": "upos"}
ENOUGH_WORDS = 500  # by then a column is known to be missing
ENOUGH_SENTENCES = 40  # likewise
BY_CHANCE = 0.01  # a short sentence may well have no morphology


class Columns(NamedTuple):
    tag_column: str
    tags: list[str]  # all that training saw
    leans_on: dict[str, float]  # the other columns that features read, and how full they were
    fills: Sequence[str] = ()  # the columns besides `tag_column` that the model's tagger can fill
    has_tagger: bool = True

    @classmethod
    def learn(cls, trees: Sequence[Sentence], functions: Iterable[str], tagger: str) -> Columns:
        """`functions` are the names of the feature functions in use."""
        words = [word for tree in trees for word in tree]

        def share(column: str) -> float:
            return sum(getattr(word, column) != BLANK for word in words) / len(words)

        main = trees[0].tag_column
        if not share(main) and share(OTHER[main]):
            main = OTHER[main]
        reads = {"p2": OTHER[main], **dict.fromkeys(("morph", "feat", "agree"), "feats")}
        read = {reads.get(name, name) for name in functions}
        shares = {c: full for c in ("lemma", "feats", OTHER[main]) if (full := share(c))}
        tags = sorted({getattr(word, main) for word in words} - {BLANK})
        fills = list(shares) if tagger == "perceptron" and tags else []
        return cls(main, tags, {c: shares[c] for c in shares if c in read}, fills, tagger != "none")

    def aligned(self, sentence: Sentence) -> Sentence:
        """The sentence, with `tag_column` naming the column that holds the model's tags.

        That is the one it was trained on, unless that is blank and the other has them: Malt-TAB,
        for one, has a single column for tags of any kind.
        """
        column = self.tag_column
        if all(getattr(word, column) == BLANK for word in sentence):
            known = sum(getattr(word, OTHER[column]) in self.tags for word in sentence)
            column = OTHER[column] if 2 * known > len(sentence) else column
        return sentence if sentence.tag_column == column else replace(sentence, tag_column=column)

    def adopted(self, tree: Sentence) -> Sentence:
        """A training tree with its tags in the model's column, since files may differ in that."""
        own, main = tree.tag_column, self.tag_column
        if own != main and all(getattr(word, main) == BLANK for word in tree):
            return swapped(tree)
        return replace(tree, tag_column=main)

    def had(self, sentences: Iterator[Sentence]) -> tuple[set[str], Iterator[Sentence]]:
        """The columns that the input has, going by its start; and the sentences again."""
        first = list(islice(sentences, 1))
        if self.fills and any(map(_filled, first)):  # bare words need not wait
            first += islice(sentences, ENOUGH_SENTENCES)
        return set().union(*map(_filled, first)), chain(first, sentences)

    def kept(self, sentence: Sentence, had: Iterable[str]) -> set[str]:
        """The columns whose blanks are meant. A tagged sentence may well have no morphology."""
        own = _filled(sentence) if self.fills else set()
        return own.union(had if own else ()) - {sentence.tag_column}

    def watch(self, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        """Pass the sentences on, and warn once if the first of them do not suit the model."""
        rest, seen, words = iter(sentences), [], 0
        for sentence in rest:
            seen.append(self.aligned(sentence))
            yield sentence
            if (words := words + len(sentence)) >= ENOUGH_WORDS:
                break
        for complaint in self._complaints(seen, words):
            warnings.warn(complaint, MaltWarning, stacklevel=2)
        yield from rest

    def _complaints(self, sentences: list[Sentence], words: int) -> Iterator[str]:
        lacking = [
            column.upper()
            for column, full in self.leans_on.items()
            if column not in self.fills
            and (1 - full) ** words < BY_CHANCE
            and all(getattr(word, column) == BLANK for s in sentences for word in s)
        ]
        if lacking and not all(s.format in ("text", "by hand") and not s.place for s in sentences):
            names = " or ".join(lacking)
            yield f"the input has no {names}, which the model leans on; expect less accuracy"
        if self.tags:
            yield from self._tag_complaints(sentences)

    def _tag_complaints(self, sentences: list[Sentence]) -> Iterator[str]:
        given = [tag for sentence in sentences for tag in sentence.tags if tag != BLANK]
        strange = [tag for tag in given if tag not in self.tags]
        beside = [getattr(word, OTHER[s.tag_column]) for s in sentences for word in s]
        beside = [tag for tag in beside if tag != BLANK]
        if 2 * len(strange) > len(given):
            misplaced = 2 * sum(tag in self.tags for tag in beside) > len(beside)
            remedy = f"--tag-column {OTHER[self.tag_column]}" if misplaced else "--retag"
            yield f"most tags are unknown to the model, such as {strange[0]}; try {remedy}"
        elif not given and not self.has_tagger:
            yield "the input has no tags, and the model has no tagger; expect poor trees"
        elif OTHER[self.tag_column] in self.fills and all(s.format != "tab" for s in sentences):
            return  # the tagger goes by them, and they are kept
        elif not given and (unused := [tag for tag in beside if tag not in self.tags]):
            yield f"the model does not know tags such as {unused[0]}, so it tags the words itself"


def swapped(sentence: Sentence) -> Sentence:
    """With its tags, and its name for the main ones, in the other column."""
    words = tuple(word._replace(upos=word.xpos, xpos=word.upos) for word in sentence)
    return replace(sentence, words=words, tag_column=OTHER[sentence.tag_column])


def _filled(sentence: Sentence) -> set[str]:
    columns = list(zip(*sentence.words))[1:5]
    names = "lemma", "upos", "xpos", "feats"
    return {name for name, cells in zip(names, columns) if cells.count(BLANK) < len(cells)}
