"""Sample trees, graphs and a transition system for the tests of the pictures."""

from pathlib import Path

from hypothesis import strategies as st

from malt_ref import Graph, Move, TransitionSystem, read, sample
from tests.trees import tree

AWKWARD = ['"', r"\N", "<a>", "{x|y}", "&amp;", "$_%#", "</script>", "a\\", "<!--", "~^'`--[*]"]

[NEWS] = read(sample("economic-news.conllu"))
HEARING = read(sample("nonprojective.conllu"))[0]
CHINESE = tree(
    [2, 0, 5, 5, 2], ["nsubj", "root", "nummod", "clf", "obj"], ["我", "看见", "一", "只", "猫"]
)
[HEBREW] = read(Path(__file__).parents[1] / "inputs/pictures/right-to-left.conllu")
ARABIC = tree([0, 1, 1], ["root", "nsubj", "obj"], ["شرب", "القط", "الحليب"])
# Each awkward text is a word, and the label of that word's arc.
ODD = tree([0, *range(1, len(AWKWARD))], AWKWARD, AWKWARD)
# Each word depends on the first, so Covington's system searches back to the start for each.
FAN = tree([0] + [1] * 39)

TEXTS = st.sampled_from([None, "a", "det", "nmod:poss", "a-very-long-label", "定语"])


@st.composite
def graphs(draw):
    """Any graph at all, with loops, cycles and words with several heads."""
    nodes = st.integers(0, n := draw(st.integers(1, 7)))
    return Graph(n, draw(st.lists(st.tuples(nodes, nodes, TEXTS), max_size=10)))


class Repair(TransitionSystem):
    """A user's system, with moves of its own: one builds many arcs, and one replaces an arc."""

    name = "repair"
    kinds = ("GUESS", "<REPAIR>")

    def forbids(self, c, kind):
        return None if (kind == "GUESS") == (not c.arcs) else "it must guess once, and first"

    def effect(self, c, move):
        if move.kind == "GUESS":
            for node in c.buffer:
                c = c.with_arc(0, node, "dep")
            return c
        head, label = move.label.split("/", 1)
        return c.with_arc(int(head), c.buffer[0], label).but(buffer=c.buffer[1:])

    def oracle(self, c, gold):
        node = c.buffer[0]
        return (
            Move("<REPAIR>", f"{gold.heads[node]}/{gold.labels[node]}") if c.arcs else Move("GUESS")
        )
