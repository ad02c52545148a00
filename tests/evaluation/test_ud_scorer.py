"""Our scores beside those of the official scorer, on real parses written by `parse`."""

import json
from itertools import islice

import pytest

from malt_ref import formats, model
from malt_ref.support.resources import sample

udeval = pytest.importorskip("udtools.udeval")


def official(gold, parsed):
    with open(gold, encoding="utf-8") as a, open(parsed, encoding="utf-8") as b:
        return udeval.evaluate(
            udeval.load_conllu(a, "gold", {}), udeval.load_conllu(b, "parse", {})
        )


def agree(cli, folder, train, test):
    gold, parsed, saved = folder / "gold.conllu", folder / "parsed.conllu", folder / "m.malt"
    formats.write(test, gold)
    model.train(train, system="arc-eager", features="phi2", learner="knn").save(saved)
    assert cli("parse", saved, gold, "--retag", "-o", parsed).status == 0
    ours = json.loads(cli("eval", gold, parsed, "--subtypes", "cut", "--json").out)
    theirs = official(gold, parsed)
    for key, name in ("uas", "UAS"), ("las", "LAS"), ("ta", "UPOS"):
        assert 30 < ours[key] < 100
        assert ours[key] == pytest.approx(100 * theirs[name].f1, abs=1e-9)
    return saved


def test_on_the_samples_and_on_plain_text(cli, tmp_path):
    train, test = (formats.read(sample(f"en-{part}.conllu")) for part in ("train", "test"))
    saved, out = agree(cli, tmp_path, train, test), tmp_path / "text.conllu"
    assert cli("parse", saved, "--text", "It isn't raining. Go (now)!", "-o", out).status == 0
    assert official(out, out)["Words"].gold_total == 10


@pytest.mark.parametrize("language", ["en", "sv"])
def test_on_real_treebanks(cli, tmp_path, treebanks, language):
    train, test = (formats.stream(treebanks / f"{language}-{p}.conllu") for p in ("dev", "test"))
    agree(cli, tmp_path, list(islice(train, 150)), list(islice(test, 150)))
