from malt_ref.features import FeatureModel
from malt_ref.guide import Guide, instances
from malt_ref.systems import get_system
from tests.trees import tree

FEATURES = FeatureModel(["w(stack[0])", "w(input[0])"])


class Fixed:
    def __init__(self, *ranking):
        self.ranking = ranking

    def rank(self, instance):
        return self.ranking


def moves(classifier, system="arc-eager"):
    guide = Guide(get_system(system), FEATURES, classifier)
    return [str(step.move) for step in guide.steps(tree([None] * 2))]


def test_the_guide_takes_the_best_ranked_legal_move():
    assert moves(Fixed("LA+x", "RE", "RA+y")) == ["RA+y", "RE", "RA+y"]


def test_with_no_legal_move_ranked_it_takes_the_default():
    assert moves(Fixed("SW")) == ["SH", "SH"]
    assert moves(Fixed(), "arc-standard-stack") == ["SH", "SH", "RA", "RA"]


def test_a_forced_move_gives_no_instance():
    gold = tree([2, 0], ["det", "root"])
    found = list(instances(get_system("arc-eager", "none"), FEATURES, gold))
    assert found == [(("w1", "w2"), "LA+det")]
