"""Blending: several parsers vote on each arc (Sagae and Lavie 2006; Hall et al. 2007).

Parsers that work in different ways make different mistakes, so the majority is right more often
than any one of them. `vote` is the vote itself. `backwards` makes a parser that differs from the
others by reading from the last word to the first. `parses` votes among finished parses.
"""
