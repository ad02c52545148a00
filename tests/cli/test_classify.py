import pytest

from malt_ref.learners import NAMES

TRAIN = "DET\tNOUN\tADP\tLA\nADJ\tNOUN\tADP\tLA\nVERB\tDET\tNOUN\tSH\nVERB\tADJ\tNOUN\tSH\n" * 3


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "train").write_text(TRAIN)
    (tmp_path / "test").write_text("NUM\tNOUN\tADP\tLA\nVERB\tNUM\tNOUN\tRE\n")
    (tmp_path / "short").write_text("NUM\tNOUN\tADP\n")
    (tmp_path / "empty").write_text("\n")


@pytest.mark.parametrize("plain", [[], ["--plain"]])
@pytest.mark.parametrize("learner", NAMES)
def test_every_learner_prints_a_class_a_line(cli, learner, plain):
    outcome = cli("classify", "train", "test", "--learner", learner, *plain)
    assert outcome == (0, "LA\nSH\n", "1 of 2 right (50.00%)\n")


def test_an_explanation_follows_each_class(cli):
    out = cli("classify", "train", "test", "--explain", "--features", "phi1").out
    assert out.startswith("LA\nNeighbours\n")
    assert "\n\nSH\nNeighbours\n" in out
    assert "p(stack[0])  NUM" in out


def test_tables_need_no_test_file(cli):
    status, out, err = cli("classify", "train", "--weights", "--mvdm", "1")
    assert (status, err) == (0, "")
    assert out.startswith("Feature weights\n")
    assert "\nDET            3  1.0000  0.0000  0.0000\n" in out


def test_an_empty_test_file_has_no_answers(cli):
    assert cli("classify", "train", "empty") == (0, "", "0 of 0 right\n")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("train", "name a TEST file"),
        ("empty test", "empty: holds no instances"),
        ("train short", "short:1: found 3 columns, but the training data has 4"),
        ("train missing", "missing: cannot read"),
        ("- -", "only once"),
        ("train test --learner-options=-R1", "the option -R1"),
        ("train test --learner svm --weights", "use --learner knn"),
        ("train --mvdm 4", "no feature '4'; choose from 1, 2, 3"),
        ("train test --features phi5", "train: has 3 features, but phi5 has 14"),
    ],
)
def test_bad_usage_does_not_change_the_output_file(cli, tmp_path, words, message):
    (tmp_path / "out").write_text("old")
    status, _, err = cli("classify", *words.split(), "-o", "out")
    assert status == 2
    assert message in err
    assert (tmp_path / "out").read_text() == "old"
