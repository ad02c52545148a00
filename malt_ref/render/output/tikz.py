"""Writes arc diagrams as source for LaTeX's tikz-dependency package.

The package does not prevent overlaps, so each word and each arc is given the position that `layout`
computed for it.
"""

from itertools import pairwise

from malt_ref.render.content.diagram import MARKS, Diagram
from malt_ref.render.layouts.geometry import Route, Spacing, layout
from malt_ref.render.layouts.scene import INKS, style_of
from malt_ref.render.output.latex import FIT_WIDTH, latex_escape
from malt_ref.render.text import text_width
from malt_ref.support.errors import MaltError

WORD, SMALL, LEVEL = 9.5, 7, 14  # points
TEX_LIMIT = 16_000  # a length in TeX must be less than 16,384 points


def tikz(d: Diagram, fit: bool = False) -> str:
    """Return the diagram as a `dependency` environment for LaTeX.

    If `fit` is true, a diagram that is wider than the line is scaled down.
    """
    d = d.as_seen()
    widths = [max(text_width(f, WORD), text_width(t, SMALL)) for f, t in zip(d.forms, d.tags)]
    placed = layout(widths, d.edges, Spacing(lambda text: text_width(text, SMALL) + 12, 4, 6))
    if placed.width > TEX_LIMIT:
        raise MaltError("this tree is wider than the largest page of TeX; draw it as SVG")
    gaps = [rf" \&[{b - a:.1f}pt,between origins]" for a, b in pairwise(placed.centres)]
    words = [f"    {{{latex_escape(form)}}}{gap}" for form, gap in zip(d.forms, [*gaps, r" \\"])]
    tags = r" \& ".join(rf"{{\scriptsize {latex_escape(tag)}}}" for tag in d.tags)
    inks = sorted({style_of((mark,)).ink for mark in d.legend})
    lines = [
        r"\begin{dependency}[edge slant=0pt, edge horizontal padding=0pt,",
        "    label style={draw=none, inner sep=2pt}]",
        *(rf"  \definecolor{{arc{ink}}}{{HTML}}{{{INKS[ink][1:].upper()}}}" for ink in inks),
        r"  \begin{deptext}",
        *words,
        *([rf"    {tags} \\"] if any(d.tags) else []),
        r"  \end{deptext}",
        *(_edge(route, placed.centres) for route in placed.routes),
        *_captions(d),
        r"\end{dependency}",
    ]
    if fit:
        lines = [FIT_WIDTH + "{%", *lines]
        lines[-1] += "}"
    return "\n".join(lines)


def _edge(route: Route, centres: list[float]) -> str:
    edge, text = route.edge, latex_escape(route.edge.text)
    head, dependent, _ = edge.arc
    offsets = {"start": route.start - centres[head], "end": route.end - centres[dependent]}
    shift = round(route.label - (route.start + route.end) / 2, 1)
    ink = f"text={_colour(edge.marks)}" if edge.marks else ""
    options = [
        f"edge height={LEVEL * route.level}pt",
        *(f"edge {end} x offset={dx:.0f}pt" for end, dx in offsets.items() if round(dx)),
        "edge below" if edge.below else "",
        f"edge style={{{_pen(edge.marks)}}}" if edge.marks else "",
        "hide label" if shift or not text else ink and f"label style={{{ink}}}",
    ]
    line = rf"  \depedge[{_listed(options)}]{{{head + 1}}}{{{dependent + 1}}}"
    if not (shift and text):
        return f"{line}{{{text}}}"
    # The package applies a label's style several times, which would repeat the shift. So a shifted
    # label is drawn as a separate node.
    style = _listed([f"xshift={shift}pt", "scale=.7, anchor=mid, fill=white, inner sep=2pt", ink])
    return f"{line}{{}}\n" + rf"  \storelabelnode\spot \node[{style}] at (\spot.mid) {{{text}}};"


def _captions(d: Diagram) -> list[str]:
    lines = []
    captions = [(mark, MARKS[mark]) for mark in d.legend]
    captions += [("", line) for line in (*d.notes, *d.closing)]
    for mark, text in captions:
        start = "([yshift=-7pt]current bounding box.south west)"
        node = rf"node[right, black, inner ysep=0pt] {{\scriptsize {latex_escape(text)}}}"
        path = rf"\draw[{_pen((mark,))}] {start} -- ++(16pt,0)" if mark else rf"\path {start}"
        lines.append(f"  {path} {node};")
    return lines


def _pen(marks: tuple[str, ...]) -> str:
    """Return the TikZ options for the line of an arc with these marks, such as "wrong-head"."""
    style = style_of(marks)
    halo = "preaction={draw=arcblue!25, solid, -, line width=4pt}" if style.halo else ""
    return _listed([_colour(marks), style.line, "very thick" if style.heavy else "", halo])


def _colour(marks: tuple[str, ...]) -> str:
    return f"arc{style_of(marks).ink}"


def _listed(options: list[str]) -> str:
    return ", ".join(filter(None, options))
