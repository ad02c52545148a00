"""Trees and moves as a link spells them: in fields like the flags --heads, --labels and --tags."""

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
INNER_SPACE = "\N{NO-BREAK SPACE}"  # stands for a space within a word or a label


def spelt(items: Iterable[object]) -> str:
    return " ".join(BLANK if x is None else str(x).replace(" ", INNER_SPACE) for x in items)


def items(field: str) -> list[str]:
    return [item.replace(INNER_SPACE, " ") for item in field.split(" ") if item]


def fields(tree: Sentence, whole: bool = False) -> dict[str, str]:
    """A model reads more of a word than a person does, and so needs the `whole`."""
    return {
        "sentence": spelt(word.form for word in tree),
        "heads": spelt(tree.heads[1:]),
        "labels": spelt(tree.labels[1:]),
        "tags": spelt(tree.tags[1:]),
        **{name: spelt(getattr(word, name) for word in tree) for name in COLUMNS if whole},
    }


def tree(link: Link) -> Sentence:
    if not items(link.get("heads", "")):
        raise MaltError("this link has no tree; give it a head for each word, as in heads=2+3+0")
    given: list[Any] = [items(link.get(name, "")) or None for name in ("heads", "labels", "tags")]
    found = short(by_hand.sentence(items(link.get("sentence", "")), *given))
    for name in COLUMNS:
        if len(cells := items(link.get(name, ""))) == len(found):
            words = (w._replace(**{name: x}) for w, x in zip(found, cells))  # type: ignore[arg-type]
            found = replace(found, words=tuple(words))
    return found


def moves(link: Link, field: str = "moves") -> list[Move]:
    return list(map(Move.read, items(link.get(field, ""))))


def short(sentence: Sentence) -> Sentence:
    if len(sentence) > MOST_WORDS:
        cause = f"this sentence has {len(sentence):,} words, and the page takes {MOST_WORDS}"
        raise MaltError(f"{cause}; shorten it, or use the command line")
    return sentence
