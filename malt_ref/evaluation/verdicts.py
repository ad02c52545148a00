"""Compare a parse with its gold tree, word by word."""

import unicodedata
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple

from malt_ref.evaluation import lookalikes
from malt_ref.formats import given
from malt_ref.graph import BLANK, Sentence
from malt_ref.support.errors import MaltError, MaltWarning, unknown
from malt_ref.wellformed import cycle, require_tree

PUNCT = ("include", "exclude")
SUBTYPES = ("keep", "cut")


@dataclass(frozen=True)
class Conventions:
    """The options for scoring: whether punctuation counts, and how labels are compared.

    The defaults are those of CoNLL 2007.
    """

    punct: str = "include"  # "exclude" as in CoNLL-X and the MaltParser papers
    subtypes: str = "keep"  # "cut" reads nmod:poss as nmod, as in CoNLL 2018
    label_map: Callable[[str], str] | None = None  # renames the labels of both sides first

    def __post_init__(self) -> None:
        if self.punct not in PUNCT:
            raise unknown("way to treat punctuation", self.punct, PUNCT)
        if self.subtypes not in SUBTYPES:
            raise unknown("way to treat label subtypes", self.subtypes, SUBTYPES)

    def __str__(self) -> str:
        labels = "label subtypes cut" if self.subtypes == "cut" else "whole labels"
        mapped = f", mapped through {self.label_map}" if self.label_map else ""
        return f"punctuation {self.punct}d, {labels}{mapped}"

    def as_json(self) -> dict[str, str | None]:
        label_map = str(self.label_map) if self.label_map else None
        return {"punct": self.punct, "subtypes": self.subtypes, "label_map": label_map}

    def counts(self, form: str) -> bool:
        """Whether a word with this form is scored. Only punctuation can be left out."""
        return self.punct == "include" or not is_punctuation(form)

    def label(self, label: str | None) -> str:
        """Return the label after applying the label map and the option that cuts subtypes."""
        label = label or BLANK
        if self.label_map:
            label = self.label_map(label)
        return label.partition(":")[0] if self.subtypes == "cut" else label


def is_punctuation(form: str) -> bool:
    """Whether every character of the form is Unicode punctuation.

    This is the test of the CoNLL-X scorer, which does not look at the word's tag.

    >>> [is_punctuation(form) for form in ("...", "%", "«", "$", "``", "e.g.")]
    [True, True, True, False, False, False]
    """
    return all(unicodedata.category(character).startswith("P") for character in form)


class Verdict(NamedTuple):
    """One word's gold head and label, together with the head and label that the parser chose."""

    node: int
    gold_head: int
    head: int
    gold_label: str
    label: str

    @property
    def head_right(self) -> bool:
        return self.head == self.gold_head

    @property
    def label_right(self) -> bool:
        return self.label == self.gold_label

    @property
    def both_right(self) -> bool:
        return self.head_right and self.label_right


class Judged(NamedTuple):
    """A parsed sentence that has been compared with its gold tree.

    `words` has a `Verdict` for each word that is scored. `tags_right` says, for every word
    including punctuation, whether its tag is right.
    """

    words: list[Verdict]
    tags_right: list[bool]
    gold: Sentence
    parsed: Sentence


def judge(gold: Sentence, parsed: Sentence, conventions: Conventions) -> Judged:
    """Compare a parse with its gold tree. The two must have the same words, as `line_up` checks."""
    label = conventions.label
    words = [
        Verdict(node, g.head, p.head, label(g.label), label(p.label))
        for node, (g, p) in enumerate(zip(gold, parsed), 1)
        if g.head is not None and p.head is not None and conventions.counts(g.form)
    ]
    return Judged(words, _tags_right(gold, parsed), gold, parsed)


def _tags_right(gold: Sentence, parsed: Sentence) -> list[bool]:
    """Return, for each word, whether the parse has the gold tag.

    The column that the gold uses for its tags is compared. If the parse has its tags only in the
    other column, its format may have just one tag column. A tag is then right if it equals either
    the gold UPOS or the gold XPOS.
    """
    tags = [getattr(word, gold.tag_column) for word in parsed]
    if set(tags) == {BLANK} and set(parsed.tags) != {BLANK}:
        return [tag in (word.upos, word.xpos) for tag, word in zip(parsed.tags[1:], gold)]
    return [tag == gold_tag for tag, gold_tag in zip(tags, gold.tags[1:])]


def line_up(
    gold: Iterable[Sentence], parsed: Iterable[Sentence], conventions: Conventions | None = None
) -> Iterator[tuple[Sentence, Sentence]]:
    """Yield each gold tree with its parse. Raise `MaltError` where their words first differ."""
    for number, (tree, parse) in enumerate(zip_longest(*checked(gold, parsed, conventions)), 1):
        if tree is None or parse is None:
            raise length_error(number, tree, parse)
        forms = zip_longest((word.form for word in tree), (word.form for word in parse))
        if node := next((node for node, (a, b) in enumerate(forms, 1) if a != b), None):
            raise word_error(number, tree, node, parse, node, "the same sentences and words")
        yield tree, parse


def checked(
    gold: Iterable[Sentence], parsed: Iterable[Sentence], conventions: Conventions | None = None
) -> tuple[Iterator[Sentence], Iterator[Sentence]]:
    """Return iterators over the gold and the parsed sentences, which check each one as it is read.

    They raise `MaltError` if a gold sentence is not a tree, or a parsed word has no valid head. A
    parse with a cycle causes only a warning, because choosing each head independently is a baseline
    that is worth scoring. So do labels that differ only in case, after `conventions` renames them.
    """
    count: Counter[str] = Counter()
    labels: tuple[set[str | None], set[str | None]] = set(), set()

    def trees() -> Iterator[Sentence]:
        for tree in given.sentences(gold):
            require_tree(tree)
            count["trees"] += 1
            labels[0].update(tree.labels)
            yield tree

    def parses() -> Iterator[Sentence]:
        number, first_cycle = 0, ""
        for number, parse in enumerate(given.sentences(parsed), 1):
            require_heads(parse)
            labels[1].update(parse.labels)
            if nodes := cycle(parse.graph):
                count["cycles"] += 1
                first_cycle = first_cycle or str(parse.place_of(nodes[0]) or f"sentence {number}")
            yield parse
        if not (number or count["trees"]):
            raise MaltError(
                "there are no sentences to score; both the gold and the parse are empty"
            )
        if count["cycles"]:
            message = f"{count['cycles']} of {number} parses have a cycle and are not trees"
            warnings.warn(f"{message}, first at {first_cycle}", MaltWarning, stacklevel=2)
        rename = (conventions or Conventions()).label
        lookalikes.warn_of_case(*({rename(label) for label in side} for side in labels))

    return trees(), parses()


def length_error(number: int, tree: Sentence | None, parse: Sentence | None) -> MaltError:
    """Return the error for when the gold or the parse has too few sentences.

    `number` is the first sentence that is missing. The side that has ended is passed as None.
    """
    short, extra = ("gold", parse) if tree is None else ("parse", tree)
    cause = f"the {short} ends before sentence {number}; score a parse of the same text"
    return MaltError(cause, extra.place if extra else None)


def word_error(
    number: int, gold: Sentence, at: int, parsed: Sentence, node: int, what: str = "the same text"
) -> MaltError:
    """Return the error for when word `node` of the parse differs from word `at` of the gold.

    `number` is the number of the sentence. `what` completes the advice "score a parse of …".
    """
    pairs = (gold, at), (parsed, node)
    wanted, found = (repr(s.word(k).form) if k <= len(s) else "missing" for s, k in pairs)
    there = f" ({gold.place_of(at)})" if gold.place else ""
    if at <= len(gold) and node <= len(parsed):
        there += lookalikes.difference(parsed.word(node).form, gold.word(at).form)
    return MaltError(
        f"word {node} of sentence {number} is {found} in the parse but {wanted} in the "
        f"gold{there}; score a parse of {what}",
        parsed.place_of(node),
    )


def require_heads(parsed: Sentence) -> None:
    """Raise `MaltError` if a word has no head, or has a head that is outside the sentence."""
    for node, word in enumerate(parsed, 1):
        if word.head is None:
            cause = f"{parsed.name(node)} has no head; give the parser's output, not its input"
            raise MaltError(cause, parsed.place_of(node))
        if not 0 <= word.head <= len(parsed):
            cause = f"{parsed.name(node)} has the head {word.head}, which names no word"
            remedy = f"in this sentence, a head must be from 0 to {len(parsed)}"
            raise MaltError(f"{cause}; {remedy}", parsed.place_of(node))
