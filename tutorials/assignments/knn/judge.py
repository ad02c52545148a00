"""The judges of the assignment `knn`, and its known mistakes. Any tied class is right."""

from collections import Counter


def judge_mvdm(answer, expected, values, classes, a, b):
    texts = []
    for value in dict.fromkeys([a, b]):
        terms = [f"P({c} | {value}) = {p:.3g}" for c, p in _given(values, classes, value).items()]
        texts.append(", ".join(terms) or f"{value} was never seen")
    return answer == expected or "; ".join(texts)


def judge_distance(answer, expected, instances, classes, x, y):
    deltas = ", ".join(f"{delta:g}" for delta in _deltas(instances, classes, x, y))
    return answer == expected or f"feature by feature, δ is {deltas}"


def judge_classify(answer, expected, instances, classes, query, k):
    distances = _distances(instances, classes, query)
    limit = sorted(set(distances))[:k][-1]
    votes = Counter(c for c, d in zip(classes, distances) if d <= limit)
    tally = ", ".join(f"{c} {count}" for c, count in votes.most_common())
    tied = [c for c in votes if votes[c] == votes[expected]]
    return answer in tied or f"all instances at distance {limit:g} or less vote: {tally}"


def mistakes_mvdm(answer, expected, values, classes, a, b):
    if a not in values or b not in values:
        yield "forgetting the rule for a value that was never seen"
    if _near(answer, 2 * expected):
        yield "forgetting to divide by 2"
    rows = Counter(zip(values, classes))
    if _near(answer, sum(abs(rows[a, c] - rows[b, c]) for c in set(classes)) / 2 / len(values)):
        yield "dividing by all rows, and not by those with the value"


def mistakes_distance(answer, expected, instances, classes, x, y):
    first_column = [row[:1] * len(x) for row in instances]
    if _near(answer, sum(_deltas(first_column, classes, x, y))):
        yield "using the first column for every feature"
    if _near(answer, expected / len(x)):
        yield "taking the mean instead of the sum"
    if _near(answer, sum(a != b for a, b in zip(x, y))):
        yield "counting mismatches instead of adding up δ"


def mistakes_classify(answer, expected, instances, classes, query, k):
    distances = _distances(instances, classes, query)
    if answer in [c for c, d in zip(classes, distances) if d in sorted(distances)[:k]]:
        yield "counting k instances, and not k distances"


def picture_mvdm(values, classes, a, b):
    return _table([(value,) for value in values], {"class": classes})


def picture_distance(instances, classes, x, y):
    return _table(instances, {"class": classes})


def picture_classify(instances, classes, query, k):
    distances = [f"{d:.2f}" for d in _distances(instances, classes, query)]
    return _table(instances, {"class": classes, "distance": distances})


def _table(instances, more_columns):
    """Return a text table with a row for each instance, and a column for each feature."""
    columns = {f"feature {f}": column for f, column in enumerate(zip(*instances))} | more_columns
    rows = [columns, ["-" * len(name) for name in columns], *zip(*columns.values())]
    return "\n".join("".join(f"{cell:11}" for cell in row).rstrip() for row in rows)


def _given(values, classes, value):
    """Return P(c | value) for each class c that occurs with the value."""
    seen = sorted(c for v, c in zip(values, classes) if v == value)
    return {c: seen.count(c) / len(seen) for c in seen}


def _deltas(instances, classes, x, y):
    """Yield δ(x[f], y[f]) for each feature f."""
    for values, a, b in zip(zip(*instances), x, y):
        p, q = _given(values, classes, a), _given(values, classes, b)
        yield sum(abs(p.get(c, 0) - q.get(c, 0)) for c in p | q) / 2 if p and q else float(a != b)


def _distances(instances, classes, query):
    return [round(sum(_deltas(instances, classes, query, row)), 9) for row in instances]


def _near(a, b):
    return abs(a - b) < 1e-6
