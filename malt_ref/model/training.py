"""Train a model: check the trees, lift their non-projective arcs if needed, and fit a learner."""

import warnings
from collections.abc import Iterable, Iterator
from functools import partial

from malt_ref.evaluation import typos
from malt_ref.features import Features, get_features
from malt_ref.formats import given
from malt_ref.graph import Sentence
from malt_ref.guide import instances
from malt_ref.learners.base import Instance, Learner
from malt_ref.model import blends, calibrating, defaults, preprocessor
from malt_ref.model.columns import Columns
from malt_ref.model.pipeline import Model
from malt_ref.model.plans import Options, Plan, lifted, lifter_for
from malt_ref.model.recipes import derivable
from malt_ref.model.roots import SHAPES, Roots
from malt_ref.pseudo_projective import Lifter
from malt_ref.support import dispatcher, parallel
from malt_ref.support.errors import MaltError, MaltWarning, counted, unknown
from malt_ref.systems import get_system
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
    backwards: bool = False,
    blend: int = 1,
    calibrate: bool = False,
    dev: Iterable[Sentence] | None = None,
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
    - `backwards`: whether the parser reads each sentence from its last word to its first.
    - `blend`: the number of different parsers that are trained, and that vote on each arc.
    - `calibrate`: whether to learn the probabilities that `parse_with_confidence` gives. This
      trains a second model, without some of the sentences, and tests it on those.
    - `dev`: other gold trees on which to learn those probabilities, with no second training.

    A graph-based parser does not accept `root`, `features`, `learner`, `split`, `split_threshold`,
    `beam` or `backwards`. A blend does not accept `system`, `root`, `features` or `backwards`.
    """
    if roots not in (None, *SHAPES):
        raise unknown("kind of roots", str(roots), SHAPES)
    options = Options(
        system, root, features, learner, learner_options, split, split_threshold,
        pseudo_projective, tagger, beam, jobs, seed, backwards,
    )  # fmt: skip
    normaliser = NORMAL if normalise else None
    fit = partial(_fit, options=options, roots=roots, normaliser=normaliser)
    with dispatcher.requesting(dispatcher.PLAIN if plain else None) as request:
        plans = blends.plans(options, blend)
        if calibrate or dev is not None:
            calibrating.check(plans)
        trees = _checked(sentences, normaliser)
        if dev is not None:
            unseen = calibrating.usable(_checked(dev, normaliser, "calibrate"), trees)
            model = fit(plans, trees)
            model.calibration, note = calibrating.calibration(model, unseen, jobs)
        elif calibrate:
            rest, unseen = calibrating.held_out(trees)
            trial = fit(blends.plans(options.with_new_learner(), blend), rest)
            calibration, note = calibrating.calibration(trial, unseen, jobs)
            del trial  # free its memory before the real training
            model = fit(plans, trees)
            model.calibration = calibration
        else:
            model = fit(plans, trees)
    if model.calibration:
        model.report.insert(-1, note)
    model.slow = request.slow
    return model


def _fit(
    plans: list[Plan],
    trees: list[Sentence],
    options: Options,
    roots: str | None,
    normaliser: Normaliser | None,
) -> Model:
    """Train a tagger, a tokeniser, and the parser of each plan. Return them as one model."""
    first, tagger, code = plans[0], plans[0].tagger, dispatcher.current().code
    functions = {name for plan in plans for name in plan.recipe.functions}
    columns = Columns.learn(trees, functions, tagger)
    trees = [columns.aligned_for_training(tree) for tree in trees]
    report = [f"{counted(len(trees), 'sentence')}, {counted(sum(map(len, trees)), 'word')}"]
    learn = partial(preprocessor.learn, tagger=tagger, seed=options.seed, code=code)
    if len(plans) > 1:
        parsers, parts = blends.fit_members(plans, learn, trees, options.jobs, report)
    else:
        use_worker = options.jobs > 1 and tagger == "perceptron"
        with parallel.in_background(partial(learn, trees), use_worker) as result:
            parsers, parts = [first.fit(trees, report)], result()
    before = preprocessor.Preprocessor(parts, columns.tag_column, None, normaliser)
    learnt_roots = Roots.learn(trees, roots)
    models = [
        Model(parser, columns, plan.lifter, learnt_roots, before, plan.settings)
        for parser, plan in zip(parsers, plans)
    ]
    model = blends.assembled(models) if len(plans) > 1 else models[0]
    description = f"a blend of {len(plans)} parsers" if len(plans) > 1 else first.description
    model.report = [*report, f"{description}, tagger {tagger}"]
    return model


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
    lifter = lifter_for(pseudo_projective, chosen.projective)
    trees = lifted(_checked(sentences, NORMAL), lifter, report)
    for _, pairs in derivable(trees, partial(instances, chosen, model), report):
        yield from pairs


def _checked(
    sentences: Iterable[Sentence], normaliser: Normaliser | None, purpose: str = "train"
) -> list[Sentence]:
    """Return the sentences, normalised. Raise an error if there are none, or one is not a tree."""
    trees = list(given.sentences(sentences))
    for tree in trees:
        require_tree(tree)
    if not any(trees):
        raise MaltError(
            f"there are no sentences to {purpose} on; give a treebank with at least one"
        )
    for message in typos.among(trees):
        warnings.warn(message, MaltWarning, stacklevel=3)
    return list(map(normaliser.sentence, trees)) if normaliser else trees
