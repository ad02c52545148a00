import pytest

import malt_ref as malt
from malt_ref.model.columns import Columns


@pytest.mark.parametrize(
    "feature",
    ["feats(input[0])", "morph(input[0])", 'feat(input[0], "Case")', "agree(stack[0], input[0])"],
)
def test_each_function_of_morphology_uses_the_feats_column(feature):
    functions = [term.name for term in malt.FeatureModel([feature]).terms]
    columns = Columns.learn(malt.read(malt.sample("sv.conllu")), functions, "hmm")
    assert list(columns.leans_on) == ["feats"]
