"""Record which CoNLL columns a model was trained on, and compare its input with them."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice
from typing import NamedTuple

from malt_ref.graph import BLANK, Sentence, Word
from malt_ref.support.errors import MaltWarning

OTHER = {"upos": "xpos", "xpos": "upos"}
ENOUGH_WORDS = 500  # how many words of the input are checked for missing columns and unknown tags
ENOUGH_SENTENCES = 40  # how many more sentences are read ahead to see which columns the input has
BY_CHANCE = 0.01  # warn of a blank column only if it is less likely than this to be blank by chance


class Columns(NamedTuple):
    """The columns and tags of a model's training data, and the columns that its tagger fills in."""

    tag_column: str  # "upos" or "xpos": the column that held the tags in training
    tags: list[str]  # all the tags seen in training
    leans_on: dict[str, float]  # each other column that features read, and its share of non-blanks
    fills: Sequence[str] = ()  # the columns besides `tag_column` that the model's tagger can fill
    has_tagger: bool = True

    @classmethod
    def learn(cls, trees: Sequence[Sentence], functions: Iterable[str], tagger: str) -> Columns:
        """Return a record of the columns that the training trees fill, and of the tags that occur.

        `functions` names the feature functions that the parser uses, such as "lemma". `tagger` is
        "perceptron", "hmm" or "none".
        """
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
        """Return the sentence with `tag_column` set to where its tags are: "upos" or "xpos".

        This is the column used in training, unless that is blank and the other column mostly has
        tags that the model knows. That happens with formats that have only one column for tags.
        """
        column = self.tag_column
        if all(getattr(word, column) == BLANK for word in sentence):
            known = sum(getattr(word, OTHER[column]) in self.tags for word in sentence)
            column = OTHER[column] if 2 * known > len(sentence) else column
        return sentence if sentence.tag_column == column else replace(sentence, tag_column=column)

    def aligned_for_training(self, tree: Sentence) -> Sentence:
        """Return a training tree with its tags in the model's tag column.

        Different training files may keep their tags in different columns.
        """
        own, main = tree.tag_column, self.tag_column
        if own != main and all(getattr(word, main) == BLANK for word in tree):
            return swapped(tree)
        return replace(tree, tag_column=main)

    def present_in(self, sentences: Iterator[Sentence]) -> tuple[set[str], Iterator[Sentence]]:
        """Return which of lemma, upos, xpos and feats have values in the first few sentences.

        This takes those sentences from the iterator, so a new iterator over all the sentences is
        returned too. Use it instead of the old one.
        """
        first = list(islice(sentences, 1))
        if self.fills and any(map(_filled, first)):  # do not read ahead in input with only words
            first += islice(sentences, ENOUGH_SENTENCES)
        return set().union(*map(_filled, first)), chain(first, sentences)

    def kept(self, sentence: Sentence, present: Iterable[str]) -> set[str]:
        """Return the columns that the tagger must not fill in for this sentence.

        `present` names the columns that have values elsewhere in the input file. A blank in one of
        them is deliberate: for example, some words have no morphology. But if the sentence has only
        word forms, every column may be filled in.
        """
        own = _filled(sentence) if self.fills else set()
        return own.union(present if own else ()) - {sentence.tag_column}

    def lacking(
        self, sentences: Sequence[Sentence], retag: bool, present: Iterable[str]
    ) -> dict[int, set[str]]:
        """Map the index of each sentence that needs the tagger to its `kept` columns."""
        found = {}
        for k, sentence in enumerate(sentences):
            kept = self.kept(sentence, present)
            if retag or BLANK in sentence.tags[1:] or not kept.issuperset(self.fills):
                found[k] = kept
        return found

    def with_warnings(self, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        """Yield the sentences unchanged, and warn if the first ones do not suit the model."""
        rest, seen, words = iter(sentences), [], 0
        for sentence in rest:
            seen.append(self.aligned(sentence))
            yield sentence
            if (words := words + len(sentence)) >= ENOUGH_WORDS:
                break
        for problem in self._problems(seen, words):
            warnings.warn(problem, MaltWarning, stacklevel=2)
        yield from rest

    def _problems(self, sentences: list[Sentence], words: int) -> Iterator[str]:
        """Yield warnings about missing columns or unsuitable tags. `words` is the word count."""
        lacking = [
            column.upper()
            for column, full in self.leans_on.items()
            if column not in self.fills
            and (1 - full) ** words < BY_CHANCE
            and all(getattr(word, column) == BLANK for s in sentences for word in s)
        ]
        if lacking and not all(s.format in ("text", "by hand") and not s.place for s in sentences):
            names = " or ".join(lacking)
            yield f"the input has no {names}, which the model's features use; expect lower accuracy"
        if self.tags:
            yield from self._tag_problems(sentences)

    def _tag_problems(self, sentences: list[Sentence]) -> Iterator[str]:
        """Yield a warning if the input has unknown tags, or no tags and there is no tagger."""
        given = [tag for sentence in sentences for tag in sentence.tags if tag != BLANK]
        unknown_tags = [tag for tag in given if tag not in self.tags]
        other_tags = [getattr(word, OTHER[s.tag_column]) for s in sentences for word in s]
        other_tags = [tag for tag in other_tags if tag != BLANK]
        if 2 * len(unknown_tags) > len(given):
            misplaced = 2 * sum(tag in self.tags for tag in other_tags) > len(other_tags)
            remedy = f"--tag-column {OTHER[self.tag_column]}" if misplaced else "--retag"
            yield f"most tags are unknown to the model, such as {unknown_tags[0]}; try {remedy}"
        elif not given and not self.has_tagger:
            yield "the input has no tags, and the model has no tagger; expect poor trees"
        elif OTHER[self.tag_column] in self.fills and all(s.format != "tab" for s in sentences):
            return  # the tagger uses the tags in the other column and keeps them, so all is well
        elif not given and (unused := [tag for tag in other_tags if tag not in self.tags]):
            yield f"the model does not know tags such as {unused[0]}, so it tags the words itself"


def swapped(sentence: Sentence) -> Sentence:
    """Return the sentence with its UPOS and XPOS columns exchanged, and `tag_column` to match."""
    words = tuple(word._replace(upos=word.xpos, xpos=word.upos) for word in sentence)
    return replace(sentence, words=words, tag_column=OTHER[sentence.tag_column])


def _filled(sentence: Sentence) -> set[str]:
    """Return which of the columns lemma, upos, xpos and feats are not blank for every word."""
    columns = list(zip(*sentence.words))[1:5]
    names = "lemma", "upos", "xpos", "feats"
    return {name for name, cells in zip(names, columns) if cells.count(BLANK) < len(cells)}


def unannotated(sentence: Sentence) -> Sentence:
    """Return the sentence with only the FORM and MISC of each word, as input for the tagger.

    Lemmas and morphology are removed too, because they would reveal the gold tag.
    """
    return replace(sentence, words=tuple(Word(word.form, misc=word.misc) for word in sentence))
