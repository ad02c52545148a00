"""Carry out one run of an experiment: train a parser, parse the test sentences, and time both.

A job contains all its data and returns all its results, so a worker needs no shared disk.
"""

import time
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from malt_ref import formats, model
from malt_ref.experiments import choices
from malt_ref.experiments.own_parts import OwnPart
from malt_ref.experiments.settings import TRAINING
from malt_ref.features import get_features
from malt_ref.graph import Sentence
from malt_ref.model.columns import unannotated
from malt_ref.support import dispatcher


class Outcome(NamedTuple):
    """What one run returns: the gold and the parsed test sentences, and facts such as its times."""

    gold: str  # `gold` and `parsed` are each the text of a treebank file
    parsed: str
    facts: dict[str, Any]
    notes: tuple[str, ...] = ()  # messages that explain why the run was slow


class Job:
    """One run, ready to send to a worker. Calling it trains a parser and parses the test set.

    `code` says whether to use the plain or the fast versions, as in `dispatcher.requesting`.
    """

    def __init__(
        self,
        settings: Mapping[str, Any],
        train: list[Sentence],
        test: list[Sentence],
        code: str | None = None,
    ) -> None:
        self.train, self.test, self.code = train, test, code
        self.gold_tags = settings.get("tags", "gold") == "gold"
        self.options: dict[str, Any] = {
            name.replace("-", "_"): value.value if isinstance(value, OwnPart) else value
            for name, value in settings.items()
            if name in TRAINING
        }
        if self.gold_tags:  # the tagger will not be used, so choose one that trains quickly
            self.options.setdefault("tagger", "hmm")
        # Read a feature file now, because a remote worker cannot open it.
        if isinstance(self.options.get("features"), Path):
            self.options["features"] = get_features(self.options["features"])

    def __call__(self) -> Outcome:
        given = self.test if self.gold_tags else list(map(unannotated, self.test))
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
            "used": choices.used_by(parser, self.gold_tags),
        }
        return Outcome(
            formats.to_text(self.test), formats.to_text(parsed), facts, (*request.notes,)
        )
