"""Translate MaltParser's options into a system, features and a learner, and train a model."""

import re
import warnings
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, NamedTuple

from malt_ref.compat.arc_eager_tree import ArcEagerTree
from malt_ref.compat.decisions import Decisions, StagedLearner
from malt_ref.compat.learnt import Learnt
from malt_ref.compat.options import Options
from malt_ref.compat.planar import Constrained, ConstrainedTwo, TrainingPlanar, TrainingTwoPlanar
from malt_ref.derivation import derive
from malt_ref.features import FeatureModel, get_features, read_features, xml_model
from malt_ref.features.terms import AND, Term
from malt_ref.features.xml_model import COVINGTON, NIVRE, STACK, TWO_PLANAR, translate
from malt_ref.graph import Sentence
from malt_ref.guide import Guide
from malt_ref.learners import Setting, get_learner
from malt_ref.learners.base import Learner
from malt_ref.learners.options import number
from malt_ref.learners.split import Split
from malt_ref.model import Model, train
from malt_ref.model.roots import Roots
from malt_ref.pseudo_projective import Lifter, lifts
from malt_ref.support import textio
from malt_ref.support.errors import MaltError, MaltWarning, Underivable, counted
from malt_ref.systems import SYSTEMS, TransitionSystem
from malt_ref.systems.arc_eager import ArcEager
from malt_ref.systems.covington_projective import CovingtonProjective
from malt_ref.systems.planar import Planar


class Algorithm(NamedTuple):
    """What a value of -a selects: a transition system, its names in XML, and default features."""

    system: str
    structures: Mapping[str, str]  # XML names such as Stack and Input, with our name for each
    features: str  # the name of a feature file in the folder `models`


ALGORITHMS = {
    "nivreeager": Algorithm("arc-eager", NIVRE, "nivreeager"),
    "nivrestandard": Algorithm("arc-standard", NIVRE, "nivrestandard"),
    "covproj": Algorithm("covington-projective", COVINGTON, "nivreeager"),
    "covnonproj": Algorithm("covington-nonprojective", COVINGTON, "covnonproj"),
    "stackproj": Algorithm("arc-standard-stack", STACK, "stackproj"),
    "stackeager": Algorithm("swap-eager", STACK, "stackeager"),
    "stacklazy": Algorithm("swap", STACK, "stackeager"),
    "planar": Algorithm("planar", NIVRE, "planar"),
    "2planar": Algorithm("2planar", TWO_PLANAR, "2planar"),
}
LEARNERS = {  # for each value of -l: our learner, and the default options that -lo can override
    "liblinear": ("linear-svm", "-s 4 -c 0.1 -e 0.1"),
    "libsvm": ("svm", "-s 0 -t 1 -d 2 -g 0.2 -c 1 -r 0 -e 1.0"),
}
# LIBLINEAR's -e limits the largest violation of optimality, but our -e limits the mean violation.
# With the same value we would stop much sooner and parse less well, so -e is divided by this ratio.
# It was chosen on Swedish development data.
LARGEST_TO_MEAN = 5


def system(options: Options) -> TransitionSystem:
    """Return the transition system that -a names, set up with the flags that apply to it."""
    name, structures, _ = ALGORITHMS[options["-a"]]
    kind = SYSTEMS[name]
    if issubclass(kind, CovingtonProjective):
        return kind(_root(options["-cr"]), allow_shift=options["-cs"] == "true")
    if issubclass(kind, Planar):
        root = "stack" if options["-prh"] == "normal" else "none"
        flags = options["-pacy"] == "true", options["-pcov"] == "true"
        if name == "2planar" and (flags != (True, False) or options["-2pr"] == "true"):
            return ConstrainedTwo(root, *flags, reduce_on_switch=options["-2pr"] == "true")
        if name == "planar" and (flags != (True, False) or options["-pcon"] != "none"):
            return Constrained(root, *flags, connectedness=options["-pcon"])
        return kind(root)
    if issubclass(kind, ArcEager):
        return kind(_root(options["-nr"]), allow_reduce=options["-ne"] == "true")
    return kind(_root(options["-nr"])) if structures is NIVRE else kind()


def training_system(options: Options) -> TransitionSystem:
    """Return the transition system whose oracle makes the training data.

    This is the same as the system that is used for parsing, except with `-a planar` and `-a
    2planar`.
    """
    chosen = system(options)
    if options["-a"] == "2planar":
        return TrainingTwoPlanar(chosen.root, reduce_on_switch=options["-2pr"] == "true")
    return TrainingPlanar(chosen.root) if options["-a"] == "planar" else chosen


def decisions(options: Options) -> Decisions:
    return Decisions.read(options["-gds"], options["-pp"], options["-pcr"])


def features(options: Options) -> tuple[FeatureModel, dict[str | None, list[int]]]:
    """Return the whole feature model, and the positions in it of each classifier's features.

    The key None is for the classifier of moves, and any other keys are for classifiers of labels.
    -F is a feature file, or the name of an algorithm whose built-in feature model is used.
    """
    source, nulls = options["-F"] or options["-a"], options["-nv"]
    submodels: dict[str, list[Any]]
    if source in ALGORITHMS:
        built_in = get_features(
            Path(__file__).parent / f"models/{ALGORITHMS[source].features}.fspec"
        )
        simple = [f for f in built_in if isinstance(f, Term) and f.name != AND]
        submodels = {xml_model.MAIN: list(simple if options["-l"] == "libsvm" else built_in)}
    elif xml_model.is_xml(lines := list(textio.lines(source))):
        found = xml_model.submodels(lines, textio.name_of(source))
        structures = ALGORITHMS[options["-a"]].structures
        submodels = {name: xml_model.terms(found[name], structures) for name in found}
    else:
        model = read_features(lines, textio.name_of(source))
        submodels, nulls = {xml_model.MAIN: list(model)}, model.nulls if nulls == "one" else nulls
    seen = decisions(options).features(submodels)
    if (split_on := split(options)) is not None:
        seen = {key: own if split_on in own else [*own, split_on] for key, own in seen.items()}
    later = dict.fromkeys(f for own in seen.values() for f in own if f not in seen[None])
    every = [*seen[None], *later]
    require_no_endless_search(options, map(str, every))
    return FeatureModel(every, nulls), {key: list(map(every.index, seen[key])) for key in seen}


def require_no_endless_search(options: Options, features: Iterable[str]) -> None:
    """Raise an error if `-pacy false` is used with features that find ancestors or descendants.

    The arcs may then form a cycle, and the search would never end.
    """
    walks = any(re.search(r"(anc|desc)\(", feature) for feature in features)
    if walks and options["-pacy"] == "false" and options["-a"].endswith("planar"):
        raise MaltError(
            "with -pacy false the arcs may form a cycle, where the search for an ancestor or a "
            "descendant would not end; leave out -pacy false, or the features that search for them"
        )


def learner(options: Options) -> tuple[str, str]:
    """Return the name of the malt-ref learner that -l selects, and a string of its options.

    The string has the default options first, and then the user's options from -lo. If an option
    appears twice, the learner uses the later value.
    """
    name, defaults = LEARNERS[options["-l"]]
    text = f"{defaults} {options['-lo']}".strip()
    if options["-l"] == "liblinear":
        largest = number("-e", re.findall(r"-e[\s_]*([^\s_]*)", text)[-1], least=1e-5)
        text += f" -e {largest / LARGEST_TO_MEAN:g}"
    return name, text


def split(options: Options) -> Term | None:
    """Return the feature whose values split the training data among several classifiers.

    It reads the column -d at the address -s. Return None unless both flags were given.
    """
    column, address = options["-d"], options["-s"]
    if not (column and address):
        return None
    try:
        structures = ALGORITHMS[options["-a"]].structures
        return translate(f"InputColumn({column}, {address})", structures)
    except MaltError as error:
        raise MaltError(f"cannot split on -d {column} -s {address}: {error.cause}") from None


def learn(sentences: Iterable[Sentence], options: Options) -> tuple[Model, list[Sentence]]:
    """Train a model. Return it with the training trees, as they were after any lifting."""
    chosen, (feature_model, sees), split_on = (
        training_system(options),
        features(options),
        split(options),
    )
    if not split_on and (options["-d"] or options["-s"]):
        warnings.warn(
            "splitting needs both -d and -s, so the training data is not split",
            MaltWarning,
            stacklevel=2,
        )
    learner_name, learner_options = learner(options)
    how: dict[str, Any] = {"learner": learner_name, "learner_options": learner_options}
    if decisions(options).branches:
        recipe: dict[str, Any] = {"learner": staged_learner(options, feature_model, sees)}
    elif split_on:
        recipe = how | {"split": str(split_on), "split_threshold": int(options["-T"])}
    else:
        recipe = how | {"split": "none"}
    lifting = lifter(options, chosen)
    gold = list(sentences)
    trees = gold if lifting else [derivable_tree(chosen, tree) for tree in gold]
    trained = train(
        trees,
        system=chosen,
        features=feature_model,
        pseudo_projective=lifting or "none",
        tagger="hmm",
        normalise=False,
        **recipe,
    )
    model = Learnt(**vars(trained))
    model.parser.system = system(options)
    model.settings |= how
    if changed := sum(tree is not original for tree, original in zip(trees, gold)):
        message = f"{counted(changed, 'sentence')} {'is' if changed == 1 else 'are'} non-projective"
        model.report.insert(
            1,
            f"{message}: their crossing arcs were lifted, and the lifts were not recorded in the "
            "labels (-pp head would record them)",
        )
    model.roots = maltparser_roots(gold, options["-grl"])
    return model, [lifting.lift(tree) for tree in trees] if lifting else trees


def staged_learner(
    options: Options, features: FeatureModel, sees: Mapping[str | None, Sequence[int]]
) -> StagedLearner:
    """Return a learner that trains one classifier for the kind of move, and others for the label.

    `sees` holds the positions of each classifier's features in `features`. With -d and -s, the
    training data of each of these classifiers is split.
    """
    each, split_on = get_learner(*learner(options), Setting(parser=True)), split(options)

    def learner_for(own: Sequence[int]) -> Learner:
        if split_on is None:
            return each
        return Split(each, own.index(features.features.index(split_on)), int(options["-T"]))

    return StagedLearner(decisions(options), sees, learner_for)


def maltparser_roots(trees: list[Sentence], root_label: str) -> Roots:
    """Return MaltParser's rules for roots: a parse may have any number of roots.

    A root that has no label gets `root_label`, which is the value of -grl.
    """
    labels = dict.fromkeys(word.label for tree in trees for word in tree if word.label)
    return Roots(False, [root_label, *labels], reserved=[], by_tag={}, otherwise=root_label)


def enforce_tree(model: Model) -> None:
    """Change an arc-eager model so that it parses with the tree constraint (-nt true).

    Any other model is left unchanged, with a warning.
    """
    guide = model.parser
    if isinstance(guide, Guide) and isinstance(guide.system, ArcEager):
        model.parser = Guide(ArcEagerTree(**asdict(guide.system)), guide.features, guide.classifier)
    else:
        message = (
            "-nt true is ignored: it works only with a model that was trained with -a nivreeager"
        )
        warnings.warn(message, MaltWarning, stacklevel=2)


def _root(allow_root: str) -> str:
    """Convert `allow_root` to our `root` setting: "true" gives "stack", and "false" "none"."""
    return "stack" if allow_root == "true" else "none"


def derivable_tree(system: TransitionSystem, tree: Sentence) -> Sentence:
    """Return the tree if the system can derive it, or else a copy with its crossing arcs lifted.

    The lifts are not recorded in the labels. MaltParser trains on every tree, and if its oracle
    cannot build one, it trains on the moves that the oracle makes anyway. We train on the lifted
    tree instead.
    """
    if not system.projective or not (steps := lifts(tree)):
        return tree
    with suppress(Underivable):  # with no root node, arc-eager can reduce a covered root
        derive(tree, system)
        return tree
    heads = list(tree.heads)
    for node, _, head in steps:
        heads[node] = head
    return tree.with_arcs(heads, tree.labels)


@dataclass
class _Lifter(Lifter):
    """A `Lifter` that lifts more arcs if `system` still cannot derive the lifted tree.

    That can happen with `-pcr ignore`.
    """

    system: TransitionSystem | None = None

    def lift(self, sentence: Sentence) -> Sentence:
        tree = super().lift(sentence)
        return derivable_tree(self.system, tree) if self.system else tree


def lifter(options: Options, system: TransitionSystem | None = None) -> Lifter | None:
    """Return the `Lifter` that -pp, -pcr and -plo ask for, or None if nothing is to be lifted.

    If `system` is given, the lifter returns only trees that this system can derive.
    """
    if options["-pp"] == "none" and options["-pcr"] in ("none", "ignore"):
        return None
    scheme = "baseline" if options["-pp"] == "none" else options["-pp"]
    return _Lifter(scheme, options["-pcr"], options["-plo"], system=system)
