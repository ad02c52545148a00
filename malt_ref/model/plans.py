"""Turns the options of `train` into a plan for one parser, with all the defaults filled in.

A plan is made before any tree is read, so a wrong option is reported at once.
"""

from collections.abc import Sequence
from copy import deepcopy
from typing import Any, NamedTuple

from malt_ref.blend.backwards import mirrored, reverse
from malt_ref.features import Features, get_features
from malt_ref.graph import Sentence
from malt_ref.learners import Setting
from malt_ref.model import defaults, preprocessor
from malt_ref.model.own_parts import named_learner
from malt_ref.model.pipeline import Parser
from malt_ref.model.recipes import GraphRecipe, GuideRecipe
from malt_ref.pseudo_projective import Lifter
from malt_ref.support.errors import MaltError, counted, unknown
from malt_ref.systems import GRAPH_BASED, get_system


class Options(NamedTuple):
    """The keywords of `train` that describe one parser. None selects the default."""

    system: object
    root: str | None
    features: Features | None
    learner: Any
    learner_options: str
    split: str | None
    split_threshold: int | None
    pseudo_projective: Lifter | str | None
    tagger: str | None
    beam: int
    jobs: int
    seed: int
    backwards: bool

    def with_new_learner(self) -> "Options":
        """Return the options with a copy of the learner.

        A user's learner may store what it learns in itself, so each training needs its own copy.
        """
        return self._replace(learner=deepcopy(self.learner))


class Plan:
    """How to train one parser: its recipe, pseudo-projective scheme, direction and tagger."""

    def __init__(self, options: Options) -> None:
        self.recipe: GraphRecipe | GuideRecipe
        if options.system in GRAPH_BASED:
            _refuse_transition_options(options)
            self.recipe = GraphRecipe(str(options.system), options.learner_options, options.seed)
            self.tagger = options.tagger or "perceptron"
        else:
            self.recipe, self.tagger = _guide_recipe(options)
        if self.tagger not in preprocessor.TAGGERS:
            raise unknown("tagger", str(self.tagger), preprocessor.TAGGERS)
        self.lifter = lifter_for(options.pseudo_projective, self.recipe.projective)
        self.backwards = options.backwards
        self.description = self.recipe.description + (", backwards" if self.backwards else "")
        self.settings = self.recipe.settings | {
            "learner_options": options.learner_options,
            "pseudo_projective": self.lifter and self.lifter.scheme,
            "seed": options.seed,
            "tagger": self.tagger,
            **({"backwards": True} if self.backwards else {}),
        }

    def fit(self, trees: Sequence[Sentence], report: list[str]) -> Parser:
        """Train the parser on the trees and return it. Notes on the training go into `report`."""
        trees = list(map(reverse, trees)) if self.backwards else trees
        parser = self.recipe.fit(lifted(trees, self.lifter, report), report)
        if self.backwards and any(line.startswith("left out") for line in report):
            report.append("this parser counts a sentence's words and lines from its last word")
        return parser


def _guide_recipe(options: Options) -> tuple[GuideRecipe, str]:
    """Return the recipe for a transition-based parser, and the name of its tagger."""
    setting = Setting(options.seed, options.jobs, parser=True)
    learner, name = named_learner(options.learner, options.learner_options, setting)
    declared, features = defaults.declared_by(learner), options.features
    wanted = declared.get("features", "basic") if features is None else features
    system = get_system(options.system or defaults.system_for(wanted, declared), options.root)
    if features is None:
        features = get_features(defaults.features_for(system.name, wanted))
        if options.backwards and wanted == "rich":
            features = mirrored(features)
    recipe = GuideRecipe(system, get_features(features), learner, name, setting, options.beam)
    split = declared.get("split") if options.split is None else options.split
    recipe.split_on(split, options.split_threshold)
    return recipe, options.tagger or defaults.tagger_for(wanted, declared)


def _refuse_transition_options(options: Options) -> None:
    """Raise an error if an option is set that a graph-based parser cannot use."""
    given = {name: getattr(options, name) for name in ("root", "features", "learner", "split")}
    given["split-threshold"] = options.split_threshold is not None
    given |= {"beam": options.beam > 1, "backwards": options.backwards}
    if flags := [f"--{name}" for name, value in given.items() if value]:
        raise MaltError(
            f"{options.system} is graph-based, with no transitions and with its own features and "
            f"learner; leave out {', '.join(flags)}"
        )


def lifter_for(choice: Lifter | str | None, projective: bool) -> Lifter | None:
    """Return the `Lifter` for a pseudo-projective scheme, or None if no arcs are to be lifted.

    If `choice` is None, a projective system gets the "head" scheme, and others get no lifting.
    """
    if choice is None:
        choice = "head" if projective else "none"
    if isinstance(choice, str):
        return None if choice == "none" else Lifter(choice)
    return choice


def lifted(
    trees: Sequence[Sentence], lifter: Lifter | None, report: list[str]
) -> Sequence[Sentence]:
    """Return the trees with their non-projective arcs lifted, and note how many in `report`."""
    if lifter is None:
        return trees
    result = [lifter.lift(tree) for tree in trees]
    moved = [sum(a != b for a, b in zip(old.heads, new.heads)) for old, new in zip(trees, result)]
    if crossing := sum(map(bool, moved)):
        summary = (
            f"{counted(crossing, 'sentence')} {'is' if crossing == 1 else 'are'} non-projective"
        )
        arcs = counted(sum(moved), "arc")
        report.append(f"{summary}: lifted {arcs}, with the {lifter.scheme} scheme")
    return result
