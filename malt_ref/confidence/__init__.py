"""Estimates how likely each word of a parse is to have the right head and label.

`margins` records how clearly each move won. `signals` turns the margins into a few numbers for each
word. `calibration` learns, from parses whose gold trees are known, which chance of being right
those numbers stand for. `selection` picks the least certain sentences, to be corrected.
"""
