"""Lift the crossing arcs of training trees, as MaltParser's options -pp, -pcr and -plo ask."""

from contextlib import suppress
from dataclasses import dataclass

from malt_ref.compat.options import Options
from malt_ref.derivation import derive
from malt_ref.graph import Sentence
from malt_ref.pseudo_projective import Lifter, lifts
from malt_ref.support.errors import Underivable
from malt_ref.systems import TransitionSystem


def derivable_tree(system: TransitionSystem, tree: Sentence) -> Sentence:
    """Return the tree if the system can derive it, or else a copy with its crossing arcs lifted.

    The lifts are not recorded in the labels. MaltParser trains on every tree, and if its oracle
    cannot build one, it trains on the moves that the oracle makes anyway. We train on the lifted
    tree instead.
    """
    if not system.projective or not (steps := lifts(tree)):
        return tree
    with suppress(Underivable):  # with no root node, arc-eager can reduce a covered root
        derive(tree, system)
        return tree
    heads = list(tree.heads)
    for node, _, head in steps:
        heads[node] = head
    return tree.with_arcs(heads, tree.labels)


@dataclass
class _Lifter(Lifter):
    """Lifts a tree's crossing arcs, and makes sure that `system` can build the result.

    With `-pcr ignore`, ordinary lifting may leave some crossing arcs. If the transition system
    cannot build them, they are lifted too.
    """

    system: TransitionSystem | None = None

    def lift(self, sentence: Sentence) -> Sentence:
        tree = super().lift(sentence)
        return derivable_tree(self.system, tree) if self.system else tree


def lifter(options: Options, system: TransitionSystem | None = None) -> Lifter | None:
    """Return an object that lifts crossing arcs as the options say, or None if none are lifted.

    -pp says how a lift is recorded in the labels, -pcr what to do with a root word that lies under
    another arc, and -plo the order of the lifts. If `system` is given, the lifter returns only
    trees that this system can derive.
    """
    if options["-pp"] == "none" and options["-pcr"] in ("none", "ignore"):
        return None
    scheme = "baseline" if options["-pp"] == "none" else options["-pp"]
    return _Lifter(scheme, options["-pcr"], options["-plo"], system=system)
