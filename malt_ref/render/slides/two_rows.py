"""Breaks the picture of a long sentence into two rows, so that it can be larger on a slide.

An arc that crosses the break leaves the first row at its right edge, and continues at the left edge
of the second row.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from malt_ref.render.layouts.scene import Link, Node, Point, Scene

GAP = 14  # the space between the two rows
ARC_COST = 25  # a break may make the picture this much wider, if it then crosses one arc fewer


def fitted(scenes: Sequence[Scene], width: float, height: float) -> list[Scene]:
    """Return the scenes in two rows if they are then much larger in a space of this shape.

    Otherwise return them unchanged. The scenes must have the same size and the same words.
    """
    words = [node for node in scenes[0].nodes if node.role == "word"]
    boxes = [(word.x, word.box[0] / 2) for word in words if word.box]  # centre and half width
    breaks = [(a + half_a + b - half_b) / 2 for (a, half_a), (b, half_b) in pairwise(boxes)]
    links = {link for scene in scenes for link in scene.links}

    def cost(x: float) -> tuple[bool, float]:
        hits_label = any(k.label and abs(k.label.x - x) < k.label.width / 2 + 6 for k in links)
        crossed = {k.ends for k in links if (k.pieces[0][0][0] < x) != (k.pieces[-1][-1][0] < x)}
        return hits_label, max(x, scenes[0].width - x) + ARC_COST * len(crossed)

    def scale(scene: Scene) -> float:
        return min(width / scene.width, height / scene.height)

    best = min(breaks, key=cost)
    broken = [_broken(scene, best) for scene in scenes]
    return broken if scale(broken[0]) > 1.3 * scale(scenes[0]) else list(scenes)


def _broken(scene: Scene, x: float) -> Scene:
    """Return the scene with everything to the right of `x` moved into a second row."""
    drop = scene.height + GAP

    def moved(node: Node) -> Node:
        return node._replace(x=node.x - x, y=node.y + drop) if node.x > x else node

    def parts(piece: Sequence[Point]) -> Iterator[tuple[Point, ...]]:
        """Yield the part of a line that is in each row. Only a horizontal line crosses over."""
        runs = [[piece[0]]]
        for a, b in pairwise(piece):
            if (a[0] > x) != (b[0] > x):
                runs[-1].append((x, a[1]))
                runs.append([(x, a[1])])
            runs[-1].append(b)
        for run in runs:
            in_second_row = any(px > x for px, _ in run)
            yield tuple((px - x, py + drop) if in_second_row else (px, py) for px, py in run)

    def broken(link: Link) -> Link:
        pieces = tuple(part for piece in link.pieces for part in parts(piece))
        return link._replace(pieces=pieces, label=link.label and moved(link.label))

    nodes, links = list(map(moved, scene.nodes)), list(map(broken, scene.links))
    width = max(x, scene.width - x)
    return replace(scene, width=width, height=scene.height + drop, nodes=nodes, links=links)
