"""Assignment 2: a transition system. The brief is transitions.md.

Check your work with:  malt-ref check transitions transitions.py

A configuration is three lists. The top of the stack is stack[-1], the next input word is buffer[0],
and `arcs` holds (head, dependent) pairs. A move is a string, such as "SH".
"""


def initial(n):
    """(stack, buffer, arcs) at the start, for a sentence of n words."""
    raise NotImplementedError


def legal(move, stack, buffer, arcs):
    """Whether the preconditions of the move hold. The parse has not ended."""
    raise NotImplementedError


def apply(move, stack, buffer, arcs):
    """(stack, buffer, arcs) after a legal move."""
    raise NotImplementedError


def run(n, moves):
    """The arcs that a list of moves builds from the start, or None if one of them is illegal."""
    raise NotImplementedError
