"""Sentences, graphs and derivations, on examples worked by hand."""

import malt_ref as malt
from malt_ref.wellformed import faults
from tests.trees import tree


def test_a_graph_lists_the_heads_and_the_dependents_of_a_node():
    graph = malt.Graph(3, [(2, 3), (0, 2), (2, 1), (1, 3)])
    assert (graph.dependents_of(2), graph.heads_of(3)) == ([1, 3], [1, 2])


def test_an_arc_to_a_node_that_does_not_exist_is_reported():
    assert [fault.condition for fault in faults(malt.Graph(1, [(0, 1), (1, 2)]))] == [
        "no such node"
    ]


def test_the_line_of_a_word_counts_the_lines_that_are_not_words(tmp_path):
    rows = "1 Go", "2-3 del", "2 de", "3 el", "4 mar"  # on lines 2 to 6
    lines = ["# a comment", *(row.replace(" ", "\t") + "\t_" * 8 for row in rows)]
    (tmp_path / "a.conllu").write_text("\n".join(lines) + "\n\n")
    [sentence] = malt.read(tmp_path / "a.conllu")
    assert [sentence.place_of(node).line for node in (1, 2, 3, 4)] == [2, 4, 5, 6]


def test_children_are_in_sentence_order_whichever_arc_came_first():
    c = malt.Config.start(tree([3, 3, 0]), (), ())
    assert c.with_arc(3, 2).with_arc(3, 1).children[3] == (1, 2)


def test_only_a_gold_root_that_no_move_attached_takes_its_gold_label():
    gold = tree([2, 0], ["det", "root"])
    assert malt.derive(gold, root="none").tree == gold
    unparsed = malt.Debugger(gold).derivation
    assert unparsed.tree.labels[1:] == (None, "root")
    mislabelled = malt.Debugger(gold).move("SH").move("LA+det").move("RA+obj").derivation
    assert mislabelled.tree.labels[1:] == ("det", "obj")
