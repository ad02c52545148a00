"""Parses with a model, and says how certain each arc is: by a confidence, or by a blend's votes.

This connects a `Model` to `malt_ref.confidence`. The trees are always those of `Model.parse`.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

from malt_ref.blend.vote import vote, votes_for
from malt_ref.confidence import margins, selection, signals
from malt_ref.confidence.signals import Assessment
from malt_ref.formats import certainty
from malt_ref.formats.conversion import with_misc_column
from malt_ref.graph import BLANK, Sentence
from malt_ref.guide import Guide
from malt_ref.model.pipeline import Model
from malt_ref.support import dispatcher
from malt_ref.support.errors import MaltError

Input = Iterable[Sentence] | str  # sentences, or plain text


def parse_with_confidence(
    model: Model, sentences: Input, *, retag: bool = False, jobs: int = 1
) -> list[Sentence]:
    """Parse sentences or plain text, and add a note such as Confidence=0.87 to each word's `misc`.

    It is the estimated chance that the word's head and label are right. The model must have been
    trained with `calibrate` or `dev`. `retag` and `jobs` are as in `Model.parse`.
    """
    return list(trees(model, sentences, confidence=True, retag=retag, jobs=jobs))


def parse_with_votes(
    model: Model, sentences: Input, *, retag: bool = False, jobs: int = 1
) -> list[Sentence]:
    """Parse sentences or plain text with a blend, and add a note such as Votes=4/5 to each word.

    It says how many members chose that head and label. `retag` and `jobs` are as in `Model.parse`.
    """
    return list(trees(model, sentences, votes=True, retag=retag, jobs=jobs))


def least_certain(
    model: Model, sentences: Input, count: int, *, retag: bool = False, jobs: int = 1
) -> list[Sentence]:
    """Parse sentences or plain text, and return the `count` trees that are least certain.

    The least certain one comes first. The model needs no calibration. `retag` and `jobs` are as in
    `Model.parse`.
    """
    return list(trees(model, sentences, count=count, retag=retag, jobs=jobs))


def trees(
    model: Model,
    sentences: Input,
    *,
    confidence: bool = False,
    votes: bool = False,
    count: int | None = None,
    retag: bool = False,
    jobs: int = 1,
) -> Iterator[Sentence]:
    """Return an iterator over the parses, with the notes that `confidence` and `votes` ask for.

    If `count` is given, it yields only that many parses: the least certain ones.
    """
    calibration = model.calibration if confidence else None
    require(model, confidence, votes)
    if count is not None and count < 1:
        raise MaltError(f"the number of sentences to choose must be at least 1, not {count}")
    parses = assessments(model, sentences, confidence or bool(count), retag, jobs)
    warned: set[str] = set()
    parses = (p._replace(tree=with_misc_column(p.tree, k, warned)) for k, p in enumerate(parses, 1))

    def with_notes(parse: Assessment) -> Sentence:
        tree = parse.tree
        if calibration:
            tree = certainty.with_confidence(tree, calibration.chances(parse))
        return certainty.with_votes(tree, parse.votes, len(model.members)) if votes else tree

    return map(with_notes, selection.least_certain(parses, count) if count else parses)


def require(model: Model, confidence: bool, votes: bool) -> None:
    """Raise an error if confidences or votes are asked for, and the model cannot give them."""
    if votes and not model.members:
        raise MaltError("this model is a single parser, so it has no votes; train with --blend N")
    if confidence and not model.members:
        _require_margins(model)
    if confidence and not model.calibration:
        raise MaltError(
            "this model is not calibrated, so it cannot give probabilities; train it again with "
            "--calibrate or --dev FILE, or use --least-certain N, which needs no calibration"
        )


def assessments(
    model: Model, sentences: Input, use_margins: bool = True, retag: bool = False, jobs: int = 1
) -> Iterator[Assessment]:
    """Yield the parse of each sentence, with the evidence on how certain it is.

    If `use_margins` is false, only a blend's votes are counted, which is faster.
    """
    if not model.members:
        _require_margins(model)
    if isinstance(sentences, str):
        sentences = model.tokenise(sentences)
    return model.in_batches(partial(_pipeline, use_margins=use_margins), sentences, retag, jobs)


def _pipeline(
    model: Model, sentences: list[Sentence], retag: bool, present: set[str], use_margins: bool
) -> list[Assessment]:
    """Do the work of `Model._pipeline`, but return an assessment of each tree."""
    normal = list(map(model.preprocessor.normalised, sentences))
    assess = _by_votes if model.members else _by_margins
    parses = assess(model, model.tagged(normal, retag, present), use_margins)
    return [
        parse._replace(
            tree=model.with_written_words(parse.tree, read, written),
            has_predicted_tags=retag or BLANK in model.columns.aligned(read).tags[1:],
        )
        for parse, read, written in zip(parses, normal, sentences)
    ]


def _by_margins(model: Model, tagged: Sequence[Sentence], use_margins: bool) -> list[Assessment]:
    """Parse tagged sentences with a single parser, and assess the trees by their margins."""
    if not (use_margins and _has_margins(model.parser)):
        return list(map(Assessment, model.parse_tagged(tagged)))
    parse: Callable[..., list[tuple[Sentence, list[margins.Margins]]]] = margins.parse_with_margins
    if dispatcher.is_fast(model.parser):
        parse = dispatcher.fast_or_plain(parse)
    parsed = parse(model.parser, list(map(model.turned, tagged)))
    found = [signals.from_margins(model.closer.close(tree), moves) for tree, moves in parsed]
    if model.backwards:
        return [Assessment(model.turned(p.tree), p.signals[::-1], p.doubts[::-1]) for p in found]
    return found


def _by_votes(model: Model, tagged: Sequence[Sentence], use_margins: bool) -> list[Assessment]:
    """Parse tagged sentences with a blend, and assess the trees by their votes."""
    found = []
    for group in zip(*(_by_margins(member, tagged, use_margins) for member in model.members)):
        parses = [member.tree for member in group]
        tree = model.closer.close(vote(parses))
        found.append(signals.from_votes(tree, votes_for(tree, parses), group))
    return found


def _has_margins(parser: object) -> bool:
    """Return whether a parser makes moves, and gives scores to them."""
    if not isinstance(parser, Guide):
        return False
    return dispatcher.is_fast(parser) or margins.scoring(parser) is not None


def _require_margins(model: Model) -> None:
    """Raise an error if a single parser has no margins."""
    if not isinstance(model.parser, Guide):
        cause = "this model is graph-based, and certainty is measured by the margins of moves"
        raise MaltError(f"{cause}; use a transition-based model")
    if not _has_margins(model.parser):
        raise MaltError(
            "this model's classifier gives no scores to the moves, so it cannot say how certain "
            "it is; use `malt-ref train` with a built-in learner, or give your own classifier the "
            "method scores(instance)"
        )
