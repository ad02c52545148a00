from pathlib import Path

import pytest

from malt_ref.experiments.plan import read_plan, shipped_plans
from malt_ref.support.errors import MaltError

DATA = "[grid]\ntrain = a\ntest = b\n"


@pytest.fixture
def plan(tmp_path):
    def read(text, **options):
        (tmp_path / "p.ini").write_text(text)
        return read_plan(tmp_path / "p.ini", **options)

    return read


def test_axes_multiply_and_named_levels_overrule_the_grid(plan):
    grid = plan(
        DATA + "features = phi1, phi2  # two\nlearner = knn\nroot = none\n"
        "[way A]\nlearner-options = -mM:O1,2\n[way B]\nlearner = svm\nroot = default\n"
    )
    cells = {str(cell): cell.settings for cell in grid.cells()}
    assert list(cells) == ["phi1, A", "phi1, B", "phi2, A", "phi2, B"]
    assert cells["phi2, A"]["learner-options"] == "-mM:O1,2" and cells["phi2, A"]["root"] == "none"
    assert cells["phi2, B"]["learner"] == "svm" and "root" not in cells["phi2, B"]
    assert list(map(str, grid.only([("way", "B")]).cells())) == ["phi1, B", "phi2, B"]


def test_treebanks_lie_beside_the_plan_unless_a_folder_is_named(plan, tmp_path):
    assert plan(DATA).common["train"] == tmp_path / "a"
    assert plan(DATA, treebanks="ud").common["train"] == Path("ud/a")


def test_the_last_axis_that_scores_the_same_words_is_compared(plan):
    text = "[grid]\ntrain = a\nbeam = 1, 2\nseed = 1, 2\ntest = b, c\nsize = 1, 2"
    assert (plan(text).compare, plan(text).seed_axis) == ("beam", "seed")
    assert plan(text + "\n[report]\ncompare = seed").seed_axis is None


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("train = a", ":1: this setting is in no section"),
        (DATA + "learner knn", ":4: a line of a plan"),
        (DATA + "lerner = knn", ":4: unknown setting 'lerner'"),
        (DATA + "system = arc-eager, eagre", ":4: system: unknown value 'eagre'"),
        (DATA + "features = phi9", ":4: features: 'phi9' is not a file"),
        (DATA + "seed = 1,", ":4: seed lacks a value"),
        (DATA + "seed = 1, 1", ":4: seed has the level '1' twice"),
        (DATA + "size = 0, 5", ":4: size: needs"),
        (DATA + "size = 101%", ":4: size: needs"),
        (DATA + "test = c", ":4: test is set twice"),
        (DATA + "[grid]", ":4: the section .grid. appears twice"),
        (DATA + "[learner]", ":4: unknown section"),
        (DATA + "[a x]\nseed = 1\n[b y]\nseed = 2", ":6: two axes set seed"),
        (DATA + "folds = 10", "set either"),
        (DATA + "labels = g", "set `head-rules` too"),
        ("", "nothing to learn from"),
        ("[grid]\ntrain = a\nfolds = 1", ":3: folds: needs a whole number from 2"),
        ("[grid]\ntrain = a\nfolds = 10\ntest-folds = 1-10", "names fold 10"),
        ("[grid]\ntrain = a\nfolds = 10\ntest-folds = 9-1", ":4: test-folds: needs"),
        (DATA + "[report]\nmetrics = las, f1", ":5: unknown metric 'f1'"),
        (DATA + "[report]\nalpha = 5%", ":5: alpha needs"),
        (DATA + "[report]\ncolumns = learner", ":5: unknown axis"),
        ("[grid]\ntrain = a\ntest = b, c\n[report]\ncompare = test", ":5: .* different words"),
    ],
)
def test_errors_name_their_line(plan, text, message):
    with pytest.raises(MaltError, match=message):
        plan(text)


def test_the_shipped_plans_have_the_cells_of_their_papers():
    assert {name: len(list(read_plan(name).cells())) for name in shipped_plans()} == {
        "hall-nivre-nilsson-2006": 3 * 5 * 2,
        "nivre-hall-2005": 5,
        "nivre-scholz-2004": 2 * 3,
        "samples": 6,
    }
