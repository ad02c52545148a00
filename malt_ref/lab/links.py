"""Converts trees and moves to and from the fields of a link (a URL) to the lab.

The fields are lists separated by spaces, like the values of --heads, --labels and --tags.
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from malt_ref.formats import by_hand
from malt_ref.graph import BLANK, Sentence
from malt_ref.support.errors import MaltError
from malt_ref.systems import Move

Link = Mapping[str, str]

MOST_WORDS = 100  # so that no link can keep a page busy for long
COLUMNS = ("lemma", "upos", "xpos", "feats")
INNER_SPACE = "\N{NO-BREAK SPACE}"  # replaces a space inside a word or a label


def to_field(items: Iterable[object]) -> str:
    """Join the items with spaces, as the value of one field in a URL. None is written as "_"."""
    return " ".join(BLANK if x is None else str(x).replace(" ", INNER_SPACE) for x in items)


def items(field: str) -> list[str]:
    """Split the value of one field in a URL into its items. This is the reverse of `to_field`."""
    return [item.replace(INNER_SPACE, " ") for item in field.split(" ") if item]


def fields(tree: Sentence, whole: bool = False) -> dict[str, str]:
    """Return the URL fields that describe a tree: its words, heads, labels and tags.

    If `whole` is true, the lemma, UPOS, XPOS and FEATS columns are added, since a model reads them.
    """
    return {
        "sentence": to_field(word.form for word in tree),
        "heads": to_field(tree.heads[1:]),
        "labels": to_field(tree.labels[1:]),
        "tags": to_field(tree.tags[1:]),
        **{name: to_field(getattr(word, name) for word in tree) for name in COLUMNS if whole},
    }


def tree(link: Link) -> Sentence:
    """Return the tree that the fields of a lab URL describe: its words, heads, labels and tags."""
    if not items(link.get("heads", "")):
        raise MaltError("this link has no tree; add each word's head to the URL, as in heads=2+3+0")
    given: list[Any] = [items(link.get(name, "")) or None for name in ("heads", "labels", "tags")]
    found = require_short(by_hand.sentence(items(link.get("sentence", "")), *given))
    for name in COLUMNS:
        if len(cells := items(link.get(name, ""))) == len(found):
            words = (w._replace(**{name: x}) for w, x in zip(found, cells))  # type: ignore[arg-type]
            found = replace(found, words=tuple(words))
    return found


def moves(link: Link, field: str = "moves") -> list[Move]:
    return list(map(Move.read, items(link.get(field, ""))))


def require_short(sentence: Sentence) -> Sentence:
    """Return the sentence unchanged, or raise an error if it has more than `MOST_WORDS` words."""
    if len(sentence) > MOST_WORDS:
        cause = f"this sentence has {len(sentence):,} words, but the limit here is {MOST_WORDS}"
        raise MaltError(f"{cause}; shorten it, or use the command line")
    return sentence
