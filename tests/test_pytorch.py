"""Our network trains as PyTorch's does, and the PyTorch recipe works as a learner.

PyTorch's build for the CPU is at hand only for Python 3.11, so .ci/run runs this file by itself.
"""

import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

import malt_ref as malt
from malt_ref.learners import get_learner
from malt_ref.learners.neural.training import AdaGrad, Trainer
from malt_ref.learners.optional import FeatureInfo, FeatureList
from tests.conftest import missing
from tests.pages import PROJECT

RECIPE = PROJECT / "docs/recipes/torch_network.py"
KINDS = "word", "word", "set"
BATCH = [
    (("a", "b", ("p", "q")), 0),
    (("b", "b", ()), 2),
    (("c", "a", ("q",)), 1),
    (("a", "c", ("p",)), 2),
]


@pytest.fixture
def torch():
    if not find_spec("torch"):
        missing("needs the package torch")
    import torch

    return torch


@pytest.mark.parametrize("activation", ["cube", "relu"])
@pytest.mark.parametrize("optimiser", ["sgd", "adagrad", "adam"])
def test_training_steps_equal_those_of_pytorch(torch, optimiser, activation):
    learner = get_learner("neural", f"-d 3 -h 5 -r 0 -c 1 -a {activation} -o {optimiser}")
    learner = learner.for_features(FeatureList(FeatureInfo("", kind) for kind in KINDS))
    trainer, rate = Trainer(learner, [x for x, _ in BATCH], 3), 0.2
    ours, masks = trainer.network, [[2.0, 0.0, 2.0, 2.0, 1.0], [0.0, 2.0, 2.0, 1.0, 2.0]] * 2
    ours.b1[:] = [0.3, 0.5, -0.2, 0.4, 0.6]
    weights = {(kind, s): vector for kind in ours.E for s, vector in ours.E[kind].items()}
    weights |= {"W1": ours.W1, "b1": ours.b1, "W2": ours.W2}
    theirs = {
        k: torch.tensor(w, dtype=torch.float64, requires_grad=True) for k, w in weights.items()
    }
    stepper = {
        "sgd": torch.optim.SGD(theirs.values(), rate),
        "adagrad": torch.optim.Adagrad(theirs.values(), rate, eps=AdaGrad.EPSILON),
        "adam": torch.optim.Adam(theirs.values(), rate),
    }[optimiser]

    def scores(instance, mask):
        parts = [sum((theirs[k, s] for s in v), torch.zeros(3)) for k, v in zip(KINDS, instance)]
        z = theirs["W1"] @ torch.cat(parts).double() + theirs["b1"]
        return theirs["W2"] @ ((z**3 if activation == "cube" else z.relu()) * torch.tensor(mask))

    for _ in range(3):
        trainer.dropout_mask = iter(masks).__next__
        losses = trainer.step(BATCH, rate)
        all_scores = torch.stack([scores(x, mask) for (x, _), mask in zip(BATCH, masks)])
        loss = torch.nn.functional.cross_entropy(all_scores, torch.tensor([t for _, t in BATCH]))
        before = theirs["W1"].clone()
        stepper.zero_grad()
        loss.backward()
        stepper.step()
        assert sum(losses) / len(losses) == pytest.approx(loss.item(), abs=1e-10)
        assert (theirs["W1"] - before).abs().max() > 1e-4
        for name, tensor in theirs.items():
            assert (tensor - torch.tensor(weights[name], dtype=torch.float64)).abs().max() < 1e-9


def test_the_recipe_is_short():
    assert len(RECIPE.read_text(encoding="utf-8").splitlines()) < 80


def test_the_recipe_trains_saves_and_parses_alike_in_a_new_process(torch, cli, here):
    learner = "--learner", f"{RECIPE}:ChenManning"
    status, _, err = cli("train", "sample:en-train.conllu", *learner, "-o", "m")
    assert status == 0 and "arc-standard-stack, features chen-manning (48 features)" in err
    parse = "parse", "m", "sample:en-test.conllu", *learner, "-o", "parsed.conllu"
    subprocess.run([sys.executable, "-m", "malt_ref", *parse], check=True)
    gold, parsed = malt.read(malt.sample("en-test.conllu")), malt.read(Path("parsed.conllu"))
    assert malt.evaluate(gold, parsed).las > 75

    names = {}
    exec(RECIPE.read_text(encoding="utf-8"), names)
    names["EPOCHS"] = 3
    model = malt.train(gold[:40], learner=names["ChenManning"])
    model.save("small")
    loaded = malt.load("small", learner=names["ChenManning"])
    assert loaded.parse(gold) == model.parse(gold)
    assert loaded.derive(gold[50]).output == model.parse(gold[50])  # `derive` uses `rank`
