"""The vote, worked by hand and checked against brute force; and `malt-ref blend`."""

import random
from itertools import product

import pytest

import malt_ref as malt
from malt_ref.blend.backwards import reverse
from malt_ref.blend.vote import vote
from malt_ref.wellformed import is_tree


def parse(heads, labels=None):
    return malt.sentence(["a", "b", "c", "d", "e"][: len(heads)], heads, labels)


def test_the_majority_wins_and_the_first_parse_wins_a_tie():
    a, b, c = parse([2, 0, 1]), parse([2, 0, 2]), parse([3, 0, 2])
    assert vote([a, b, c]).heads[1:] == (2, 0, 2)
    assert vote([a, c]) == a and vote([c, a]) == c


def test_only_the_parses_that_chose_the_head_vote_on_its_label():
    parses = [
        parse([3, 0, 2], "amod root obj"),
        parse([3, 0, 2], "amod root obj"),
        parse([2, 0, 2], "obl root obj"),
        parse([2, 0, 2], "nsubj root iobj"),
        parse([2, 0, 2], "nsubj root iobj"),
    ]
    assert vote(parses).labels[1:] == ("nsubj", "root", "obj")


def test_a_missing_label_gets_no_vote_and_another_set_of_labels_gets_a_warning():
    labelled, bare = parse([2, 0], "det root"), parse([2, 0])
    assert malt.blend_parses([bare], [bare], [labelled]) == [labelled]
    with pytest.warns(malt.MaltWarning, match="most labels of parse 3 are not in parse 1"):
        malt.blend_parses([labelled], [bare], [parse([2, 0], "DET ROOT")])


def test_majorities_that_form_a_cycle_give_way_to_the_best_tree():
    """Two of three parses vote for each of the arcs 2 → 1, 3 → 2 and 1 → 3."""
    parses = [parse([2, 3, 0]), parse([0, 3, 1]), parse([2, 0, 1])]
    assert vote(parses) == parses[0]


def test_several_roots_are_kept_only_if_most_parses_have_them():
    forest, tree = parse([0, 0]), parse([2, 0])
    assert vote([tree, forest, forest]) == forest
    assert vote([forest, tree, parse([0, 1])]).heads.count(0) == 1


def test_the_result_has_as_many_votes_as_any_tree():
    chance, words = random.Random(1), parse([0, 1, 1, 1])
    graphs = [words.with_arcs([None, *h], [None] * 5) for h in product(range(5), repeat=4)]
    trees = [graph for graph in graphs if is_tree(graph) and graph.heads.count(0) == 1]
    for _ in range(100):
        parses = chance.sample(trees, chance.randint(2, 5))

        def votes(tree, parses=parses):
            return [sum(p.heads[d] == tree.heads[d] for p in parses) for d in range(1, 5)]

        result = vote(parses)
        assert result in trees
        assert sum(votes(result)) == max(sum(v) for v in map(votes, trees) if all(v))
        assert is_tree(vote(chance.sample(graphs, 3)))  # these may have cycles and self-loops


def test_reversing_keeps_every_arc_and_undoes_itself():
    for tree in malt.read("sample:nonprojective.conllu"):
        backwards, end = reverse(tree), len(tree) + 1
        assert reverse(backwards) == tree
        assert {(h and end - h, end - d, x) for h, d, x in backwards.graph.arcs} == {
            *tree.graph.arcs
        }


@pytest.mark.usefixtures("here")
class TestTheCommand:
    def write(self, *parses, format="conllu"):
        for name, trees in zip("abc", parses):
            malt.write(trees, name, format)

    @pytest.mark.parametrize("format", ["conllu", "conllx"])
    def test_it_writes_the_winners_with_their_votes(self, cli, format):
        self.write(*([parse(h, "x y z")] for h in ([2, 0, 1], [2, 0, 2], [3, 0, 2])), format=format)
        assert cli("blend", "a", "b", "c", "--votes", "-o", "out").status == 0
        [tree] = malt.read("out")
        assert tree.heads[1:] == (2, 0, 2)
        assert [word.misc for word in tree] == ["Votes=2/3", "Votes=3/3", "Votes=2/3"]
        drawn = cli("draw", "out").out
        assert "y 3/3" in drawn and "doubtful arc: b(2) → a(1)" in drawn
        assert "Votes" not in cli("blend", "out", "b", "c").out

    @pytest.mark.parametrize(
        ("second", "message"),
        [
            ([malt.sentence("a x", "0 1")], "'x' in parse 2 but 'b' in parse 1 (a:4)"),
            ([parse([0])], "word 2 of sentence 1 is missing in parse 2"),
            ([parse([0, 1])] * 2, "b:8: parse 1 ends before sentence 2"),
            ([malt.sentence("a b")], "b:3: a(1) has no head"),
        ],
    )
    def test_it_names_the_place_where_the_files_differ(self, cli, tmp_path, second, message):
        self.write([parse([0, 1])], second)
        status, _, error = cli("blend", "a", "b", "-o", "out")
        assert status == 2 and message in error and not (tmp_path / "out").exists()

    def test_it_needs_two_files_and_a_place_for_the_votes(self, cli):
        self.write([parse([0, 1])])
        assert "at least two parses" in cli("blend", "a").err
        assert "MISC column" in cli("blend", "a", "a", "--votes", "--to", "tab").err
