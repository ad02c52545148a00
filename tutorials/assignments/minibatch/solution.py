"""Assignment 8: Parsing in mini-batches. The task is described in minibatch.md.

A configuration is a tuple (stack, buffer, heads). A sentence is a string with a tag for each word.
"""


def apply(config, move):
    """Return the configuration after the move "SH", "LA" or "RA"."""
    stack, buffer, heads = map(list, config)
    if move == "SH":
        stack.append(buffer.pop(0))
    else:
        dependent = stack.pop(-2 if move == "LA" else -1)
        heads[dependent] = stack[-1]
    return stack, buffer, heads


def predict(model, sentences, configs):
    """Return the model's best legal move for each configuration.

    sentences[k] is the sentence of configs[k].
    """
    moves = []
    for tags, (stack, buffer, _) in zip(sentences, configs):
        is_legal = {"SH": len(buffer) > 0, "LA": len(stack) >= 3, "RA": len(stack) >= 2}
        ranking = model[tags[stack[-1] - 1] if stack[-1] else "ROOT"]
        moves.append(next(move for move in ranking if is_legal[move]))
    return moves


def parse_all(model, sentences, size):
    """Parse the sentences in mini-batches of at most `size`, and return (trees, batches).

    trees[k] is the list of heads of sentences[k]. `batches` has a list for each call of `predict`,
    with the indices of the sentences in that call.
    """
    configs = [([0], list(range(1, len(s) + 1)), [None] * (len(s) + 1)) for s in sentences]
    batches = []
    while unfinished := [k for k, config in enumerate(configs) if not _is_finished(config)]:
        batch = unfinished[:size]
        moves = predict(model, [sentences[k] for k in batch], [configs[k] for k in batch])
        for k, move in zip(batch, moves):
            configs[k] = apply(configs[k], move)
        batches.append(batch)
    return [heads for _, _, heads in configs], batches


def _is_finished(config):
    stack, buffer, _ = config
    return not buffer and stack == [0]
