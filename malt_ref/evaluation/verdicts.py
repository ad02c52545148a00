"""A parse beside its gold tree, word by word."""

import unicodedata
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple

from malt_ref.formats import given
from malt_ref.graph import BLANK, Sentence
from malt_ref.support.errors import MaltError, MaltWarning, unknown
from malt_ref.wellformed import cycle, require_tree

PUNCT = ("include", "exclude")
SUBTYPES = ("keep", "cut")


@dataclass(frozen=True)
class Conventions:
    """Which words count, and which labels are the same. The defaults are those of CoNLL 2007."""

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
        return self.punct == "include" or not is_punctuation(form)

    def label(self, label: str | None) -> str:
        label = label or BLANK
        if self.label_map:
            label = self.label_map(label)
        return label.partition(":")[0] if self.subtypes == "cut" else label


def is_punctuation(form: str) -> bool:
    """The test of the CoNLL-X scorer, which goes by the characters and not by the tag.

    >>> [is_punctuation(form) for form in ("...", "%", "«", "$", "``", "e.g.")]
    [True, True, True, False, False, False]
    """
    return all(unicodedata.category(character).startswith("P") for character in form)


class Verdict(NamedTuple):
    """The gold arc into one word, and the parser's."""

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
    """One sentence: a verdict on each word that counts, and on the tag of every word."""

    words: list[Verdict]
    tags_right: list[bool]
    gold: Sentence
    parsed: Sentence


def judge(gold: Sentence, parsed: Sentence, conventions: Conventions) -> Judged:
    """The verdicts on a pair from `line_up`."""
    label = conventions.label
    words = [
        Verdict(node, g.head, p.head, label(g.label), label(p.label))
        for node, (g, p) in enumerate(zip(gold, parsed), 1)
        if g.head is not None and p.head is not None and conventions.counts(g.form)
    ]
    return Judged(words, _tags_right(gold, parsed), gold, parsed)


def _tags_right(gold: Sentence, parsed: Sentence) -> list[bool]:
    """Compares the gold's column of tags, if the parse fills it.

    If not, the parse may be in a format with one column for tags of any kind, so either will do.
    """
    tags = [getattr(word, gold.tag_column) for word in parsed]
    if set(tags) == {BLANK} and set(parsed.tags) != {BLANK}:
        return [tag in (word.upos, word.xpos) for tag, word in zip(parsed.tags[1:], gold)]
    return [tag == gold_tag for tag, gold_tag in zip(tags, gold.tags[1:])]


def line_up(
    gold: Iterable[Sentence], parsed: Iterable[Sentence]
) -> Iterator[tuple[Sentence, Sentence]]:
    """Each gold tree with its parse. The first difference between their words is an error."""
    for number, (tree, parse) in enumerate(zip_longest(*checked(gold, parsed)), 1):
        if tree is None or parse is None:
            raise ended(number, tree, parse)
        forms = zip_longest((word.form for word in tree), (word.form for word in parse))
        if node := next((node for node, (a, b) in enumerate(forms, 1) if a != b), None):
            raise differing(number, tree, node, parse, node, "the very same sentences and words")
        yield tree, parse


def checked(
    gold: Iterable[Sentence], parsed: Iterable[Sentence]
) -> tuple[Iterator[Sentence], Iterator[Sentence]]:
    """The gold sentences must be trees, and the parses must have heads.

    A parse with a cycle is scored, with a warning, as choosing each head on its own is a baseline
    worth measuring.
    """
    count: Counter[str] = Counter()

    def trees() -> Iterator[Sentence]:
        for tree in given.sentences(gold):
            require_tree(tree)
            count["trees"] += 1
            yield tree

    def parses() -> Iterator[Sentence]:
        number, first_cycle = 0, ""
        for number, parse in enumerate(given.sentences(parsed), 1):
            _require_heads(parse)
            if nodes := cycle(parse.graph):
                count["cycles"] += 1
                first_cycle = first_cycle or str(parse.place_of(nodes[0]) or f"sentence {number}")
            yield parse
        if not (number or count["trees"]):
            raise MaltError(
                "there are no sentences to score; both the gold and the parse are empty"
            )
        if count["cycles"]:
            said = f"{count['cycles']} of {number} parses have a cycle and are not trees"
            warnings.warn(f"{said}, first at {first_cycle}", MaltWarning, stacklevel=2)

    return trees(), parses()


def ended(number: int, tree: Sentence | None, parse: Sentence | None) -> MaltError:
    short, extra = ("gold", parse) if tree is None else ("parse", tree)
    cause = f"the {short} ends before sentence {number}; score a parse of the very same text"
    return MaltError(cause, extra.place if extra else None)


def differing(
    number: int, gold: Sentence, at: int, parsed: Sentence, node: int, what: str = "the same text"
) -> MaltError:
    """The error for word `node` of a parse, which should be word `at` of the gold."""
    pairs = (gold, at), (parsed, node)
    wanted, found = (repr(s.word(k).form) if k <= len(s) else "missing" for s, k in pairs)
    there = f" ({gold.place_of(at)})" if gold.place else ""
    return MaltError(
        f"word {node} of sentence {number} is {found} in the parse but {wanted} in the "
        f"gold{there}; score a parse of {what}",
        parsed.place_of(node),
    )


def _require_heads(parsed: Sentence) -> None:
    for node, word in enumerate(parsed, 1):
        if word.head is None:
            cause = f"{parsed.name(node)} has no head; give the parser's output, not its input"
            raise MaltError(cause, parsed.place_of(node))
        if not 0 <= word.head <= len(parsed):
            cause = f"{parsed.name(node)} has the head {word.head}, which names no word"
            raise MaltError(f"{cause}; a head is 0 to {len(parsed)} here", parsed.place_of(node))
