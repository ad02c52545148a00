"""A blend of five beside the default parser, and the cost and the quality of their confidences."""

from __future__ import annotations

import json
from collections.abc import Iterator
from functools import partial

from benchmarks.harness import Bench, Row, alternately, compared, turns
from malt_ref import formats
from malt_ref.text.tokens import text_of

PEER = "the default parser"
LANGUAGES = {"sv": "Swedish", "zh": "Chinese", "en": "English", "tr": "Turkish", "vi": "Vietnamese"}
WITH_TAGGER = "en", "tr", "vi"
MODELS = "blend.malt", "one.malt"


def run(bench: Bench) -> Iterator[Row]:
    for code, language in LANGUAGES.items():
        train = "train", bench.treebank(f"{code}-train"), "--dev", bench.treebank(f"{code}-dev")
        train += () if code in WITH_TAGGER else ("--tagger", "none")
        runs = turns(
            partial(bench.ours, *train, "--blend", 5, "-o", "blend.malt"),
            partial(bench.ours, *train, "-o", "one.malt"),
            count=1,
        )
        note = f"the model has {bench.megabytes('blend.malt'):.1f} MB"
        yield compared(f"{language}: training", PEER, *runs)._replace(note=note)

        gold = bench.treebank(f"{code}-test")
        if code in ("sv", "zh", "en"):
            yield parsing(bench, f"{language}: parsing the test set", gold, gold)
        if code in WITH_TAGGER:
            text = " ".join(map(text_of, formats.stream(gold)))
            (bench.work / "raw.txt").write_text(text, encoding="utf-8")
            yield parsing(bench, f"{language}: parsing raw text", "raw.txt", gold)
        if code in ("sv", "en"):
            yield confidence(bench, f"{language}: `--confidence`, one parser", "one.malt", gold)
            yield confidence(bench, f"{language}: `--confidence`, the blend", "blend.malt", gold)
        if code == "sv":
            yield from streaming(bench)
            bench.ours(*train[:2], "--tagger", "none", "--calibrate", "-o", "held.malt")
            work = "Swedish: `--confidence`, one parser trained with `--calibrate`"
            yield confidence(bench, work, "held.malt", gold)


def parsing(bench: Bench, work: str, source: object, gold: object) -> Row:
    programs = (partial(bench.ours, "parse", m, source, "-o", f"{m}.conllu") for m in MODELS)
    row = alternately(work, PEER, *programs)
    las = (bench.las(gold, f"{model}.conllu") for model in MODELS)
    return row._replace(note="LAS {:.2f} against {:.2f}".format(*las))


def confidence(bench: Bench, work: str, model: str, gold: object) -> Row:
    parse = partial(bench.ours, "parse", model, gold, "-o")
    row = alternately(
        work, "no flag", partial(parse, "with.conllu", "--confidence"), partial(parse, "without")
    )
    bench.ours("eval", gold, "with.conllu", "--by", "confidence", "--json", output="scores.json")
    scores = json.loads((bench.work / "scores.json").read_text())
    note = f"AUC {scores['auc']:.3f}, calibration error {scores['calibration_error']:.3f}"
    same = bench.las("without", "with.conllu") == 100
    return row._replace(note=note if same else "THE TREES DIFFER")


def streaming(bench: Bench) -> Iterator[Row]:
    treebank = bench.treebank("sv-train")
    (bench.work / "long").write_bytes(treebank.read_bytes() * 2)
    parse = partial(bench.ours, "parse", "-o", "out")
    twice, once, single = turns(
        partial(parse, "blend.malt", "long"),
        partial(parse, "blend.malt", treebank),
        partial(parse, "one.malt", treebank),
        count=1,
    )
    yield compared("Swedish: parsing the training set", PEER, once, single)
    yield compared("Swedish: parsing two copies of it", "the blend on one copy", twice, once)
