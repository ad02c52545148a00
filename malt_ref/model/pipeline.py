"""A trained model: tokenise, normalise, tag, parse, and make the closing step.

`Model._pipeline` shows the steps. `streaming` groups the input into batches for it, and `restoring`
rebuilds a model from its file.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence, Sized
from copy import copy
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Protocol, TypeVar, overload

from malt_ref.blend.backwards import reverse
from malt_ref.closing import Closer
from malt_ref.confidence.calibration import Calibration
from malt_ref.derivation import Derivation, recorded
from malt_ref.formats import given, text
from malt_ref.graph import Sentence
from malt_ref.guide import Guide
from malt_ref.model import storage, streaming
from malt_ref.model.columns import Columns
from malt_ref.model.normal_features import reading_from
from malt_ref.model.origins import GuideWithOrigins
from malt_ref.model.preprocessor import Preprocessor
from malt_ref.model.roots import Roots
from malt_ref.model.storage import archive
from malt_ref.parser import tree_of
from malt_ref.pseudo_projective import Lifter
from malt_ref.search import guides
from malt_ref.support import atomic, dispatcher, textio
from malt_ref.support.errors import MaltError
from malt_ref.support.stored import State
from malt_ref.systems import Config, no_transitions
from malt_ref.text.normal import as_written
from malt_ref.wellformed import is_tree

T = TypeVar("T")

LIFTING = ("scheme", "covered_roots", "order")  # the fields of a `Lifter` that are saved


class Parser(Protocol):
    """Any object that can give a tagged sentence its tree: a guide or a graph-based parser.

    If it is faster on many sentences together, it also has `parse_all(sentences)`.
    """

    def parse(self, sentence: Sentence) -> Sentence: ...


@dataclass(eq=False, repr=False)
class Model:
    """A trained parser, with its tokeniser and tagger. Get one from `train` or `load`.

    `settings` holds the options that it was trained with. `report` holds notes from the training,
    such as the number of sentences. `parser` is the parser alone. For a transition system, it has
    the attributes `system`, `features` and `classifier`.
    """

    parser: Parser
    columns: Columns
    lifter: Lifter | None
    roots: Roots
    preprocessor: Preprocessor
    settings: dict[str, Any] = field(default_factory=dict)
    report: list[str] = field(default_factory=list)
    slow: bool = False  # whether any plain code runs instead of its fast version
    reader: Callable[..., Iterator[Sentence]] | None = None  # for a model with its own file format
    calibration: Calibration | None = None  # for `parse_with_confidence`

    def _pipeline(
        self, sentences: list[Sentence], retag: bool, present: set[str]
    ) -> list[Sentence]:
        """Parse sentences in four stages: normalise, tag, parse, and make the closing step.

        `present` names the columns that have values in the input file.
        """
        normal = list(map(self.preprocessor.normalised, sentences))
        trees = self.parse_tagged(self.tagged(normal, retag, present))
        return list(map(self.with_written_words, trees, normal, sentences))

    def parse_tagged(self, sentences: Sequence[Sentence]) -> list[Sentence]:
        """Parse sentences that are already normalised and tagged, and make the closing step."""
        parsed = dispatcher.map_method(self.parser, "parse", list(map(self.turned, sentences)))
        return list(map(self.turned, map(self.closer.close, parsed)))

    def with_written_words(self, tree: Sentence, normal: Sentence, written: Sentence) -> Sentence:
        """Return the finished parse of `normal`, with the words as they are in `written`.

        The comments come from `written` too, but not the lines that describe its old tree.
        """
        return tree if normal is written else as_written(tree, normal, self.closer.clear(written))

    @property
    def backwards(self) -> bool:
        """Whether the parser reads each sentence from its last word to its first."""
        return bool(self.settings.get("backwards"))

    @property
    def members(self) -> "tuple[Model, ...]":
        """The parsers that vote in a blend, each as a model. A single parser has none."""
        return ()

    @property
    def closer(self) -> Closer:
        """The model's closing step, which lowers the lifted arcs and repairs the roots."""
        return Closer(self.lifter, self.roots, clear_old_syntax=True)

    @overload
    def parse(self, sentences: Sentence, *, retag: bool = ..., jobs: int = ...) -> Sentence: ...

    @overload
    def parse(
        self, sentences: Iterable[Sentence] | str, *, retag: bool = ..., jobs: int = ...
    ) -> list[Sentence]: ...

    def parse(self, sentences: Any, *, retag: bool = False, jobs: int = 1) -> Any:
        """Parse sentences, and return copies of them with the predicted heads and labels.

        `sentences` is one `Sentence`, an iterable of them, or a string of plain text. The result is
        one tree for one `Sentence`, and otherwise a list of trees. Words that have no tags are
        tagged first. With `retag`, the model's tagger also replaces the existing tags. `jobs` is
        the number of processes to use.
        """
        if isinstance(sentences, Sentence):
            return self.parse([sentences], retag=retag)[0]
        if isinstance(sentences, str):
            sentences = self.tokenise(sentences)
        return list(self.stream(sentences, retag=retag, jobs=jobs))

    def tokenise(self, plain_text: str, *, lines: bool = False) -> list[Sentence]:
        """Split plain text into sentences and words with the model's tokeniser.

        With `lines`, each line is one sentence.
        """
        own = self.preprocessor.tokeniser
        return list(text.read(textio.lines_of(plain_text), None, own.by_lines() if lines else own))

    def stream(
        self, sentences: Iterable[Sentence], *, retag: bool = False, jobs: int = 1
    ) -> Iterator[Sentence]:
        """Parse sentences, and yield the trees in order as they become ready.

        `retag` and `jobs` are as in `parse`. Sentences from a file or a list may be read ahead, so
        that they can be parsed in batches.
        """
        return self.in_batches(Model._pipeline, sentences, retag, jobs)

    def in_batches(
        self, work: Callable[..., list[T]], sentences: Iterable[Sentence], retag: bool, jobs: int
    ) -> Iterator[T]:
        """Check the sentences, and yield the results of a function like `_pipeline` for them."""
        if retag and not self.columns.has_tagger:
            raise MaltError(
                "this model has no tagger; leave out --retag, or train it with a tagger"
            )
        columns = self.columns._replace(tags=[]) if retag else self.columns
        present, checked = columns.present_in(columns.with_warnings(given.sentences(sentences)))
        yield from streaming.in_batches(
            partial(work, retag=retag, present=present),
            self,
            checked,
            jobs=jobs,
            in_memory=isinstance(sentences, Sized),
            large=hasattr(self.parser, "parse_all"),
            slow=self.slow,
        )

    def prepare(self, sentence: Sentence) -> Sentence:
        """Return a sentence as the parser reads it: normalised, and tagged where it has no tags.

        This is what `parse` does before the first move. A backward parser gets the words reversed.
        """
        [tagged] = self.tagged([self.preprocessor.normalised(given.sentence(sentence))])
        return self.turned(tagged)

    def close(self, result: Config | Sentence, original: Sentence | None = None) -> Sentence:
        """Make the closing step, and return the finished tree: lower arcs, and join the roots.

        This is what `parse` does after the last move. `result` is the terminal configuration, or
        the tree that the moves built. `original` is the sentence that was given to `prepare`. With
        it, the tree has the words as they were written, and not their normal forms.
        """
        tree = tree_of(result) if isinstance(result, Config) else result
        tree = self.turned(self.closer.close(tree))
        if original is None:
            return tree
        return self.with_written_words(tree, self.preprocessor.normalised(original), original)

    def with_beam(self, width: int) -> "Model":
        """Return a copy of this model that parses with a beam of this width. Width 1 is greedy.

        The model must be a perceptron parser, or have a classifier with `log_probabilities`.
        """
        guides.check_width(width)
        model = copy(self)
        if isinstance(self.parser, Guide):
            model.parser = guides.with_width(self.parser, width, self.settings["learner"])
        elif width > 1:
            cause = f"{self.settings['system']} is graph-based, so it has no moves to search"
            raise MaltError(f"{cause}; leave out --beam")
        if width != self.settings.get("beam", 1):
            model.calibration = None  # the margins are different with another width
        model.settings = self.settings | {"beam": width}
        return model

    def derive(self, sentence: Sentence) -> Derivation:
        """Parse one sentence, and return the `Derivation`: the model's moves and configurations.

        Its `output` is the tree that `parse` returns. If the model is pseudo-projective, the moves
        build the lifted tree, with marks in its labels, and the derivation's gold tree is lifted
        too. A graph-based model has no moves, so it raises `MaltError`.
        """
        if not isinstance(self.parser, Guide):
            raise no_transitions(self.settings["system"])
        normal = self.preprocessor.normalised(written := given.sentence(sentence))
        [tagged] = self.tagged([normal])
        sentence = as_written(tagged, normal, written)
        guide, read = self.parser, self.turned(sentence)
        guide = guide if normal is written else reading_from(guide, self.turned(tagged))
        steps = recorded(guide.system, read, guide.steps(read))
        made = Derivation(guide.system, read, steps, None, guide, self.closer, None, self.backwards)
        return made.with_gold(sentence) if is_tree(sentence) else made

    def save(self, path: atomic.Destination) -> None:
        """Write the model to a file that `load` can read. A failed write leaves no partial file."""
        archive.save(path, self.parts(), 3 if self.backwards or self.members else 2)

    def parts(self) -> dict[str, State]:
        """Return the model as plain data, divided into the named parts of a model file."""
        return {"pipeline": self.pipeline_part()} | self.parser_parts() | self.preprocessor.state()

    def pipeline_part(self) -> State:
        """Return the part of a model file that holds all but the parser, tagger and tokeniser."""
        return {
            "settings": self.settings,
            "report": self.report,
            "columns": self.columns._asdict(),
            "lifter": self.lifter and {name: getattr(self.lifter, name) for name in LIFTING},
            "roots": self.roots._asdict(),
            "normaliser": (normaliser := self.preprocessor.normaliser) and normaliser._asdict(),
            **({"calibration": self.calibration._asdict()} if self.calibration else {}),
        }

    def parser_parts(self) -> dict[str, State]:
        """Return the parts of a model file that hold the parser, by name."""
        parts = {"parser": storage.state(self.parser)}
        if isinstance(self.parser, GuideWithOrigins):
            parts["origins"] = self.parser.origins.state
        return parts

    def __repr__(self) -> str:
        return f"<Model {' '.join(f'{k}={v}' for k, v in self.settings.items() if v)}>"

    def turned(self, sentence: Sentence) -> Sentence:
        """Return the sentence reversed if the parser reads backwards, and otherwise unchanged."""
        return reverse(sentence) if self.backwards else sentence

    def tagged(
        self, sentences: list[Sentence], retag: bool = False, present: Iterable[str] = ()
    ) -> list[Sentence]:
        """Return the sentences with their blank columns filled in by the tagger, where needed.

        `present` names the columns that have values in the input file. Their blanks are usually
        deliberate, and are kept. With `retag`, existing tags are replaced.
        """
        sentences = list(map(self.columns.aligned, sentences))
        if lacking := self.columns.lacking(sentences, retag, present):
            untagged = [sentences[k] for k in lacking]
            filled = self.preprocessor.tagged(untagged, [*lacking.values()], retag)
            for k, sentence in zip(lacking, filled):
                sentences[k] = sentence
        return sentences
