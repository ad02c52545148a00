"""Every later version must open the models in tests/models, and parse the same with them.

Never replace one. Each version of the format has a folder.
`python -m tests.model.test_saved_models` adds whichever of the models below are missing.
"""

from pathlib import Path

import pytest

import malt_ref as malt
from malt_ref.learners import NAMES
from malt_ref.model.storage.archive import VERSION

FOLDER = Path(__file__).parents[1] / "models"
RECIPES = {
    "perceptron": {},
    "beam": {"beam": 2, "system": "swap"},
    "perceptron-split": {"features": "phi2", "split": "p(input[0])", "split_threshold": 50},
    "knn": {"learner": "knn", "pseudo_projective": "head+path", "root": "none"},
    "igtree": {"learner": "knn", "learner_options": "-a 1 -w 1", "system": "covington-projective"},
    "svm": {"learner": "svm", "split_threshold": 50},
    "svm-probabilities": {"learner": "svm", "learner_options": "-t 2 -b 1", "features": "phi1"},
    "maxent": {"learner": "maxent", "features": "phi3"},
    "linear-svm": {"learner": "linear-svm", "features": "phi3"},
    "neural": {"learner": "neural", "learner_options": "-d 3 -h 12 -b 8", "system": "arc-eager"},
    "eisner": {"system": "eisner"},
    "calibrated": {"dev": malt.read(malt.sample("en-test.conllu"))[:20]},
    "backwards": {"backwards": True},
    "blend": {"blend": 3, "learner_options": "-w 3"},
}


def parses(model):
    """Return the model's parses of tagged words, and of plain text, which needs its tagger."""
    trees = model.parse(malt.read(FOLDER / "input.conllu")) + model.parse("Birds sang all night.")
    return "".join(" ".join(f"{w.upos}/{w.head}/{w.label}" for w in tree) + "\n" for tree in trees)


@pytest.mark.filterwarnings("ignore:the input has no")
@pytest.mark.parametrize("path", sorted(FOLDER.glob("*/*.malt")), ids=lambda path: path.stem)
def test_a_saved_model_parses_as_it_did(path, tmp_path):
    expected = path.with_suffix(".txt").read_text(encoding="utf-8")
    assert parses(malt.load(path)) == expected
    malt.load(path).save(tmp_path / "again")
    assert parses(malt.load(tmp_path / "again")) == expected


def test_each_learner_and_each_version_has_a_model():
    assert set(NAMES) <= set(RECIPES) <= {p.stem for p in FOLDER.glob("v[!1]*/*.malt")}
    for version in range(1, VERSION + 1):
        [first_line] = {p.read_bytes().split(b"\n")[0] for p in FOLDER.glob(f"v{version}/*.malt")}
        assert first_line == f"malt-ref model {version}".encode()


def test_a_saved_calibration_gives_the_confidences_that_it_did():
    [tree] = malt.parse_with_confidence(malt.load(FOLDER / "v2/calibrated.malt"), "Birds sang.")
    assert [word.misc[-4:] for word in tree] == ["0.20", "0.55", "0.60"]


if __name__ == "__main__":
    samples = malt.read(malt.sample("en-train.conllu"))[:12]
    samples += malt.read(malt.sample("nonprojective.conllu"))
    for name, recipe in RECIPES.items():
        path = FOLDER / ("v3" if name in ("backwards", "blend") else "v2") / f"{name}.malt"
        if not path.exists():
            path.parent.mkdir(exist_ok=True)
            model = malt.train(samples, **recipe)
            model.save(path)
            path.with_suffix(".txt").write_text(parses(model), encoding="utf-8")
