"""Online training, the beam, and how `train` chooses between them."""

import random
from collections import Counter
from dataclasses import replace

import pytest

from malt_ref import evaluate, formats, load, sample
from malt_ref.fast.search.guide import FastGuide
from malt_ref.features import FeatureModel, get_features
from malt_ref.graph import Sentence, Word
from malt_ref.learners.linear.perceptron import Perceptron
from malt_ref.model import train
from malt_ref.model.storage import archive
from malt_ref.parser import oracle_steps
from malt_ref.search import stages
from malt_ref.search.beam import BeamGuide, Search
from malt_ref.search.online import Trainer, blanked
from malt_ref.support.errors import MaltError
from malt_ref.systems import SYSTEMS, Config, Move
from malt_ref.systems.arc_eager import ArcEager
from malt_ref.wellformed import is_tree, nonprojective_arcs
from tests.trees import tree

pytestmark = pytest.mark.filterwarnings("ignore::malt_ref.support.errors.MaltWarning")

TRAIN = formats.read(sample("en-train.conllu"))
TEST = formats.read(sample("en-test.conllu"))
SOME = [s for s in TRAIN[::15] if not nonprojective_arcs(s.graph)]
SIMPLE = ["p(stack[1]) & p(stack[0])", "p(stack[0]) & p(input[0])", "w(stack[0])", "p(input[1])"]


@pytest.fixture(scope="module")
def default():
    return train(TRAIN[::2], learner_options="-i 4")


@pytest.fixture(scope="module")
def beamed():
    return train(SOME, features=SIMPLE, beam=4, learner_options="-i 3 -m 2 -w 0")


def plan(system, features, trees):
    moves = Counter(str(step.move) for gold in trees for step in oracle_steps(system, gold))
    return stages.plan(system, features, trees, moves)


def test_the_default_is_accurate_and_copes_without_the_optional_columns(default):
    def stripped(s):
        return replace(s, words=[Word(w.form, upos=w.upos) for w in s])

    assert isinstance(default.parser, FastGuide)
    full = evaluate(TEST, default.parse(TEST)).las
    assert full > 82
    assert evaluate(TEST, default.parse(map(stripped, TEST))).las > full - 5


def test_the_explained_steps_are_those_of_the_fast_parse(default):
    guide = default.parser
    for sentence in TEST[:5]:
        derivation = default.derive(sentence)
        assert derivation.configs[-1].heads == guide.parse(sentence).heads


@pytest.mark.parametrize("system", SYSTEMS)
def test_each_system_learns_its_training_trees_with_its_own_features(system):
    model = train(SOME[:8], system=system, learner_options="-i 6")
    assert evaluate(SOME[:8], model.parse(SOME[:8])).las > 85


@pytest.mark.parametrize(("explore", "leaves"), [(0.0, False), (1.0, True)])
def test_only_exploration_leaves_the_gold_path(explore, leaves):
    system, lost = SYSTEMS["arc-hybrid"](), []

    class Watched(Trainer):
        def decide(self, gold, settled, c):
            move = super().decide(gold, settled, c)
            lost.append(system.cost(c, move.kind, gold))
            return move

    features = FeatureModel(SIMPLE)
    Watched(system, features, plan(system, features, SOME), Perceptron(2, explore=explore)).fit(
        SOME
    )
    assert any(lost) == leaves


def test_settled_decisions_are_not_scored():
    system, features, counts = ArcEager(), FeatureModel(SIMPLE), Counter()
    for settled in 1, 10**9:

        def counted(c, settled=settled):
            counts[settled] += 1
            return features(c)

        options = Perceptron(4, settled=settled)
        Trainer(system, counted, plan(system, features, SOME), options).fit(SOME)
    assert counts[1] < 0.8 * counts[10**9]


def test_a_label_is_judged_from_the_words_of_its_arc():
    labels = plan(SYSTEMS["arc-hybrid"](), FeatureModel(SIMPLE), SOME).labels
    assert labels["RA"].sees == [True, False, True, False]
    assert labels["LA"].sees == [False, True, True, False]
    assert labels["SH"].classes == ["SH"]


def test_blanking_keeps_the_tree_the_forms_and_the_tags():
    chance, gold, hidden = random.Random(1), replace(TRAIN[0], tag_column="xpos"), set()
    for _ in range(20):
        for before, after in zip(gold, blanked(gold, chance), strict=True):
            hidden |= {name for name, a, b in zip(Word._fields, before, after) if a != b}
    assert hidden == {"lemma", "upos", "feats"}


@pytest.mark.parametrize("system", ["arc-hybrid", "arc-eager", "swap"])
def test_a_beam_wide_enough_finds_the_best_derivation(system):
    guide = train(SOME, system=system, features=SIMPLE, learner_options="-i 1 -w 0").parser
    system, kinds, labels = guide.system, guide.classifier.kinds, guide.classifier.within

    def best_from(c):
        x, legal, scores = guide.features(c), system.legal(c), []
        for kind in legal:
            name, score = labels[kind].best(x)
            score += kinds.sums(x)[kind] if len(legal) > 1 else 0
            scores.append(score + best_from(system.apply(c, Move.read(name))))
        return max(scores, default=0)

    for sentence in TEST[:4]:
        short = Sentence(sentence.words[:3])
        found = Search(system, guide.features, kinds, labels, 10_000).best(short)
        assert found.score == best_from(system.initial(short))


def test_a_beam_of_one_is_the_greedy_parser(beamed):
    system, features, classifier = (
        beamed.parser.system,
        beamed.parser.features,
        beamed.parser.classifier,
    )
    search = Search(system, features, classifier.kinds, classifier.within, 1)
    greedy, wide = BeamGuide(system, features, classifier, 1), beamed.parser
    for sentence in TEST[:20]:
        moves = [move for _, move in search.best(sentence).history()]
        assert moves == [step.move for step in greedy.steps(sentence)]
    assert any(greedy.parse(sentence) != wide.parse(sentence) for sentence in TEST[:20])


def test_a_beam_model_derives_the_trees_that_it_parses(beamed, tmp_path):
    beamed.save(tmp_path / "m")
    loaded = load(tmp_path / "m")
    assert loaded.parser.width == 4
    for sentence in TEST[:10]:
        assert loaded.derive(sentence).configs[-1].heads == beamed.parser.parse(sentence).heads
    assert evaluate(SOME, loaded.parse(SOME)).las > 70


@pytest.mark.parametrize("beam", [1, 2])
def test_own_systems_and_features(beam, tmp_path):
    class Own:  # it has no costs, so its static oracle guides the training
        kinds = ArcEager.kinds
        forbids, effect, oracle = ArcEager().forbids, ArcEager().effect, ArcEager().oracle

    def depth(c):
        return str(len(c.stack))

    own = {"system": Own(), "features": [*SIMPLE, depth]}
    model = train(SOME, beam=beam, learner_options="-i 3 -m 2 -w 0", **own)
    assert isinstance(model.parser, FastGuide)
    assert evaluate(SOME, model.parse(SOME)).las > 70
    model.save(tmp_path / "m")
    assert load(tmp_path / "m", **own).parse(TEST[:10]) == model.parse(TEST[:10])


@pytest.mark.parametrize("beam", [1, 2])
def test_a_system_that_never_ends_is_stopped(beam):
    class Stuck(ArcEager):
        def effect(self, c, move):
            return c if str(c.sentence) == "Stop" else super().effect(c, move)

    model = train(SOME[:2], system=Stuck(), features=SIMPLE, beam=beam)
    with pytest.raises(MaltError, match="has not ended"):
        model.parse("Stop")


@pytest.mark.parametrize("beam", [1, 2])
@pytest.mark.parametrize("heads", [[0], [0, 1], [2, 0]])
def test_a_treebank_that_lacks_some_kinds_of_move(heads, beam):
    assert all(map(is_tree, train([tree(heads)], beam=beam).parse(TEST[:3])))


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"learner": "knn", "beam": 2}, "use --learner perceptron"),
        ({"learner": "maxent", "beam": 2}, "use --learner perceptron"),
        ({"split": "p(input[0])", "beam": 2}, "leave out --split"),
        ({"beam": 0}, "at least 1"),
    ],
)
def test_a_beam_is_refused_where_it_cannot_work(settings, message):
    with pytest.raises(MaltError, match=message):
        train(SOME, **settings)


@pytest.mark.parametrize("part", ["keys", "lengths", "vectors", "classes"])
def test_damaged_weights_are_reported_on_loading(beamed, part, tmp_path):
    beamed.save(tmp_path / "m")
    parts = dict(archive.load(tmp_path / "m"))
    kinds = parts["parser"]["packed"]["kinds"]
    kinds[part] = kinds[part][: len(kinds[part]) // 2]
    archive.save(tmp_path / "m", parts)
    with pytest.raises(MaltError, match="damaged"):
        load(tmp_path / "m")


def test_the_attributes_that_look_beyond_one_word():
    rows = [
        ("Old", "ADJ", "Case=Gen|Number=Sing"),
        (",", "PUNCT", "_"),
        ("tales", "NOUN", "Case=Gen|Gender=Fem|Number=Plur"),
        ("end", "VERB", "_"),
        ("?!", "PUNCT", "_"),
    ]
    sentence = Sentence([Word(form, upos=tag, feats=feats) for form, tag, feats in rows])
    expected = {
        'feat(stack[0], "Case")': "Gen",
        'feat(stack[0], "Gender")': "_",
        "agree(stack[0], input[0])": "{Case=,Number≠}",
        "agree(stack[0], input[1])": "{}",
        "punct(stack[0], input[0])": "1",
        "punct(input[2], input[0])": "0",
        "mark(stack[0])": ",",
        "mark(input[0])": "?!",
        "mark(input[2])": "_",
        'ahead(stack[0], "V")': "far",
        'ahead(input[0], "V")': "near",
        'ahead(input[1], "V")': "no",
    }
    values = get_features(list(expected))(Config.start(sentence, (0, 1), (3, 4, 5)))
    assert dict(zip(expected, values)) == expected
