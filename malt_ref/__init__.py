"""A readable, pure-Python reference implementation of MaltParser.

>>> import malt_ref as malt
>>> [news] = malt.read(malt.sample("economic-news.conllu"))
>>> print(*malt.derive(news, system="arc-eager").moves[:5])
SH LA+amod SH LA+nsubj RA+root

The public names are those below, and those that docs/api.md lists.
"""

from __future__ import annotations

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

# This comes before the package's own imports, which fail on the Python 3.9 that macOS includes.
if sys.version_info < (3, 10):  # noqa: UP036
    _TOO_OLD = (
        f"malt-ref needs Python 3.10 or later, but this is Python {sys.version.split()[0]}; "
        "install a newer one from https://www.python.org/downloads/"
    )
    # For `python3 -m malt_ref`, show the message without a traceback.
    raise SystemExit(_TOO_OLD) if sys.argv[:1] == ["-m"] else ImportError(_TOO_OLD)

from malt_ref.support.display import Shown as _Shown
from malt_ref.support.resources import VERSION

__version__ = VERSION

if TYPE_CHECKING:
    from malt_ref.blend.parses import blend_parses
    from malt_ref.derivation import Derivation, derive
    from malt_ref.evaluation import evaluate
    from malt_ref.features import FeatureModel, get_features
    from malt_ref.formats import read, stream, write
    from malt_ref.formats.by_hand import sentence
    from malt_ref.graph import Arc, Graph, Sentence, Word
    from malt_ref.loading import load
    from malt_ref.model import Model, train
    from malt_ref.model.assessing import least_certain, parse_with_confidence, parse_with_votes
    from malt_ref.model.learner_check import check_learner
    from malt_ref.pseudo_projective import deprojectivize, projectivize
    from malt_ref.render.drawing import draw
    from malt_ref.support.errors import IllegalMove, MaltError, MaltWarning, Underivable
    from malt_ref.support.resources import sample
    from malt_ref.systems import Config, Move, TransitionSystem
    from malt_ref.teaching.debugger import Debugger

_HOMES = {  # for each module, the public names that it defines
    "support.errors": ("IllegalMove", "MaltError", "MaltWarning", "Underivable"),
    "evaluation": ("evaluate",),
    "features": ("FeatureModel", "get_features"),
    "formats": ("read", "stream", "write"),
    "formats.by_hand": ("sentence",),
    "graph": ("Arc", "Graph", "Sentence", "Word"),
    "model": ("Model", "train"),
    "model.assessing": ("least_certain", "parse_with_confidence", "parse_with_votes"),
    "blend.parses": ("blend_parses",),
    "model.learner_check": ("check_learner",),
    "loading": ("load",),
    "derivation": ("Derivation", "derive"),
    "pseudo_projective": ("deprojectivize", "projectivize"),
    "render.drawing": ("draw",),
    "support.resources": ("sample",),
    "systems": ("Config", "Move", "TransitionSystem"),
    "teaching.debugger": ("Debugger",),
}

__all__ = [
    "Arc", "Config", "Debugger", "Derivation", "FeatureModel", "Graph", "IllegalMove",
    "MaltError", "MaltWarning", "Model", "Move", "Sentence", "TransitionSystem", "Underivable",
    "Word", "blend_parses", "check_learner", "deprojectivize", "derive", "draw", "evaluate",
    "get_features", "least_certain", "load", "parse_with_confidence", "parse_with_votes",
    "projectivize", "read", "sample", "sentence", "stream", "train", "write",
]  # fmt: skip


def __getattr__(name: str) -> Any:
    """Import a public name when it is first used, so that `import malt_ref` is quick."""
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*globals(), *__all__]


_Shown.display = lambda *what: import_module("malt_ref.render.notebook").display(*what)
