"""Save and load the models of `malt-ref malt -m learn`.

They may have planar constraints or two decisions, which `malt_ref.model` cannot save. So the file
holds the unconstrained system and the first decision in the usual way, and the rest in an extra
part.
"""

from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

from malt_ref import learners
from malt_ref.compat.decisions import Stage, Staged
from malt_ref.compat.planar import Constrained, ConstrainedTwo
from malt_ref.guide import Guide
from malt_ref.learners import saving
from malt_ref.model import Model, restoring
from malt_ref.model.storage import archive
from malt_ref.support.errors import Place
from malt_ref.support.stored import State
from malt_ref.systems import get_system


class Learnt(Model):
    """A model that `malt-ref malt -m learn` trained.

    Unlike a `Model`, it may have constraints on the planar system, and separate classifiers for the
    kind of move and for the label.
    """

    parser: Guide

    def parts(self) -> dict[str, State]:
        """Return the parts of the model file, by name.

        Any constraints on the planar system, and any classifiers of labels, go in one extra part.
        """
        system, classifier = self.parser.system, self.parser.classifier
        extra: State = {}
        if isinstance(system, Constrained):
            extra["constraints"], system = asdict(system), get_system(system.name, system.root)
        if isinstance(classifier, Staged):
            extra["sees"] = list(classifier.first.sees)
            extra["labels"] = [
                [kind, list(sees), saving.state(labeller)]
                for kind, (sees, labeller) in classifier.labels.items()
            ]
            classifier = classifier.first.classifier
        usual = Model.parts(replace(self, parser=Guide(system, self.parser.features, classifier)))
        return usual | {archive.COMPAT: extra} if extra else usual


def restore(parts: Mapping[str, Any], place: Place, plain: bool) -> Learnt:
    """Rebuild a model that `-m learn` saved, from the parts of its model file.

    `place` names the file in errors. If `plain` is true, the model uses no fast versions.
    """
    model = Learnt(**vars(restoring.from_parts(parts, place, plain=plain)))
    with restoring.reading_model(place, plain):
        guide, extra = model.parser, parts.get(archive.COMPAT, {})
        if "constraints" in extra:
            kind = ConstrainedTwo if guide.system.name == ConstrainedTwo.name else Constrained
            guide.system = kind(**extra["constraints"])
        if "labels" in extra:
            labels = {k: Stage(sees, learners.restore(x)) for k, sees, x in extra["labels"]}
            guide.classifier = Staged(Stage(extra["sees"], guide.classifier), labels)
    return model
