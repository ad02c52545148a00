import pytest

import malt_ref as malt


@pytest.fixture(scope="session")
def weak_model():
    """A model that is trained on so little data that it makes mistakes."""
    return malt.train(malt.read(malt.sample("en-train.conllu"))[:12], learner="knn")
