"""Every later version must open the models in tests/models, and parse the same with them.

Never replace one. A new version of the format gets a new folder, which
`python -m tests.model.test_saved_models` fills with whichever of the models below it lacks.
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


def test_each_learner_has_a_model_in_the_present_version():
    assert set(NAMES) <= set(RECIPES) <= {p.stem for p in FOLDER.glob(f"v{VERSION}/*.malt")}


if __name__ == "__main__":
    samples = malt.read(malt.sample("en-train.conllu"))[:12]
    samples += malt.read(malt.sample("nonprojective.conllu"))
    for name, recipe in RECIPES.items():
        path = FOLDER / f"v{VERSION}" / f"{name}.malt"
        if not path.exists():
            path.parent.mkdir(exist_ok=True)
            model = malt.train(samples, **recipe)
            model.save(path)
            path.with_suffix(".txt").write_text(parses(model), encoding="utf-8")
