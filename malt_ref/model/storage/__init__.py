"""Convert a model's parser to plain data, and back. The user's own code is saved only by name.

`archive` writes the data to a file. The modules for each kind of parser are imported only when they
are needed, so that the default parser loads quickly.
"""

from dataclasses import asdict
from typing import Any

from malt_ref.features import FeatureModel, Features, get_features
from malt_ref.guide import Guide
from malt_ref.search import packed
from malt_ref.search.beam import BeamGuide
from malt_ref.search.stages import Factored
from malt_ref.support.dispatcher import fast_or_plain
from malt_ref.support.errors import MaltError
from malt_ref.support.stored import State
from malt_ref.systems import SYSTEMS, get_system


def state(parser: Any) -> State:
    """Convert a transition-based or graph-based parser to plain data for a model file."""
    if not isinstance(parser, Guide):
        fields = {name: getattr(parser, name) for name in ("decoder", "single_root", "weights")}
        return {"kind": "graph", "parser": fields | {"labeller": parser.labeller._asdict()}}
    system, features = parser.system, parser.features
    saved: State = {
        "kind": "guide",
        "system": system.name,
        "options": asdict(system) if type(system) is SYSTEMS.get(system.name) else None,
        "root": system.root,
        "features": list(features.names),
        "own_features": features.has_functions,
        "nulls": features.nulls,
        "beam": parser.width if isinstance(parser, BeamGuide) else 1,
    }
    if hasattr(parser, "packed_state"):
        return saved | {"packed": parser.packed_state()}
    from malt_ref.model.storage import classifiers

    return saved | {"classifier": classifiers.state(parser.classifier)}


def restore(saved: State, own_system: object, own_features: Features | None) -> Any:
    """Rebuild a parser from its saved data.

    `own_system` and `own_features` are the user's own code, which the file cannot hold, or None.
    """
    if saved["kind"] == "graph":
        from malt_ref.mst.labeller import Labeller
        from malt_ref.mst.parser import GraphParser

        fields = saved["parser"]
        return GraphParser(**fields | {"labeller": Labeller(**fields["labeller"])})
    if own_system is not None:
        system = get_system(own_system, saved["root"])
    elif saved["options"] is None:
        raise _needs("system", saved["system"])
    else:
        system = SYSTEMS[saved["system"]](**saved["options"])
    features, width = _features(saved, own_features), saved.get("beam", 1)
    if not isinstance(width, int) or width < 1:
        raise ValueError("not the width of a beam")
    if "packed" in saved:
        return fast_or_plain(packed.restore, features)(system, features, width, saved["packed"])
    from malt_ref.model.storage import classifiers

    classifier = classifiers.restore(saved["classifier"])
    if isinstance(classifier, Factored):
        guide = BeamGuide if features.has_functions else fast_or_plain(BeamGuide, features)
        return guide(system, features, classifier, width)
    return Guide(system, features, classifier)


def _features(saved: State, own: Features | None) -> FeatureModel:
    """Return the feature model of a saved parser. `own` is the user's own features, or None.

    The names of the user's features must match the saved names. If training added a feature for
    `--split`, it is added to them again.
    """
    names = saved["features"]
    if own is None:
        if saved["own_features"]:
            raise _needs("features", ", ".join(names))
        return FeatureModel(names, saved["nulls"])
    given = get_features(own)
    if list(given.names) != names[: len(given)]:
        raise MaltError(
            f"the given features are not the model's features, which are {', '.join(names)}; "
            "give the features that the model was trained with, in the same order"
        )
    return given.extended(names[len(given) :], saved["nulls"])


def _needs(part: str, name: str) -> MaltError:
    """Return the error for loading a model without the user's own code that it was trained with.

    `part` is "system" or "features", and `name` is the name of that system or those features.
    """
    flag = ", or give --system FILE.py:CLASS" if part == "system" else ""
    return MaltError(
        f"this model was trained with code of your own ({name}), which a file cannot hold; "
        f"in Python, pass it again with load(path, {part}=…){flag}"
    )
