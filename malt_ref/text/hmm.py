"""A trigram HMM tagger with suffix smoothing, the kind that the MaltParser papers use.

The tags t₁…tₙ of the words w₁…wₙ are those that maximise ∏ P(tᵢ | tᵢ₋₂, tᵢ₋₁) P(wᵢ | tᵢ). The
papers give no more detail than that, so the smoothing follows TnT (Brants 2000): deleted
interpolation for the tags, and suffixes of increasing length for rare words. There is no beam; the
search is exact. The tagger predicts neither lemmas nor morphology.

A tagger stores only two tables of counts. Probabilities are computed when they are first needed,
so storing a tagger in every model costs little.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, cached_property, lru_cache
from math import log

from malt_ref.graph import Sentence
from malt_ref.support.errors import MaltError
from malt_ref.support.stored import State

EDGE = ""  # the tag before and after every sentence

# These were chosen on the Swedish, English and Chinese development sets.
RARE = 10  # words that are seen at most this often are used to guess the tags of unseen words
LONGEST_SUFFIX = 5
SUFFIX_PRIOR = 2.0  # in smoothing, the estimate from the next shorter suffix weighs this many words
WORD_PRIOR = 0.5  # the guess from a word's spelling counts as this many occurrences of the word
MOST_TAGS = 8  # only a word's likeliest tags are tried, which bounds the time for any tag set
NEGLIGIBLE = 0.01  # a tag is not tried if it has less than this share of the highest probability

Trigram = tuple[str, str, str]
Counts = Mapping[str, float]  # by tag


def viterbi(
    emissions: Sequence[Mapping[str, float]], transition: Callable[[str, str, str], float]
) -> list[str]:
    """Return the most probable sequence of tags, found by the Viterbi algorithm.

    `emissions[i]` maps each possible tag t of word i to log P(wᵢ | t). `transition(a, b, c)` is log
    P(c | a, b).
    """
    best = {(EDGE, EDGE): 0.0}  # the score of the best path that ends in these two tags
    back: list[dict[tuple[str, str], str]] = []  # for each word, the tag before them on that path
    for emission in [*emissions, {EDGE: 0.0}]:
        extended: dict[tuple[str, str], float] = {}
        back.append({})
        for (a, b), so_far in best.items():
            for c, emitted in emission.items():
                score = so_far + transition(a, b, c) + emitted
                if (b, c) not in extended or score > extended[b, c]:
                    extended[b, c], back[-1][b, c] = score, a
        best = extended

    b, c = max(best, key=best.__getitem__)
    tags = []
    for before in reversed(back[1:]):
        tags.append(b)
        b, c = before[b, c], b
    return tags[::-1]


class Transitions:
    """The HMM's transition probabilities: how likely tag c is after the tags a and b.

    P(c | a, b) = λ₁ P̂(c) + λ₂ P̂(c | b) + λ₃ P̂(c | a, b), where P̂ is relative frequency.
    """

    def __init__(self, trigrams: Mapping[Trigram, int]) -> None:
        self.seen: Counter[tuple[str, ...]] = Counter()  # each n-gram
        self.followed: Counter[tuple[str, ...]] = Counter()  # each n-gram without its last tag
        for trigram, count in trigrams.items():
            for gram in _grams(trigram):
                self.seen[gram] += count
                self.followed[gram[:-1]] += count

        # Deleted interpolation: each trigram votes for the order that would best have predicted
        # it, had it been left out. One vote to start with keeps every sequence possible.
        votes = [1, 1, 1]
        for trigram, count in trigrams.items():
            estimates = [self._frequency(gram, left_out=1) for gram in _grams(trigram)]
            votes[estimates.index(max(estimates))] += count
        self.weights = [vote / sum(votes) for vote in votes]

    def log_probability(self, a: str, b: str, c: str) -> float:
        return log(sum(w * self._frequency(g) for w, g in zip(self.weights, _grams((a, b, c)))))

    def _frequency(self, gram: tuple[str, ...], left_out: int = 0) -> float:
        """Return the relative frequency of an n-gram's last tag, given the tags before it.

        `left_out` is subtracted from the counts of the n-gram and of its context. Deleted
        interpolation uses this to leave one occurrence out of the training data.
        """
        total = self.followed[gram[:-1]] - left_out
        return (self.seen[gram] - left_out) / total if total else 0.0


class Emissions:
    """The HMM's emission probabilities P(w | t): how likely word w is, given tag t.

    They are computed from P(t | w) by Bayes' rule, up to a factor that is the same for every tag.
    """

    def __init__(self, lexicon: Mapping[str, Mapping[str, int]]) -> None:
        self.lexicon = lexicon
        self.tags: Counter[str] = Counter()
        # The rare words of each shape, reversed and sorted so that equal suffixes are adjacent.
        self.rare: dict[str, list[str]] = defaultdict(list)
        for form, counts in lexicon.items():
            for tag, count in counts.items():
                self.tags[tag] += count
            if sum(counts.values()) <= RARE:
                self.rare[_shape(form)].append(form[::-1])
        for words in self.rare.values():
            words.sort()
        self._ending_in = lru_cache(maxsize=20_000)(self._count_ending_in)

    def log_probabilities(self, form: str) -> dict[str, float]:
        """Return the tags that a word may have, each with its log P(w | t)."""
        probabilities = self.guess(form)
        # A capital may just mark the start of a sentence, so use the word's other casings too.
        for other in dict.fromkeys([form.capitalize(), form.lower()]):
            if other != form and other in self.lexicon:
                probabilities = _smoothed(_shares(self.lexicon[other]), probabilities, 1.0)
        probabilities = _smoothed(self.lexicon.get(form, {}), probabilities, WORD_PRIOR)
        likeliest = sorted(probabilities, key=lambda tag: (-probabilities[tag], tag))[:MOST_TAGS]
        cutoff = NEGLIGIBLE * probabilities[likeliest[0]]
        kept = (t for t in likeliest if probabilities[t] >= cutoff)
        return {t: log(probabilities[t] / self.tags[t]) for t in kept}

    def guess(self, form: str) -> Counts:
        """Estimate each tag's probability for a word, from rare words with its shape and ending."""
        probabilities, shape = _shares(self.tags), _shape(form)
        for length in range(min(len(form), LONGEST_SUFFIX) + 1):
            counts = self._ending_in(shape, form[len(form) - length :])
            if not counts:
                break
            probabilities = _smoothed(counts, probabilities, SUFFIX_PRIOR)
        return probabilities

    def _count_ending_in(self, shape: str, suffix: str) -> Counts:
        """Count, for each tag, the rare words with this shape and suffix that have had that tag."""
        words, wanted = self.rare[shape], suffix[::-1]
        first = bisect_left(words, wanted)
        last = bisect_right(words, wanted, key=lambda word: word[: len(wanted)])
        return Counter(tag for word in words[first:last] for tag in self.lexicon[word[::-1]])


class Tagger:
    """A trigram HMM tagger, which predicts a part of speech for each word of a sentence.

    >>> from malt_ref.graph import Word
    >>> text = ["the/D can/N rusts/V", "dogs/N can/AUX bark/V", "the/D dog/N barks/V"]
    >>> tagged = [[token.split("/") for token in line.split()] for line in text]
    >>> tagger = Tagger.train(Sentence(Word(w, upos=t) for w, t in line) for line in tagged)
    >>> tagger.tag(["the", "can", "can", "bark"])
    ['D', 'N', 'AUX', 'V']
    """

    def __init__(
        self, trigrams: Mapping[Trigram, int], lexicon: Mapping[str, Mapping[str, int]]
    ) -> None:
        self.trigrams = trigrams
        self.lexicon = lexicon  # how often each form has each tag

    @classmethod
    def train(cls, sentences: Iterable[Sentence], column: str = "upos") -> Tagger:
        """Train a tagger by counting the words and tags. `column` is "upos" or "xpos"."""
        trigrams: Counter[Trigram] = Counter()
        pairs: Counter[tuple[str, str]] = Counter()
        for sentence in sentences:
            tags = [getattr(word, column) for word in sentence]
            padded = [EDGE, EDGE, *tags, EDGE]
            trigrams.update(zip(padded, padded[1:], padded[2:]))
            pairs.update(zip((word.form for word in sentence), tags))
        if not pairs:
            raise MaltError("there are no words to train a tagger on; give at least one sentence")
        lexicon: dict[str, dict[str, int]] = {}
        for (form, tag), count in sorted(pairs.items()):
            lexicon.setdefault(form, {})[tag] = count
        return cls(trigrams, lexicon)

    def tag(self, forms: Iterable[str]) -> list[str]:
        """Return the most probable tags for the words of one sentence."""
        return viterbi([self.emission(form) for form in forms], self.transition)

    @cached_property
    def transition(self) -> Callable[[str, str, str], float]:
        """A cached function from three tags a, b, c to log P(c | a, b)."""
        return cache(Transitions(self.trigrams).log_probability)

    @cached_property
    def emission(self) -> Callable[[str], dict[str, float]]:
        """A cached function from a word to its possible tags, each with its log P(w | t)."""
        return lru_cache(maxsize=20_000)(Emissions(self.lexicon).log_probabilities)

    def state(self) -> State:
        trigrams = sorted([*trigram, count] for trigram, count in self.trigrams.items())
        return {"trigrams": trigrams, "lexicon": self.lexicon}

    @classmethod
    def restore(cls, state: State) -> Tagger:
        return cls({(a, b, c): count for a, b, c, count in state["trigrams"]}, state["lexicon"])


def _grams(trigram: Trigram) -> tuple[tuple[str, ...], ...]:
    """Return the unigram, bigram and trigram that end in the trigram's last tag."""
    return trigram[2:], trigram[1:], trigram


def _shape(form: str) -> str:
    if any(map(str.isdigit, form)):
        return "number"
    if not any(map(str.isalpha, form)):
        return "symbol"
    return "capital" if form[0].isupper() else "small"


def _shares(counts: Counts) -> Counts:
    """Convert counts to relative frequencies."""
    total = sum(counts.values())
    return {tag: count / total for tag, count in counts.items()}


def _smoothed(counts: Counts, prior: Counts, strength: float) -> Counts:
    """Return relative frequencies, after adding `strength` counts distributed like `prior`."""
    total = sum(counts.values()) + strength
    return {tag: (counts.get(tag, 0) + strength * p) / total for tag, p in prior.items()}
