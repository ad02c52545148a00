"""The learning phase: check the trees, lift what the system cannot derive, and fit a learner."""

from collections.abc import Iterable, Iterator
from functools import partial

from malt_ref.features import Features, get_features
from malt_ref.formats import given
from malt_ref.graph import Sentence
from malt_ref.guide import instances
from malt_ref.learners import Setting
from malt_ref.learners.base import Instance, Learner
from malt_ref.model import defaults, preprocessor
from malt_ref.model.columns import Columns
from malt_ref.model.pipeline import Model
from malt_ref.model.recipes import GraphRecipe, GuideRecipe, derivable
from malt_ref.model.roots import SHAPES, Roots
from malt_ref.pseudo_projective import Lifter
from malt_ref.support import dispatcher, parallel
from malt_ref.support.errors import MaltError, counted, unknown
from malt_ref.systems import GRAPH_BASED, get_system
from malt_ref.wellformed import require_tree


def train(
    sentences: Iterable[Sentence],
    *,
    system: object = None,
    root: str | None = None,
    features: Features | None = None,
    learner: Learner | str | None = None,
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
) -> Model:
    """Learn a model from a treebank. The arguments are the flags of `malt-ref train`."""
    if roots not in (None, *SHAPES):
        raise unknown("kind of roots", str(roots), SHAPES)
    if (tagger := tagger or defaults.tagger_for(features, learner)) not in preprocessor.TAGGERS:
        raise unknown("tagger", str(tagger), preprocessor.TAGGERS)
    with dispatcher.requesting(dispatcher.PLAIN if plain else None) as request:
        recipe: GraphRecipe | GuideRecipe
        if system in GRAPH_BASED:
            unused = {"root": root, "features": features, "learner": learner, "split": split}
            _refuse(
                str(system),
                {**unused, "split-threshold": split_threshold is not None, "beam": beam > 1},
            )
            recipe = GraphRecipe(str(system), learner_options, seed)
        else:
            chosen = get_system(system or defaults.system_for(features, learner), root)
            learner = defaults.LEARNER if learner is None else _learner(learner)
            features = defaults.features_for(chosen.name, learner) if features is None else features
            setting = Setting(seed, jobs, parser=True)
            recipe = GuideRecipe(chosen, features, learner, learner_options, setting, beam)
            recipe.split_on(split, split_threshold)
        lifter = _lifter(pseudo_projective, recipe.projective)

        trees = _checked(sentences)
        columns = Columns.learn(trees, recipe.functions, tagger)
        trees = [columns.adopted(tree) for tree in trees]
        report = [f"{counted(len(trees), 'sentence')}, {counted(sum(map(len, trees)), 'word')}"]
        lifted = _lifted(trees, lifter, report) if lifter else trees
        learn_preprocessor = partial(preprocessor.learn, trees, tagger, seed, request.code)
        with parallel.meanwhile(learn_preprocessor, jobs > 1 and tagger == "perceptron") as parts:
            parser = recipe.fit(lifted, report)
            before = preprocessor.Preprocessor(parts(), columns.tag_column)
    settings = {**recipe.settings, "pseudo_projective": lifter and lifter.scheme, "seed": seed}
    learnt_roots = Roots.learn(trees, roots)
    return Model(
        parser,
        columns,
        lifter,
        learnt_roots,
        before,
        settings | {"tagger": tagger},
        report,
        request.slow,
    )


def training_instances(
    sentences: Iterable[Sentence],
    report: list[str],
    *,
    system: object,
    root: str | None = None,
    features: Features | None = None,
    pseudo_projective: str | None = None,
) -> Iterator[tuple[Instance, str]]:
    """The instances and classes that `train` would give to k-NN or the SVM."""
    chosen = get_system(system, root)
    model = get_features(features or defaults.features_for(chosen.name, "knn"))
    trees = _checked(sentences)
    if lifter := _lifter(pseudo_projective, chosen.projective):
        trees = _lifted(trees, lifter, report)
    for _, pairs in derivable(trees, partial(instances, chosen, model), report):
        yield from pairs


def _refuse(system: str, options: dict[str, object]) -> None:
    if flags := [f"--{name}" for name, value in options.items() if value]:
        raise MaltError(
            f"{system} is graph-based, with no transitions and with its own features and learner; "
            f"leave out {', '.join(flags)}"
        )


def _learner(choice: Learner | str) -> Learner | str:
    """As with a system, a class stands for an object of it."""
    learner = choice() if isinstance(choice, type) else choice
    if not (isinstance(learner, str) or hasattr(learner, "fit")):
        raise MaltError(f"{learner!r} is not a learner: it lacks fit(instances, classes)")
    return learner


def _lifter(choice: Lifter | str | None, projective: bool) -> Lifter | None:
    if choice is None:
        choice = "head" if projective else "none"
    if isinstance(choice, str):
        return None if choice == "none" else Lifter(choice)
    return choice


def _checked(sentences: Iterable[Sentence]) -> list[Sentence]:
    trees = list(given.sentences(sentences))
    for tree in trees:
        require_tree(tree)
    if not any(trees):
        raise MaltError("there are no sentences to train on; give a treebank with at least one")
    return trees


def _lifted(trees: list[Sentence], lifter: Lifter, report: list[str]) -> list[Sentence]:
    lifted = [lifter.lift(tree) for tree in trees]
    moved = [sum(a != b for a, b in zip(old.heads, new.heads)) for old, new in zip(trees, lifted)]
    if crossing := sum(map(bool, moved)):
        said = f"{counted(crossing, 'sentence')} {'is' if crossing == 1 else 'are'} non-projective"
        arcs = counted(sum(moved), "arc")
        report.append(f"{said}: lifted {arcs}, with the {lifter.scheme} scheme")
    return lifted
