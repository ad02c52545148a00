"""The neural learner: its gradients, its training, its options, and what it says about itself."""

import math
import subprocess
import sys
from itertools import count
from random import Random

import pytest

import malt_ref as malt
from malt_ref.learners import Setting, get_learner, restore
from malt_ref.learners.neural import monitor
from malt_ref.learners.neural.network import UNKNOWN, Network
from malt_ref.learners.neural.training import Trainer
from malt_ref.learners.optional import FeatureInfo, FeatureList
from malt_ref.support.errors import MaltError, MaltWarning
from malt_ref.support.progress import ProgressLine, watched_by
from malt_ref.systems import SYSTEMS

SMALL = "-d 4 -h 16 -b 8"
XOR = [("a", "a"), ("a", "b"), ("b", "a"), ("b", "b")] * 8, ["same", "not", "not", "same"] * 8
TREES = malt.read(malt.sample("en-train.conllu"))


def fitted(options, instances, classes, kinds=("word", "word"), seed=1):
    learner = get_learner("neural", options, Setting(seed))
    features = FeatureList(FeatureInfo(f"f{k}", kind) for k, kind in enumerate(kinds))
    return learner.for_features(features).fit(instances, classes)


def random_case(seed):
    """Return a random network, and a mini-batch of (instance, dropout mask, class) for it.

    Features may share a kind. A value may be a set, an empty set, or an unknown symbol.
    """
    random = Random(seed)

    def matrix(rows, columns):
        return [[random.uniform(-1, 1) for _ in range(columns)] for _ in range(rows)]

    def value():
        members = tuple(random.sample("abcd", random.randint(0, 3)))
        return random.choice([*"abcd", members, members])

    sizes = {"word": random.randint(1, 3), "tag": random.randint(1, 3)}
    kinds = random.choices(list(sizes), k=random.randint(1, 4))
    hidden, classes = random.randint(1, 4), random.randint(2, 4)
    E = {kind: dict(zip([UNKNOWN, *"abc"], matrix(4, size))) for kind, size in sizes.items()}
    W1, W2 = matrix(hidden, sum(map(sizes.get, kinds))), matrix(classes, hidden)
    network = Network(kinds, E, W1, matrix(1, hidden)[0], W2, ("cube", "relu")[seed % 2])
    batch = [
        (
            tuple(value() for _ in kinds),
            random.choices([0, 1, 2], k=hidden),
            random.randrange(classes),
        )
        for _ in range(random.randint(1, 4))
    ]
    return network, batch


def test_every_gradient_agrees_with_finite_differences():
    large = 0
    for seed in range(120):
        network, batch = random_case(seed)

        def loss(network=network, batch=batch):
            return sum(-network.forward(x, mask).log_p[t] for x, mask, t in batch) / len(batch)

        layers = [network.forward(x, mask) for x, mask, _ in batch]
        found = network.backward(layers, [t for *_, t in batch], len(batch))
        pairs = [*zip(network.W1, found.W1), (network.b1, found.b1), *zip(network.W2, found.W2)]
        for kind, table in network.E.items():
            pairs += [(v, found.E.get((kind, s), [0] * len(v))) for s, v in table.items()]
        for weights, gradient in pairs:
            for k, (weight, derivative) in enumerate(zip(list(weights), gradient, strict=True)):
                weights[k] = weight + 1e-6
                higher = loss()
                weights[k] = weight - 1e-6
                slope = (higher - loss()) / 2e-6
                weights[k] = weight
                assert derivative == pytest.approx(slope, rel=1e-5, abs=1e-6), seed
                large += abs(slope) > 0.01
    assert large > 1500


@pytest.mark.parametrize(
    "options",
    [
        "",
        "-a cube",
        "-o adam -l 0.02 -h 40",
        "-o sgd -h 40 -i 150",
        "-p 0.2",
        "-c 1",
        "-r_0_-a_ReLU",
    ],
)
def test_it_learns_what_no_linear_classifier_can(options):
    classifier = fitted(f"{SMALL} -i 60 -r 0.1 {options}", *XOR)
    assert [classifier.rank(x)[0] for x in XOR[0]] == XOR[1]
    assert classifier.losses[-1] < classifier.losses[0] / 2
    assert sum(classifier.scores(("a", "new")).values()) == pytest.approx(1)


def test_features_of_one_kind_share_their_embeddings():
    shared, apart = (fitted(SMALL, *XOR, kinds).network.E for kinds in ("ww", "wt"))
    assert [list(table) for table in shared.values()] == [[UNKNOWN, "a", "b"]]
    assert apart["w"]["a"] != apart["t"]["a"]


def test_rare_words_teach_it_what_to_do_with_unknown_words():
    instances = [(word,) for word in ["the", "a"] * 100 + [f"noun{k}" for k in range(40)]]
    classes = ["DET"] * 200 + ["NOUN"] * 40
    assert fitted(SMALL, instances, classes, ["word"]).scores(("new",))["NOUN"] > 0.6
    without = fitted(f"{SMALL} -r 0", instances, classes, ["word"]).network
    before = Trainer(get_learner("neural", SMALL), instances, 2).network
    assert without.E["word"][UNKNOWN] == before.E["1"][UNKNOWN]


def test_dropout_keeps_the_mean_value_of_a_unit():
    mask = Trainer(get_learner("neural", "-h 2000 -d 1 -p 0.75"), XOR[0], 2).dropout_mask()
    assert set(mask) == {0, 4} and sum(mask) / len(mask) == pytest.approx(1, abs=0.1)


def test_the_seed_decides_the_model():
    first, again, other = (fitted(f"{SMALL} -p 0.1", *XOR, seed=s).state() for s in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize("options", ["-o sgd -l 1000", "-a cube -l 100", "-a cube -o sgd -l 1e6"])
def test_divergence_is_an_error_with_a_remedy(options):
    with pytest.raises(MaltError, match=r"diverged in epoch \d+.* lower the learning rate.* -l \d"):
        fitted(f"{SMALL} {options}", *XOR)


def test_divergence_in_the_last_step_is_an_error_too():
    with pytest.raises(MaltError, match="diverged"):
        fitted("-a cube -o sgd -l 1e6 -i 1", [("a", "b"), ("b", "b"), ("b", "a")], list("xxy"))


def test_a_network_that_learns_nothing_gives_a_warning():
    with pytest.warns(MaltWarning, match="learnt little.* -i.* -l 1e-09"):
        fitted(f"{SMALL} -l 1e-9", XOR[0], ["rare"] + ["usual"] * 31)


@pytest.mark.parametrize(
    "options, says",
    [
        ("-a tanh", "unknown activation 'tanh'; choose from cube, relu"),
        ("-o rmsprop", "choose from adagrad, adam, sgd"),
        ("-p 1", "-p must be at most 0.95"),
        ("-h 0", "-h must be at least 1"),
        ("-d 2.5", "needs a whole number"),
        ("-h 1000000", "-h must be at most 2000"),
        ("-l nan", "needs a number"),
        ("-v", "-v needs a value"),
        ("-k 3", "does not support the option -k"),
    ],
)
def test_bad_options_are_refused(options, says):
    with pytest.raises(MaltError, match=says):
        get_learner("neural", options)


def test_training_shows_how_slow_it_is_and_its_loss_and_the_time_left(monkeypatch, capsys):
    monkeypatch.setattr(monitor.time, "monotonic", count(step=6).__next__)
    with watched_by(line := ProgressLine()):
        fitted(f"{SMALL} -i 20", *XOR)
    lines = capsys.readouterr().err.splitlines()
    [note] = [text for text in lines if text.startswith("note:")]
    assert lines.index(note) < 4 and "20 epochs of 32 instances" in note and "minutes" in note
    assert all(" left, loss " in text for text in lines if text != note) and len(lines) > 50
    assert line.loss is None


def test_the_explanation_is_what_the_network_does_without_each_feature():
    instances = [(*x, ("p", "q")) for x in XOR[0]]
    classifier = fitted(f"{SMALL} -i 40", instances, XOR[1], ["left", "right", "set"])
    x, names = ("a", "b", ("p", "q")), ["left", "right", "set"]
    softmax, blanking, similar = classifier.explain(x, names)
    p = classifier.scores(x)
    assert softmax.rows[:2] == (("not", p["not"]), ("same", p["same"]))
    changes = [abs(row[3]) for row in blanking.rows]
    assert len(changes) == 3 and changes == sorted(changes, reverse=True)
    for name, _, margin, change in blanking.rows:
        edited = restore(classifier.state())
        for vector in edited.network.E[name].values():
            vector[:] = [0.0] * len(vector)
        q = edited.scores(x)
        assert margin == pytest.approx(math.log(q["not"] / q["same"]))
        assert margin - change == pytest.approx(math.log(p["not"] / p["same"]))
    assert {row[:2] for row in similar.rows} == set(zip([*names, "set"], "abpq"))


def test_the_nearest_symbols_are_found_by_their_cosine():
    classifier = fitted(SMALL, *XOR)
    vectors = {UNKNOWN: [0, 1], "a": [1, 0], "long": [30, 40], "near": [0.2, 0], "far": [-1, 0]}
    classifier.network.E["word"] = vectors
    assert classifier.nearest("word", "a") == [("near", 1), ("long", 0.6), ("far", -1)]
    assert classifier.nearest("word", UNKNOWN, 1) == [("long", 0.8)]
    with pytest.raises(MaltError, match="the word 'A' did not occur in training"):
        classifier.nearest("word", "A")
    with pytest.raises(MaltError, match="unknown kind of feature 'tag'; choose from word"):
        classifier.nearest("tag", "a")


@pytest.mark.parametrize("field", ["W1", "b1", "W2"])
def test_damaged_weights_are_not_loaded(field):
    saved = fitted(SMALL, *XOR).state()
    for damaged in saved[field][:-8], b"\xff" * len(saved[field]), b"":  # 0xff… is NaN
        with pytest.raises(ValueError, match="network"):
            restore(saved | {field: damaged})


@pytest.mark.parametrize("system", SYSTEMS)
def test_it_learns_to_parse_with_every_system(system):
    trees, options = TREES[:3], "-d 3 -h 16 -b 8 -i 25 -r 0"
    model = malt.train(
        trees, system=system, learner="neural", learner_options=options, tagger="none"
    )
    assert model.settings["features"].startswith("dense-")
    assert malt.evaluate(trees, model.parse(trees)).las > 85


def test_a_papers_features_get_the_system_for_which_they_were_written():
    kinds = malt.get_features("chen-manning").info.kinds
    assert kinds == ("word",) * 18 + ("tag",) * 18 + ("label",) * 12
    knn = malt.train(TREES[:2], features="chen-manning", learner="knn")
    neural = malt.train(TREES[:2], features="phi2", learner="neural", learner_options=SMALL)
    assert (knn.settings["system"], neural.settings["system"]) == (
        "arc-standard-stack",
        "arc-eager",
    )


def test_a_new_process_trains_the_same_model_and_parses_alike(tmp_path):
    def run(*words):
        command = [sys.executable, "-m", "malt_ref", *map(str, words)]
        subprocess.run(command, check=True, capture_output=True)

    malt.write(TREES[:12], gold := tmp_path / "gold.conllu")
    malt.write(TREES[12:30], unseen := tmp_path / "unseen.conllu")
    options = f"{SMALL} -i 3 -p 0.1"
    model = malt.train(malt.read(gold), learner="neural", learner_options=options)
    model.save(tmp_path / "here")
    run("train", gold, "--learner=neural", f"--learner-options={options}", "-o", tmp_path / "there")
    assert (tmp_path / "here").read_bytes() == (tmp_path / "there").read_bytes()
    run("parse", tmp_path / "here", unseen, "-o", tmp_path / "parsed.conllu")
    parsed = malt.read(tmp_path / "parsed.conllu")
    assert [s.graph for s in parsed] == [s.graph for s in model.parse(TREES[12:30])]
