"""One run: learn a parser, parse the test sentences, and time both.

A job carries all its data and gives all its results back, so a worker needs no shared disk.
"""

import time
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from malt_ref import formats, model
from malt_ref.experiments.settings import TRAINING
from malt_ref.features import get_features
from malt_ref.graph import Sentence, Word
from malt_ref.support import dispatcher


class Outcome(NamedTuple):
    gold: str  # as the text of a file, like the parse
    parsed: str
    facts: dict[str, Any]
    notes: tuple[str, ...] = ()  # on why it was slow


class Job:
    def __init__(
        self,
        settings: Mapping[str, Any],
        train: list[Sentence],
        test: list[Sentence],
        code: str | None = None,
    ) -> None:
        self.train, self.test, self.code = train, test, code
        self.gold_tags = settings.get("tags", "gold") == "gold"
        self.options = {k.replace("-", "_"): v for k, v in settings.items() if k in TRAINING}
        if self.gold_tags:  # the time to learn a better tagger would be spent on nothing
            self.options.setdefault("tagger", "hmm")
        # Only this machine has a file. A name stays one, since the default system depends on it.
        if isinstance(self.options.get("features"), Path):
            self.options["features"] = get_features(self.options["features"])

    def __call__(self) -> Outcome:
        given = self.test if self.gold_tags else list(map(_bare, self.test))
        # The CPU time of this thread alone: other runs may share the machine, or the process.
        start = time.thread_time()
        with dispatcher.requesting(self.code, quiet=True) as request:
            parser = model.train(self.train, **self.options)
        learnt = time.thread_time()
        parsed = parser.parse(given)
        facts = {
            "learning": learnt - start,
            "parsing": time.thread_time() - learnt,
            "training_sentences": len(self.train),
            "format": formats.format_of(self.test[0]),
            "tag_column": self.test[0].tag_column,
        }
        return Outcome(formats.to_text(self.test), formats.to_text(parsed), facts, (*request.said,))


def _bare(sentence: Sentence) -> Sentence:
    """The words alone, since a gold lemma or morphology would give the gold tag away."""
    return replace(sentence, words=tuple(Word(word.form, misc=word.misc) for word in sentence))
