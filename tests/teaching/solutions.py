"""A correct solution to each assignment, written from its brief alone, and edits of it.

An edit is (old text, new text). The edits in `ALTERNATIVES` keep the solution correct. `MISTAKES`
maps the diagnosis that the grader must give to (old text, new text, the part that fails, the size
of the counterexample). The size is None if the feedback has no picture.
"""

RIGHT = {
    "wellformed": """
def two_heads(n, arcs):
    for node in range(n + 1):
        if sum(d == node for h, d in arcs) > 1:
            return node

def reach(start, arcs):
    seen = {start}
    for _ in arcs:
        seen |= {d for h, d in arcs if h in seen}
    return seen

def disconnected(n, arcs):
    joined = reach(0, arcs + [(d, h) for h, d in arcs])
    return min(set(range(n + 1)) - joined, default=None)

def cycle(n, arcs):
    paths = [[node] for node in range(n + 1)]
    for path in paths:
        for h, d in arcs:
            if h == path[-1] and d == path[0]:
                return path
            if h == path[-1] and d not in path:
                paths.append(path + [d])

def nonprojective(n, arcs):
    for h, d in sorted(arcs):
        if any(k not in reach(h, arcs) for k in range(min(h, d) + 1, max(h, d))):
            return (h, d)
""",
    "transitions": """
def initial(n):
    return [0], list(range(1, n + 1)), []

def legal(move, stack, buffer, arcs):
    attached = any(d == stack[-1] for h, d in arcs)
    if move == "LA":
        return stack[-1] != 0 and not attached
    return attached if move == "RE" else True

def apply(move, stack, buffer, arcs):
    s, b = stack[-1], buffer[0]
    if move == "SH":
        return stack + [b], buffer[1:], arcs
    if move == "RE":
        return stack[:-1], buffer, arcs
    if move == "LA":
        return stack[:-1], buffer, arcs + [(b, s)]
    return stack + [b], buffer[1:], arcs + [(s, b)]

def run(n, moves):
    c = initial(n)
    for move in moves:
        if not c[1] or not legal(move, *c):
            return None
        c = apply(move, *c)
    return c[2]
""",
    "oracle": """
def oracle(stack, buffer, arcs, gold):
    s, b = stack[-1], buffer[0]
    if gold[s] == b:
        return "LA"
    if gold[b] == s:
        return "RA"
    if any(gold[b] == k or gold[k] == b for k in stack):
        return "RE"
    return "SH"

def cost(move, stack, buffer, arcs, gold):
    s, b = stack[-1], buffer[0]
    headless = [k for k in stack if all(d != k for h, d in arcs)]
    orphans = sum(gold[k] == b for k in headless)
    if move == "SH":
        return orphans + (gold[b] in stack)
    if move == "RA":
        return orphans + (gold[b] in stack[:-1] + buffer)
    return sum(gold[k] == s for k in buffer) + (move == "LA" and gold[s] in buffer[1:])
""",
    "knn": """
from collections import Counter

def mvdm(values, classes, a, b):
    if a not in values or b not in values:
        return int(a != b)
    def p(c, v):
        return list(zip(values, classes)).count((v, c)) / values.count(v)
    return sum(abs(p(c, a) - p(c, b)) for c in set(classes)) / 2

def distance(instances, classes, x, y):
    return sum(mvdm([row[i] for row in instances], classes, x[i], y[i]) for i in range(len(x)))

def classify(instances, classes, query, k):
    far = [round(distance(instances, classes, query, row), 9) for row in instances]
    near = sorted(set(far))[:k]
    votes = Counter(c for c, d in zip(classes, far) if d in near)
    return max(sorted(votes), key=votes.get)
""",
    "smo": """
def gradient(K, y, alpha):
    T = range(len(y))
    return [y[t] - sum(alpha[s] * y[s] * K[s][t] for s in T) for t in T]

def rooms(y, alpha, C):
    rise = [C - a if yt > 0 else a for yt, a in zip(y, alpha)]
    return rise, [C - room for room in rise]

def pair(K, y, alpha, C):
    v, (rise, fall), T = gradient(K, y, alpha), rooms(y, alpha, C), range(len(y))
    return min(((i, j) for i in T for j in T if rise[i] and fall[j] and v[i] > v[j]), default=None)

def step(K, y, alpha, C, i, j):
    v, (rise, fall) = gradient(K, y, alpha), rooms(y, alpha, C)
    a = K[i][i] + K[j][j] - 2 * K[i][j]
    delta = min((v[i] - v[j]) / max(a, 1e-12), rise[i], fall[j])
    alpha[i] += y[i] * delta
    alpha[j] -= y[j] * delta
    return alpha
""",
    "lifting": """
def dominates(heads, h, k):
    return k == h or (k != 0 and dominates(heads, h, heads[k]))

def crossing(heads):
    return [d for d, h in enumerate(heads) if d
            and not all(dominates(heads, h, k) for k in range(min(h, d) + 1, max(h, d)))]

def lift(heads):
    while words := crossing(heads):
        d = min(words, key=lambda d: abs(d - heads[d]))
        heads[d] = heads[heads[d]]
    return heads

def mark(heads, lifted, labels):
    return [d if h == new else d + "|" + labels[h] for h, new, d in zip(heads, lifted, labels)]

def lower(heads, labels):
    [word] = [d for d in range(1, len(heads)) if "|" in labels[d]]
    agenda = [heads[word]]
    while agenda:
        node = agenda.pop(0)
        if node != heads[word] and labels[node] == labels[word].split("|")[1]:
            return heads[:word] + [node] + heads[word + 1:]
        agenda += [d for d, h in enumerate(heads) if h == node and d != word]
    return heads
""",
    "features": """
def features():
    tags = ["p(stack[0])", "p(input[0])", "p(input[1])", "p(input[2])", "p(stack[1])"]
    labels = ["d(stack[0])", "d(lc(stack[0]))", "d(rc(stack[0]))", "d(lc(input[0]))"]
    return tags + labels + ["xpos(stack[0])", "xpos(input[0])"]
""",
    "minibatch": """
def apply(config, move):
    stack, buffer, heads = config
    if move == "SH":
        return stack + buffer[:1], buffer[1:], heads
    head, dependent = (stack[-1], stack[-2]) if move == "LA" else (stack[-2], stack[-1])
    heads[dependent] = head
    return stack[:-2] + [head], buffer, heads

def predict(model, sentences, configs):
    moves = []
    for tags, (stack, buffer, heads) in zip(sentences, configs):
        legal = ["SH"] * bool(buffer) + ["LA"] * (len(stack) > 2) + ["RA"] * (len(stack) > 1)
        key = "ROOT" if stack[-1] == 0 else tags[stack[-1] - 1]
        moves.append([move for move in model[key] if move in legal][0])
    return moves

def parse_all(model, sentences, size):
    configs = [([0], list(range(1, len(s) + 1)), [None] * (len(s) + 1)) for s in sentences]
    waiting, batch, batches, done = [k for k, s in enumerate(sentences) if s], [], [], []
    while waiting or batch:
        while waiting and len(batch) < size:
            batch.append(waiting.pop(0))
        batches.append(list(batch))
        moves = predict(model, [sentences[k] for k in batch], [configs[k] for k in batch])
        for k, move in zip(batch, moves):
            configs[k] = apply(configs[k], move)
        done += [k for k in batch if not configs[k][1] and configs[k][0] == [0]]
        batch = [k for k in batch if k not in done]
    return [configs[k][2] for k in range(len(configs))], batches
""",
    "network": """
from math import exp

def embed(E, ids):
    return sum((E[k] for k in ids), [])

def softmax(scores):
    powers = [exp(s - max(scores)) for s in scores]
    return [p / sum(powers) for p in powers]

def times(W, v):
    return [sum(a * b for a, b in zip(row, v)) for row in W]

def hidden(E, W1, b1, ids):
    z = [a + b for a, b in zip(times(W1, embed(E, ids)), b1)]
    return z, [v ** 3 for v in z]

def forward(E, W1, b1, W2, ids):
    return softmax(times(W2, hidden(E, W1, b1, ids)[1]))

def layer_gradients(E, W1, b1, W2, ids, gold):
    z, h = hidden(E, W1, b1, ids)
    ds = [p - (c == gold) for c, p in enumerate(forward(E, W1, b1, W2, ids))]
    dz = [d * 3 * z[j] ** 2 for j, d in enumerate(times(zip(*W2), ds))]
    dW1 = [[d * x for x in embed(E, ids)] for d in dz]
    return dW1, dz, [[d * v for v in h] for d in ds]

def embedding_gradients(E, W1, b1, W2, ids, gold):
    dx = times(zip(*W1), layer_gradients(E, W1, b1, W2, ids, gold)[1])
    dE = [[0] * len(E[0]) for row in E]
    for i, d in enumerate(dx):
        dE[ids[i // len(E[0])]][i % len(E[0])] += d
    return dE
""",
}

ALTERNATIVES = {
    "wellformed": [
        ("for node in range(n + 1):", "for node in range(n, -1, -1):"),
        ("return min(set", "return max(set"),
        ("return path", "return (path + path[:1])[::-1]"),
        ("sorted(arcs)", "sorted(arcs, reverse=True)"),
    ],
    "transitions": [("arcs + [(b, s)]", "[(b, s)] + arcs"), ("return c[2]", "return set(c[2])")],
    "oracle": [  # reduce as early as possible
        (
            "any(gold[b] == k or gold[k] == b for k in stack)",
            "(gold[s], s) in arcs and all(gold[k] != s for k in buffer)",
        )
    ],
    "knn": [("max(sorted(votes),", "max(sorted(votes, reverse=True),")],
    "smo": [("return min(((i, j)", "return max(((i, j)")],
    "lifting": [
        ("d = min(words,", "d = max(words,"),
        ("if h == node and d != word]", "if h == node and d != word][::-1]"),
    ],
    "features": [('"xpos(stack[0])", ', '"xpos(stack[0])", "lemma(input[0])", ')],
    "minibatch": [("waiting.pop(0)", "waiting.pop()")],
    "network": [
        ("dW1 = [[d * x for", "dW1 = [[3e-6 + d * x for"),  # as if made by finite differences
        ("return dE", "return [tuple(row) for row in dE]"),
    ],
}

MISTAKES = {
    "wellformed": {
        "overlooking the last word": (
            "for node in range(n + 1):",
            "for node in range(n):",
            "two_heads",
            2,
        ),
        "following arcs in one direction only": (
            "arcs + [(d, h) for h, d in arcs]",
            "arcs",
            "disconnected",
            1,
        ),
        "searching only from node 0": ("[[node] for node in range(n + 1)]", "[[0]]", "cycle", 2),
        "overlooking arcs that point left": (
            "min(h, d) + 1, max(h, d)",
            "h + 1, d",
            "nonprojective",
            3,
        ),
        "checking only direct dependents, and not all dominated words": (
            "k not in reach(h, arcs)",
            "(h, k) not in arcs",
            "nonprojective",
            2,
        ),
    },
    "transitions": {
        "forgetting a precondition": (
            "stack[-1] != 0 and not attached",
            "not attached",
            "legal",
            1,
        ),
        "adding a precondition that the move does not have": (
            "else True",
            "else stack[-1] != 0",
            "legal",
            1,
        ),
        "swapping head and dependent": ("[(b, s)]", "[(s, b)]", "apply", 2),
        "forgetting that 1 belongs on the stack": (
            "stack + [b], buffer[1:], arcs +",
            "stack, buffer[1:], arcs +",
            "apply",
            1,
        ),
        "going on after the parse has ended": ("not c[1] or not", "not", "run", 1),
    },
    "oracle": {
        "reducing too late": ('return "RE"', 'return "SH"', "oracle", 2),
        "reducing too early": (
            "any(gold[b] == k or gold[k] == b for k in stack)",
            "(gold[s], s) in arcs",
            "oracle",
            3,
        ),
        "forgetting that the word that moves can lose dependents": (
            "orphans + (gold[b] in stack)",
            "int(gold[b] in stack)",
            "cost",
            3,
        ),
        "forgetting that the word that moves can lose its head": (
            "orphans + (gold[b] in stack)",
            "orphans",
            "cost",
            1,
        ),
        "counting an arc that was lost already": ("for k in headless", "for k in stack", "cost", 2),
    },
    "knn": {
        "forgetting to divide by 2": ("set(classes)) / 2", "set(classes))", "mvdm", 2),
        "dividing by all rows, and not by those with the value": (
            "/ values.count(v)",
            "/ len(values)",
            "mvdm",
            2,
        ),
        "using the first column for every feature": (
            "row[i] for row",
            "row[0] for row",
            "distance",
            2,
        ),
        "counting k instances, and not k distances": (
            "sorted(set(far))",
            "sorted(far)",
            "classify",
            3,
        ),
    },
    "smo": {
        "leaving y[s] out of the sum": ("alpha[s] * y[s] *", "alpha[s] *", "gradient", 2),
        "not checking the room to rise and the room to fall": (
            "rise[i] and fall[j] and ",
            "",
            "pair",
            2,
        ),
        "taking a step that moves α outside [0, C]": (", rise[i], fall[j])", ", 1e9)", "step", 2),
        "forgetting that a may be 0": ("max(a, 1e-12)", "a", "step", 2),
    },
    "lifting": {
        "not checking the arcs again after a lift": ("while words", "if words", "lift", 4),
        "lifting further than is needed": ("heads[d] = heads[heads[d]]", "heads[d] = 0", "lift", 3),
        "searching the marked word's own subtree": ("and d != word]", "]", "lower", 2),
        "searching depth first": ("agenda.pop(0)", "agenda.pop()", "lower", 5),
    },
    "features": {
        "using a feature whose value is not known yet, or is never known": (
            "d(stack[0])",
            "d(input[0])",
            "model",
            0,
        ),
        "making a mistake in the feature notation": ("p(input[1])", "p(buffr[1])", "model", 0),
        "using too many features": (
            "tags + labels",
            'tags + labels + ["w(stack[0])", "w(input[0])"]',
            "model",
            0,
        ),
        "ignoring the tree that is built so far": ("tags + labels", "tags", "LAS 88", 6),
    },
    "minibatch": {
        "shifting the last word of the buffer, and not the first": (
            "buffer[:1], buffer[1:]",
            "buffer[-1:], buffer[:-1]",
            "apply",
            None,
        ),
        "exchanging the head and the dependent: heads[dependent] is the head": (
            "heads[dependent] = head",
            "heads[head] = dependent",
            "apply",
            None,
        ),
        "removing the head from the stack, and not the dependent": (
            "+ [head]",
            "+ [dependent]",
            "apply",
            None,
        ),
        "allowing LA when the second item is the root, which must not get a head": (
            "len(stack) > 2",
            "len(stack) > 1",
            "predict",
            None,
        ),
        "taking the model's best move even if it is illegal": (
            " if move in legal]",
            "]",
            "predict",
            None,
        ),
        "reading the tag of the next word: word d has the index d - 1 in its sentence": (
            "tags[stack[-1] - 1]",
            "tags[min(stack[-1], len(tags) - 1)]",
            "predict",
            None,
        ),
        "parsing one sentence at a time": ("len(batch) < size", "not batch", "parse_all", None),
        "ignoring `size`": (" and len(batch) < size", "", "parse_all", None),
        "not replacing a finished sentence until its whole mini-batch is finished": (
            "while waiting and len(batch) < size:",
            "for _ in [] if batch else waiting[:size]:",
            "parse_all",
            None,
        ),
        "returning the trees in the order in which they were finished": (
            "range(len(configs))]",
            "done]",
            "parse_all",
            None,
        ),
        "stopping when the buffer is empty, although words are left on the stack": (
            " and configs[k][0] == [0]",
            "",
            "parse_all",
            None,
        ),
    },
    "network": {
        "returning a list of vectors, and not one long vector": (
            "sum((E[k] for k in ids), [])",
            "[E[k] for k in ids]",
            "embed",
            None,
        ),
        "forgetting to divide by the sum": ("p / sum(powers)", "p", "softmax", None),
        "leaving out the cube": ("v ** 3", "v", "forward", None),
        "leaving out the bias b1": ("a + b for", "a for", "forward", None),
        "the wrong sign: the loss is minus ln p[gold], so ds[gold] is p[gold] - 1": (
            "p - (c == gold)",
            "(c == gold) - p",
            "layer_gradients",
            None,
        ),
        "forgetting to subtract 1 for the correct class": (
            "p - (c == gold)",
            "p",
            "layer_gradients",
            None,
        ),
        "using z instead of h in dW2": ("for v in h]", "for v in z]", "layer_gradients", None),
        "leaving out the derivative of the cube, which is 3z²": (
            " * 3 * z[j] ** 2",
            "",
            "layer_gradients",
            None,
        ),
        "using 3h² as the derivative of the cube, and not 3z²": (
            "z[j] ** 2",
            "h[j] ** 2",
            "layer_gradients",
            None,
        ),
        "exchanging the rows and the columns of dW1": (
            "for x in embed(E, ids)] for d in dz]",
            "for d in dz] for x in embed(E, ids)]",
            "layer_gradients",
            None,
        ),
        "making dE with `[row] * n`, which puts the same list in every row": (
            " for row in E]",
            "] * len(E)",
            "embedding_gradients",
            None,
        ),
        "overwriting the gradient of an id that occurs twice, instead of adding to it": (
            "+= d",
            "= d",
            "embedding_gradients",
            None,
        ),
    },
}


def edited(name, *edits):
    source = RIGHT[name]
    for old, new in edits:
        assert source.count(old) == 1, old
        source = source.replace(old, new)
    return source
