"""Each optional method of a learner makes possible what it promises, whoever wrote the learner."""

import ast
import math
from pathlib import Path

import pytest

import malt_ref as malt
from malt_ref.guide import Guide, forced_move
from malt_ref.learners import NAMES, get_learner
from malt_ref.support.resources import PACKAGE
from malt_ref.systems import SYSTEMS, ArcEager
from tests.own_learner import Full, Minimal, few

TRAIN = malt.read(malt.sample("en-train.conllu"))[::15]
TEST = malt.read(malt.sample("en-test.conllu"))[::12]


def chosen(model):
    return [model.settings[name] for name in ("system", "features", "tagger")]


@pytest.mark.parametrize("split", [None, "p(stack[0])", "p(stack[1])"])
def test_a_saved_model_parses_the_same(split, tmp_path):
    more = {"split": split, "split_threshold": 30} if split else {}
    model = malt.train(TRAIN, learner=Full, features=few, **more)
    model.save(tmp_path / "m")
    loaded = malt.load(tmp_path / "m", learner=Full(), features=few)
    assert malt.evaluate(TEST, model.parse(TEST)).las > 30
    assert loaded.parse(TEST) == model.parse(TEST) == [model.derive(s).output for s in TEST]
    assert loaded.with_beam(2).parse(TEST[:2]) == model.with_beam(2).parse(TEST[:2])


def test_a_model_of_an_own_learner_from_an_earlier_version_opens():
    path = Path(__file__).parents[1] / "models/own.malt"
    [tree] = malt.load(path, learner=Full, features=few).parse("The dog barked.")
    assert tree.heads[1:] == (2, 3, 0, 3)


def test_each_part_of_a_split_has_its_own_learner_and_features():
    model = malt.train(TRAIN, learner=Full(), features=few, split=few[0], split_threshold=30)
    parts = model.parser.classifier.parts
    assert len({id(part) for part in parts.values()}) == len(parts) > 2
    assert parts[None].features.kinds == ("tag", "tag", "depth", "<lambda>")
    assert parts["NOUN"].features.names == ("p(input[0])", "depth", "<lambda>")


def test_a_missing_method_or_part_is_named(tmp_path):
    class Unrestorable(Minimal):
        def state(self):
            return {}

    model, path = malt.train(TRAIN, learner=Minimal), tmp_path / "m"
    with pytest.raises(malt.MaltError, match=r"Minimal cannot be saved.* state\(\)"):
        model.save(path)
    assert list(tmp_path.iterdir()) == []
    for lacking in model, malt.train(TRAIN[:3], learner="svm"), malt.train(TRAIN, learner="knn"):
        with pytest.raises(malt.MaltError, match="lacks log_probabilities"):
            lacking.with_beam(2)
    malt.train(TRAIN, learner=Unrestorable).save(path)
    for given, cause in [
        (None, "the learner Unrestorable; give --learner"),
        (Unrestorable, r"lacks restore\(state\)"),
        (Full, "Full is not the model's learner, which is Unrestorable"),
    ]:
        with pytest.raises(malt.MaltError, match=cause):
            malt.load(path, learner=given)


def test_a_state_that_is_not_data_is_refused_and_a_bug_in_restore_is_not_damage(tmp_path):
    class Careless(Full):
        def restore(self, state):
            return state["misspelt"]

    model = malt.train(TRAIN, learner=Careless)
    model.save(tmp_path / "m")
    with pytest.raises(KeyError, match="misspelt"):
        malt.load(tmp_path / "m", learner=Careless)
    for seen in {("a", "b"): 1}, {"a"}:
        model.parser.classifier.seen = seen
        with pytest.raises(malt.MaltError, match=r"state\(\) cannot be saved.*not JSON"):
            model.save(tmp_path / "m")


@pytest.mark.parametrize("system", SYSTEMS)
def test_batches_give_the_same_trees_with_one_call_for_each_step(system):
    calls = []

    class Counted(Full):
        def rank_batch(self, instances):
            calls.append(len(instances))
            return super().rank_batch(instances)

    model = malt.train(TRAIN[:10], system=system, learner=Counted, features=few)
    derivations = [model.derive(sentence) for sentence in TEST]
    assert model.parse(TEST) == [derivation.output for derivation in derivations]
    assert 0 < len(calls) <= max(map(len, derivations)) and max(calls) > 1


def test_a_batch_of_the_wrong_length_is_an_error():
    class Short(Full):
        def rank_batch(self, instances):
            return super().rank_batch(instances[1:])

    with pytest.raises(malt.MaltError, match="rank_batch returned 7 rankings for 8 instances"):
        malt.train(TRAIN, learner=Short).parse(TEST)


@pytest.mark.parametrize("system", ["arc-eager", "arc-hybrid", "arc-standard"])
def test_a_wide_beam_finds_the_most_probable_derivation(system):
    def two_labels(tree):
        return tree.with_arcs(tree.heads, [x if x == "root" else "dep" for x in tree.labels])

    model = malt.train(map(two_labels, TRAIN), system=system, learner=Full, features=few)
    guide, sentence = model.parser, malt.sentence("Old dogs bark", tags="NOUN ADJ VERB")

    def options(c):
        if forced := forced_move(guide.system, c):
            return {forced: 0}
        logs = guide.classifier.log_probabilities(guide.features(c))
        moves = {malt.Move.read(name): p for name, p in logs.items()}
        return {move: p for move, p in moves.items() if move.kind in guide.system.legal(c)}

    def best(c):
        if guide.system.terminal(c):
            return 0
        rest = (p + best(guide.system.apply(c, move)) for move, p in options(c).items())
        return max(rest, default=-math.inf)

    found = model.with_beam(300).derive(sentence)
    score = sum(options(step.before)[step.move] for step in found)
    assert score == pytest.approx(best(found.configs[0]))
    assert model.with_beam(3).with_beam(1).parse(TEST) == model.parse(TEST)


@pytest.mark.parametrize(("learner", "options"), [("maxent", ""), ("svm", "-b 1")])
def test_built_in_probabilities_sum_to_one_and_allow_a_beam(learner, options):
    model = malt.train(TRAIN[:5], learner=learner, learner_options=options, features="phi1")
    x = model.parser.features(model.derive(TEST[0]).configs[2])
    logs = model.parser.classifier.log_probabilities(x)
    assert sum(map(math.exp, logs.values())) == pytest.approx(1)
    assert malt.evaluate(TRAIN[:2], model.with_beam(2).parse(TRAIN[:2])).uas > 45


def test_a_beam_on_the_greedy_perceptron_uses_probabilities_also_after_saving(tmp_path):
    model = malt.train(TRAIN, tagger="none")
    beamed, sentences = model.with_beam(4), TEST[:4]
    trees = beamed.parse(sentences)
    assert (model.parser.width, beamed.settings["beam"]) == (1, 4)
    assert -20 < beamed.parser.search().best(sentences[0]).score < 0
    beamed.save(tmp_path / "m")
    assert malt.load(tmp_path / "m", plain=True).parse(sentences) == trees
    assert malt.load(tmp_path / "m").parser.search_class is beamed.parser.search_class


def test_defaults_come_from_the_flags_then_the_learner_then_the_rules():
    def declaring(**defaults):
        return type("Declaring", (Minimal,), {"defaults": defaults})

    def train(**settings):
        return chosen(malt.train(TRAIN[:2], **settings))

    assert train(learner=Minimal) == ["arc-hybrid", "basic-stack", "hmm"]
    rich = declaring(**get_learner("maxent").defaults)
    assert train(learner=rich) == train(learner="maxent") == ["arc-hybrid"] * 2 + ["perceptron"]
    assert train(learner=rich, system="swap")[1] == "arc-standard-stack"
    own = declaring(system="arc-standard", features="phi2", tagger="none")
    assert train(learner=own) == ["arc-standard", "phi2", "none"]
    assert train(learner=own, features="planar", tagger="hmm") == ["arc-standard", "planar", "hmm"]
    assert train(learner=own, features="phi3")[0] == "arc-eager"  # which phi3 was written for
    with pytest.warns(malt.MaltWarning, match="the key 'feature' in Declaring.defaults is ignored"):
        train(learner=declaring(feature="phi1"))
    report = malt.train(TRAIN[:2], learner=Minimal).report[-1]
    assert "features basic-stack (14 features), learner Minimal, tagger hmm" in report


def test_a_learner_can_bring_its_own_system_and_features(tmp_path):
    class Mine(ArcEager):
        pass

    bringing = type("Bringing", (Full,), {"defaults": {"system": Mine, "features": few}})
    model = malt.train(TRAIN, learner=bringing)
    model.save(tmp_path / "m")
    assert malt.load(tmp_path / "m", learner=bringing).parse(TEST) == model.parse(TEST)


@pytest.mark.parametrize("name", NAMES)
def test_the_built_in_learners_pass_the_check(name):
    learner = get_learner(name, "-h 8 -i 2" if name == "neural" else "")
    assert {"defaults", "state", "restore", "explain"} < set(malt.check_learner(learner))


@pytest.mark.parametrize(
    ("method", "body", "cause"),
    [
        ("fit", lambda *_: None, "fit must return a classifier"),
        ("for_features", lambda *_: None, "for_features must return a learner"),
        ("rank", lambda *_: "SH", "rank must return a list"),
        ("rank", lambda *_: [0, 1], "classes that fit was given"),
        ("rank_batch", lambda self, xs: [["SH"]] * len(xs), "the same rankings as rank"),
        ("log_probabilities", lambda self, x: {"SH": 0.5}, "log_probabilities must"),
        ("log_probabilities", lambda self, x: dict.fromkeys(self.rank(x), -0.1), "at most 1"),
        ("log_probabilities", lambda self, x: [-1.0], "a dictionary"),
        ("log_probabilities", lambda self, x: {"SH": math.nan}, "never NaN"),
        ("explain", lambda *_: "because", "list of Table"),
        ("restore", lambda self, _: Minimal().fit([("a",)], ["SH"]), "ranks like the one"),
        ("restore", None, "lacks restore"),
        ("state", None, "lacks state"),
        ("defaults", {"tagger": "best"}, "one of the taggers"),
    ],
)
def test_the_check_finds_each_mistake(method, body, cause):
    with pytest.raises(malt.MaltError, match=cause):
        malt.check_learner(type("Faulty", (Full,), {method: body}))


def test_the_check_lists_the_methods():
    assert malt.check_learner(Minimal) == ["fit", "rank", "scores"]
    assert len(malt.check_learner(Full)) == 9


@pytest.mark.parametrize("learner", ["perceptron", "knn"])
def test_an_own_loop_gives_the_trees_of_parse(learner):
    model = malt.train(TRAIN + malt.read(malt.sample("nonprojective.conllu")), learner=learner)
    guide, changed = model.parser, 0
    hard = [*malt.read(malt.sample("nonprojective.conllu")), *model.tokenise("I don’t know, do I")]
    for sentence in [*TEST, *hard]:
        c = guide.system.initial(model.prepare(sentence))
        while guide.system.legal(c):
            c = guide.system.apply(c, Guide.decide(guide, c))
        tree = model.close(c, sentence)
        assert tree == model.parse(sentence)
        changed += tree.labels != c.labels
    assert changed


def test_no_other_code_asks_which_learner_it_has():
    """Outside `learners`, nothing compares with a learner's name, or tests for its class."""
    found = set()
    for path in PACKAGE.rglob("*.py"):
        if "learners" in path.relative_to(PACKAGE).parts:
            continue
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        imports = [n for n in nodes if isinstance(n, ast.ImportFrom) and "learners" in n.module]
        classes = {alias.name for node in imports for alias in node.names if alias.name.istitle()}
        classes |= {"IB1", "IGTree", "SVM", "SVMClassifier", "SplitClassifier"}
        for node in nodes:
            if isinstance(node, ast.Compare | ast.MatchValue):
                asks = {getattr(part, "value", "") for part in ast.walk(node)} & set(NAMES)
            elif isinstance(node, ast.Call) and getattr(node.func, "id", "") == "isinstance":
                asks = {getattr(part, "id", "") for part in ast.walk(node.args[1])} & classes
            else:
                asks = False
            if asks:
                found.add(ast.unparse(node))
    # These are about the tagger, which is not the parser's learner.
    assert found == {"tagger == 'perceptron'", "isinstance(value, Linear)"}
