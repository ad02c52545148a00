"""Writes a derivation as one Beamer frame, with an overlay for each step.

The arcs are a TikZ picture, which is scaled to fit the frame. The heading, the stack and the buffer
are ordinary text, so they stay readable when the sentence is long.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from malt_ref.derivation import Derivation
from malt_ref.render.content.configuration import STACKS, cut, structures, word_names
from malt_ref.render.content.history import step_configs
from malt_ref.render.layouts.arcs import legend
from malt_ref.render.layouts.scene import HALO, INKS, PLACES, Link, Node, Point, Scene, rounded
from malt_ref.render.output.latex import FIT_WIDTH, latex_escape, needs_xelatex, with_preamble
from malt_ref.render.slides.steps import Slide, arc_scenes, checked_history, slides_of
from malt_ref.render.slides.two_rows import fitted
from malt_ref.render.text import wrapped
from malt_ref.systems import Config

UNIT = 0.5  # the length in points of one unit of a scene, before the picture is scaled to fit
SPACE = 350, 155  # about how many points of width and height a frame has for the picture
ONE_ROW = 1_100  # a wider scene would have very small words, so it may be broken into two rows
NARROWEST = 600  # a narrower scene gets margins, so that its words do not become huge
ROOM = 58  # the most characters in the line that shows the stack or the buffer
# A scene leaves room for a wide font. LaTeX's own font is narrower, so it can be this much larger.
ENLARGED = 1.22
PREAMBLE = (
    r"% For wide slides, write \documentclass[aspectratio=169]{beamer}. You can also copy the",
    r"% frame into your own slides, which must have \usepackage{tikz}.",
    r"\documentclass{beamer}",
    r"\usepackage{tikz}",
    r"\setbeamertemplate{navigation symbols}{}",
)


def beamer(derivation: Derivation, ask: bool, rtl: bool) -> str:
    """Return a complete Beamer document. With `ask`, an overlay before each move asks for it."""
    h, slides = checked_history(derivation, rtl), slides_of(derivation, ask)
    scenes = arc_scenes(derivation, h)
    if scenes[0].width > ONE_ROW:
        scenes = fitted(scenes, *SPACE)
    scenes = [scene.facing(rtl) for scene in scenes]
    for scene in scenes:
        scene.append(legend(h.diagram.legend, (), scene.width), 10)
    configs = step_configs(derivation)
    lists = [_structures(c) for c in configs]
    if derivation.closing:  # the closing step shows its reasons, in place of the stack and buffer
        lists[-1] = _closing([change.reason for change in derivation.closing])
    has_own_font = needs_xelatex("".join(latex_escape(node.text) for node in scenes[0].nodes))
    lines = [
        rf"\begin{{frame}}{{{latex_escape(derivation.system.name)}}}",
        *(rf"\definecolor{{arc{ink}}}{{HTML}}{{{rgb[1:].upper()}}}%" for ink, rgb in INKS.items()),
        r"\makebox[\linewidth][l]{\strut\bfseries",
        *_overlays([[latex_escape(slide.heading)] for slide in slides]),
        r"}\par\smallskip",
        *_picture(scenes, slides, 1 if has_own_font else ENLARGED),
        r"\par\medskip\small\parbox[t][3\baselineskip]{\linewidth}{%",
        *_overlays([[lists[slide.step]] for slide in slides]),
        "}",
        r"\end{frame}",
    ]
    serif = [r"\usefonttheme{serif}"] if needs_xelatex("".join(lines)) else []  # the main font
    return with_preamble([*PREAMBLE, *serif], "\n".join(lines))


def _overlays(commands: Sequence[Iterable[str]]) -> Iterator[str]:
    r"""Given the commands of each slide, yield each command once, with the slides that show it.

    >>> print(*_overlays([["a", "b"], ["a"], ["a", "b"]]), sep="\n")
    \only<1-3>{a}%
    \only<1,3>{b}%
    """
    shown_on = defaultdict(list)
    for number, of_slide in enumerate(commands, 1):
        for command in dict.fromkeys(of_slide):
            shown_on[command].append(number)
    for command, numbers in shown_on.items():
        ranges = []
        for _, pairs in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]):
            first, *rest = (number for _, number in pairs)
            ranges.append(f"{first}-{rest[-1]}" if rest else str(first))
        yield rf"\only<{','.join(ranges)}>{{{command}}}%"


def _picture(scenes: Sequence[Scene], slides: Sequence[Slide], font: float) -> Iterator[str]:
    """Yield the lines of the TikZ picture. `font` says how much to enlarge its texts.

    The picture may use part of the margins. It is as wide as it can be while it is no taller than
    58% of the frame.
    """
    width, height = max(scenes[0].width, NARROWEST), scenes[0].height
    left = (scenes[0].width - width) / 2
    if_tall = rf"{0.58 * min(width / height, 20):.3f}\textheight"
    if_wide = r"\dimexpr\linewidth+40pt\relax"
    smaller = rf"\ifdim{if_tall}<{if_wide}{if_tall}\else{if_wide}\fi"
    yield rf"\makebox[\linewidth]{{\resizebox{{{smaller}}}{{!}}{{%"
    yield rf"\begin{{tikzpicture}}[x={UNIT}pt, y=-{UNIT}pt, inner sep=0pt,"
    yield r"  font=\fontsize{10}{12}\selectfont, anchor=base]"
    yield rf"\useasboundingbox {_at((left, 0))} rectangle {_at((left + width, height))};"
    shown = [scenes[slide.step] for slide in slides]
    # The boxes come first, so that they are behind the texts.
    yield from _overlays([[_box(node) for node in scene.nodes if node.tint] for scene in shown])
    yield from _overlays([[_text(node, font) for node in scene.nodes] for scene in shown])
    yield from _overlays([[_arrow(link, font) for link in scene.links] for scene in shown])
    yield r"\end{tikzpicture}}}"


def _at(point: Point) -> str:
    return f"({point[0]:.1f},{point[1]:.1f})"


def _box(node: Node) -> str:
    """Return the command that draws the coloured box behind a word."""
    width, height = node.box or (0, 0)
    corners = (_at((node.x + side * width / 2, node.y + side * height / 2)) for side in (-1, 1))
    return rf"\fill[arc{node.tint}!16, rounded corners=3pt] {' rectangle '.join(corners)};"


def _text(node: Node, font: float) -> str:
    """Return the command that draws a node's text."""
    size = node.size * font
    x = node.x - node.width / 2 if node.left else node.x
    options = f"arc{node.ink}, scale={size * UNIT / 10:.3f}"
    options += ", anchor=base west" if node.left else ""
    return rf"\node[{options}] at {_at((x, node.y + 0.3 * size))} {{{latex_escape(node.text)}}};"


def _arrow(link: Link, font: float) -> str:
    """Return the commands that draw an arrow and its label."""
    pieces = []
    for piece in link.pieces:
        pieces.append(_at(piece[0]))
        for part in rounded(piece):
            points = list(map(_at, part))
            curve = ".. controls {} and {} .. {}" if len(points) == 3 else "-- {}"
            pieces.append(curve.format(*points))
    path, style = " ".join(pieces), link.style
    pen = f"arc{style.ink}, {style.line}, line width={(2.4 if style.heavy else 1.3) * UNIT}pt"
    halo = rf"\draw[arcblue!25, line width={HALO[0] * UNIT}pt] {path};" if style.halo else ""
    label = _text(link.label, font) if link.label else ""
    return rf"{halo}\draw[{pen}, -latex] {path};{label}"


def _structures(c: Config) -> str:
    """Return a table with a line for the stack and one for the buffer. Long lists are shortened."""
    names, rows = word_names(c.sentence), []
    for title, nodes in structures(c).items():
        words = cut([names[node] for node in nodes], ROOM, keep_end=title in STACKS)
        text = r"\enspace{}".join(map(latex_escape, words)) or r"\textcolor{arcfaint}{empty}"
        rows.append(rf"\textcolor{{arc{PLACES[title]}}}{{{title}}} & {text}")
    return _table("ll", rows)


def _closing(reasons: Sequence[str]) -> str:
    """Return a table with the reasons for the closing step's changes, cut after three lines."""
    lines = wrapped(" ".join(reasons).split(" "), ROOM + 12)
    return _table("l", list(map(latex_escape, lines if len(lines) <= 3 else [*lines[:2], "…"])))


def _table(columns: str, rows: Sequence[str]) -> str:
    body = r" \\ ".join(rows)
    return rf"{FIT_WIDTH}{{\begin{{tabular}}[t]{{@{{}}{columns}@{{}}}}{body}\end{{tabular}}}}"
