"""The system, features and tagger that each run of an experiment really used.

Their defaults depend on the learner and on each other. So two parsers that a plan compares can
differ in more than the plan says, and then the comparison is not fair.
"""

from collections.abc import Collection, Mapping

from malt_ref.guide import Guide
from malt_ref.model import Model

CHOICES = ("system", "features", "tagger")
UNKNOWN = dict.fromkeys(CHOICES, "not recorded")  # for a run that an earlier release saved
GOLD_TAGS = " (not used: gold tags)"


def used_by(model: Model, gold_tags: bool) -> dict[str, str]:
    """Return the names of a model's system, features and tagger."""
    settings, features = model.settings, "the members' own" if model.members else "graph-based"
    if isinstance(model.parser, Guide):
        features = f"{settings['features']} ({len(model.parser.features)})"
    tagger = settings["tagger"] + (GOLD_TAGS if gold_tags else "")
    return {"system": settings["system"], "features": features, "tagger": tagger}


def differences(a: Mapping[str, str], b: Mapping[str, str], meant: Collection[str]) -> list[str]:
    """Return which of "system", "features" and "tagger" differ between two runs.

    `a` and `b` come from `used_by`. The settings in `meant` are left out: the plan varies them.
    """
    if UNKNOWN in (a, b):
        return []
    unused = ["tagger"] if GOLD_TAGS in a["tagger"] + b["tagger"] else []
    if "blend" in meant:  # a blend has its own systems and features
        unused += "system", "features"
    if "backwards" in meant:  # a backward parser has mirrored features
        unused.append("features")
    return [name for name in CHOICES if a[name] != b[name] and name not in (*meant, *unused)]
