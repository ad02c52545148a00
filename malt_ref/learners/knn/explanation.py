"""Tables that explain a memory-based classifier: its features, and the evidence for a decision."""

from collections.abc import Sequence

from malt_ref.learners.base import Instance, Value, value_text
from malt_ref.learners.knn import storage
from malt_ref.learners.knn.ib1 import IB1, Vote, ranking, vote_weight
from malt_ref.learners.knn.memory import Memory
from malt_ref.learners.knn.metrics import WeightedFeature
from malt_ref.learners.knn.options import Options
from malt_ref.learners.knn.voters import Neighbour, Voters
from malt_ref.learners.knn.weights import WEIGHTS
from malt_ref.support.errors import MaltError, counted
from malt_ref.support.stored import State
from malt_ref.support.table import Table

Rows = tuple[tuple[str | int | float, ...], ...]

MOST_VALUES = 20  # shown in an MVDM table, unless the caller chooses the values
MOST_NEIGHBOURS = 12  # shown for a decision; with the overlap metric there can be thousands


class WithTables:
    """A base class of IB1 and IGTree, with methods that save them and describe their features."""

    memory: Memory
    options: Options
    terms: list[WeightedFeature]

    def state(self) -> State:
        return storage.state(self.memory, self.options)

    def weight_table(self, names: Sequence[str]) -> Table:
        """Return a table of each feature's weight: the one in use, and one for each weighting."""
        used = {term.position: term.weight for term in self.terms}
        metrics = self.options.metrics(len(self.memory.features))
        measures = {name: weigh for name, weigh in WEIGHTS.items() if name != "NW"}
        rows: Rows = tuple(
            (
                names[position],
                len(feature.values),
                metrics[position],
                used.get(position, 0.0),
                *(weigh(feature, self.memory.class_counts) for weigh in measures.values()),
            )
            for position, feature in enumerate(self.memory.features)
        )
        return Table("Feature weights", ("feature", "values", "metric", "weight", *measures), rows)

    def mvdm_table(self, names: Sequence[str], name: str, values: Sequence[Value] = ()) -> Table:
        """Return a table of the MVDM distances between the values of the feature called `name`.

        It shows `values`, or by default the most frequent values. `names` are all the features'
        names. Values rarer than the option `-L` are compared by overlap. If the feature's metric is
        Jeffrey divergence, the table shows that instead of MVDM.
        """
        if name not in names:
            raise MaltError(f"there is no feature {name!r}; choose from {', '.join(names)}")
        position = names.index(name)
        feature = self.memory.features[position]
        jeffrey = self.options.metrics(len(self.memory.features))[position] == "J"
        term = WeightedFeature(
            position, feature, 1.0, "J" if jeffrey else "M", self.options.threshold
        )
        title = f"{'Jeffrey divergence' if jeffrey else 'MVDM'} between values of {name}"
        for value in values:
            if value not in feature.numbers:
                raise MaltError(
                    f"the feature {name} never has the value {value_text(value)!r} in training; "
                    "choose a value that occurs there"
                )
        shown = [feature.numbers[value] for value in values]
        if not shown:
            ranked = sorted(feature.numbers.values(), key=lambda x: -feature.frequencies[x])
            shown = ranked[:MOST_VALUES]
            if len(ranked) > MOST_VALUES:
                title += f" (the {MOST_VALUES} most frequent of {len(ranked):,})"
        labels = [value_text(feature.values[x]) for x in shown]
        rows: Rows = tuple(
            (label, feature.frequencies[x], *(term.delta(x, y) for y in shown))
            for label, x in zip(labels, shown)
        )
        return Table(title, ("value", "frequency", *labels), rows)


class ExplainedIB1(IB1, WithTables):
    """IB1 with the methods that explain it. This is the classifier that users get."""

    def explain(self, instance: Instance, names: Sequence[str]) -> list[Table]:
        """Return three tables: the neighbours, how each differs from the query, and the votes."""
        vote = self.decide(instance)
        neighbours = [(group.distance, row) for group in vote.groups for row in group.rows]
        shown = [row for _, row in neighbours[:MOST_NEIGHBOURS]]
        return [
            _neighbours(self, vote, neighbours),
            _differences(self, shown, instance, names),
            _votes(self, vote),
        ]

    def voting_instances(self, instance: Instance, names: Sequence[str], chosen: str) -> Voters:
        """Return the neighbours that vote on an instance, whichever class was `chosen`."""
        groups, k, votes = self.decide(instance)
        members = [
            Neighbour.of(self.memory, row, d, vote_weight(d, groups, k, self.options))
            for d, rows in groups
            for row in rows
        ]
        where = f"the {len(groups)} nearest distances" if groups[1:] else "one distance"
        tie = f" (k = {self.options.k} gave a tie)" if k > self.options.k else ""
        description = f"{counted(len(members), 'neighbour')} at {where}{tie}"
        return Voters(self.memory, self.terms, instance, names, members, votes, description)


def _neighbours(model: WithTables, vote: Vote, neighbours: list[tuple[float, int]]) -> Table:
    """Return a table of the nearest neighbours, with the distance, class and votes of each.

    `neighbours` has a (distance, number of the stored instance) pair for each.
    """
    memory, title = model.memory, "Neighbours"
    if len(neighbours) > MOST_NEIGHBOURS:
        title += f" (the first {MOST_NEIGHBOURS} of {len(neighbours):,})"
    rows = tuple(
        (
            number,
            distance,
            memory.class_names[memory.classes[row]],
            memory.copies[row],
            memory.copies[row] * vote_weight(distance, vote.groups, vote.k, model.options),
        )
        for number, (distance, row) in enumerate(neighbours[:MOST_NEIGHBOURS], 1)
    )
    return Table(title, ("neighbour", "distance", "class", "copies", "votes"), rows)


def _differences(
    model: WithTables, shown: list[int], instance: Instance, names: Sequence[str]
) -> Table:
    """Return a table of what each feature adds to the distance of each neighbour in `shown`.

    A feature that has the same value in the neighbour and the instance adds 0, and is left out.
    """
    query = model.memory.numbered(instance)
    rows = []
    for number, row in enumerate(shown, 1):
        for term in sorted(model.terms, key=lambda term: term.position):
            x, y = query[term.position], term.feature.column[row]
            if x != y:
                values = value_text(instance[term.position]), value_text(term.feature.values[y])
                delta = term.delta(x, y)
                rows.append((number, names[term.position], *values, delta, term.weight * delta))
    columns = ("neighbour", "feature", "query has", "neighbour has", "δ", "distance")
    return Table("Distance by feature", columns, tuple(rows))


def _votes(model: WithTables, vote: Vote) -> Table:
    """Return a table of the votes for each class. Its title says how any tie was broken."""
    title = "Votes"
    if vote.k > model.options.k:
        title += f" (k = {model.options.k} gave a tie, so these are for k = {vote.k})"
    elif vote.is_tied:
        title += " (the tie goes to the class most frequent in training, or else seen first)"
    names = model.memory.class_names
    rows = tuple((names[c], vote.votes[c]) for c in ranking(vote.votes, model.memory))
    return Table(title, ("class", "votes"), rows)
