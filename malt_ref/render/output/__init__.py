"""The output formats: text for a terminal, SVG, DOT, TikZ and LaTeX."""
