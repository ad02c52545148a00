"""Votes among finished parses of the same text, from any parsers, as MaltBlender does."""

import warnings
from collections import Counter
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
from malt_ref.support.errors import MaltError, MaltNote, MaltWarning

REMEDY = "blend only parses of the same sentences and words"
ONLY_TWO = "with only two parsers, the first wins every tie; use three or more for a real vote"


def blend_parses(*parses: Iterable[Sentence], votes: bool = False) -> list[Sentence]:
    """Return the tree that wins the vote, for each sentence. Each argument is one parser's output.

    Give the best parser first, because it wins ties. Its other columns and its comments are kept.
    With `votes`, each word's MISC column says how many parsers agree, as in Votes=4/5. Raise
    `MaltError` where the words of two parses differ.
    """
    return list(winners(parses, votes))


def winners(parses: Sequence[Iterable[Sentence]], votes: bool) -> Iterator[Sentence]:
    """Yield the trees of `blend_parses` one at a time, without keeping them in memory."""
    if len(parses) < 2:
        raise MaltError("a vote needs at least two parses; give three or more for a clear majority")
    if len(parses) == 2:
        warnings.warn(ONLY_TWO, MaltNote, stacklevel=2)
    warned: set[str] = set()
    labels = [Counter[str | None]() for _ in parses]
    for number, group in enumerate(zip_longest(*map(given.sentences, parses)), 1):
        _check(number, group)
        for counts, parse in zip(labels, group):
            counts.update(filter(None, parse.labels))
        tree = without_other_syntax(vote(group))
        if votes:
            tree = with_misc_column(tree, number, warned)
            tree = certainty.with_votes(tree, votes_for(tree, group), len(group))
        yield tree
    _check_labels(labels)


def _check_labels(labels: Sequence[Counter[str | None]]) -> None:
    """Warn if a parse seems to use another set of labels than the first parse that has labels."""
    (first, known), *others = [pair for pair in enumerate(labels, 1) if pair[1]] or [(1, Counter())]
    for k, counts in others:
        unknown = Counter({label: n for label, n in counts.items() if label not in known})
        if 2 * unknown.total() > counts.total():
            example = unknown.most_common(1)[0][0]
            cause = f"most labels of parse {k} are not in parse {first}, such as {example}"
            message = f"{cause}, so the output may mix two sets of labels; rename them first"
            warnings.warn(message, MaltWarning, stacklevel=3)


def _check(number: int, group: Sequence[Sentence]) -> None:
    """Raise an error if the parses of sentence `number` differ in a word, or lack a head.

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
