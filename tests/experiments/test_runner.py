import json

import pytest

from malt_ref import formats, model
from malt_ref.evaluation import evaluate
from malt_ref.experiments.plan import read_plan
from malt_ref.experiments.runner import run_experiment
from malt_ref.support.errors import MaltError


@pytest.mark.parametrize("tags", ["gold", "predicted"])
def test_a_cell_scores_what_train_parse_and_eval_would(lab, cli, tags):
    [result] = lab.run(f"features = phi3\ntags = {tags}\npunct = exclude").results
    train, test = lab.sentences[:40], lab.sentences[40:]
    parser = model.train(train, system="arc-eager", learner="knn", features="phi3")
    by_hand = evaluate(test, parser.parse(test, retag=tags == "predicted"), punct="exclude")
    assert result.scores.as_json() == by_hand.as_json()
    assert (by_hand.ta == 100) == (tags == "gold")
    kept = [result.runs[0].folder / f"{side}.conllu" for side in ("gold", "parsed")]
    assert json.loads(cli("eval", *kept, "--punct", "exclude", "--json").out) == by_hand.as_json()


def test_the_papers_features_choose_their_system_as_in_train(lab):
    grid = lab.GRID.replace("system = arc-eager\nlearner = knn\n", "")
    [result] = lab.run("features = phi2", grid).results
    parser = model.train(lab.sentences[:40], features="phi2")
    assert parser.settings["system"] == "arc-eager"
    kept = result.runs[0].sentences("parsed")
    assert [tree.heads for tree in kept] == [t.heads for t in parser.parse(lab.sentences[40:])]


def test_folds_are_pooled(lab):
    grid = lab.GRID.replace("test = test.conllu", "folds = 3")
    [result] = lab.run("features = phi1", grid).results
    assert (lab.runs, result.scores.sentences) == (3, 40)
    assert result.mean("training_sentences") == pytest.approx(80 / 3)


def test_only_what_changed_is_run_again(lab):
    def runs(more="features = phi1, my.fspec"):
        assert not lab.run(more).failures
        return lab.runs

    (lab.folder / "my.fspec").write_text("p(stack[0])")
    assert runs() == 2
    (lab.folder / "train.conllu").touch()
    assert runs() == 0
    assert runs("features = phi1, my.fspec\npunct = include, exclude\nsubtypes = cut") == 0
    assert runs("features = phi1, phi2") == 1
    assert runs("features = phi1\nlearner-options = -k 1") == 1
    (lab.folder / "my.fspec").write_text("p(input[0])")
    assert runs() == 1
    for name in "train.conllu", "test.conllu":
        formats.write(lab.sentences[:9], lab.folder / name)
        assert runs() == 2


@pytest.mark.parametrize("name", ["run.json", "parsed.conllu", "gold.conllu"])
@pytest.mark.parametrize("damage", ["", "[]", "{}"])
def test_a_damaged_run_is_run_again(lab, name, damage):
    [result] = lab.run("features = phi1\nsize = 5").results
    before = lab.read("accuracy.csv")
    (result.runs[0].folder / name).write_text(damage)
    lab.run("features = phi1\nsize = 5")
    assert (lab.runs, lab.read("accuracy.csv")) == (1, before)


def test_failed_cells_do_not_stop_the_others(lab, cli):
    plan = lab.plan(
        "features = phi1\n[case options]\nlearner-options = -k none\n"
        "[case file]\ntrain = absent.conllu\n[case good]\n"
    )
    status, out, err = cli("experiment", plan, "-o", lab.out)
    assert status == 1 and "Traceback" not in err
    assert "needs a" in err and "absent.conllu: No such file" in out
    rows = [line.split(",") for line in lab.read("accuracy.csv").splitlines()[1:]]
    assert [(row[0], row[1]) for row in rows] == [("options", ""), ("file", ""), ("good", "17")]
    assert "1 finished before, 1 to do" in cli("experiment", plan, "-o", lab.out).err


def test_a_grid_in_which_nothing_works_is_bad_input(lab):
    with pytest.raises(MaltError, match="--treebanks"):
        lab.run("", "[grid]\ntrain = absent\nfolds = 2\n")


@pytest.mark.parametrize(
    "name", ["hall-nivre-nilsson-2006", "nivre-hall-2005", "nivre-scholz-2004"]
)
def test_the_papers_plans_run(lab, name):
    for language in "sv", "en", "zh", "da", "nl":
        for part in "train", "dev", "test":
            formats.write(lab.sentences[:2], lab.folder / f"{language}-{part}.conllu")
    (lab.folder / "en-gum-news.ptb").write_text("(S (NP-SBJ (NN It)) (VP (VBD ran)))\n" * 10)
    lab.runs = 0
    report = run_experiment(read_plan(name, lab.folder), lab.out, lab)
    assert lab.runs and not report.failures
