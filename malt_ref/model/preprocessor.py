"""What a model does before it parses: it cuts text into words, and fills their blank columns."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TypeVar

from malt_ref.formats import text
from malt_ref.graph import BLANK, Sentence
from malt_ref.learners.linear import Linear, packed
from malt_ref.model.columns import OTHER, swapped
from malt_ref.support import dispatcher
from malt_ref.support.errors import MaltError, Place
from malt_ref.support.stored import State
from malt_ref.text import hmm, rules
from malt_ref.text.evidence import Chooser
from malt_ref.text.lemmas import Lemmatiser
from malt_ref.text.multiwords import Multiwords
from malt_ref.text.tagger import Tagger
from malt_ref.text.tokeniser import LearntTokeniser
from malt_ref.text.tokens import tokens

T = TypeVar("T")

TAGGERS = ("perceptron", "hmm", "none")
ENOUGH_TOKENS = 7_000  # with fewer, the rules do about as well
RULES_FAIL = 0.9  # unless they find less than this share of the treebank's tokens
FEWEST_TOKENS = 300  # even then
SPACING = 0.01  # a treebank records its spacing if this share of its tokens has no space after


def learn(trees: list[Sentence], tagger: str, seed: int, code: str | None) -> dict[str, State]:
    """The parts of a model file. This may run in a worker, so it is told which `code` to use."""
    parts: dict[str, State] = {"tagger": {}, "tokeniser": {}}
    if tagger == "none":
        return parts
    with dispatcher.requesting(code):
        parts["tokeniser"]["multiwords"] = Multiwords.train(trees)._asdict()
        if tagger == "perceptron" and _worth_learning(trees):
            parts["tokeniser"]["learnt"] = _state(LearntTokeniser.train(trees, seed))
        if any(tag != BLANK for tree in trees for tag in tree.tags):
            if tagger == "hmm":
                parts["tagger"] = hmm.Tagger.train(trees, trees[0].tag_column).state()
            else:
                parts["tagger"] = _state(Tagger.train(trees, seed))
    return parts


class Preprocessor:
    """Most input needs neither part, so each is unpacked when it is first used."""

    def __init__(
        self, parts: Mapping[str, State], tag_column: str, place: Place | None = None
    ) -> None:
        self.parts, self.tag_column, self.place = parts, tag_column, place
        self.code = dispatcher.current().code

    def state(self) -> dict[str, State]:
        return {name: self.parts.get(name, {}) for name in ("tagger", "tokeniser")}

    def __getstate__(self) -> dict[str, object]:
        """Neither a tagger's caches nor the file that it comes from can go to a worker."""
        fields = {name: vars(self)[name] for name in ("tag_column", "place", "code")}
        return fields | {"parts": self.state()}

    @cached_property
    def tokeniser(self) -> text.Tokeniser:
        return self._unpacked("tokeniser", _tokeniser)

    @cached_property
    def tagger(self) -> Tagger | hmm.Tagger | None:
        return self._unpacked("tagger", _tagger)

    def tagged(
        self, sentences: list[Sentence], kept: list[set[str]], retag: bool
    ) -> list[Sentence]:
        """A sentence's `tag_column` names the column for the tags that the parser reads."""
        if isinstance(self.tagger, hmm.Tagger):
            return [_by_hmm(self.tagger, sentence, retag) for sentence in sentences]
        if self.tagger is None:
            return sentences
        if retag:
            sentences, kept = list(map(_untagged, sentences)), [k - {*OTHER} for k in kept]
        crossed = [sentence.tag_column != self.tag_column for sentence in sentences]
        sentences = [swapped(s) if swap else s for s, swap in zip(sentences, crossed)]
        kept = [{OTHER.get(c, c) for c in k} if swap else k for k, swap in zip(kept, crossed)]
        filled = dispatcher.map_method(self.tagger, "filled", sentences, kept)
        # The Malt formats have one column for tags, so which of ours it became is an accident.
        return [
            swapped(s) if swap and s.format not in ("tab", "xml") else s
            for s, swap in zip(filled, crossed)
        ]

    def _unpacked(self, name: str, restore: Callable[[State], T]) -> T:
        try:
            with dispatcher.requesting(self.code):
                return restore(self.parts.get(name, {}))
        except (LookupError, TypeError, ValueError, AttributeError):
            cause = f"this model's {name} is damaged; copy it again, or train it again"
            raise MaltError(cause, self.place) from None


def _worth_learning(trees: Sequence[Sentence]) -> bool:
    every = [token for tree in trees for token in tokens(tree)]
    joined = sum(not token.space_after for token in every)
    if len(every) < FEWEST_TOKENS or joined < SPACING * len(every):
        return False
    if len(every) >= ENOUGH_TOKENS:
        return True
    line = "".join(token.form + " " * token.space_after for token in every)
    found = Counter(line[a:b] for spans in rules.sentences(line) for a, b in spans)
    return (found & Counter(token.form for token in every)).total() < RULES_FAIL * len(every)


def _by_hmm(tagger: hmm.Tagger, sentence: Sentence, retag: bool) -> Sentence:
    guesses = tagger.tag(word.form for word in sentence)
    tags = [x if retag or t == BLANK else t for t, x in zip(sentence.tags[1:], guesses)]
    words = (w._replace(**{sentence.tag_column: t}) for w, t in zip(sentence, tags))  # type: ignore[arg-type]
    return replace(sentence, words=tuple(words))


def _untagged(sentence: Sentence) -> Sentence:
    return replace(sentence, words=tuple(w._replace(upos=BLANK, xpos=BLANK) for w in sentence))


def _state(part: Tagger | LearntTokeniser) -> State:
    def stored(value: object) -> object:
        if isinstance(value, Linear):
            return packed.state(value)
        return value._asdict() if isinstance(value, Lemmatiser) else value

    saved = {name: stored(value) for name, value in vars(part).items()}
    if isinstance(part, Tagger):
        saved["details"] = {tag: stored(details) for tag, details in part.details.items()}
    return saved


def _chooser(saved: State) -> Chooser:
    return dispatcher.fast_or_plain(packed.restore)(saved)


def _tagger(saved: State) -> Tagger | hmm.Tagger | None:
    if "details" not in saved:
        return hmm.Tagger.restore(saved) if saved else None
    details = {tag: _chooser(weights) for tag, weights in saved["details"].items()}
    tags, lemmas = _chooser(saved["tags"]), Lemmatiser(**saved["lemmas"])
    return dispatcher.fast_or_plain(Tagger)(
        saved["column"], saved["lexicon"], tags, details, lemmas
    )


def _tokeniser(saved: State) -> text.Tokeniser:
    if not saved:
        return text.RULES
    multiwords = Multiwords(**saved["multiwords"])
    if not (learnt := saved.get("learnt")):
        return text.Tokeniser(multiwords.by_rules, multiwords.words)
    choosers = {name: _chooser(learnt[name]) for name in ("tokens", "sentences")}
    return text.Tokeniser(
        dispatcher.fast_or_plain(LearntTokeniser)(**learnt | choosers).cut,
        multiwords.words,
        wraps=True,
    )
