"""The slides of a derivation, and their pictures. All the pictures have the same size."""

import math
from dataclasses import replace
from typing import NamedTuple

from malt_ref.derivation import Derivation
from malt_ref.render.content.description import config_description
from malt_ref.render.content.history import History, at_step, history, step_configs, step_heading
from malt_ref.render.layouts.arcs import arcs_scene, caption, closing_text, legend, place_all_steps
from malt_ref.render.layouts.figures import arcs_so_far, structures_scene
from malt_ref.render.layouts.scene import Scene
from malt_ref.render.text import shown
from malt_ref.support import limits


class Slide(NamedTuple):
    """One slide, which shows the configuration after `step` moves."""

    step: int
    heading: str


def slides_of(derivation: Derivation, ask: bool) -> list[Slide]:
    """Return a slide for each step. With `ask`, a slide before each move asks for that move."""
    slides = []
    for step in range(derivation.last_step + 1):
        slides.append(Slide(step, step_heading(derivation, step)))
        if ask and step < len(derivation):
            question = f"Step {step + 1} of {derivation.last_step}: which move comes next?"
            slides.append(Slide(step, question))
    return slides


def checked_history(derivation: Derivation, rtl: bool) -> History:
    """Return the derivation's history. Raise an error if it has too many steps for slides."""
    limits.SLIDE_STEPS.check(derivation.last_step, derivation.sentence.place)
    return history(derivation, rtl)


def arc_scenes(derivation: Derivation, h: History) -> list[Scene]:
    """Return, for each step, a scene of the words and of the arcs so far, from left to right.

    Every scene has room for the arcs of all the steps, so the words never move.
    """
    placed = place_all_steps(h.diagram)
    whole, scenes = arcs_scene(h.diagram, placed), []
    for step, c in enumerate(step_configs(derivation)):
        part = arcs_so_far(h, step, placed, c)
        scene = replace(whole, nodes=[], links=[])
        scene.add(part, 0, whole.nodes[0].y - part.nodes[0].y)  # the first node is the word ROOT
        scenes.append(scene)
    return scenes


def slide_figures(derivation: Derivation, ask: bool, rtl: bool) -> list[Scene]:
    """Return the picture of each slide: its heading, its arcs, and its stack and buffer."""
    h, configs = checked_history(derivation, rtl), step_configs(derivation)
    bodies = arc_scenes(derivation, h)
    for body, c in zip(bodies, configs):
        body.append(structures_scene(c, math.inf), 20)
    body_width = max(body.width for body in bodies)
    scenes = []
    for step, heading in slides_of(derivation, ask):
        d = at_step(h, step)
        scene = Scene(title=f"{heading}: {shown(str(derivation.sentence))}")
        scene.description = config_description(configs[step], d)
        scene.append(caption("heading", heading, 15, "text", bold=True), 0)
        scene.append(replace(bodies[step], width=body_width).facing(rtl), 12)
        scene.append(legend(h.diagram.legend, (), body_width), 16)
        scene.append(closing_text(d), 12)
        scenes.append(scene)
    # Graphviz's font may be wider than the estimate, and a page would then grow to fit its text.
    width = math.ceil(1.02 * max(scene.width for scene in scenes))
    height = math.ceil(max(scene.height for scene in scenes))
    return [replace(scene, width=width, height=height) for scene in scenes]
