"""The test cases of the assignment `minibatch`: short random sentences, and random models."""

from itertools import product

from solution import apply as apply_move

TAGS, MOVES = "DNV", ["SH", "LA", "RA"]


def apply(random, hidden):
    for length, _ in product(range(1, 9 if hidden else 6), range(3)):
        yield from _derivation(random, length)


def predict(random, hidden):
    for count, length, _ in product(range(1, 4), range(1, 7 if hidden else 5), range(8)):
        sentences = [_sentence(random, random.randint(1, length)) for _ in range(count)]
        configs = [random.choice(list(_derivation(random, len(s))))[0] for s in sentences]
        yield _model(random), sentences, configs


def parse_all(random, hidden):
    for count, length, size in product(range(1, 9 if hidden else 6), range(1, 5), (1, 2, 3)):
        sentences = [_sentence(random, random.randint(1, length)) for _ in range(count)]
        yield _model(random), sentences, size
    yield _model(random), [], 2
    yield _model(random), ["N", "", "DN"], 2


def _sentence(random, length):
    return "".join(random.choices(TAGS, k=length))


def _model(random):
    return {tag: random.sample(MOVES, 3) for tag in ["ROOT", *TAGS]}


def _derivation(random, length):
    """Yield (configuration, move) for each step of a random parse of `length` words."""
    config = [0], list(range(1, length + 1)), [None] * (length + 1)
    for _ in range(2 * length):
        stack, buffer, _ = config
        is_legal = {"SH": len(buffer) > 0, "LA": len(stack) >= 3, "RA": len(stack) >= 2}
        move = random.choice([move for move in MOVES if is_legal[move]])
        yield config, move
        config = apply_move(config, move)
