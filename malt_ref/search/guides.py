"""Chooses how a trained classifier parses, from the methods that the classifier has."""

from typing import Any

from malt_ref.features import FeatureModel
from malt_ref.guide import Guide
from malt_ref.learners.optional import method, required
from malt_ref.search.batches import BatchGuide
from malt_ref.search.beam import BeamGuide
from malt_ref.search.probabilities import ProbabilityGuide
from malt_ref.support.dispatcher import fast_or_plain
from malt_ref.support.errors import MaltError
from malt_ref.systems import TransitionSystem


def guide_for(
    system: TransitionSystem, features: FeatureModel, classifier: Any, width: int = 1
) -> Guide:
    """Return a guide that parses with the classifier. `width` is the width of its beam."""
    if method(classifier, "two_stages"):
        return fast_or_plain(BeamGuide, features)(system, features, classifier, width)
    if width > 1:
        return ProbabilityGuide(system, features, classifier, width)
    kind = BatchGuide if method(classifier, "rank_batch") else Guide
    return kind(system, features, classifier)


def with_width(guide: Guide, width: int, learner: str) -> Guide:
    """Return a guide with the same classifier, and a beam of this width.

    `learner` is the name to show in the error if the classifier cannot be used with a beam.
    """
    if width == getattr(guide, "width", 1):
        return guide
    if isinstance(guide, BeamGuide):
        return changed(guide, width=width, trained_width=guide.trained_width or guide.width)
    required(guide.classifier, "log_probabilities", f"the classifier of {learner}")
    return guide_for(guide.system, guide.features, guide.classifier, width)


def check_width(width: int) -> None:
    """Raise an error if a beam cannot have this width."""
    if width < 1:
        raise MaltError(f"a beam needs a width of at least 1, not {width}")


def changed(guide: Guide, **attributes: object) -> Guide:
    """Return a copy of a guide, with new values for some of its attributes."""
    copy = object.__new__(type(guide))  # `copy.copy` would unpack a fast guide's weights again
    vars(copy).update(vars(guide), **attributes)
    return copy
