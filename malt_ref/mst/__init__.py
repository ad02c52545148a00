"""Graph-based parsing, an alternative to transitions (McDonald, Crammer and Pereira 2005).

Every possible arc gets a score, and the score of a tree is the sum of its arcs' scores. A *decoder*
searches for the tree with the highest score, and always finds it.

Start with `parser`. It uses the `features` of an arc, the weights that `mira` learns, one of the
two decoders (`projective` or `nonprojective`), and the `labeller`.
"""

from malt_ref.mst.nonprojective import chu_liu_edmonds, contractions
from malt_ref.mst.parser import DECODERS, train
from malt_ref.mst.projective import eisner
from malt_ref.mst.scores import tree_score

__all__ = ["DECODERS", "chu_liu_edmonds", "contractions", "eisner", "train", "tree_score"]
