"""Draws trees, derivations and tables as text, DOT, SVG, TikZ and HTML.

Start with `draw` in drawing.py. A picture is made in three steps, each in its own folder:

    content/    what the picture shows: words, arcs, configurations and mistakes
    layouts/    where each of those parts goes
    output/     how the result is written: terminal text, SVG, DOT, TikZ or LaTeX

The other folders and modules are:

    charts/     charts of scores, and heat maps
    slides/     a derivation as one slide for each step
    pages/      HTML pages, including the player that steps through a derivation
    evidence/   tables that explain why a model chose a move
    assets/     the CSS, HTML and JavaScript of the pictures and pages
    tables.py   tables as terminal text or Markdown
    text.py     escaping, measuring and wrapping the user's text
    notebook.py how values are displayed at the Python prompt and in a notebook
"""
