"""The beam's update, worked by hand."""

from malt_ref.search.beam import BeamTrainer
from malt_ref.systems import Move
from tests.search.by_hand import CHAIN, scores_of, trainer_with
from tests.trees import tree


def test_the_update_is_made_at_the_largest_violation():
    """With these weights, a beam of one leaves the gold derivation at move 2.

    move    gold    its score    beam    its score    violation
    1       SH       0           SH      0
    2       SH       0           LA      1            1
    3       SH      -2           SH      1            3   the largest
    4       RA      -2           SH      0            2
    5, 6    RA RA   -2           RA RA   0            2

    So the update covers moves 2 and 3. An update at the smallest violation would leave the weights
    of "0 1 2" alone, and one at the last would also change those of "0 2".
    """
    start = {"0 1": {"LA": 1}, "0 1 2": {"SH": -2}, "0 2": {"SH": -1, "RA": -1, "LA": -1}}
    trainer = trainer_with(BeamTrainer, start)
    trainer.warming_up = False
    trainer.learn(CHAIN, {})
    assert scores_of(trainer) == start | {"0 1": {"LA": 0, "SH": 1}, "0 1 2": {"SH": -1}}


def test_nothing_is_updated_while_the_gold_derivation_is_the_best():
    start = {"0 1": {"SH": 1}, "0 1 2": {"SH": 1}}
    trainer = trainer_with(BeamTrainer, start, width=2)
    trainer.warming_up = False
    trainer.learn(CHAIN, {})
    assert scores_of(trainer) == start


def test_the_moves_that_both_derivations_share_are_not_updated():
    """Both derivations start with SH SH. Then the beam takes LA, and after that a costly move."""
    start = {"0 1": {"SH": -1, "RA": -9, "LA": -9}, "0 1 2": {"LA": 1}}
    trainer = trainer_with(BeamTrainer, start)
    trainer.warming_up, updates = False, []
    trainer.kinds.add = lambda x, changes, rounds_left: updates.append((*x, changes))
    trainer.learn(CHAIN, {})
    assert updates == [("0 1 2", {"SH": +1}), ("0 1 2", {"LA": -1})]


def test_an_arc_with_the_wrong_head_or_the_wrong_label_gets_the_margin_as_a_bonus():
    gold, trainer = tree([2, 0], ["det", "root"]), trainer_with(BeamTrainer, {}, margin=3)
    c = trainer.system.apply(trainer.system.initial(gold), Move("SH"))
    moves = map(Move.read, ["SH", "LA+det", "LA+obj", "RA+det"])
    assert [trainer.wrong_arc_bonus(gold, c, move) for move in moves] == [0, 0, 3, 3]


def test_the_gold_derivation_must_win_by_the_margin():
    """SH is ahead by 2 at "0 1", and by 9 at "0 1 2". Only the first is less than the margin."""
    trainer = trainer_with(BeamTrainer, {"0 1": {"SH": 2}, "0 1 2": {"SH": 9}}, width=3, margin=3)
    trainer.warming_up = False
    trainer.learn(CHAIN, {})
    assert (scores_of(trainer)["0 1"]["SH"], scores_of(trainer)["0 1 2"]) == (3, {"SH": 9})


def test_training_starts_with_greedy_rounds():
    trainer, greedy = trainer_with(BeamTrainer, {}, width=2, epochs=10), []
    trainer.learn = lambda gold, settled: greedy.append(trainer.warming_up)
    trainer.fit([CHAIN])
    assert greedy == [True] * 4 + [False] * 6  # the fourth round is the first that is averaged
