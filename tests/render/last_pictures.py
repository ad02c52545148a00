"""Read the arcs back from the last picture of a derivation."""

import json
import re
from dataclasses import replace
from html import unescape

from malt_ref import draw
from malt_ref.render.pages.player import player

ARC = re.compile(r'<g class="arc[^"]*"><title>(.*?)</title>')
TITLE = re.compile(r".*\((\d+)\) → .*?\((\d+)\)(?: [×↑])*(?: (\S+))?(?: ≠ \S+)?")


def arcs_in(titles):
    """Return the arcs above the words, given the titles of all the arcs in an SVG."""
    above = (t for t in titles if "gold arc, missed" not in t and "arc before lifting" not in t)
    found = (TITLE.fullmatch(unescape(title).split("; ")[0]).groups() for title in above)
    return sorted((int(head), int(dependent), label) for head, dependent, label in found)


def player_data(html):
    return json.loads(unescape(re.search(r'class="mp-data"[^>]*>(.*?)</div>', html)[1]))


def in_player(derivation):
    """Return the arcs that the player's script shows after it has gone through all the steps."""
    html, shown = player(replace(derivation, guide=None)), set()  # a guide's evidence is slow
    for step in player_data(html)["steps"]:
        shown ^= set(step.get("toggle", ()))
    titles = ARC.findall(html)
    return arcs_in(titles[k] for k in shown)


def in_drawing(derivation):
    step = len(derivation) + bool(derivation.closing)
    return arcs_in(ARC.findall(draw(derivation, step=step).source("svg")))


def check_last_pictures(derivation, parsed):
    """Assert that the derivation and both of its last pictures have the arcs of `parsed`."""
    assert derivation.output.graph == parsed.graph
    assert in_player(derivation) == in_drawing(derivation) == sorted(parsed.graph.arcs)
