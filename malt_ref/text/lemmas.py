"""Predict lemmas. A known word gets the lemma that it had most often in training.

An unknown word has its ending replaced, by the most common rule among the training words that have
the same tag and the longest matching ending.

>>> rule_for("Studies", "study"), applied(rule_for("Studies", "study"), "Ponies")
((True, 'ies', 'y'), 'pony')
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from os.path import commonprefix
from typing import NamedTuple

from malt_ref.graph import BLANK, Sentence

LONGEST_ENDING = 6

Rule = tuple[bool, str, str]  # whether to lower-case the word, an ending, and its replacement


class Lemmatiser(NamedTuple):
    """Predicts a word's lemma from its form and tag, with a lexicon and rules for endings."""

    known: dict[str, str]  # by tag and form, with a tab between
    rules: dict[str, Rule]  # by the keys of `_endings`

    @classmethod
    def train(cls, trees: Sequence[Sentence]) -> Lemmatiser:
        """Learn each word's most common lemma, and the most common rule for each tag and ending."""
        lemmas: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        for tree in trees:
            for word, tag in zip(tree, tree.tags[1:]):
                if word.lemma != BLANK:
                    lemmas[tag, word.form][word.lemma] += 1
        known: dict[str, str] = {}
        votes: dict[str, Counter[Rule]] = defaultdict(Counter)
        for (tag, form), counts in lemmas.items():
            known[f"{tag}\t{form}"] = lemma = counts.most_common(1)[0][0]
            rule = rule_for(form, lemma)
            for key in _endings(form, tag, shortest=len(rule[1])):
                votes[key][rule] += 1
        return cls(known, {key: counts.most_common(1)[0][0] for key, counts in votes.items()})

    def lemma(self, form: str, tag: str) -> str:
        """Return the lemma of a word with this tag, or _ if the training data had no lemmas."""
        if not self.known:
            return BLANK
        if found := self.known.get(f"{tag}\t{form}") or self.known.get(f"{tag}\t{form.lower()}"):
            return found
        rules = (self.rules[key] for key in _endings(form, tag) if key in self.rules)
        return applied(next(rules, (False, "", "")), form).strip() or form


def rule_for(form: str, lemma: str) -> Rule:
    """Return the rule that turns `form` into `lemma`: (lower-case it?, old ending, new ending)."""
    lower = lemma == lemma.lower()
    form = form.lower() if lower else form
    stem = len(commonprefix([form, lemma]))  # noqa: RUF071
    return lower, form[stem:], lemma[stem:]


def applied(rule: Rule, form: str) -> str:
    """Apply a rule from `rule_for` to a word, and return the lemma."""
    lower, old, new = rule
    form = form.lower() if lower else form
    return form[: len(form) - len(old)] + new


def _endings(form: str, tag: str, shortest: int = 0) -> Iterator[str]:
    """Yield the keys under which to store a word's lemma rule, from longest ending to shortest.

    A key holds the tag, whether the word has a capital, and the ending. Capitalised words have
    separate rules, because names keep their capitals in the lemma.
    """
    for length in range(min(len(form), LONGEST_ENDING), shortest - 1, -1):
        yield f"{tag}\t{'A' if form[:1].isupper() else 'a'}{form[len(form) - length :].lower()}"
