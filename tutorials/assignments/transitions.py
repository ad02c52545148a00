"""Assignment 2: a transition system. The task is described in transitions.md.

Check your work with:  malt-ref check transitions transitions.py

A configuration consists of three lists. The top of the stack is stack[-1], the front of the buffer
is buffer[0], and `arcs` holds (head, dependent) pairs. A move is a string, such as "SH".
"""


def initial(n):
    """Return the initial configuration (stack, buffer, arcs) for a sentence of n words."""
    raise NotImplementedError


def legal(move, stack, buffer, arcs):
    """Return whether the move's preconditions hold. You may assume that the parse has not ended."""
    raise NotImplementedError


def apply(move, stack, buffer, arcs):
    """Return the configuration (stack, buffer, arcs) after the move, which is always legal."""
    raise NotImplementedError


def run(n, moves):
    """Make the moves on a sentence of n words. Return the arcs, or None if a move is illegal."""
    raise NotImplementedError
