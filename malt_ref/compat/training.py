"""Train a model with MaltParser's options, for `malt-ref malt -m learn`."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from malt_ref.compat import translation
from malt_ref.compat.decisions import StagedLearner
from malt_ref.compat.learnt import Learnt
from malt_ref.compat.lifting import derivable_tree, lifter
from malt_ref.compat.options import Options
from malt_ref.features import FeatureModel
from malt_ref.graph import Sentence
from malt_ref.learners import Setting, get_learner
from malt_ref.learners.base import Learner
from malt_ref.learners.split import Split
from malt_ref.model import Model, train
from malt_ref.model.roots import Roots
from malt_ref.support.errors import MaltWarning, counted


def learn(sentences: Iterable[Sentence], options: Options) -> tuple[Model, list[Sentence]]:
    """Train a model. Return it with the training trees, as they were after any lifting."""
    chosen = translation.training_system(options)
    feature_model, sees = translation.features(options)
    split_on = translation.split(options)
    if not split_on and (options["-d"] or options["-s"]):
        warnings.warn(
            "splitting needs both -d and -s, so the training data is not split",
            MaltWarning,
            stacklevel=2,
        )
    learner_name, learner_options = translation.learner(options)
    how: dict[str, Any] = {"learner": learner_name, "learner_options": learner_options}
    if translation.decisions(options).branches:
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
    model.parser.system = translation.system(options)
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
    """Return a learner that trains separate classifiers for moves and for arc labels.

    One classifier chooses the kind of move, such as SH or LA, and others then choose the label.
    `sees` holds the positions of each classifier's features in `features`. With -d and -s, the
    training data of each of these classifiers is split.
    """
    each = get_learner(*translation.learner(options), Setting(parser=True))
    split_on = translation.split(options)

    def learner_for(own: Sequence[int]) -> Learner:
        if split_on is None:
            return each
        return Split(each, own.index(features.features.index(split_on)), int(options["-T"]))

    return StagedLearner(translation.decisions(options), sees, learner_for)


def maltparser_roots(trees: list[Sentence], root_label: str) -> Roots:
    """Return settings that let a parse have any number of root words, as MaltParser does.

    A root word that has no label gets `root_label`, which is the value of -grl.
    """
    labels = dict.fromkeys(word.label for tree in trees for word in tree if word.label)
    return Roots(False, [root_label, *labels], reserved=[], by_tag={}, otherwise=root_label)
