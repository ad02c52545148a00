"""What the tagger and the tokeniser cost, and the scores from bare words and from raw text."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from benchmarks.harness import Bench, Row, alternately
from malt_ref import formats
from malt_ref.graph import Sentence, Word
from malt_ref.text.tokens import text_of

PEER = "tagged words"
SPACED = {"en": "English", "tr": "Turkish", "vi": "Vietnamese"}
UNSPACED = {"sv": "Swedish", "zh": "Chinese"}  # these treebanks do not record their text


def run(bench: Bench) -> Iterator[Row]:
    for code, language in (SPACED | UNSPACED).items():
        train, gold = bench.treebank(f"{code}-train"), bench.treebank(f"{code}-test")
        training = bench.ours("train", train, "-o", "model")
        cost = f"training takes {training.seconds:.0f} s and {training.megabytes:.0f} MB"
        parse = partial(bench.ours, "parse", "model", "-o", "out")
        tagged = partial(bench.ours, "parse", "model", gold, "-o", "tagged")

        trees = formats.read(gold)
        formats.write(
            (Sentence(tuple(Word(w.form) for w in s)) for s in trees), bench.work / "bare"
        )
        row = alternately(f"{language}: bare words", PEER, partial(parse, "bare"), tagged)
        scores = bench.scores(gold, "out")
        yield row._replace(note=f"UPOS {scores['ta']:.1f}, LAS {scores['las']:.1f}; {cost}")
        if code not in SPACED:
            continue

        line = " ".join(map(text_of, trees))
        (bench.work / "text").write_text(line, encoding="utf-8")
        row = alternately(f"{language}: raw text", PEER, partial(parse, "text"), tagged)
        note = "words {words:.1f}, sentences {sentences:.1f}, UPOS {upos:.1f}, LAS {las:.1f}"
        yield row._replace(note=note.format(**bench.scores(gold, "out")["f1"]))
        if code == "en":
            (bench.work / "long").write_text(" ".join([line] * 10), encoding="utf-8")
            work = f"{language}: that text ten times"
            yield alternately(work, "once", partial(parse, "long"), partial(parse, "text"))
            for name, repeated in ("dashes", "-"), ("combining marks", "\u0301\u0323"):
                for file, length in ("run", 40_000), ("long", 400_000):
                    run = repeated * (length // len(repeated))
                    (bench.work / file).write_text(f"Go a{run} now.", encoding="utf-8")
                work = f"{language}: 400,000 {name} in a row"
                yield alternately(work, "40,000", partial(parse, "long"), partial(parse, "run"))
