"""Train a model: check the trees, lift their non-projective arcs if needed, and fit a learner."""

import warnings
from collections.abc import Iterable, Iterator
from functools import partial

from malt_ref.evaluation import typos
from malt_ref.features import Features, get_features
from malt_ref.formats import given
from malt_ref.graph import Sentence
from malt_ref.guide import instances
from malt_ref.learners import Setting
from malt_ref.learners.base import Instance, Learner
from malt_ref.model import defaults, preprocessor
from malt_ref.model.columns import Columns
from malt_ref.model.own_parts import named_learner
from malt_ref.model.pipeline import Model
from malt_ref.model.recipes import GraphRecipe, GuideRecipe, derivable
from malt_ref.model.roots import SHAPES, Roots
from malt_ref.pseudo_projective import Lifter
from malt_ref.support import dispatcher, parallel
from malt_ref.support.errors import MaltError, MaltWarning, counted, unknown
from malt_ref.systems import GRAPH_BASED, get_system
from malt_ref.text.normal import NORMAL, Normaliser
from malt_ref.wellformed import require_tree


def train(
    sentences: Iterable[Sentence],
    *,
    system: object = None,
    root: str | None = None,
    features: Features | None = None,
    learner: Learner | type[Learner] | str | None = None,
    learner_options: str = "",
    split: str | None = None,
    split_threshold: int | None = None,
    pseudo_projective: Lifter | str | None = None,
    roots: str | None = None,
    tagger: str | None = None,
    beam: int = 1,
    jobs: int = 1,
    seed: int = 1,
    plain: bool = False,
    normalise: bool = True,
) -> Model:
    """Train a parser on sentences with gold trees, and return it as a `Model`.

    The keywords are the flags of `malt-ref train`. None selects the default. A learner can name
    its own default system, features, tagger and split, in its attribute `defaults`. The last line
    of the model's `report` says what was chosen.

    - `system`: the name of a transition system, your own system (a class or an object), or a
      graph-based parser: "eisner" or "chu-liu-edmonds". The default is "arc-hybrid", or "arc-eager"
      with a learner or feature model from the MaltParser papers, such as "knn", "svm" or "phi5".
    - `root`: where node 0 starts: "stack" (the default), "buffer" or "none".
    - `features`: the name of a built-in feature model, a feature file, a list of features, or a
      `FeatureModel`. The default depends on the system and the learner.
    - `learner`: "perceptron" (the default), "knn", "svm", "maxent", "linear-svm", "neural", or
      your own class or object with a method `fit(instances, classes)`.
    - `learner_options`: options for a built-in learner, such as "-k 3".
    - `split`: a feature, such as "p(input[0])", or "none". One classifier is trained for each of
      the feature's values. By default only the SVM is split.
    - `split_threshold`: values with this many instances or fewer share one classifier. The default
      is 1000.
    - `pseudo_projective`: the scheme for lifting crossing arcs: "baseline", "head", "path",
      "head+path" or "none". The default is "head" for a projective system, and otherwise "none".
      Trees that the system cannot derive are left out, and counted in the model's `report`.
    - `roots`: "single" gives each parse exactly one root word, and "forest" allows several. The
      default is "single" if nearly all the training trees have one root word.
    - `tagger`: the tagger for input that has no tags: "perceptron", "hmm" or "none". The default is
      "perceptron", or "hmm" with the papers' learners or feature models, or with your own learner.
    - `beam`: the width of the beam, where 1 is greedy parsing. A wider beam needs the perceptron.
    - `jobs`: the number of processes to use. It does not change the result.
    - `seed`: the seed for all random choices.
    - `plain`: whether to run the plain code instead of its fast versions.
    - `normalise`: whether words that look the same, such as n't and n’t, count as one word. False
      keeps them apart, as MaltParser does. This keyword has no flag.

    A graph-based parser does not accept `root`, `features`, `learner`, `split`, `split_threshold`
    or `beam`.
    """
    if roots not in (None, *SHAPES):
        raise unknown("kind of roots", str(roots), SHAPES)
    with dispatcher.requesting(dispatcher.PLAIN if plain else None) as request:
        recipe: GraphRecipe | GuideRecipe
        if system in GRAPH_BASED:
            unused = {"root": root, "features": features, "learner": learner, "split": split}
            _refuse_transition_options(
                str(system),
                {**unused, "split-threshold": split_threshold is not None, "beam": beam > 1},
            )
            recipe, tagger = GraphRecipe(str(system), learner_options, seed), tagger or "perceptron"
        else:
            setting = Setting(seed, jobs, parser=True)
            learner, name = named_learner(learner, learner_options, setting)
            declared = defaults.declared_by(learner)
            wanted = declared.get("features", "basic") if features is None else features
            chosen = get_system(system or defaults.system_for(wanted, declared), root)
            features = defaults.features_for(chosen.name, wanted) if features is None else features
            tagger = tagger or defaults.tagger_for(wanted, declared)
            recipe = GuideRecipe(chosen, get_features(features), learner, name, setting, beam)
            recipe.split_on(declared.get("split") if split is None else split, split_threshold)
        if tagger not in preprocessor.TAGGERS:
            raise unknown("tagger", str(tagger), preprocessor.TAGGERS)
        lifter = _lifter(pseudo_projective, recipe.projective)

        normaliser = NORMAL if normalise else None
        trees = _checked(sentences, normaliser)
        columns = Columns.learn(trees, recipe.functions, tagger)
        trees = [columns.aligned_for_training(tree) for tree in trees]
        report = [f"{counted(len(trees), 'sentence')}, {counted(sum(map(len, trees)), 'word')}"]
        lifted = _lifted(trees, lifter, report) if lifter else trees
        learn_preprocessor = partial(preprocessor.learn, trees, tagger, seed, request.code)
        with parallel.in_background(
            learn_preprocessor, jobs > 1 and tagger == "perceptron"
        ) as parts:
            parser = recipe.fit(lifted, report)
            before = preprocessor.Preprocessor(parts(), columns.tag_column, None, normaliser)
    report.append(f"{recipe.description}, tagger {tagger}")
    settings = recipe.settings | {
        "learner_options": learner_options,
        "pseudo_projective": lifter and lifter.scheme,
        "seed": seed,
        "tagger": tagger,
    }
    learnt_roots = Roots.learn(trees, roots)
    return Model(parser, columns, lifter, learnt_roots, before, settings, report, request.slow)


def training_instances(
    sentences: Iterable[Sentence],
    report: list[str],
    *,
    system: object,
    root: str | None = None,
    features: Features | None = None,
    pseudo_projective: str | None = None,
) -> Iterator[tuple[Instance, str]]:
    """Yield each (instance, class) pair that `train` would give to k-NN or the SVM.

    Notes about lifted or skipped trees are appended to `report`.
    """
    chosen = get_system(system, root)
    model = get_features(features or defaults.features_for(chosen.name))
    trees = _checked(sentences, NORMAL)
    if lifter := _lifter(pseudo_projective, chosen.projective):
        trees = _lifted(trees, lifter, report)
    for _, pairs in derivable(trees, partial(instances, chosen, model), report):
        yield from pairs


def _refuse_transition_options(system: str, options: dict[str, object]) -> None:
    """Raise an error if any of these options is set, since a graph-based system cannot use them."""
    if flags := [f"--{name}" for name, value in options.items() if value]:
        raise MaltError(
            f"{system} is graph-based, with no transitions and with its own features and learner; "
            f"leave out {', '.join(flags)}"
        )


def _lifter(choice: Lifter | str | None, projective: bool) -> Lifter | None:
    """Return the `Lifter` for a pseudo-projective scheme, or None if no arcs are to be lifted.

    If `choice` is None, a projective system gets the "head" scheme, and others get no lifting.
    """
    if choice is None:
        choice = "head" if projective else "none"
    if isinstance(choice, str):
        return None if choice == "none" else Lifter(choice)
    return choice


def _checked(sentences: Iterable[Sentence], normaliser: Normaliser | None) -> list[Sentence]:
    """Return the sentences, normalised. Raise an error if there are none, or one is not a tree."""
    trees = list(given.sentences(sentences))
    for tree in trees:
        require_tree(tree)
    if not any(trees):
        raise MaltError("there are no sentences to train on; give a treebank with at least one")
    for message in typos.among(trees):
        warnings.warn(message, MaltWarning, stacklevel=3)
    return list(map(normaliser.sentence, trees)) if normaliser else trees


def _lifted(trees: list[Sentence], lifter: Lifter, report: list[str]) -> list[Sentence]:
    """Return the trees with their non-projective arcs lifted, and note how many in `report`."""
    lifted = [lifter.lift(tree) for tree in trees]
    moved = [sum(a != b for a, b in zip(old.heads, new.heads)) for old, new in zip(trees, lifted)]
    if crossing := sum(map(bool, moved)):
        summary = (
            f"{counted(crossing, 'sentence')} {'is' if crossing == 1 else 'are'} non-projective"
        )
        arcs = counted(sum(moved), "arc")
        report.append(f"{summary}: lifted {arcs}, with the {lifter.scheme} scheme")
    return lifted
