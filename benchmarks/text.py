"""What the tagger and the tokeniser cost, and the scores from bare words and from raw text."""

from __future__ import annotations

from collections.abc import Iterator

from benchmarks.harness import Bench, Row
from malt_ref import formats
from malt_ref.formats.tokens import text_of
from malt_ref.graph import Sentence, Word

SPACED = {"en": "English", "tr": "Turkish", "vi": "Vietnamese"}
UNSPACED = {"sv": "Swedish", "zh": "Chinese"}  # these treebanks do not record their text


def run(bench: Bench) -> Iterator[Row]:
    for code, language in (SPACED | UNSPACED).items():
        train, gold = bench.treebank(f"{code}-train"), bench.treebank(f"{code}-test")
        whole = bench.ours("train", train, "-o", "model")
        if code in SPACED:
            alone = bench.ours("train", train, "-o", "alone", "--tagger", "none")
            size = f"the model has {(bench.work / 'model').stat().st_size / 1e6:.1f} MB"
            yield Row(f"{language}: training", "`--tagger none`", whole, alone, size)

        trees = formats.read(gold)
        formats.write(
            (Sentence(tuple(Word(w.form) for w in s)) for s in trees), bench.work / "bare"
        )
        tagged = bench.ours("parse", "model", gold, "-o", "out")
        bare = bench.ours("parse", "model", "bare", "-o", "out")
        scores = bench.scores(gold, "out")
        note = f"UPOS {scores['ta']:.1f}, LAS {scores['las']:.1f}"
        yield Row(f"{language}: bare words", "tagged words", bare, tagged, note)
        if code not in SPACED:
            continue

        line = " ".join(map(text_of, trees))
        (bench.work / "text").write_text(line, encoding="utf-8")
        raw = bench.ours("parse", "model", "text", "-o", "out")
        f1 = bench.scores(gold, "out")["f1"]
        note = "words {words:.1f}, sentences {sentences:.1f}, UPOS {upos:.1f}, LAS {las:.1f}"
        yield Row(f"{language}: raw text", "tagged words", raw, tagged, note.format(**f1))
        if code == "en":
            (bench.work / "text").write_text(" ".join([line] * 10), encoding="utf-8")
            tenfold = bench.ours("parse", "model", "text", "-o", "out")
            growth = f"{tenfold.megabytes / raw.megabytes:.2f} of the memory"
            yield Row(f"{language}: that text ten times", "once", tenfold, raw, growth)
