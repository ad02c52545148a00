"""Load and run the model files (.mco) of the Java MaltParser, versions 1.7 to 1.9.

A model must give the same trees as in the Java tool, so this package copies that tool's bugs.

`archive` opens the file, and `java` reads the Java objects in it as plain values. `columns`,
`features`, `classifiers`, `guide` and `labels` each implement one part of a model, and `assembly`
builds those parts from the file.
"""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator
from copy import copy
from typing import Any

from malt_ref.closing import Closer
from malt_ref.compat import lifting
from malt_ref.compat.mco.archive import Archive
from malt_ref.compat.mco.assembly import Assembly
from malt_ref.compat.mco.columns import ByPosition
from malt_ref.compat.mco.features import JavaFeatures
from malt_ref.compat.mco.guide import JavaArcEagerTree, JavaGuide
from malt_ref.compat.mco.labels import JavaLifter
from malt_ref.derivation import Derivation
from malt_ref.graph import Sentence
from malt_ref.model import Model
from malt_ref.model.preprocessor import Preprocessor
from malt_ref.model.roots import Roots
from malt_ref.support import atomic, dispatcher
from malt_ref.support.errors import MaltNote

__all__ = ["Archive", "JavaModel", "load"]


class JavaRoots(Roots):
    """MaltParser's rules for roots. Unlike `Roots`, they leave several roots as they are."""

    def repair(self, tree: Sentence) -> Sentence:
        """Return the tree with the root label on each word that has no label."""
        if None not in tree.labels[1:]:
            return tree
        return tree.with_arcs(tree.heads, [label or self.otherwise for label in tree.labels])


class JavaModel(Model):
    """A model that the Java MaltParser trained. It gives the same trees as that tool."""

    parser: JavaGuide

    def __init__(self, archive: Archive, enforce_tree: bool = False) -> None:
        made = Assembly(archive)
        options, self.format = made.options, made.format
        self.archive, self.enforce_tree, self.code = (
            archive,
            enforce_tree,
            dispatcher.current().code,
        )
        system = made.system
        if enforce_tree:
            system = JavaArcEagerTree("stack", options["-ne"] == "true", options["-nr"] == "true")
        self.features = JavaFeatures(made.names, made.reader, system.root == "none")
        classifier = made.classifier(self.features.described)
        guide = JavaGuide(
            made.with_pass_if_needed(system), self.features, classifier, made.default_label
        )
        lifter = lifting.lifter(options)
        if lifter:
            lifter = JavaLifter(lifter.scheme, lifter.covered_roots, lifter.order, made.labels)
        column = next((c.name for c in self.format.columns if c.role == self.format.tags), "")
        tags = sorted(set(made.table(column)) - {"_"}) if column in made.tables else []
        settings = {
            "system": system.name,
            "root": system.root,
            "features": options["-F"],
            "learner": options["-l"],
            "pseudo_projective": lifter and lifter.scheme,
        }
        columns = ByPosition(self.format.tags, tags, {}, has_tagger=False)
        roots = JavaRoots(False, [made.root_label], [], {}, made.root_label)
        super().__init__(
            guide, columns, lifter, roots, Preprocessor({}, self.format.tags), settings
        )
        if not self.format.known:
            self.reader = self.format.sentences

    def stream(
        self, sentences: Iterable[Sentence], *, retag: bool = False, jobs: int = 1
    ) -> Iterator[Sentence]:
        """Parse the sentences and yield their trees, like one run of the Java tool.

        As in MaltParser, Suffix and Prefix features remember every value that they have seen; this
        memory is cleared first. A model with such features ignores `jobs` and uses one process,
        because each tree depends on the sentences before it.
        """
        for affixes_seen in self.features.affixes_seen:
            affixes_seen.clear()
        yield from super().stream(
            sentences, retag=retag, jobs=1 if self.features.affixes_seen else jobs
        )

    def derive(self, sentence: Sentence) -> Derivation:
        """Return the model's derivation of one sentence.

        Suffix and Prefix features can give a different value each time that they are computed. So
        if the model has them, the feature values of each configuration are stored. An explanation
        of a move then shows the values that the parser really used.
        """
        model = copy(self)
        if self.features.affixes_seen:
            model.parser = copy(self.parser)
            model.parser.features = features = copy(self.features)
            features.seen = {}
        return Model.derive(model, sentence)

    def save(self, path: atomic.Destination) -> None:
        """Write an exact copy of the file that the model was loaded from."""
        with atomic.writing_bytes(path) as file:
            file.write(self.archive.data)

    @property
    def closer(self) -> Closer:
        """The model's closing step. It clears no column of a data format that we do not know."""
        return Closer(self.lifter, self.roots, clear_old_syntax=bool(self.format.known))

    def __copy__(self) -> JavaModel:
        duplicate = object.__new__(JavaModel)
        vars(duplicate).update(vars(self))
        return duplicate

    def __reduce__(self) -> tuple[Any, ...]:
        """Tell `multiprocessing` how to send the model to a worker: as the bytes of its file."""
        parts = self.archive.data, self.archive.place, self.enforce_tree, self.code
        return _rebuild, parts, {"columns": self.columns}


def load(archive: Archive, plain: bool = False, enforce_tree: bool = False) -> JavaModel:
    """Build the model in a .mco file.

    If `plain` is true, it uses no fast versions. If `enforce_tree` is true, an arc-eager parse
    always ends as a single tree, as with `-nt true`.
    """
    with (
        dispatcher.requesting(dispatcher.PLAIN if plain else None),
        archive.reading("its parts do not match each other"),
    ):
        model = JavaModel(archive, enforce_tree)
    if model.features.affixes_seen:
        message = (
            f"{archive.place}: as in MaltParser, this model's Suffix and Prefix features keep "
            "every value that they have seen, so a tree depends on the sentences that were "
            "parsed before it"
        )
        warnings.warn(message, MaltNote, stacklevel=2)
    return model


def _rebuild(data: bytes, place: Any, enforce_tree: bool, code: str | None) -> JavaModel:
    """Rebuild a model from the bytes of its file, in a worker process.

    `code` says which versions to use: `dispatcher.PLAIN`, `dispatcher.FAST` or None.
    """
    with dispatcher.requesting(code):
        return JavaModel(Archive(data, place), enforce_tree)
