"""Let a derivation show the words as they were written, while the model reads their normal form."""

from malt_ref.features import FeatureModel
from malt_ref.graph import Sentence
from malt_ref.guide import Guide
from malt_ref.learners.base import Instance
from malt_ref.search.guides import changed
from malt_ref.systems import Config


class NormalFeatures(FeatureModel):
    """A feature model that reads the words of `normal`, in place of a configuration's own words."""

    def __init__(self, features: FeatureModel, normal: Sentence) -> None:
        vars(self).update(vars(features))
        self.original, self.normal = features, normal

    def __call__(self, c: Config) -> Instance:
        return self.original(c.but(sentence=self.normal))


def reading_from(guide: Guide, normal: Sentence) -> Guide:
    """Return a copy of the guide whose features read the words of `normal`.

    A derivation can then show the words as they were written, and explain the model's real moves.
    """
    return changed(guide, features=NormalFeatures(guide.features, normal))
