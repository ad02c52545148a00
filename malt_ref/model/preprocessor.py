"""The steps before parsing: tokenise plain text, and fill in blank columns with a tagger."""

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
from malt_ref.text.evidence import TextClassifier
from malt_ref.text.lemmas import Lemmatiser
from malt_ref.text.multiwords import Multiwords
from malt_ref.text.normal import NORMAL, Normaliser
from malt_ref.text.tagger import Tagger
from malt_ref.text.tokeniser import LearntTokeniser
from malt_ref.text.tokens import tokens

T = TypeVar("T")

TAGGERS = ("perceptron", "hmm", "none")

# These decide whether a tokeniser is learnt from the treebank, or the built-in rules are used.
ENOUGH_TOKENS = 7_000  # on a smaller treebank, the rules usually do about as well
RULES_FAIL = 0.9  # but learn on a smaller one if the rules find less than this share of its tokens
FEWEST_TOKENS = 300  # never learn from fewer tokens than this
SPACING = 0.01  # a treebank records its spacing if this share of its tokens has no space after


def learn(trees: list[Sentence], tagger: str, seed: int, code: str | None) -> dict[str, State]:
    """Train a tagger and a tokeniser, and return them as the two parts of a model file.

    `tagger` is one of `TAGGERS`. `code` asks for the plain or the fast versions. It is an argument
    because this function may run in a worker process, which does not have that setting.
    """
    parts: dict[str, State] = {"tagger": {}, "tokeniser": {}}
    if tagger == "none":
        return parts
    with dispatcher.requesting(code):
        parts["tokeniser"]["multiwords"] = Multiwords.train(trees)._asdict()
        if tagger == "perceptron" and _should_learn_tokeniser(trees):
            parts["tokeniser"]["learnt"] = _state(LearntTokeniser.train(trees, seed))
        if any(tag != BLANK for tree in trees for tag in tree.tags):
            if tagger == "hmm":
                parts["tagger"] = hmm.Tagger.train(trees, trees[0].tag_column).state()
            else:
                parts["tagger"] = _state(Tagger.train(trees, seed))
    return parts


class Preprocessor:
    """A model's normaliser, tokeniser and tagger.

    The last two are built from their saved data in `parts` only if some input needs them.
    `place` is the model file, for error messages. With no `normaliser`, words are looked up exactly
    as they are written, as in MaltParser.
    """

    def __init__(
        self,
        parts: Mapping[str, State],
        tag_column: str,
        place: Place | None = None,
        normaliser: Normaliser | None = None,
    ) -> None:
        self.parts, self.tag_column, self.place = parts, tag_column, place
        self.normaliser, self.code = normaliser, dispatcher.current().code

    def state(self) -> dict[str, State]:
        """Return the saved data of the tagger and the tokeniser, as parts of a model file."""
        return {name: self.parts.get(name, {}) for name in ("tagger", "tokeniser")}

    def __getstate__(self) -> dict[str, object]:
        """Return the plain data to send to a worker process.

        A tagger's caches and the model file's unread parts cannot be sent as they are.
        """
        fields = {name: vars(self)[name] for name in ("tag_column", "place", "normaliser", "code")}
        return fields | {"parts": self.state()}

    @cached_property
    def tokeniser(self) -> text.Tokeniser:
        return self._unpacked("tokeniser", _tokeniser)._replace(
            normaliser=self.normaliser or NORMAL
        )

    @cached_property
    def tagger(self) -> Tagger | hmm.Tagger | None:
        return self._unpacked("tagger", _tagger)

    def normalised(self, sentence: Sentence) -> Sentence:
        """Return the sentence with its words in the form that the model looks up."""
        return self.normaliser.sentence(sentence) if self.normaliser else sentence

    def tagged(
        self, sentences: list[Sentence], kept: list[set[str]], retag: bool
    ) -> list[Sentence]:
        """Return the sentences with their blank tags, lemmas and morphology filled in.

        The HMM tagger fills in only tags. `kept` gives, for each sentence, the columns that must
        stay as they are. With `retag`, existing tags are replaced. Each sentence's `tag_column`
        must name the column from which the parser reads tags.
        """
        if isinstance(self.tagger, hmm.Tagger):
            return [_by_hmm(self.tagger, sentence, retag) for sentence in sentences]
        if self.tagger is None:
            return sentences
        if retag:
            sentences, kept = list(map(_untagged, sentences)), [k - {*OTHER} for k in kept]
        other_column = [sentence.tag_column != self.tag_column for sentence in sentences]
        sentences = [swapped(s) if swap else s for s, swap in zip(sentences, other_column)]
        kept = [{OTHER.get(c, c) for c in k} if swap else k for k, swap in zip(kept, other_column)]
        filled = dispatcher.map_method(self.tagger, "filled", sentences, kept)
        # Swap the columns back, except for Malt-TAB and Malt-XML, which have only one tag column.
        return [
            swapped(s) if swap and s.format not in ("tab", "xml") else s
            for s, swap in zip(filled, other_column)
        ]

    def _unpacked(self, name: str, restore: Callable[[State], T]) -> T:
        """Build the "tagger" or "tokeniser" from its saved data, or report a damaged model."""
        try:
            with dispatcher.requesting(self.code):
                return restore(self.parts.get(name, {}))
        except (LookupError, TypeError, ValueError, AttributeError):
            cause = f"this model's {name} is damaged; copy it again, or train it again"
            raise MaltError(cause, self.place) from None


def _should_learn_tokeniser(trees: Sequence[Sentence]) -> bool:
    """Return whether a tokeniser trained on these trees is likely to beat the built-in rules."""
    every = [token for tree in trees for token in tokens(tree)]
    joined = sum(not token.space_after for token in every)
    if len(every) < FEWEST_TOKENS or joined < SPACING * len(every):
        return False
    if len(every) >= ENOUGH_TOKENS:
        return True
    line = "".join(token.text for token in every)
    found = Counter(line[a:b] for spans in rules.sentences(line) for a, b in spans)
    return (found & Counter(token.form for token in every)).total() < RULES_FAIL * len(every)


def _by_hmm(tagger: hmm.Tagger, sentence: Sentence, retag: bool) -> Sentence:
    """Return the sentence with HMM tags for its untagged words, or for all words if `retag`."""
    guesses = tagger.tag(word.form for word in sentence)
    tags = [x if retag or t == BLANK else t for t, x in zip(sentence.tags[1:], guesses)]
    words = (w._replace(**{sentence.tag_column: t}) for w, t in zip(sentence, tags))  # type: ignore[arg-type]
    return replace(sentence, words=tuple(words))


def _untagged(sentence: Sentence) -> Sentence:
    return replace(sentence, words=tuple(w._replace(upos=BLANK, xpos=BLANK) for w in sentence))


def _state(part: Tagger | LearntTokeniser) -> State:
    """Convert a trained tagger or tokeniser to plain data for the model file."""

    def stored(value: object) -> object:
        if isinstance(value, Linear):
            return packed.state(value)
        return value._asdict() if isinstance(value, Lemmatiser) else value

    saved = {name: stored(value) for name, value in vars(part).items()}
    if isinstance(part, Tagger):
        saved["details"] = {tag: stored(details) for tag, details in part.details.items()}
    return saved


def _chooser(saved: State) -> TextClassifier:
    """Rebuild one classifier of a tagger or a tokeniser from its saved weights."""
    return dispatcher.fast_or_plain(packed.restore)(saved)


def _tagger(saved: State) -> Tagger | hmm.Tagger | None:
    """Rebuild a tagger from its saved data. Return None if the model has no tagger."""
    if "details" not in saved:
        return hmm.Tagger.restore(saved) if saved else None
    details = {tag: _chooser(weights) for tag, weights in saved["details"].items()}
    tags, lemmas = _chooser(saved["tags"]), Lemmatiser(**saved["lemmas"])
    return dispatcher.fast_or_plain(Tagger)(
        saved["column"], saved["lexicon"], tags, details, lemmas
    )


def _tokeniser(saved: State) -> text.Tokeniser:
    """Rebuild a tokeniser from its saved data. If none was learnt, it uses the built-in rules."""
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
