"""Assignment 7: feature engineering. The task is described in features.md.

Check your work with:  malt-ref check features features.py
"""


def features():
    """Return a list of at most 12 features. features.md explains how to write them."""
    return [
        "p(stack[0])",
        "p(input[0])",
    ]
