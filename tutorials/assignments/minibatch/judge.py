"""The judges of the assignment `minibatch`, and its known mistakes.

Any choice of sentences for a mini-batch is right, if the mini-batch is as full as it can be.
"""


def judge_apply(answer, expected, config, move):
    if not isinstance(answer, list | tuple) or len(answer) != 3:
        return "return a tuple of three lists: (stack, buffer, heads)"
    for name, yours, right in zip(("stack", "buffer", "heads"), answer, expected):
        if yours != right:
            return f"`{name}` must be {right}"
    return True


def judge_predict(answer, expected, model, sentences, configs):
    if not isinstance(answer, list | tuple) or len(answer) != len(configs):
        return "return a list with one move for each configuration"
    for k, (tags, (stack, _, _)) in enumerate(zip(sentences, configs)):
        if answer[k] != expected[k]:
            key = ["ROOT", *tags][stack[-1]]
            return f"configs[{k}] has {key} on top, and {expected[k]} is its best legal move"
    return True


def judge_parse_all(answer, expected, model, sentences, size):
    trees, batches = answer
    if len(trees) != len(sentences):
        return f"there must be {len(sentences)} trees, one for each sentence"
    for k, (yours, right) in enumerate(zip(trees, expected[0])):
        if list(yours) != right:
            return f"trees[{k}] must be {right}"
    return _fault(batches, sentences, size)[0] or True


def _fault(batches, sentences, size):
    """Return the first fault in the mini-batches, and its likely cause. Either may be ""."""
    left = [2 * len(tags) for tags in sentences]  # each word needs a shift and an arc
    for number, batch in enumerate(batches):
        unfinished, name = [k for k, moves in enumerate(left) if moves], f"batches[{number}]"
        if not batch:
            return f"{name} is empty", "calling the model when every sentence is finished"
        if len(batch) > size:
            return f"{name} has more than {size} sentences", "ignoring `size`"
        if not all(type(k) is int and 0 <= k < len(left) for k in batch):
            return f"{name} must hold indices in `sentences`, which start at 0", ""
        if len(set(batch)) < len(batch):
            return f"{name} has the same sentence twice", ""
        if done := [k for k in batch if not left[k]]:
            cause = "keeping a finished sentence, or recording its place in a list that shrinks"
            return f"{name} has sentence {done[0]}, which is already finished", cause
        if len(batch) < min(size, len(unfinished)):
            waiting = next(k for k in unfinished if k not in batch)
            cause = "not replacing a finished sentence until its whole mini-batch is finished"
            if max(map(len, batches)) == 1:
                cause = "parsing one sentence at a time"
            return f"{name} has room for sentence {waiting}, which is unfinished", cause
        for k in batch:
            left[k] -= 1
    if unfinished := [k for k, moves in enumerate(left) if moves]:
        k = unfinished[0]
        return f"sentence {k} needs {2 * len(sentences[k])} moves, but is in fewer batches", ""
    return "", ""


def mistakes_apply(answer, expected, config, move):
    if answer is None:
        yield "changing the configuration, but not returning it"
    elif move == "SH":
        if answer[0] == [*config[0], config[1][-1]] != expected[0]:
            yield "shifting the last word of the buffer, and not the first"
    else:
        *_, second, top = config[0]
        head, dependent = (top, second) if move == "LA" else (second, top)
        if answer[2][head] == dependent:
            yield "exchanging the head and the dependent: heads[dependent] is the head"
        elif answer[0] == [node for node in config[0] if node != head]:
            yield "removing the head from the stack, and not the dependent"


def mistakes_predict(answer, expected, model, sentences, configs):
    for yours, right, tags, (stack, buffer, _) in zip(answer, expected, sentences, configs):
        if yours == right:
            continue
        if yours == "LA" and len(stack) == 2:
            yield "allowing LA when the second item is the root, which must not get a head"
        elif (yours == "SH" and not buffer) or len(stack) == 1:
            yield "taking the model's best move even if it is illegal"
        elif stack[-1] < len(tags) and _would_choose(model[tags[stack[-1]]], yours, stack, buffer):
            yield "reading the tag of the next word: word d has the index d - 1 in its sentence"
        return


def _would_choose(ranking, move, stack, buffer):
    """Return whether every move that is ranked above this one is illegal."""
    is_legal = {"SH": len(buffer) > 0, "LA": len(stack) >= 3, "RA": len(stack) >= 2}
    return not any(is_legal[better] for better in ranking[: ranking.index(move)])


def mistakes_parse_all(answer, expected, model, sentences, size):
    trees, batches = answer
    if list(trees) == expected[0]:
        yield from filter(None, _fault(batches, sentences, size)[1:])
    elif sorted(map(str, trees)) == sorted(map(str, expected[0])):
        yield "returning the trees in the order in which they were finished"
    elif any(None in heads[1:] for heads in trees):
        yield "stopping when the buffer is empty, although words are left on the stack"
