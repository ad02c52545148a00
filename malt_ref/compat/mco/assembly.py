"""Build the parts of a parser from the entries of a .mco file, as its saved options describe."""

from __future__ import annotations

import re
from collections.abc import Mapping
from itertools import dropwhile, takewhile

from malt_ref.compat import lifting, translation
from malt_ref.compat.decisions import KIND, Stage
from malt_ref.compat.mco import guide
from malt_ref.compat.mco.archive import Archive
from malt_ref.compat.mco.classifiers import Dimensions, LibLinear, LibSvm, Setting
from malt_ref.compat.mco.columns import DataFormat
from malt_ref.compat.mco.features import NULL_CODES, Feature, Reader
from malt_ref.compat.mco.labels import Labels
from malt_ref.compat.options import resolve
from malt_ref.features import xml_model
from malt_ref.learners.base import Classifier, Value
from malt_ref.learners.split import POOL, SplitClassifier
from malt_ref.support.errors import MaltError
from malt_ref.systems import TransitionSystem

POOL_CODE = -1  # in a split model, the code of the classifier that all rare values share
KINDS = {  # the kinds of move, in the order of their codes
    "nivreeager": "SH RE RA LA", "nivrestandard": "SH RA LA", "stackproj": "SH RA LA",
    "stackeager": "SH SW RA LA", "stacklazy": "SH SW RA LA", "covproj": "SH NA RA LA",
    "covnonproj": "SH NA RA LA", "planar": "SH RE RA LA", "2planar": "SH SW RA LA RE",
}  # fmt: skip


class Assembly:
    """Reads a .mco file's system, data format, features and classifiers, for `JavaModel`."""

    def __init__(self, archive: Archive) -> None:
        self.archive = archive
        self.options = options = resolve({}, archive.options())
        if not options["-F"]:
            raise MaltError(
                "this file holds no parser (-m proj makes such files); use a model that was made "
                "by -m learn"
            )
        self.system, self.decisions = translation.system(options), translation.decisions(options)
        self.format = DataFormat.read(*self._text("-if"))
        self.labels = Labels(self.decisions.fields, lifting.lifter(options) is not None)
        named = dict(re.findall(r"([^,=\s]+)=([^,]*)", options["-grl"]))  # as in DEPREL=root
        self.root_label = named.get("DEPREL", "ROOT") if named else options["-grl"].strip()
        fields = (self.root_label if name == "DEPREL" else "ROOT" for name in self.labels.fields)
        self.default_label = self.labels.to_text(list(fields))

        submodels = self._submodels()
        self.seen, self.main = self.decisions.features(submodels), next(iter(submodels.values()))
        split = options["-d"] and options["-s"] and f"InputColumn({options['-d']},{options['-s']})"
        self.split = _without_spaces(split)
        every = [name for names in self.seen.values() for name in names]
        self.names = list(dict.fromkeys([*every, *filter(None, [self.split])]))
        structures = translation.ALGORITHMS[options["-a"]].structures
        translation.require_no_endless_search(options, self.names)
        self.reader = Reader(structures, self.format, self.labels, options["-nv"])
        self.symbols = archive.symbols(options["-ic"])
        self.tables: dict[str, dict[str, int]] = {}
        self.classes: set[str] = set()  # the classes of all the classifiers loaded so far
        self.offers_no_class = False  # whether some classifier offers no class at all

    def table(self, name: str) -> dict[str, int]:
        """Return the named symbol table, which maps each string (such as a tag) to its number.

        The null values, such as #null#, are not in it.
        """
        if name not in self.tables:
            if name not in self.symbols:
                raise ValueError(f"it has no symbol table {name}")
            rows = (line.partition("\t") for line in self.symbols[name])
            self.tables[name] = {symbol: int(code) for code, _, symbol in rows}
        return self.tables[name]

    def classifier(self, features: list[Feature]) -> Classifier:
        """Load and return the classifier that ranks the moves. It may choose the labels separately.

        `features` has the `Feature` for each name in `self.names`, in the same order.
        """
        decisions, self.features = self.decisions, dict(zip(self.names, features))
        prefix = {"+": "odm", ",": "sdm"}.get(decisions.separator, "bdm")
        first = self._stage(f"{prefix}0", None, decisions.first)
        if not decisions.branches:
            return first
        used = {kind: b for kind, b in decisions.branches.items() if kind in self.classes}
        stages = {b: self._stage(f"{prefix}1{b}", b, decisions.label) for b in set(used.values())}
        return guide.JavaStaged(first, {kind: stages[branch] for kind, branch in used.items()})

    def with_pass_if_needed(self, system: TransitionSystem) -> TransitionSystem:
        """Return the system, with the extra move PASS if one of the classifiers offers no class.

        That happens, for example, if the classifier was trained on only one class. MaltParser then
        skips the top of the stack, and so does PASS.
        """
        return guide.with_pass_move(system) if self.offers_no_class else system

    def _stage(self, stem: str, branch: str | None, decision: str) -> Stage:
        """Load the classifier that makes one decision: the choice of a move, or of a label.

        `stem` is the start of its file names, and `decision` is a name like `T.TRANS`. `branch`
        names a classifier of labels, and is None for the classifier of moves. If the training data
        was split (-d, -s), the result combines several classifiers.
        """
        names, classes = self.seen[branch], self._classes(decision)
        sees = [self.names.index(name) for name in names]
        if not self.split:
            return Stage(sees, self._one(stem, names, classes))
        # As in MaltParser, each part of the split drops one feature: the one at the position that
        # the split feature has in the first submodel.
        gone = [k for k, name in enumerate(self.main) if name == self.split]
        kept = [k for k in range(len(names)) if k not in gone]
        table = self.features[self.split].table
        listed = filter(None, self.archive.lines(f"{stem}.dsm"))
        sizes = {int(code): int(size) for code, size in map(str.split, listed)}
        if not (table and sizes.pop(POOL_CODE)):
            cause = (
                "this model's training data was split (-d, -s) on a numeric column, or on a column "
                "with no value rarer than the threshold (-T), which malt-ref does not implement"
            )
            raise MaltError(f"{cause}; use the Java MaltParser")
        symbols = {
            code: x for codes in (NULL_CODES, self.table(table)) for x, code in codes.items()
        }
        pool = Stage(range(len(names)), self._one(stem, names, classes))
        parts: dict[Value | None, Classifier] = {POOL: pool}
        for code in sizes:
            part = self._one(f"{stem}.{code:03}", [names[k] for k in kept], classes)
            parts[symbols[code]] = Stage(kept, part)
        return Stage([*sees, self.names.index(self.split)], SplitClassifier(len(sees), parts))

    def _one(self, stem: str, names: list[str], classes: Mapping[int, str]) -> Classifier:
        """Load one LIBLINEAR or LIBSVM classifier from its .map and .moo files.

        `stem` is the start of their file names. `names` are the classifier's features, and
        `classes` maps the number of each class to its move or label.
        """
        stem, features = f"{stem}.{self.options['-l']}", [self.features[name] for name in names]
        with self.archive.reading(stem):
            dimensions = Dimensions(self.archive.objects(f"{stem}.map"), features, self.table)
            setting = Setting(dimensions, classes, int(self.options.get("-k") or -1))
            kind: type[LibSvm | LibLinear] = LibSvm if self.options["-l"] == "libsvm" else LibLinear
            classifier = kind(self.archive.objects(f"{stem}.moo"), setting)
        self.classes.update(classifier.classes)
        self.offers_no_class |= not classifier.most
        return classifier

    def _classes(self, decision: str) -> dict[int, str]:
        """Return a map from MaltParser's number for each class to our text for that move or label.

        `decision` says what the classifier chooses, such as `T.TRANS` (the kind of move).
        """
        if decision == KIND:
            return dict(enumerate(KINDS[self.options["-a"]].split(), 1))
        if decision == "A.DEPREL":
            return {code: self.labels.to_text([x]) for x, code in self.table("DEPREL").items()}
        classes = {}
        for symbol, code in self.table(decision).items():
            fields = symbol.split((self.options.get("-gcs") or "~")[0])
            kind = [fields.pop(0)] if decision.startswith(KIND) else []
            classes[code] = "+".join(kind + ([self.labels.to_text(fields)] if any(fields) else []))
        return classes

    def _submodels(self) -> dict[str, list[str]]:
        """Return the feature names in each <submodel> of the feature file, in MaltParser's order.

        If the feature file has the older .par format, the names are read from the training report
        that is stored in the model.
        """
        if self.options["-F"].endswith(".par"):
            rest = dropwhile("FEATURE MODEL".__ne__, self.archive.info())
            found = {xml_model.MAIN: list(takewhile(bool, rest))[2:]}
        else:
            elements = xml_model.submodels(*self._text("-F"))
            found = {name: [e.text for e in each] for name, each in elements.items()}
        return {
            name: sorted({_without_spaces(text) for text in found[name]} - {""}) for name in found
        }

    def _text(self, flag: str) -> tuple[list[str], str]:
        """Return the lines and the name of the file in the model that an option such as -F names.

        The option may hold the whole path that the file had during training. Its folders are
        ignored.
        """
        name = re.split(r"[/\\]", self.options[flag])[-1]
        return self.archive.lines(name if name in self.archive.entries else f"{name}.xml"), name


def _without_spaces(text: str) -> str:
    """Return the text with all whitespace removed."""
    return "".join(text.split())
