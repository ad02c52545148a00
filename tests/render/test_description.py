"""Each picture of a tree has a text alternative that lists its arcs."""

import re
from html import unescape

from malt_ref import derive, draw
from malt_ref.render.content.diagram import diagram
from malt_ref.render.layouts.arcs import tree_scene
from malt_ref.render.layouts.figures import goal_and_progress
from malt_ref.render.output.svg import svg_element
from tests.trees import tree

GOLD = tree([2, 0, 2], ["nsubj", "root", "obj"], ["fish", "eat", "fish"])
ARCS = "Arcs: nsubj from eat to fish(1); root from ROOT to eat; obj from eat to fish(3)."


def alternative(markup, attribute="aria-label"):
    return unescape(re.search(f'{attribute}="(.*?)"', markup)[1])


def test_a_tree_lists_its_arcs_in_either_direction():
    for rtl in False, True:
        scene = tree_scene(diagram(GOLD)).facing(rtl)
        assert alternative(svg_element(scene)) == f"fish eat fish. {ARCS}"


def test_the_goal_lists_the_gold_arcs_and_the_progress_only_those_built():
    for step, arcs in (0, "No arcs."), (2, "Arcs: nsubj from eat to fish(1)."):
        goal, progress = goal_and_progress(derive(GOLD).configs[step], GOLD, marked=True)
        assert alternative(svg_element(goal)) == f"fish eat fish. {ARCS}"
        assert alternative(svg_element(progress)) == f"fish eat fish. {arcs}"


def test_mistakes_are_put_in_words():
    parsed = GOLD.with_arcs([None, 2, 0, 1], [None, "obj", "root", None])
    assert alternative(draw(parsed, gold=GOLD).source("svg")).endswith(
        "obj ≠ nsubj from eat to fish(1) (label ≠ gold label); root from ROOT to eat; "
        "obj from eat to fish(3) (gold arc, missed); "
        "arc from fish(1) to fish(3) (wrong head, non-projective arc)."
    )


def test_configurations_derivations_and_notebook_images_list_their_arcs():
    derivation = derive(GOLD)
    assert alternative(draw(derivation).source("svg")).endswith(ARCS)
    assert alternative(derivation._repr_html_(), "alt").endswith(ARCS)
    assert alternative(draw(derivation, step=2).source("svg")).endswith(
        "Arcs: nsubj from eat to fish(1) (new arc). Stack: ROOT. Buffer: eat fish(3)."
    )


def test_words_stay_text():
    svg = draw(tree([0], forms=['"><b>'])).source("svg")
    assert "<b>" not in svg and alternative(svg).endswith('root from ROOT to "><b>.')
