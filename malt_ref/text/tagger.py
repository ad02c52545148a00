"""A perceptron tagger (Collins 2002) that predicts tags, morphological features and lemmas.

It goes over a sentence twice, greedily and from left to right. First it chooses each word's part of
speech. Then, using the tags on both sides, it chooses the word's *details*: its XPOS tag and its
morphological features together, as one of the combinations that were seen with that part of speech.
`lemmas` predicts the lemma.

>>> from malt_ref.graph import Word
>>> def tagged(line):
...     return Sentence(Word(w, w.rstrip("s"), t) for w, t in (x.split("/") for x in line.split()))
>>> tagger = Tagger.train([tagged("the/D dogs/N bark/V"), tagged("cats/N purr/V")] * 5)
>>> [(w.lemma, w.upos) for w in tagger.filled(Sentence(map(Word, ["the", "owls", "hoot"])))]
[('the', 'D'), ('owl', 'N'), ('hoot', 'V')]
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from malt_ref.graph import BLANK, Sentence, Word
from malt_ref.learners.base import Instance
from malt_ref.learners.linear.perceptron import Perceptron
from malt_ref.text.evidence import EDGE, TextClassifier, held_out, learnt, shape
from malt_ref.text.lemmas import Lemmatiser

# These were chosen on the English, Swedish, Turkish and Chinese development sets.
TAGS = Perceptron(epochs=6, margin=80, prune_below=10)
DETAILS = Perceptron(epochs=4, margin=30, prune_below=10)
UNKNOWN = "?"
RARELY = 0.02  # a tag with a smaller share of a word's occurrences is left out of the lexicon
MOST_DETAILS = 250  # for one part of speech; more would cost much memory, and seldom be right

Lexicon = dict[str, str]  # each lower-case word's ambiguity class: its possible tags, joined by |


class Words:
    """A sentence prepared for the tagger's features: its forms, shapes and possible tags.

    Each list is padded with two entries at either end. `places` holds the indices of the real
    words.
    """

    def __init__(self, sentence: Sentence, lexicon: Lexicon) -> None:
        self.form = [EDGE, EDGE, *(word.form for word in sentence), EDGE, EDGE]
        self.lower = [form.lower() for form in self.form]
        self.shape = list(map(shape, self.form))
        self.may_be = [lexicon.get(word, UNKNOWN) for word in self.lower]  # the ambiguity class
        self.places = range(2, len(sentence) + 2)

    def for_tag(self, i: int, t: list[str]) -> Instance:
        """Return the features for choosing the tag of word i. `t` holds the tags before it."""
        w, s, a = self.lower, self.shape, self.may_be
        word = w[i]
        return (
            *(self.form[i], word, s[i], a[i], f"{s[i]} {a[i]} {i == 2}"),
            *(word[-1:], word[-2:], word[-3:], word[-4:], word[-5:]),
            *(word[:1], word[:2], word[:3], word[:4], f"{s[i]} {word[-2:]}"),
            *(w[i - 2], w[i - 1], w[i + 1], w[i + 2], w[i - 1][-3:], w[i + 1][-3:], w[i + 1][-1:]),
            *(f"{w[i - 1]} {word}", f"{word} {w[i + 1]}", f"{s[i - 1]} {s[i]} {s[i + 1]}"),
            *(t[i - 1], f"{t[i - 2]} {t[i - 1]}", f"{t[i - 1]} {word}", f"{t[i - 1]} {a[i]}"),
            *(a[i + 1], a[i + 2], f"{a[i + 1]} {a[i + 2]}", f"{a[i]} {a[i + 1]}"),
            *(f"{word} {a[i + 1]}", f"{t[i - 1]} {a[i + 1]}", f"{t[i - 1]} {word[-2:]}"),
            *(f"{w[i - 1]} {a[i]}", f"{a[i]} {w[i + 1]}", f"{t[i - 1]} {a[i]} {a[i + 1]}"),
            *(f"{len(word)} {s[i]}", f"{w[i - 1]} {w[i + 1]}", f"{a[i]} {word[-2:]}"),
        )

    def for_details(self, i: int, t: list[str], d: list[str]) -> Instance:
        """Return the features for choosing the details (XPOS and FEATS) of word i.

        `t` holds the tags of all the words, and `d` the details of the words before i.
        """
        w, word = self.lower, self.lower[i]
        verb = next((k for k in range(i - 1, max(i - 9, 1), -1) if t[k] in ("VERB", "AUX")), 0)
        return (
            *(word, self.shape[i], word[:1], word[:3]),
            *(word[-1:], word[-2:], word[-3:], word[-4:], word[-5:], word[-6:]),
            *(w[i - 2], w[i - 1], w[i + 1], w[i + 1][-2:], f"{w[i - 1]} {word}", w[verb]),
            *(t[i + 1], f"{t[i + 1]} {t[i + 2]}", f"{t[i - 2]} {t[i - 1]}", d[i - 1], d[i - 2]),
            *(f"{word} {t[i + 1]}", f"{word} {t[i - 1]}", f"{d[i - 1]} {word[-2:]}"),
        )


@dataclass(repr=False)
class Tagger:
    """Predicts each word's part of speech, XPOS tag, morphological features and lemma."""

    column: str  # of the part of speech: "upos", unless the treebank has only "xpos"
    lexicon: Lexicon
    tags: TextClassifier
    details: dict[str, TextClassifier]  # by part of speech
    lemmas: Lemmatiser

    @classmethod
    def train(cls, trees: Sequence[Sentence], seed: int = 1) -> Tagger:
        """Train a tagger on the trees.

        It has a classifier for the part of speech, a lemmatiser, and for each part of speech a
        classifier that chooses XPOS and FEATS.
        """
        column = "upos" if any(word.upos != BLANK for tree in trees for word in tree) else "xpos"
        trees = [replace(tree, tag_column=column) for tree in trees]
        tags = learnt(_tag_examples(trees), replace(TAGS, seed=seed))
        seen = [(tree, Words(tree, {})) for tree in trees]
        details: dict[str, TextClassifier] = {
            tag: learnt(_detail_examples(seen, tag), replace(DETAILS, seed=seed))
            for tag in tags.classes
        }
        return cls(column, _lexicon(trees), tags, details, Lemmatiser.train(trees))

    def filled(self, sentence: Sentence, kept: Iterable[str] = ()) -> Sentence:
        """Return the sentence with its blank tags, morphological features and lemmas predicted.

        The columns that are named in `kept` are not filled in. Tags that a word already has are not
        changed, and the predictions agree with them where possible.
        """
        words, t, d = Words(sentence, self.lexicon), [EDGE, EDGE], [EDGE, EDGE]
        for i, word in zip(words.places, sentence):
            given = getattr(word, self.column)
            t.append(given if given != BLANK else self._tag(words.for_tag(i, t), word))
        t += [EDGE, EDGE]
        found = []
        for i, word in zip(words.places, sentence):
            d.append(self._details(words.for_details(i, t, d), t[i], word))
            xpos, feats = d[i].split("\t")
            lemma = self.lemmas.lemma(word.form, t[i])
            guesses = {"lemma": lemma, "xpos": xpos, "feats": feats, self.column: t[i]}
            new = {c: x for c, x in guesses.items() if getattr(word, c) == BLANK and c not in kept}
            found.append(word._replace(**new))  # type: ignore[arg-type]
        return replace(sentence, words=tuple(found))

    def _tag(self, instance: Instance, word: Word) -> str:
        """Predict a word's part of speech from its features, `instance`.

        If the word has an XPOS already, prefer the tags that were seen with that XPOS in training.
        """
        if word.xpos == BLANK:
            return self.tags.best(instance)[0]
        suited = [tag for tag, details in self.details.items() if _agreeing(details, word)]
        return _best(self.tags, instance, suited)

    def _details(self, instance: Instance, tag: str, word: Word) -> str:
        """Predict a word's XPOS and FEATS, joined by a tab, given its part of speech `tag`."""
        if tag not in self.details:
            return _details_of(word)
        if word.xpos == BLANK:
            return self.details[tag].best(instance)[0]
        return _best(self.details[tag], instance, _agreeing(self.details[tag], word))


def _details_of(word: Word) -> str:
    return f"{word.xpos}\t{word.feats}"


def _agreeing(details: TextClassifier, word: Word) -> list[str]:
    """Return the XPOS and FEATS pairs that `details` can predict and that have the word's XPOS."""
    return [name for name in details.classes if name.startswith(f"{word.xpos}\t")]


def _best(chooser: TextClassifier, instance: Instance, among: list[str]) -> str:
    """Return the highest-scoring class in `among`, or of all the classes if `among` is empty."""
    return max(among or chooser.classes, key=chooser.sums(instance).__getitem__)


def _lexicon(trees: Sequence[Sentence]) -> Lexicon:
    """Return the tags that each lower-case word has in the trees, leaving out its rare tags."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for tree in trees:
        for word, tag in zip(tree, tree.tags[1:]):
            counts[word.form.lower()][tag] += 1
    return {
        word: "|".join(sorted(tag for tag, n in tags.items() if n >= RARELY * tags.total()))
        for word, tags in counts.items()
    }


def _tag_examples(trees: Sequence[Sentence]) -> Iterator[tuple[Instance, str]]:
    """Yield the features and the gold tag of each tagged word, to train the classifier of tags."""
    for tree, lexicon in held_out(trees, _lexicon):
        words, t = Words(tree, lexicon), [EDGE, EDGE, *tree.tags[1:]]
        yield from ((words.for_tag(i, t), t[i]) for i in words.places if t[i] != BLANK)


def _detail_examples(
    seen: list[tuple[Sentence, Words]], tag: str
) -> Iterator[tuple[Instance, str]]:
    """Return the training examples for predicting XPOS and FEATS, for the words with this tag.

    `seen` has each training tree with its `Words`. Only the `MOST_DETAILS` most common pairs of
    XPOS and FEATS are kept.
    """
    examples = []
    for tree, words in (pair for pair in seen if tag in pair[0].tags):
        t = [EDGE, EDGE, *tree.tags[1:], EDGE, EDGE]
        d = [EDGE, EDGE, *map(_details_of, tree)]
        examples += [(words.for_details(i, t, d), d[i]) for i in words.places if t[i] == tag]
    common = dict(Counter(name for _, name in examples).most_common(MOST_DETAILS))
    return (example for example in examples if example[1] in common)
