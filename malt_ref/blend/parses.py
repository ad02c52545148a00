"""Votes among finished parses of the same text, from any parsers, as MaltBlender does."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest

from malt_ref.blend.vote import vote, votes_for
from malt_ref.evaluation import lookalikes
from malt_ref.evaluation.verdicts import require_heads
from malt_ref.formats import certainty, given
from malt_ref.formats.conll import without_other_syntax
from malt_ref.formats.conversion import with_misc_column
from malt_ref.graph import Sentence
from malt_ref.support import limits
from malt_ref.support.errors import MaltError

REMEDY = "blend only parses of the same sentences and words"


def blend_parses(*parses: Iterable[Sentence], votes: bool = False) -> Iterator[Sentence]:
    """Yield the tree that wins the vote, for each sentence. Each argument is one parser's output.

    Give the best parser first, because it wins ties. Its other columns and its comments are kept.
    With `votes`, each word's MISC column says how many parsers agree, as in Votes=4/5. Raise
    `MaltError` where the words of two parses differ.
    """
    if len(parses) < 2:
        raise MaltError("a vote needs at least two parses; give three or more for a clear majority")
    warned: set[str] = set()
    for number, group in enumerate(zip_longest(*map(given.sentences, parses)), 1):
        _check(number, group)
        tree = without_other_syntax(vote(group))
        if votes:
            tree = with_misc_column(tree, number, warned)
            tree = certainty.with_votes(tree, votes_for(tree, group), len(group))
        yield tree


def _check(number: int, group: Sequence[Sentence]) -> None:
    """Raise an error unless all these parses of sentence `number` have the same words, and heads.

    An item of `group` is None if that parser's output has ended.
    """
    first = next(parse for parse in group if parse is not None)
    for k, parse in enumerate(group, 1):
        if parse is None:
            cause = f"parse {k} ends before sentence {number}, which begins here"
            raise MaltError(f"{cause}; {REMEDY}", first.place)
    limits.WORDS.check(len(first), first.place)
    for k, parse in enumerate(group, 1):
        forms = zip_longest((word.form for word in first), (word.form for word in parse))
        for node, (wanted, found) in enumerate(forms, 1):
            if wanted != found:
                there = f" ({first.place_of(node)})" if first.place else ""
                there += lookalikes.difference(found, wanted) if wanted and found else ""
                raise MaltError(
                    f"word {node} of sentence {number} is {_shown(found)} in parse {k} but "
                    f"{_shown(wanted)} in parse 1{there}; {REMEDY}",
                    parse.place_of(node),
                )
        require_heads(parse)


def _shown(form: str | None) -> str:
    return "missing" if form is None else repr(form)
