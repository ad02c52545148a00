import json
import random

import pytest

import malt_ref as malt
from malt_ref.support.errors import Underivable
from malt_ref.systems import SYSTEMS, Move, get_system
from malt_ref.systems.arc_standard_stack import ArcStandardStack
from malt_ref.teaching.checker import check
from malt_ref.teaching.checker.feedback import as_json
from tests.conftest import some
from tests.teaching.brute import BUILT_IN, DuckTypedSystem, Repairing, endings, state, wanted
from tests.trees import all_heads, all_trees, tree

NEWS = malt.sample("economic-news.conllu")
[GOLD] = malt.read(NEWS)
SOME_OWN = [Repairing(), get_system(DuckTypedSystem(ArcStandardStack()))]


def oracle(system, root="stack", gold=GOLD):
    return " ".join(map(str, malt.derive(gold, system, root).moves))


@pytest.mark.parametrize("system", BUILT_IN + SOME_OWN, ids=repr)
def test_every_derivation_of_three_words_is_accepted(system):
    def paths(c):
        if system.terminal(c):
            yield c.heads, []
        for move in map(Move, system.legal(c)):
            yield from ((heads, [move, *rest]) for heads, rest in paths(system.effect(c, move)))

    every = list(paths(system.initial(tree([0] * 3))))
    for heads, moves in some(every, 1 + len(every) // 2000):
        gold = tree([head or 0 for head in heads[1:]])
        if wanted(system, gold) == heads:
            assert check(gold, moves, system).status == "right"


@pytest.mark.parametrize("system", BUILT_IN + SOME_OWN, ids=repr)
def test_the_move_blamed_is_the_first_after_which_brute_force_finds_no_way(system):
    table, chance, start = endings(system, 4), random.Random(1), system.initial(tree([0] * 4))
    trees = [t for t in map(tree, all_heads(4)) if wanted(system, t) in table[state(start)][1]]
    for gold in chance.sample(trees, 25):
        c, moves, blame = start, [], None
        while not system.terminal(c):
            after = {kind: system.effect(c, Move(kind)) for kind in system.legal(c)}
            good = [k for k in after if wanted(system, gold) in table[state(after[k])][1]]
            moves.append(chance.choice(good if good and chance.random() < 0.6 else list(after)))
            if good and moves[-1] not in good:
                blame, right = len(moves), good
            c = after[moves[-1]]
        verdict = check(gold, " ".join(moves), system)
        assert (verdict.step, bool(verdict), verdict.exact) == (blame, blame is None, True)
        if blame:
            assert [Move.read(move).kind for move in as_json(verdict)["right_moves"]] == right


@pytest.mark.parametrize(
    "moves, status, step, message",
    [
        ("SH RE", "illegal", 2, "the top of the stack must have a head"),
        ("SH SW", "illegal", 2, "the moves of arc-eager are"),
        ("SH RA", "wrong head", 2, "gives news(2) the wrong head, Economic(1)"),
        ("SH LA+det SH RE", "wrong label", 2, "The gold arc is news(2) -amod→ Economic(1)"),
        ("SH SH RE", "lost arc", 2, "Right here: LA+amod"),
        ("SH LA+AMOD", "unfinished", None, "8 arcs still to build"),
        ("", "unfinished", None, "Right next: SH."),
        (oracle("arc-eager") + " SH", "illegal", 17, "so stop there"),
        (oracle("arc-eager") + " RE RE RE", "illegal", 17, "the parse has ended"),
        (oracle("arc-eager") + " RE RE", "right", None, "Moves 17 and 18, RE, did no harm"),
        (oracle("arc-eager", "none"), "lost arc", 5, "Only the root arc is left out"),
        (oracle("arc-eager").replace("obj", "iobj"), "wrong label", 8, "Every head is right"),
        (oracle("arc-hybrid"), "lost arc", 5, "under --system arc-hybrid --root stack"),
    ],
)
def test_kinds_of_error(moves, status, step, message):
    verdict = check(GOLD, moves)
    assert (verdict.status, verdict.step) == (status, step)
    assert message in str(verdict)


def test_a_move_that_loses_the_tree_but_no_arc_is_explained():
    verdict = check(tree([0, 1, 1]), "SH SH SH RA RA RA", "arc-standard-stack")
    assert (verdict.status, verdict.step, verdict.lost) == ("lost tree", 3, ())
    for line in "RA loses w1(1) -l0→ w3(3)", "LA loses w1(1) -l2→ w2(2)", "only at move 4":
        assert line in str(verdict)


@pytest.mark.parametrize("system", BUILT_IN, ids=repr)
def test_an_answer_for_another_root_convention_is_told_so(system):
    for root in {"stack", "buffer", "none"} - {system.root}:
        verdict = check(GOLD, oracle(system.name, root), system)
        assert verdict or f"--system {system.name} --root {root}" in str(verdict)


def test_an_answer_for_the_other_arc_standard_is_told_so():
    for intended, asked in (
        ("arc-standard", "arc-standard-stack"),
        ("arc-standard-stack", "arc-standard"),
    ):
        for root in "stack", "none":
            assert f"--system {intended} --root {root}" in str(
                check(GOLD, oracle(intended, root), asked)
            )


def test_kübler_mcdonald_and_nivre_shift_after_each_root_arc():
    verdict = check(GOLD, oracle("arc-standard") + " SH", "arc-standard")
    assert verdict and "Kübler" in str(verdict)
    assert not check(GOLD, oracle("arc-standard") + " SH SH", "arc-standard")
    assert check(tree([0, 0]), "RA SH RA SH", "arc-standard").redundant == (2, 4)
    assert check(tree([0, 0, 0]), "RA SH RA RA", "arc-standard").step == 2
    assert "Move 3, RA+x," in str(check(tree([0, 0]), "RA SH RA+x SH", "arc-standard"))


def test_yamada_and_matsumoto_in_their_own_words():
    ours = oracle("yamada-matsumoto")
    assert check(GOLD, ours.replace("LA", "Right").replace("RA", "Left"), "yamada-matsumoto")
    muddled = check(GOLD, ours.replace("LA", "Left").replace("RA", "Right"), "yamada-matsumoto")
    assert not muddled and "own Left is RA" in str(muddled)


def test_a_verdict_says_when_a_search_gave_up(monkeypatch):
    monkeypatch.setenv("MALT_REF_MAX_SEARCH", "2")
    verdict = check(GOLD, "SH SH SH SH SH SH RA", DuckTypedSystem(ArcStandardStack()))
    assert (verdict.step, verdict.exact) == (7, False)
    assert "An earlier move may have lost the tree" in str(verdict)


def test_labels_can_be_required():
    assert check(tree([2, 0]), "SH LA RA+root")
    assert check(tree([2, 0]), "SH LA RA+root", require_labels=True).status == "no label"


def test_no_move_is_blamed_for_a_tree_that_the_system_cannot_derive():
    with pytest.raises(Underivable, match="non-projective"):
        check(tree([3, 0, 2]), "SH SH")


@pytest.mark.parametrize("name", SYSTEMS)
def test_each_prefix_of_a_derivation_is_unfinished(name):
    for gold in all_trees(3, projective=True):
        moves = malt.derive(gold, name).moves
        assert {check(gold, moves[:k], name).status for k in range(len(moves))} == {"unfinished"}


def test_the_command(cli, tmp_path):
    assert cli("check", NEWS, "--system", "swap", "--moves", oracle("swap")).status == 0
    answer = tmp_path / "answer.txt"
    answer.write_text("shift\nright-arc\n", encoding="utf-8-sig")
    status, out, _ = cli("check", NEWS, "--moves-file", answer, "--json")
    data = json.loads(out)
    assert (status, data["status"], data["step"]) == (1, "wrong head", 2)
    assert data["right_moves"] == ["LA+amod"]
    answer.write_text("shift\n  jump\n")
    status, _, err = cli("check", NEWS, "--moves-file", answer)
    assert status == 2 and err.startswith(f"{answer}:2:3: cannot read 'jump'")
    assert "--moves" in cli("check", NEWS).err
