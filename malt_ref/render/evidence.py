"""Why a guide chooses as it does, for the debugger and the player to show."""

from typing import Any, NamedTuple

from malt_ref.derivation import Derivation
from malt_ref.features import FeatureModel
from malt_ref.guide import Guide
from malt_ref.learners.base import Explains, Table, spell
from malt_ref.systems import Config, Move


class Choice(NamedTuple):
    """A move that the classifier ranked: its score, if it has one, and why it is illegal, if so."""

    move: Move
    score: float | None
    objection: str | None


def choices(guide: Guide, c: Config) -> list[Choice]:
    """Every move that the classifier ranks, best first."""
    instance, classifier = guide.features(c), guide.classifier
    scores = classifier.scores(instance) if isinstance(classifier, Explains) else {}
    moves = map(Move.read, classifier.rank(instance))
    return [Choice(m, scores.get(str(m)), guide.system.objection(c, m.kind)) for m in moves]


def explain(guide: Guide, c: Config) -> list[Table]:
    """The learner's own evidence for its ranking, if it can give any."""
    if not isinstance(guide.classifier, Explains):
        return []
    return guide.classifier.explain(guide.features(c), guide.features.names)


def feature_table(features: FeatureModel, c: Config, title: str = "") -> Table:
    """Each feature, the words that it addresses, and its value."""
    words = (
        " ".join("-" if node is None else c.sentence.name(node) for node in nodes)
        for nodes in features.addressed(c)
    )
    rows = tuple(zip(features.names, words, map(spell, features(c))))
    return Table(title, ("feature", "word", "value"), rows)


def closest_vote(derivation: Derivation) -> Table:
    """The neighbours behind the least certain move of a k-NN parser that reads words and tags."""
    guide: Any = derivation.guide
    knn, memory, names = guide.classifier, guide.classifier.memory, guide.features.names
    polls = {k: knn.decide(guide.features(step.before)) for k, step in enumerate(derivation)}
    k = min(polls, key=lambda k: max(polls[k].votes.values()) / sum(polls[k].votes.values()))
    shown = [names.index(f"{read}({at}[0])") for at in ("stack", "input") for read in "wp"]
    query = guide.features(derivation.steps[k].before)
    rows = [("here", *(query[f] for f in shown), "", "")]
    for distance, members in polls[k].rings:
        for row in members:
            values = (memory.features[f].values[memory.features[f].column[row]] for f in shown)
            rows.append(("neighbour", *values, distance, memory.class_names[memory.classes[row]]))
    title = (
        f"Why step {k + 1} is {derivation.moves[k]}: the nearer a neighbour, the larger its vote"
    )
    return Table(title, ("", *(names[f] for f in shown), "distance", "move"), tuple(rows))
