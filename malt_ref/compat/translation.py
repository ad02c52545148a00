"""Translate MaltParser's options into a system, features and a learner."""

import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from malt_ref.compat.decisions import Decisions
from malt_ref.compat.options import Options
from malt_ref.compat.planar import Constrained, ConstrainedTwo, TrainingPlanar, TrainingTwoPlanar
from malt_ref.features import FeatureModel, get_features, read_features, xml_model
from malt_ref.features.terms import AND, Term
from malt_ref.features.xml_model import COVINGTON, NIVRE, STACK, TWO_PLANAR, translate
from malt_ref.learners.options import number
from malt_ref.support import textio
from malt_ref.support.errors import MaltError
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


def _root(allow_root: str) -> str:
    """Convert `allow_root` to our `root` setting: "true" gives "stack", and "false" "none"."""
    return "stack" if allow_root == "true" else "none"
