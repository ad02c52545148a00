"""What MaltParser's options come to here: a system, features, a learner, and so a model."""

import re
import warnings
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, NamedTuple

from malt_ref.compat.arc_eager_tree import ArcEagerTree
from malt_ref.compat.decisions import Decisions, Staging
from malt_ref.compat.learnt import Learnt
from malt_ref.compat.options import Options
from malt_ref.compat.planar import Constrained, ConstrainedTwo, Teacher, TeacherOfTwo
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
    system: str
    structures: Mapping[str, str]  # what an XML feature model may address
    features: str  # a file in `models`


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
LEARNERS = {  # ours, and the options that -lo is laid over
    "liblinear": ("linear-svm", "-s 4 -c 0.1 -e 0.1"),
    "libsvm": ("svm", "-s 0 -t 1 -d 2 -g 0.2 -c 1 -r 0 -e 1.0"),
}
# LIBLINEAR's -e bounds the largest violation of optimality, and ours the mean. At the same figure
# we would stop much sooner, and parse less well. This ratio was chosen on Swedish development data.
LARGEST_TO_MEAN = 5


def system(options: Options) -> TransitionSystem:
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


def teacher(options: Options) -> TransitionSystem:
    """The system whose oracle is learnt from."""
    chosen = system(options)
    if options["-a"] == "2planar":
        return TeacherOfTwo(chosen.root, reduce_on_switch=options["-2pr"] == "true")
    return Teacher(chosen.root) if options["-a"] == "planar" else chosen


def decisions(options: Options) -> Decisions:
    return Decisions.read(options["-gds"], options["-pp"], options["-pcr"])


def features(options: Options) -> tuple[FeatureModel, dict[str | None, list[int]]]:
    """All the features, and those that each decision sees.

    -F is a file, or names the algorithm whose built-in model is wanted.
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
        seen = {key: [*own, *[split_on] * (split_on not in own)] for key, own in seen.items()}
    later = dict.fromkeys(f for own in seen.values() for f in own if f not in seen[None])
    every = [*seen[None], *later]
    require_no_walks(options, map(str, every))
    return FeatureModel(every, nulls), {key: list(map(every.index, seen[key])) for key in seen}


def require_no_walks(options: Options, features: Iterable[str]) -> None:
    walks = any(re.search(r"(anc|desc)\(", feature) for feature in features)
    if walks and options["-pacy"] == "false" and options["-a"].endswith("planar"):
        raise MaltError(
            "with -pacy false the arcs may form a cycle, where the search for an ancestor or a "
            "descendant would not end; leave out the flag, or those features"
        )


def learner(options: Options) -> tuple[str, str]:
    """The name of our learner, and its options. Of two values for a flag, the later stands."""
    name, defaults = LEARNERS[options["-l"]]
    text = f"{defaults} {options['-lo']}".strip()
    if options["-l"] == "liblinear":
        largest = number("-e", re.findall(r"-e[\s_]*([^\s_]*)", text)[-1], least=1e-5)
        text += f" -e {largest / LARGEST_TO_MEAN:g}"
    return name, text


def split(options: Options) -> Term | None:
    """The feature that -d and -s make between them."""
    column, address = options["-d"], options["-s"]
    if not (column and address):
        return None
    try:
        structures = ALGORITHMS[options["-a"]].structures
        return translate(f"InputColumn({column}, {address})", structures)
    except MaltError as error:
        raise MaltError(f"cannot split on -d {column} -s {address}: {error.cause}") from None


def learn(sentences: Iterable[Sentence], options: Options) -> tuple[Model, list[Sentence]]:
    """A model, and the trees as its oracle saw them."""
    chosen, (feature_model, sees), split_on = teacher(options), features(options), split(options)
    if not split_on and (options["-d"] or options["-s"]):
        warnings.warn("splitting needs both -d and -s, so there is none", MaltWarning, stacklevel=2)
    learner_name, learner_options = learner(options)
    how: dict[str, Any] = {"learner": learner_name, "learner_options": learner_options}
    if decisions(options).branches:
        recipe: dict[str, Any] = {"learner": staging(options, feature_model, sees)}
    elif split_on:
        recipe = how | {"split": str(split_on), "split_threshold": int(options["-T"])}
    else:
        recipe = how | {"split": "none"}
    lifting = lifter(options, chosen)
    gold = list(sentences)
    trees = gold if lifting else [within_reach(chosen, tree) for tree in gold]
    trained = train(
        trees,
        system=chosen,
        features=feature_model,
        pseudo_projective=lifting or "none",
        tagger="hmm",
        **recipe,
    )
    model = Learnt(**vars(trained))
    model.parser.system = system(options)
    model.settings |= how
    if changed := sum(tree is not original for tree, original in zip(trees, gold)):
        said = f"{counted(changed, 'sentence')} {'is' if changed == 1 else 'are'} non-projective"
        model.report.insert(
            1, f"{said}: lifted the arcs, with no marks (-pp head would record them)"
        )
    model.roots = unmended(gold, options["-grl"])
    return model, [lifting.lift(tree) for tree in trees] if lifting else trees


def staging(
    options: Options, features: FeatureModel, sees: Mapping[str | None, Sequence[int]]
) -> Staging:
    """The learner of two decisions, each of which is split if any is."""
    each, split_on = get_learner(*learner(options), Setting(parser=True)), split(options)

    def learner_for(own: Sequence[int]) -> Learner:
        if split_on is None:
            return each
        return Split(each, own.index(features.features.index(split_on)), int(options["-T"]))

    return Staging(decisions(options), sees, learner_for)


def unmended(trees: list[Sentence], root_label: str) -> Roots:
    """MaltParser's way with roots: there may be any number, and one with no label gets -grl."""
    labels = dict.fromkeys(word.label for tree in trees for word in tree if word.label)
    return Roots(False, [root_label, *labels], reserved=[], by_tag={}, otherwise=root_label)


def enforce_tree(model: Model) -> None:
    """Let an arc-eager model parse under the tree constraint."""
    guide = model.parser
    if isinstance(guide, Guide) and isinstance(guide.system, ArcEager):
        model.parser = Guide(ArcEagerTree(**asdict(guide.system)), guide.features, guide.classifier)
    else:
        said = "-nt true is ignored: it is for nivreeager"
        warnings.warn(said, MaltWarning, stacklevel=2)


def _root(allow_root: str) -> str:
    return "stack" if allow_root == "true" else "none"


def within_reach(system: TransitionSystem, tree: Sentence) -> Sentence:
    """The nearest tree that the system can derive: itself, or the same lifted with no marks.

    MaltParser trains on every tree. Where its oracle cannot build one, it teaches whatever moves it
    happens to make. We teach this.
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
    """With -pcr ignore, a lifted tree may still be beyond the system."""

    system: TransitionSystem | None = None

    def lift(self, sentence: Sentence) -> Sentence:
        tree = super().lift(sentence)
        return within_reach(self.system, tree) if self.system else tree


def lifter(options: Options, system: TransitionSystem | None = None) -> Lifter | None:
    """What -pp, -pcr and -plo ask for. With a system, it gives only trees that this can derive."""
    if options["-pp"] == "none" and options["-pcr"] in ("none", "ignore"):
        return None
    scheme = "baseline" if options["-pp"] == "none" else options["-pp"]
    return _Lifter(scheme, options["-pcr"], options["-plo"], system=system)
