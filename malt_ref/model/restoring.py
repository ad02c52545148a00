"""Rebuild a `Model` from the parts of its file. This is the inverse of `Model.parts`."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from math import isfinite
from typing import Any

from malt_ref.confidence.calibration import Calibration
from malt_ref.confidence.signals import SIGNALS, VOTE_SIGNALS
from malt_ref.model import storage
from malt_ref.model.blends import BlendModel
from malt_ref.model.columns import Columns
from malt_ref.model.origins import GuideWithOrigins, Origins
from malt_ref.model.own_parts import NeedsOwnParts, OwnParts, matched
from malt_ref.model.pipeline import LIFTING, Model
from malt_ref.model.preprocessor import Preprocessor
from malt_ref.model.roots import Roots
from malt_ref.model.storage import archive
from malt_ref.model.vocabulary import normaliser_for
from malt_ref.pseudo_projective import Lifter
from malt_ref.support import dispatcher
from malt_ref.support.errors import MaltError, Place
from malt_ref.support.stored import State
from malt_ref.support.user_files import is_from_user_code
from malt_ref.text.normal import Normaliser

DAMAGED = "this model is damaged; copy it again, or train it again"
SIGNS_OF_DAMAGE = (LookupError, TypeError, ValueError, AttributeError, ArithmeticError)


def from_parts(
    parts: Mapping[str, State], place: Place, own: OwnParts | None = None, plain: bool = False
) -> Model:
    """Rebuild a model from the named parts of a model file. `place` is the file, for errors.

    `own` is the user's own code, if the model was trained with any. With `plain`, the model runs
    the plain code instead of its fast versions.
    """
    with reading_model(place, plain) as request:
        return replace(_restore(parts, place, own or OwnParts()), slow=request.slow)


@contextmanager
def reading_model(place: Place, plain: bool) -> Iterator[dispatcher.Request]:
    """A context manager for reading a model file. Errors inside it name the file at `place`.

    Errors such as KeyError become "this model is damaged", unless the user's own code raised them.
    If `plain` is set, the `with` block runs the plain code instead of its fast versions. The
    yielded `Request` records that choice.
    """
    try:
        with dispatcher.requesting(dispatcher.PLAIN if plain else None) as request:
            yield request
    except (MaltError, *SIGNS_OF_DAMAGE) as error:
        if isinstance(error, NeedsOwnParts) or is_from_user_code(error):
            raise
        cause = error.cause if isinstance(error, MaltError) else DAMAGED
        raise MaltError(cause, place) from None


def _restore(parts: Any, place: Place, own: OwnParts) -> Model:
    pipeline = parts["pipeline"]
    if "tagger" not in parts:  # check now, because the tagger is only unpacked when it is used
        raise LookupError("tagger")
    saved = parts["parser"]
    if saved["kind"] == "blend":
        return _restore_blend(parts, place, own)
    normaliser = _normaliser(parts, saved)
    parser = storage.restore(saved, matched(own, pipeline["settings"], saved, place))
    if "origins" in parts:
        origins = Origins(lambda: parts["origins"])
        parser = GuideWithOrigins(parser.system, parser.features, parser.classifier, origins)
    return Model(
        parser,
        Columns(**pipeline["columns"]),
        pipeline["lifter"] and Lifter(*(pipeline["lifter"][name] for name in LIFTING)),
        Roots(**pipeline["roots"]),
        Preprocessor(parts, pipeline["columns"]["tag_column"], place, normaliser),
        pipeline["settings"],
        pipeline["report"],
        calibration=_calibration(pipeline, SIGNALS),
    )


def _restore_blend(parts: Any, place: Place, own: OwnParts) -> Model:
    """Rebuild a blend. Each member is stored like a model that has no tagger or tokeniser."""
    pipeline, numbers = parts["pipeline"], range(1, parts["parser"]["members"] + 1)
    members = [parts[f"member {number}"] | {"tagger": {}} for number in numbers]
    first, *others = (_restore(member, place, own) for member in members)
    normaliser = first.preprocessor.normaliser
    first.preprocessor = Preprocessor(parts, first.columns.tag_column, place, normaliser)
    model = BlendModel.of([first, *others])
    model.report = pipeline["report"]
    model.calibration = _calibration(pipeline, VOTE_SIGNALS, VOTE_SIGNALS + SIGNALS)
    return model


def _calibration(pipeline: State, *signals: int) -> Calibration | None:
    """Return a model's calibration, or None. `signals` are the possible numbers of signals."""
    if "calibration" not in pipeline:
        return None
    calibration = Calibration(**pipeline["calibration"])
    for weights in calibration:
        if len(weights) - 1 not in signals or not all(map(isfinite, weights)):
            raise ValueError("not the weights of a calibration")
    return calibration


def _normaliser(parts: Any, parser: State) -> Normaliser | None:
    """Return a model's normaliser. A model that was saved without one gets one that suits it."""
    pipeline = parts["pipeline"]
    if "normaliser" in pipeline:
        normaliser = Normaliser(**saved) if (saved := pipeline["normaliser"]) else None
        if normaliser:
            normaliser.text("é")  # if it is damaged, this fails now and not in parsing
        return normaliser
    if archive.COMPAT_OPTIONS in pipeline["settings"]:  # `malt -m learn` follows MaltParser exactly
        return None
    has_hmm = pipeline["settings"].get("tagger", "hmm") == "hmm"  # other taggers are slow to unpack
    return normaliser_for(parser, parts["tagger"] if has_hmm else {})
