"""Graph-based parsing, the contrast to transitions (McDonald, Crammer and Pereira 2005).

Every possible arc gets a score, a tree scores the sum of its arcs, and parsing is an exact search
for the best tree. `parser` ties together the `features` of an arc, the weights that `mira` learns,
the two decoders (`projective`, `nonprojective`) and the `labeller`.
"""

from malt_ref.mst.nonprojective import chu_liu_edmonds, contractions
from malt_ref.mst.parser import DECODERS, train
from malt_ref.mst.projective import eisner
from malt_ref.mst.scores import tree_score

__all__ = ["DECODERS", "chu_liu_edmonds", "contractions", "eisner", "train", "tree_score"]
