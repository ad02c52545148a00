import random
from functools import cache, partial

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from malt_ref import formats
from malt_ref.derivation import derive
from malt_ref.graph import Graph
from malt_ref.parser import oracle_steps, steps, tree_of
from malt_ref.support.errors import IllegalMove, MaltError, Underivable
from malt_ref.systems import ROOTS, SYSTEMS, Move, get_system
from malt_ref.systems.arc_eager import ArcEager
from malt_ref.wellformed import faults, nonplanar_pair, odd_crossings
from tests.conftest import some
from tests.trees import all_trees, is_projective, replay, tree, trees

every_system = pytest.mark.parametrize(
    "system",
    [get_system(name, root) for name in SYSTEMS for root in ROOTS],
    ids=lambda system: f"{system.name}-{system.root}",
)
LINEAR = {"arc-eager": 0, "arc-standard": 0, "arc-standard-stack": 1, "arc-hybrid": 1}
NEWS = tree([2, 3, 0, 5, 3], ["amod", "nsubj", "root", "amod", "obj"])


def in_class(system, gold):
    """Whether a tree is of the kind that a system should derive."""
    if system.name == "2planar":
        return not odd_crossings(gold.graph, root=system.root != "none")
    if (system.name, system.root) == ("planar", "none"):
        return not nonplanar_pair(gold.graph)
    return not system.projective or is_projective(gold.heads[1:])


def moves_text(derivation):
    return " ".join(map(str, derivation.moves))


@pytest.mark.parametrize(
    ("name", "root", "moves"),
    [
        ("arc-eager", "stack", "SH LA+amod SH LA+nsubj RA+root SH LA+amod RA+obj"),
        ("arc-eager", "buffer", "SH SH LA+amod SH LA+nsubj RA+root SH LA+amod RA+obj"),
        ("arc-eager", "none", "SH LA+amod SH LA+nsubj SH SH LA+amod RA+obj"),
        ("arc-standard", "stack", "SH LA+amod SH LA+nsubj SH SH LA+amod RA+obj RA+root"),
        ("arc-standard-stack", "stack", "SH SH LA+amod SH LA+nsubj SH SH LA+amod RA+obj RA+root"),
        ("arc-hybrid", "none", "SH LA+amod SH LA+nsubj SH SH LA+amod SH RA+obj"),
        ("yamada-matsumoto", "none", "SH LA+amod LA+nsubj SH LA+amod RA+obj"),
    ],
)
def test_a_textbook_sentence(name, root, moves):
    assert moves_text(derive(NEWS, name, root)) == moves


@every_system
@given(data=st.data())
def test_the_oracle_rebuilds_random_trees(system, data):
    gold = data.draw(trees(projective=system.projective))
    assume(in_class(system, gold))
    derivation = derive(gold, system)
    assert derivation.tree == gold
    assert all(move.reason(gold) for move in derivation.moves)


@pytest.fixture(scope="module")
def trees_of_up_to_six_words():
    """A function that returns all these trees, or the projective ones. They are made only once."""
    return cache(lambda projective: list(all_trees(6, projective)))


@every_system
def test_the_oracle_rebuilds_every_tree_of_up_to_six_words(system, trees_of_up_to_six_words):
    """There are many non-projective trees, so each root convention tests a third of them."""
    golds = trees_of_up_to_six_words(system.projective)
    golds = golds if system.projective else some(golds, 3, ROOTS.index(system.root))
    for gold in filter(partial(in_class, system), golds):
        *_, last = oracle_steps(system, gold)
        assert tree_of(last.after).heads == gold.heads
        assert all(gold.labels[node] == label for _, node, label in last.after.arcs)


@pytest.fixture(scope="module")
def swedish(treebanks):
    return formats.read(treebanks / "sv-train.conllu")


@every_system
def test_the_oracle_rebuilds_a_whole_treebank(system, swedish):
    for gold in some(swedish, 3, ROOTS.index(system.root)):
        if in_class(system, gold):
            assert derive(gold, system).tree == gold
        else:
            with pytest.raises(Underivable):
                derive(gold, system)


@every_system
def test_a_projective_system_names_the_arc_that_it_cannot_derive(system):
    for gold in all_trees(4):
        if not in_class(system, gold):
            with pytest.raises(Underivable, match=r"the arc w\d\(\d\) → .* non-projective"):
                derive(gold, system)
        else:
            assert derive(gold, system).tree == gold


@every_system
@given(n=st.integers(1, 12), seed=st.integers())
def test_random_legal_moves_end_in_a_tree(system, n, seed):
    choose = random.Random(seed).choice
    c = system.initial(tree([None] * n))
    made = list(steps(system, c, lambda c: Move(choose(system.legal(c)))))
    last = made[-1].after
    if system.name.endswith("planar"):  # an arc may cover a word that is left headless
        witness = nonplanar_pair if system.name == "planar" else odd_crossings
        assert not list(faults(tree_of(last))) and not witness(Graph(n, last.arcs))
        assert len(made) <= (3 if system.name == "planar" else 8) * (n + 1)
    else:
        assert not list(faults(tree_of(last), system.projective))
    if system.name in LINEAR:  # those that empty the stack spend one more move on a shifted root
        assert len(made) <= 2 * n + (LINEAR[system.name] if system.root == "buffer" else 0)
    assert len(made) <= (n + 1) * (n + 2)


@pytest.mark.parametrize(
    ("name", "moves", "precondition"),
    [
        ("arc-eager", "LA", "must not be the root"),
        ("arc-eager", "SH RE", "must have a head"),
        ("arc-eager", "RA LA", "must not have a head already"),
        ("arc-eager", "SH SH SH SH SH SH", "the parse has ended"),
        ("arc-standard", "RE", "the moves of arc-standard are SH, LA, RA"),
        ("arc-standard-stack", "RA", "two items"),
        ("arc-hybrid", "SH SH SH SH SH LA", "neither the stack nor the buffer"),
        ("planar", "SH LA RA", "must not be connected already"),
        ("2planar", "SH SW SW", "must not be SW too"),
        ("swap", "SH SH SW SH SW", "original order"),
        ("covington-nonprojective", "SH RA RA", "must not have a head already"),
    ],
)
def test_an_illegal_move_names_its_precondition(name, moves, precondition):
    with pytest.raises(IllegalMove, match=precondition):
        replay(get_system(name), NEWS, map(Move.read, moves.split()))


def test_the_context_holds_the_unattached_words_that_were_skipped():
    moves = map(Move.read, ["SH", "SH", "RA", "SH", "SH", "NA", "NA", "NA"])
    c = replay(get_system("covington-nonprojective"), NEWS, moves)[-1].after
    assert (c.stack[-1], c.buffer[0], c.context) == (1, 5, (4, 2))


def test_a_parcel_that_rattled_needs_the_second_stack():
    parcel = tree([2, 3, 0, 3, 6, 2])
    moves = " ".join(move.kind for move in derive(parcel, "2planar").moves)
    assert moves == "SH LA SH LA RE RE RA SH RA SH SH LA SW RE RE RE RA SH"


@pytest.mark.parametrize("root", ROOTS)
@pytest.mark.parametrize("name", ["planar", "2planar"])
def test_a_planar_system_derives_no_tree_beyond_its_class(name, root):
    system = get_system(name, root)
    beyond = [gold for gold in all_trees(6) if not in_class(system, gold)]
    assert beyond
    for gold in beyond[:: len(beyond) // 150 + 1]:
        with pytest.raises(
            Underivable, match="non-projective" if name == "planar" else "not two-planar"
        ):
            derive(gold, system)


def test_the_lazy_oracle_swaps_less_than_the_eager_one():
    hearing = tree([2, 3, 0, 3, 2, 7, 5, 4, 3])
    assert moves_text(derive(hearing, "swap-eager")).count("SW") == 6
    assert moves_text(derive(hearing, "swap")).count("SW") == 2


def test_a_deep_tree_does_not_overflow_the_call_stack():
    chain = tree(list(range(2000)))
    assert sum(1 for _ in oracle_steps(get_system("swap"), chain)) == 4000


def test_any_object_with_the_four_members_is_a_system():
    class Own:
        kinds = ArcEager.kinds
        forbids, effect, oracle = ArcEager().forbids, ArcEager().effect, ArcEager().oracle

    assert derive(NEWS, Own(), "none").moves == derive(NEWS, "arc-eager", "none").moves
    with pytest.raises(MaltError, match="lacks kinds, forbids, effect, oracle"):
        derive(NEWS, object())


@pytest.mark.parametrize(
    ("name", "root", "cause"),
    [("eager", None, "unknown system"), ("swap", "top", "unknown root"), ("eisner", None, "graph")],
)
def test_bad_names(name, root, cause):
    with pytest.raises(MaltError, match=cause):
        get_system(name, root)
