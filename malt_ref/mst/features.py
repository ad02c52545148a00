"""The features and scores of single arcs (McDonald, Crammer and Pereira 2005).

The features are first-order: a feature of the arc h → d may read any words of the sentence, but no
other arc. This is why the decoders can find the best tree exactly.

The paper combines every template with both the arc's direction and its length. Here all templates
are combined with the direction, but only the commoner ones with the length. Some also use
morphology, which the paper's English data did not have.
"""

from __future__ import annotations

from bisect import bisect_left

from malt_ref.graph import BLANK, ROOT, Sentence
from malt_ref.mst.mira import Feature, Weights, dot

# The attributes to read from the head, and those from the dependent. `attributes` lists the names.
Template = tuple[str, str]

# fmt: off
WITH_DIRECTION: tuple[Template, ...] = (
    # One end of the arc
    ("w p", ""), ("l", ""), ("p", ""), ("p m", ""),
    ("", "w p"), ("", "l"), ("", "p"), ("", "p m"),
    # Both ends
    ("p", "p"), ("w p", "p"), ("p", "w p"), ("w", "w"), ("l", "p"), ("p", "l"), ("l", "l"),
    ("p m", "p"), ("p", "p m"), ("p m", "p m"), ("p m", "w"), ("p s", "p"), ("p", "p s"),
    # Both ends and their neighbours
    ("p p+1", "p-1 p"), ("p-1 p", "p-1 p"), ("p p+1", "p p+1"), ("p-1 p", "p p+1"),
    ("p-1 p", "p"), ("p p+1", "p"), ("p", "p-1 p"), ("p", "p p+1"),
    ("w-1 p", "p"), ("p", "w-1 p"), ("p", "p-2 p-1 p"),
)
WITH_DISTANCE: tuple[Template, ...] = (
    ("p", ""), ("", "p"), ("p", "p"), ("w", "p"), ("p", "w"), ("p m", "p"), ("p", "p m"),
    ("p-1 p", "p"), ("p p+1", "p"), ("p", "p-1 p"), ("p", "p p+1"),
)
# fmt: on

DISTANCES = (1, 2, 3, 4, 5, 10, 20)  # the upper bounds of the length classes; the last has none
PREFIX, SUFFIX = 5, 2  # in letters


def attributes(sentence: Sentence) -> dict[str, list[str]]:
    """Map each attribute's name to its values for all the nodes of a sentence.

    The names are w (word form), l (lemma), s (suffix), p (part of speech) and m (morphology). An
    offset selects a nearby word: p-1 is the previous word's tag. As in the paper, the first few
    letters of a word are used if it has no lemma.
    """
    forms = [word.form.lower() for word in sentence]
    lemmas = [
        form[:PREFIX] if word.lemma == BLANK else word.lemma for word, form in zip(sentence, forms)
    ]
    of_words = {
        "w": forms,
        "l": lemmas,
        "s": [form[-SUFFIX:] for form in forms],
        "p": list(sentence.tags[1:]),
        "m": [word.feats for word in sentence],
    }
    for name, offset in ("w", -1), ("p", -2), ("p", -1), ("p", +1):
        values = of_words[name]
        places = range(offset, len(values) + offset)
        of_words[f"{name}{offset:+}"] = [values[i] if 0 <= i < len(values) else "" for i in places]
    return {name: ["<root>", *values] for name, values in of_words.items()}


def direction(h: int, d: int) -> str:
    """Return "L" if the dependent d is left of its head h, "R" if right, or "0" if h is node 0."""
    return "0" if h == ROOT else "R" if h < d else "L"


def distance(h: int, d: int) -> str:
    """Return the direction and the rough length of the arc h → d, as a short string.

    The letter is L (left) or R (right), or 0 for an arc from node 0. The digit, from 0 to 7, stands
    for a length of 1, 2, 3, 4, 5, 6-10, 11-20, or more.

    >>> distance(3, 2), distance(3, 9), distance(3, 13), distance(3, 14)
    ('L0', 'R5', 'R5', 'R6')
    """
    return direction(h, d) + str(bisect_left(DISTANCES, abs(h - d)))


class FilledTemplates:
    """Feature templates, filled in with the attributes of each node of one sentence.

    A feature has one half from the head and one from the dependent. `as_head[node]` and
    `as_dependent[node]` hold these halves, one for each template.
    """

    def __init__(self, templates: tuple[Template, ...], of_nodes: dict[str, list[str]]) -> None:
        def read(names: str) -> list[str]:
            columns = [of_nodes[name] for name in names.split()]
            return list(map("\t".join, zip(*columns))) or [""] * len(of_nodes["w"])

        heads = [[f" {h}/{d} {value}" for value in read(h)] for h, d in templates]
        self.as_head = list(zip(*heads))
        self.as_dependent = list(zip(*[read(d) for _, d in templates]))

    def features(self, h: int, d: int, shape: str) -> list[Feature]:
        """Return the features of the arc h → d, one for each template.

        `shape` is added to every feature. It gives the arc's direction, and may give its length.
        """
        return [(shape + a, b) for a, b in zip(self.as_head[h], self.as_dependent[d])]


class ArcFeatures:
    """The feature function f(h, d) of one sentence, which returns the features of an arc h → d."""

    def __init__(self, sentence: Sentence) -> None:
        of_nodes = attributes(sentence)
        self.tags = of_nodes["p"]
        self.nodes = range(len(sentence) + 1)
        self.with_direction = FilledTemplates(WITH_DIRECTION, of_nodes)
        self.with_distance = FilledTemplates(WITH_DISTANCE, of_nodes)

    def __call__(self, h: int, d: int) -> list[Feature]:
        between = dict.fromkeys(self.tags[min(h, d) + 1 : max(h, d)])
        return [
            *self.with_direction.features(h, d, direction(h, d)),
            *self.with_distance.features(h, d, distance(h, d)),
            *[(self.ends(h, d), tag) for tag in between],
        ]

    def ends(self, h: int, d: int) -> str:
        """Return a string with the direction of the arc h → d, and the tags of h and d.

        It is paired with the tag of a word between h and d, to make one feature.
        """
        return f"{direction(h, d)} between {self.tags[h]}\t{self.tags[d]}"


def score_table(weights: Weights, f: ArcFeatures) -> list[list[int]]:
    """Return a table with the score s(h, d) = w · f(h, d) of every possible arc h → d."""
    return [[0 if d in (ROOT, h) else dot(weights, f(h, d)) for d in f.nodes] for h in f.nodes]
