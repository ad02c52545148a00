"""Convert a model's parser to plain data, and back. The user's own code is saved only by name.

`archive` writes the data to a file. The modules for each kind of parser are imported only when they
are needed, so that the default parser loads quickly.
"""

from dataclasses import asdict
from typing import Any

from malt_ref import learners
from malt_ref.guide import Guide
from malt_ref.learners import saving
from malt_ref.model.own_parts import OwnParts, feature_model
from malt_ref.search import packed
from malt_ref.search.guides import changed, guide_for
from malt_ref.support.dispatcher import fast_or_plain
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
        "beam": getattr(parser, "width", 1),
    }
    if trained_width := getattr(parser, "trained_width", None):
        saved["trained_beam"] = trained_width
    if hasattr(parser, "packed_state"):
        return saved | {"packed": parser.packed_state()}
    return saved | {"classifier": saving.state(parser.classifier)}


def restore(saved: State, own: OwnParts) -> Any:
    """Rebuild a parser from its saved data, and the user's own code, which a file cannot hold."""
    if saved["kind"] == "graph":
        from malt_ref.mst.labeller import Labeller
        from malt_ref.mst.parser import GraphParser

        fields = saved["parser"]
        return GraphParser(**fields | {"labeller": Labeller(**fields["labeller"])})
    if own.system is not None:
        system = get_system(own.system, saved["root"])
    else:
        system = SYSTEMS[saved["system"]](**saved["options"])
    features, width = feature_model(saved, own.features), saved.get("beam", 1)
    if not isinstance(width, int) or width < 1:
        raise ValueError("not the width of a beam")
    if "packed" in saved:
        unpack = fast_or_plain(packed.restore, features)
        guide: Guide = unpack(system, features, width, saved["packed"])
    else:
        classifier = learners.restore(saved["classifier"], own.learner, features.info)
        guide = guide_for(system, features, classifier, width)
    return changed(guide, trained_width=saved["trained_beam"]) if "trained_beam" in saved else guide
