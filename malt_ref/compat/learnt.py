"""A model from `malt -m learn` with planar constraints or two decisions, which `model` lacks.

Its file holds the unconstrained system and the first decision in the usual way, and the rest in a
part of its own.
"""

from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

from malt_ref.compat.decisions import Stage, Staged
from malt_ref.compat.planar import Constrained, ConstrainedTwo
from malt_ref.graph import Sentence
from malt_ref.guide import Guide
from malt_ref.model import Model, restoring
from malt_ref.model.storage import archive, classifiers
from malt_ref.pseudo_projective import marks
from malt_ref.support.errors import Place
from malt_ref.support.stored import State
from malt_ref.systems import get_system
from malt_ref.wellformed import is_tree


class Learnt(Model):
    parser: Guide

    def parts(self) -> dict[str, State]:
        system, classifier = self.parser.system, self.parser.classifier
        beyond: State = {}
        if isinstance(system, Constrained):
            beyond["constraints"], system = asdict(system), get_system(system.name, system.root)
        if isinstance(classifier, Staged):
            beyond["sees"] = list(classifier.first.sees)
            beyond["labels"] = [
                [kind, list(sees), classifiers.state(labeller)]
                for kind, (sees, labeller) in classifier.labels.items()
            ]
            classifier = classifier.first.classifier
        usual = Model.parts(replace(self, parser=Guide(system, self.parser.features, classifier)))
        return usual | {archive.COMPAT: beyond} if beyond else usual

    def _lower(self, tree: Sentence) -> Sentence:
        """With -pacy false a parse may have a cycle. Its marks are then only taken off."""
        if not self.lifter or is_tree(tree):
            return super()._lower(tree)
        return tree.with_arcs(tree.heads, [x and marks.parse(x).label for x in tree.labels])


def restore(parts: Mapping[str, Any], place: Place, plain: bool) -> Learnt:
    model = Learnt(**vars(restoring.from_parts(parts, place, plain=plain)))
    with restoring.reading_model(place, plain):
        guide, beyond = model.parser, parts.get(archive.COMPAT, {})
        if "constraints" in beyond:
            kind = ConstrainedTwo if guide.system.name == ConstrainedTwo.name else Constrained
            guide.system = kind(**beyond["constraints"])
        if "labels" in beyond:
            labels = {k: Stage(sees, classifiers.restore(x)) for k, sees, x in beyond["labels"]}
            guide.classifier = Staged(Stage(beyond["sees"], guide.classifier), labels)
    return model
