"""A trained model: tokenise, tag, parse, lower the lifted arcs, and mend the roots."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sized
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain, islice
from typing import Any, Protocol, overload

from malt_ref.derivation import Derivation, recorded
from malt_ref.features import Features
from malt_ref.formats import given, text
from malt_ref.formats.conll import without_other_syntax
from malt_ref.graph import BLANK, Sentence
from malt_ref.guide import Guide
from malt_ref.model import storage
from malt_ref.model.columns import Columns
from malt_ref.model.front import Front
from malt_ref.model.origins import Origins, RememberingGuide
from malt_ref.model.roots import Roots
from malt_ref.model.storage import archive
from malt_ref.pseudo_projective import Lifter
from malt_ref.support import atomic, limits, parallel, twins
from malt_ref.support.errors import MaltError, Place
from malt_ref.support.progress import track
from malt_ref.support.stored import State
from malt_ref.systems import get_system, no_transitions
from malt_ref.wellformed import is_tree

LIFTING = ("scheme", "covered_roots", "order")  # what is saved of a lifter
LOCKSTEP, FOR_A_WORKER = 40_000, 2_000  # the words of a batch
COUNTED = 10_000  # sentences that slow code reads ahead, so as to tell the time left


class Parser(Protocol):
    def parse(self, sentence: Sentence) -> Sentence: ...


@dataclass(eq=False, repr=False)
class Model:
    """`settings` says how it was trained, and `report` what training met."""

    parser: Parser
    columns: Columns
    lifter: Lifter | None
    roots: Roots
    front: Front
    settings: dict[str, Any] = field(default_factory=dict)
    report: list[str] = field(default_factory=list)
    slow: bool = False  # whether plain code runs where there is a twin
    reader: Callable[..., Iterator[Sentence]] | None = None  # of files, if it has its own layout

    @overload
    def parse(self, sentences: Sentence, *, retag: bool = ..., jobs: int = ...) -> Sentence: ...

    @overload
    def parse(
        self, sentences: Iterable[Sentence] | str, *, retag: bool = ..., jobs: int = ...
    ) -> list[Sentence]: ...

    def parse(self, sentences: Any, *, retag: bool = False, jobs: int = 1) -> Any:
        """The trees of some sentences or of plain text, or the tree of one sentence."""
        if isinstance(sentences, Sentence):
            return self.parse([sentences], retag=retag)[0]
        if isinstance(sentences, str):
            sentences = self.tokenise(sentences)
        return list(self.stream(sentences, retag=retag, jobs=jobs))

    def tokenise(self, plain_text: str) -> list[Sentence]:
        """The sentences and words of a text, as the model's treebank would have cut it."""
        return list(text.read(plain_text.splitlines(), cutter=self.front.cutter))

    def stream(
        self, sentences: Iterable[Sentence], *, retag: bool = False, jobs: int = 1
    ) -> Iterator[Sentence]:
        """Like `parse`, but gives trees as they are made. Only a file or a list is read ahead."""
        if retag and not self.columns.has_tagger:
            raise MaltError("this model has no tagger; leave out --retag, or train one that has")
        columns = self.columns._replace(tags=[] if retag else self.columns.tags)
        had, rest = columns.had(columns.watch(given.sentences(sentences)))
        ahead = list(islice(rest, COUNTED if self.slow else 0))
        rest, total = chain(ahead, rest), len(ahead) if 0 < len(ahead) < COUNTED else None
        words = FOR_A_WORKER if jobs > 1 else 0
        if hasattr(self.parser, "parse_all"):  # workers share the words, so memory stays level here
            words = max(words, LOCKSTEP // max(jobs, 1))
        batches = _batches(rest, words, at_hand=isinstance(sentences, Sized) or jobs > 1)
        trees_of = partial(Model._trees, retag=retag, had=had)
        parsed = parallel.ordered_map(trees_of, self, batches, jobs)
        yield from track(chain.from_iterable(parsed), "parsing", total, always=self.slow)

    def derive(self, sentence: Sentence) -> Derivation:
        """The moves that the model makes. Their labels, and the gold tree, are as lifted."""
        if not isinstance(self.parser, Guide):
            raise no_transitions(self.settings["system"])
        [sentence] = self._tagged([given.sentence(sentence)])
        gold = sentence if is_tree(sentence) else None
        if gold and self.lifter:
            gold = self.lifter.lift(gold)
        steps = recorded(self.parser.system, sentence, self.parser.steps(sentence))
        return Derivation(self.parser.system, sentence, steps, gold, self.parser)

    def save(self, path: atomic.Destination) -> None:
        """Write the model as one file, atomically."""
        archive.save(path, self.parts())

    def parts(self) -> dict[str, State]:
        pipeline = {
            "settings": self.settings,
            "report": self.report,
            "columns": self.columns._asdict(),
            "lifter": self.lifter and {name: getattr(self.lifter, name) for name in LIFTING},
            "roots": self.roots._asdict(),
        }
        parts = {"pipeline": pipeline, "parser": storage.state(self.parser), **self.front.state()}
        if isinstance(self.parser, RememberingGuide):
            parts["origins"] = self.parser.origins.state
        return parts

    def __repr__(self) -> str:
        return f"<Model {' '.join(f'{k}={v}' for k, v in self.settings.items() if v)}>"

    def _trees(self, sentences: list[Sentence], retag: bool, had: set[str]) -> list[Sentence]:
        """The whole pipeline."""
        parsed = twins.each(self.parser, "parse", self._tagged(sentences, retag, had))
        return [self._mended(self._lowered(tree)) for tree in parsed]

    def _lowered(self, tree: Sentence) -> Sentence:
        return self.lifter.lower(tree) if self.lifter else tree

    def _mended(self, tree: Sentence) -> Sentence:
        return without_other_syntax(self.roots.mend(tree))

    def _tagged(
        self, sentences: list[Sentence], retag: bool = False, had: Iterable[str] = ()
    ) -> list[Sentence]:
        """`had` are the columns that the whole input has."""
        sentences = list(map(self.columns.aligned, sentences))
        lacking = {}  # by position: the columns whose blanks are meant
        for k, sentence in enumerate(sentences):
            kept = self.columns.kept(sentence, had)
            if retag or BLANK in sentence.tags[1:] or not kept.issuperset(self.columns.fills):
                lacking[k] = kept
        if lacking:
            tagged = self.front.tagged([sentences[k] for k in lacking], [*lacking.values()], retag)
            for k, sentence in zip(lacking, tagged):
                sentences[k] = sentence
        return sentences


def from_parts(
    parts: Mapping[str, State],
    place: Place,
    system: object = None,
    features: Features | None = None,
    plain: bool = False,
) -> Model:
    with restoring(place, plain) as request:
        return replace(_restore(parts, place, system, features), slow=request.slow)


@contextmanager
def restoring(place: Place, plain: bool) -> Iterator[twins.Request]:
    """Whatever goes wrong in here is the file's fault."""
    try:
        with twins.asking(twins.PLAIN if plain else None) as request:
            yield request
    except MaltError as error:
        raise MaltError(error.cause, place) from None
    except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError):
        raise MaltError("this model is damaged; copy it again, or train it again", place) from None


def _restore(parts: Any, place: Place, system: object, features: Features | None) -> Model:
    pipeline = parts["pipeline"]
    if "tagger" not in parts:  # it is unpacked later, when nobody would know what is wrong
        raise LookupError("tagger")
    if system is not None and (name := get_system(system).name) != pipeline["settings"]["system"]:
        raise MaltError(
            f"{name} is not the model's system, which is {pipeline['settings']['system']}"
        )
    parser = storage.restore(parts["parser"], system, features)
    if "origins" in parts:
        origins = Origins(lambda: parts["origins"])
        parser = RememberingGuide(parser.system, parser.features, parser.classifier, origins)
    return Model(
        parser,
        Columns(**pipeline["columns"]),
        pipeline["lifter"] and Lifter(*(pipeline["lifter"][name] for name in LIFTING)),
        Roots(**pipeline["roots"]),
        Front(parts, pipeline["columns"]["tag_column"], place),
        pipeline["settings"],
        pipeline["report"],
    )


def _batches(sentences: Iterable[Sentence], words: int, at_hand: bool) -> Iterator[list[Sentence]]:
    """A sentence that is neither at hand nor from a file may be all that will come for a while."""
    batch, size = [], 0
    try:
        for sentence in sentences:
            limits.WORDS.check(len(sentence), sentence.place)
            batch.append(sentence)
            size += len(sentence) + 1
            if size > words or not (at_hand or sentence.place):
                yield batch
                batch, size = [], 0
    except MaltError:
        yield batch  # what came before a fault is still parsed
        raise
    if batch:
        yield batch
