"""The lab's Play tab: the user chooses the moves that build a gold tree, or draws a new tree."""

from collections.abc import Iterator
from difflib import SequenceMatcher, get_close_matches

from malt_ref.derivation import derive
from malt_ref.formats.text import tokenise
from malt_ref.graph import Sentence, Word
from malt_ref.lab import Answer, links
from malt_ref.reach.continuations import kinds_in_use
from malt_ref.render.content.configuration import structures, word_names
from malt_ref.render.content.diagram import diagram
from malt_ref.render.layouts.arcs import tree_scene
from malt_ref.render.layouts.figures import goal_and_progress
from malt_ref.render.output.svg import svg_element
from malt_ref.support.errors import MaltError, Underivable, counted, unknown
from malt_ref.systems import get_system
from malt_ref.teaching.checker import check
from malt_ref.teaching.checker.feedback import HINTS, hint
from malt_ref.teaching.debugger.stepper import Stepper
from malt_ref.wellformed import faults

TITLES = {"SH": "Shift", "RE": "Reduce", "LA": "Left-Arc", "RA": "Right-Arc", "NA": "No-Arc"}


def view(link: links.Link) -> Answer:
    """Replay the moves in a URL. Return the Play tab's pictures, move buttons and feedback."""
    gold, level = links.tree(link), link["help"]
    system = get_system(link["system"], link.get("root"))
    if level not in HINTS:
        raise unknown("kind of help", level, HINTS)
    stepper = Stepper(gold, system)
    for move in links.moves(link):
        stepper.move(move)
    c, made, names = stepper.config, stepper.derivation.moves, word_names(gold)
    try:
        derive(gold, system)
        verdict = check(gold, made, system)
        message = hint(verdict, level)
        mark = "wrong" if verdict.step else "right"
    except Underivable as error:
        remedy = "Choose another system: swap builds any tree."
        message, mark = [f"{error.cause.partition(';')[0]}.", remedy], "wrong"
    goal, progress = goal_and_progress(c, gold, marked=level in ("arc", "rule"))
    return {
        "goal": svg_element(goal),
        "progress": svg_element(progress),
        "rtl": diagram(gold).rtl,
        "structures": {title: [names[k] for k in nodes] for title, nodes in structures(c).items()},
        "kinds": [
            (kind, _title(kind, system.name), system.objection(c, kind))
            for kind in kinds_in_use(system)
        ],
        "moves": [links.to_field([move]) for move in made],
        "ended": system.terminal(c),
        "said": message or (["The parse has ended."] if system.terminal(c) else []),
        "mark": mark if message else "",
    }


def _title(kind: str, system: str) -> str:
    return TITLES.get(kind, "Switch" if system == "2planar" else "Swap")


def words(text: str, before: list[str]) -> Answer:
    """Split the text into words, for the user to draw a tree over.

    `before` are the words before the user edited the text. In the result, "nodes" has the new
    number of node 0 and of each of those words, or None if it was deleted. So the arcs can be kept.
    """
    found = [word for sentence in tokenise(text) for word in sentence]
    if not found:
        raise MaltError('type some words, such as "The dog barked."')
    forms = [word.form for word in links.require_short(Sentence(tuple(found)))]
    return {"forms": forms, "nodes": [0, *_new_numbers(before, forms)]}


def _new_numbers(old: list[str], new: list[str]) -> Iterator[int | None]:
    """Yield each old word's number among the new words, or None if the word was deleted.

    Where some words were replaced by as many others, they keep their order. Otherwise a word is
    matched with a new one that looks like it, since the user may have corrected a typing error.
    """
    for _, start, end, new_start, new_end in SequenceMatcher(None, old, new).get_opcodes():
        if end - start == new_end - new_start:
            yield from range(new_start + 1, new_end + 1)
            continue
        for word in old[start:end]:
            if similar := get_close_matches(word, new[new_start:new_end], n=1):
                new_start = new.index(similar[0], new_start) + 1
            yield new_start if similar else None


def drawing(forms: list[str], heads: list[int | None], labels: list[str | None]) -> Answer:
    """Return the picture of the arcs that the user has drawn, and a message about what is missing.

    In the result, the key "link" holds the URL fields that describe the tree, or None if the arcs
    do not form a tree.
    """
    tree = Sentence(tuple(Word(f, head=h, label=r) for f, h, r in zip(forms, heads, labels)))
    d, fault = diagram(tree), next(faults(tree), None)
    lacking = f"{counted(heads.count(None), 'word')} still without a head." if None in heads else ""
    verdict = f"This is not a tree: {fault.witness}." if fault else "This is a tree."
    return {
        "picture": svg_element(tree_scene(d).facing(d.rtl)),
        "said": lacking or verdict,
        "link": None if fault else links.fields(tree),
    }
